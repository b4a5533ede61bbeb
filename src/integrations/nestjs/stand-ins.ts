import { type ArgumentMetadata, ParseArrayPipe, type PipeTransform, ValidationPipe } from '@nestjs/common';
import type { Class } from '../../types/classes.js';
import { wrapMethod } from './internals.js';

// Nest's two validating pipes must pass over what we check, for one call. The pipe is the app's, and is never changed: the
// `transform` of Nest's own class runs on a stand-in for it. A subclass's methods still run on the pipe itself.

/** What we check of a class, in one call of a pipe. */
export interface Claim {
  readonly type: Class | undefined;
  /** Runs class-validator on the rest of the class. Without it, all of the class is ours. */
  readonly around?: (validate: () => unknown) => unknown;
}

const CLAIM = Symbol('claim');

/** For a subclass that calls `super.transform` with metadata of its own making. */
let current: Claim | undefined;
/** For one that waits before it does so. */
const claimsByValue = new WeakMap<object, Claim>();

async function whileClaimed(value: object, claim: Claim, transform: () => unknown): Promise<unknown> {
  claimsByValue.set(value, claim);
  try {
    return await transform();
  } finally {
    claimsByValue.delete(value);
  }
}

export const withClaim = (pipe: PipeTransform, claim: Claim): PipeTransform => ({
  transform(value, metadata): unknown {
    const outer = current;
    current = claim;
    try {
      const transform = (): unknown => pipe.transform(value, { ...metadata, [CLAIM]: claim } as ArgumentMetadata);
      return typeof value === 'object' && value ? whileClaimed(value, claim, transform) : transform();
    } finally {
      current = outer;
    }
  },
});

function standInFor(pipe: object, base: object, changes: object): object {
  return new Proxy(pipe, {
    get(_, key): unknown {
      if (Object.hasOwn(changes, key)) return Reflect.get(changes, key);
      const member: unknown = Reflect.get(pipe, key);
      const isMethod = typeof member === 'function' && key !== 'constructor' && !Object.hasOwn(pipe, key);
      return isMethod && member !== Reflect.get(base, key) ? member.bind(pipe) : member;
    },
  });
}

function validationChanges(pipe: object, { type, around }: Claim): object {
  if (!around) return Reflect.get(pipe, 'expectedType') === type ? { expectedType: undefined } : {};
  return {
    validate(entity: object, options: object): unknown {
      const validate = (): unknown => Reflect.get(pipe, 'validate').call(pipe, entity, options);
      return entity.constructor === type ? around(validate) : validate();
    },
  };
}

function listChanges(pipe: object, claim: Claim): object {
  const options = Reflect.get(pipe, 'options');
  if (options?.items !== claim.type) return {};
  if (!claim.around) return { options: { ...options, items: undefined } };
  return { validationPipe: withClaim(Reflect.get(pipe, 'validationPipe'), claim) };
}

function heedClaims(base: PipeTransform, changesFor: (pipe: object, claim: Claim) => object): void {
  wrapMethod(base, 'transform', (original) => {
    return function (this: object, value, metadata): unknown {
      const claim: Claim | undefined = Object(metadata)[CLAIM] ?? current ?? claimsByValue.get(value);
      return original.call(claim ? standInFor(this, base, changesFor(this, claim)) : this, value, metadata);
    };
  });
}

export function prepareNestPipes(): void {
  heedClaims(ValidationPipe.prototype, validationChanges);
  heedClaims(ParseArrayPipe.prototype, listChanges);
}
