import type { Scoped } from '../decorators/declarations.js';

/** A class's filter or constraint, with the properties that the class had where it was declared. */
export interface ClassRule<Spec> extends Scoped<Spec> {
  readonly keys: readonly string[];
  /** The class that declared it. */
  readonly origin: object;
  /** In an intersection, the keys of the classes that have the rule. It reaches no others. */
  readonly scope?: readonly string[] | undefined;
}

/** The names of the params that each property reads, by its key. */
export type ParamsByKey = ReadonlyMap<string, readonly string[]>;

/** Whether the rule is for the property `key` by that name: its `only` matches the key, and no param's name. */
export function matchesByKey({ only, keys }: ClassRule<unknown>, key: string, params: ParamsByKey): boolean {
  if (!only?.test(key)) return false;
  // A param that a subclass adds must not take the rule away from its parent's properties.
  const rivals = keys.includes(key) ? keys : [...params.keys()];
  return !rivals.some((rival) => params.get(rival)?.some((name) => only.test(name)));
}

export const inScopeOf = <Spec>(rules: readonly ClassRule<Spec>[], key: string): ClassRule<Spec>[] =>
  rules.filter(({ scope }) => scope?.includes(key) ?? true);
