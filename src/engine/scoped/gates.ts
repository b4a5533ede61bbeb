import type { Permission } from '../../constraints/constraint.js';
import { mistake } from '../../errors/definition-error.js';
import { Fault, FORBIDDEN } from '../../errors/fault.js';
import { BLANK, type Failure, isFailure, ListFailure, Moved, type Settled, Several } from '../../errors/outcome.js';
import type { Contents, Frame } from '../../plan/plan.js';
import type { Seen } from '../../plan/scope.js';
import { anyHoldsGuarded, paramsOf } from '../../plan/properties.js';
import { after, type Eventual, firstOf, type Outcome } from '../../waiting/pending.js';
import { fail, type FailArguments } from '../fail.js';
import { ObjectFailure } from '../objects.js';
import { readPinned } from '../pinned.js';
import { holds } from '../presence.js';
import { callUser, contextAt, NO_VALUES } from '../user-code.js';

/** Whether anything at all was sent under one of the property's names. */
export const wasSent = (frame: Frame): boolean =>
  paramsOf(frame.property).some((param) => readPinned(frame.property, param, frame) !== undefined);

/** What an `@AllowIf` has refused with. */
const denials = new WeakSet<Failure>([FORBIDDEN]);

export function verdictOf(answer: unknown, subject: string): boolean {
  if (typeof answer === 'boolean') return answer;
  mistake(subject, 'has an @AllowIf whose test gave no boolean. Return true or false.');
}

function ask(test: Permission, frame: Frame): Eventual<Fault | undefined> {
  const failing = (...given: FailArguments): never => fail(given, FORBIDDEN, undefined, frame);
  return after(
    callUser(frame, test, () => test(contextAt(frame, NO_VALUES, failing))),
    (answer) => {
      if (answer instanceof Fault) return (denials.add(answer), answer);
      return verdictOf(answer, frame.property.subject) ? undefined : FORBIDDEN;
    },
  );
}

/** The fault for sending the property, unless each of its `@AllowIf`s passes. */
export const denialOf = (frame: Frame): Eventual<Fault | undefined> =>
  firstOf(frame.property.gates?.allowIf ?? [], (test) => ask(test, frame));

/** Whether an `@AllowIf` has refused anything within this outcome. */
function hasDenial(outcome: Settled): boolean {
  if (outcome instanceof ObjectFailure) return outcome.outcomes.some(hasDenial);
  if (outcome instanceof ListFailure) return outcome.items.some(hasDenial);
  if (outcome instanceof Several) return outcome.failures.some(hasDenial);
  return outcome instanceof Moved ? hasDenial(outcome.failure) : isFailure(outcome) && denials.has(outcome);
}

/** An object of nothing but blanks counts as blank, unless one of those is for a property that the sender may not send. */
export function blankUnlessDenied({ plans }: Contents, map: () => Outcome): Outcome {
  if (!anyHoldsGuarded(plans)) return BLANK;
  return after(map(), (settled): Settled => (hasDenial(settled) ? settled : BLANK));
}

/** Whether the property's `@OnlyIf`s hold. That is not known if a sibling which they read has failed, or cannot be seen. */
export function visibilityOf({ property, run }: Frame, see: (key: string) => Seen): 'shown' | 'hidden' | 'unknown' {
  const conditions = property.gates?.onlyIf ?? [];
  const known = conditions.filter(({ sibling }) => !isFailure(see(sibling.key).value()));
  const asking = { run, subject: property.subject, decorator: 'an @OnlyIf' } as const;
  if (!known.every((condition) => holds(condition, see(condition.sibling.key), asking))) return 'hidden';
  return known.length < conditions.length ? 'unknown' : 'shown';
}
