import { isAmbient, paramsOf, type Plan } from '../plan/plan.js';
import { CHARSET_PARAM } from '../sources/charset.js';
import { childOf, type Input, isInput, keysIn, ParamGroup } from '../sources/groups.js';
import { ParamTree } from '../sources/tree.js';
import { hasStrayNames } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import type { ObjectFrame } from './run.js';

/** One param, to which all that lies below its name belongs: as a `group`'s parts, or as another spelling of a `value`. */
type Whole = 'value' | 'group';

/** Declared names by their keys. */
type Known = Map<string | typeof OWN_VALUE, Known | Whole>;
const OWN_VALUE = Symbol('own value');
type Part = 'body' | 'query' | 'any';

const cache = new WeakMap<Plan, Partial<Record<Part, Known>>>();

function learn(known: Known, [key, ...rest]: readonly string[], end: Whole | 'stem'): void {
  // What lies below a stem is not its value, so each name there must be declared by itself.
  if (key === undefined) return void known.set(OWN_VALUE, 'value');
  const below = known.get(key) ?? new Map();
  if (below === 'group') return;
  if (!rest.length && end !== 'stem') return void known.set(key, end);
  known.set(key, below);
  if (below !== 'value') learn(below, rest, end);
}

function learnAll(plan: Plan, part: Part): Known {
  const known: Known = new Map();
  for (const property of plan.properties) {
    const { from } = property;
    const isElsewhere = isAmbient(property) || from === 'route' || (from && part !== 'any' && from !== part);
    if (isElsewhere) continue;
    const isOneValue = property.shape?.hasParamsBelow === false && !property.fieldSet;
    for (const { keys, isStem } of paramsOf(property)) {
      if (isStem) learn(known, keys, 'stem');
      else learn(known, keys, isOneValue ? 'value' : 'group');
    }
  }
  return known;
}

function knownIn(plan: Plan, part: Part): Known {
  let parts = cache.get(plan);
  if (!parts) cache.set(plan, (parts = {}));
  return (parts[part] ??= learnAll(plan, part));
}

function strayNames(input: Input, key: string, whole: Whole): string[] {
  const child = input instanceof ParamGroup && childOf(input, key, 'aside');
  if (!(child instanceof ParamTree) || !hasStrayNames(child)) return [];
  const areGroupsParts = whole === 'group' && child.values.every(isBlank);
  return areGroupsParts ? [] : child.keys();
}

function undeclared(input: Input, known: Known, tag?: string): string[] {
  const names: string[] = [];
  for (const key of keysIn(input)) {
    const below = known.get(key);
    const isWhole = typeof below === 'string';
    if (isWhole) for (const name of strayNames(input, key, below)) names.push(`${key}.${name}`);
    if (isWhole || key === tag || key === CHARSET_PARAM) continue;
    const child = below && childOf(input, key);
    if (below && isInput(child)) for (const name of undeclared(child, below)) names.push(`${key}.${name}`);
    else if (!below?.has(OWN_VALUE)) names.push(key);
  }
  return names;
}

/** The params of one object that its class does not declare. A route's params are the application's, and never unknown. */
export function unknownNames({ plan, input, run: { parts }, depth, tag }: ObjectFrame): string[] {
  if (plan.isShared) return [];
  if (depth || !parts) return undeclared(input, knownIn(plan, 'any'), tag);
  if (!parts.header) return undeclared(parts.body, knownIn(plan, 'any'), tag);
  const read = (['body', 'query'] as const).filter((part) => parts.layers.includes(parts[part]));
  const unclaimed = (part: 'body' | 'query'): string[] =>
    undeclared(parts[part], knownIn(plan, part), tag).filter((name) => !parts.isClaimed?.(part, name));
  return [...new Set(read.flatMap(unclaimed))];
}
