import { heard } from '../errors/promises.js';
import type { Class } from '../types/classes.js';
import { ORIGIN_KEY, type Tables, transformerTables } from './class-transformer-storage.js';

/** Rewrites all that was sent for a property, after its filters. `params` gives a copy of the object that holds it. */
export type Rewrite = (value: unknown, params: () => unknown) => unknown;

/** A `@Transform` function. */
type TransformFunction = (params: { value: unknown; key: string; obj: unknown; type: 0; options: object }) => unknown;

export interface Discriminator {
  readonly property: string;
  readonly subTypes: readonly { readonly name: string; readonly value: Class }[];
}

interface Decoration {
  readonly typeFunction?: (options?: object) => unknown;
  readonly transformFn?: TransformFunction;
  readonly options?: {
    readonly name?: string;
    readonly groups?: readonly string[];
    readonly since?: number;
    readonly until?: number;
    readonly discriminator?: Discriminator;
    readonly toClassOnly?: boolean;
    readonly toPlainOnly?: boolean;
  };
}

/** What class-transformer's decorators say about one property's way in. */
export interface Transformation {
  type?: () => unknown;
  discriminator?: Discriminator | undefined;
  name?: string;
  transforms?: TransformFunction[];
  isExposed?: boolean;
  isExcluded?: boolean;
  /** What is asked for that we do not do, and what to write in its place. */
  unsupported?: string;
}

function looksAtData(typeFunction: Decoration['typeFunction']): boolean {
  if (!typeFunction?.length) return false;
  try {
    // Any use of a revoked proxy throws. With no argument at all, as we call it, it must give the same.
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    return typeFunction(proxy) !== typeFunction();
  } catch (error) {
    return error instanceof TypeError;
  }
}

function unsupportedIn({ typeFunction, options }: Decoration): string | undefined {
  if (options?.groups?.length || (options?.since ?? options?.until) !== undefined) {
    return 'groups or versions. Add toPlainOnly if they are for output, or derive a class with pickOf or omitOf';
  }
  const namesNoClass = options?.discriminator ? !options.discriminator.subTypes?.length : looksAtData(typeFunction);
  if (namesNoClass) return 'a @Type that depends on the data. Use unionOf';
  return undefined;
}

function note(said: Transformation, kind: keyof Tables, decoration: Decoration): void {
  const { typeFunction, transformFn, options } = decoration;
  said.unsupported ??= unsupportedIn(decoration);
  if (kind === 'type') Object.assign(said, { type: typeFunction, discriminator: options?.discriminator });
  if (kind === 'transform' && transformFn) (said.transforms ??= []).push(transformFn);
  if (kind === 'exclude') said.isExcluded = true;
  if (kind === 'expose') Object.assign(said, { isExposed: true, name: options?.name });
}

const isForInput = ({ options }: Decoration): boolean => !options?.toPlainOnly || !!options.toClassOnly;

/** Adds one class's own decorators to what its ancestors' have said, and gives their keys. The key `undefined` is the class itself. */
export function addTransformations(type: Class, known: Map<string | undefined, Transformation>): unknown[] {
  const changed = [];
  known.delete(undefined);
  for (const [kind, table] of Object.entries(transformerTables()) as [keyof Tables, Tables['type']][]) {
    for (const [key, recorded] of table.get(type) ?? []) {
      if (key === ORIGIN_KEY) continue;
      for (const decoration of ([recorded].flat() as Decoration[]).filter(isForInput).reverse()) {
        const said = known.get(key) ?? {};
        known.set(key, said);
        note(said, kind, decoration);
        changed.push(key);
      }
    }
  }
  return changed;
}

/** Most are written so, and can see nothing else. An object with a getter takes longer to make than they take to run. */
const TAKES_ONLY_VALUE = /^\(\s*\{\s*value\s*\}\s*\)\s*=>/;

function asTransform(transform: TransformFunction, key: string): Rewrite {
  if (TAKES_ONLY_VALUE.test(String(transform))) return (value) => transform({ value } as never);
  return (value, params) =>
    transform({
      value,
      key,
      get obj() {
        return params();
      },
      type: 0,
      options: {},
    });
}

/** A property's `@Transform`s as one. */
export const joinTransforms = (transforms: readonly TransformFunction[], key: string): Rewrite =>
  transforms
    .map((transform) => asTransform(transform, key))
    .reduce((first, second) => (value, params) => second(heard(first(value, params)), params));
