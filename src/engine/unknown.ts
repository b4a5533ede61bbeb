import type { ObjectFrame, Plan } from '../plan/plan.js';
import { isAmbient, paramsOf } from '../plan/properties.js';
import { CHARSET_PARAM } from '../sources/charset.js';
import { childOf, FORM_FORMAT, type Format, type Input, isInput, keysIn, ParamGroup } from '../sources/input.js';
import type { ParamName } from '../sources/names.js';
import { ParamTree } from '../sources/tree.js';
import { hasStrayNames } from '../sources/values.js';
import { isBlank } from '../types/text.js';

/** One param, to which all that lies below its name belongs: as a `group`'s parts, or as another spelling of a `value`. */
type Whole = 'value' | 'group';

/** Declared names by their keys. */
type KnownNames = Map<string | typeof OWN_VALUE, KnownNames | Whole>;
const OWN_VALUE = Symbol('own value');
type ReadPart = 'body' | 'query' | 'any';

/** By the part and the union's tag. */
const cache = new WeakMap<Plan, Map<string, KnownNames>>();

function learn(known: KnownNames, [key, ...rest]: readonly string[], end: Whole | 'stem'): void {
  // What lies below a stem is not its value, so each name there must be declared by itself.
  if (key === undefined) return void known.set(OWN_VALUE, 'value');
  const below = known.get(key) ?? new Map();
  if (below === 'group') return;
  if (!rest.length && end !== 'stem') return void known.set(key, end);
  known.set(key, below);
  if (below !== 'value') learn(below, rest, end);
}

function learnAll(plan: Plan, part: ReadPart, tag: ParamName | undefined): KnownNames {
  const known: KnownNames = new Map();
  for (const property of plan.properties) {
    const { from } = property.intake;
    const isElsewhere = isAmbient(property) || from === 'route' || (from && part !== 'any' && from !== part);
    if (isElsewhere) continue;
    const isOneValue = property.shape?.hasParamsBelow === false && !property.fieldSet;
    for (const { keys, isStem } of paramsOf(property)) {
      if (isStem) learn(known, keys, 'stem');
      else learn(known, keys, isOneValue ? 'value' : 'group');
    }
  }
  if (tag) learn(known, tag.keys, 'group');
  return known;
}

function knownIn(plan: Plan, part: ReadPart, tag: ParamName | undefined): KnownNames {
  const known = cache.get(plan) ?? new Map<string, KnownNames>();
  const key = tag ? `${part} ${tag.text}` : part;
  if (!known.has(key)) cache.set(plan, known.set(key, learnAll(plan, part, tag)));
  return known.get(key) as KnownNames;
}

function strayNames(input: Input, key: string, whole: Whole): string[] {
  const child = input instanceof ParamGroup && childOf(input, key, 'aside');
  if (!(child instanceof ParamTree) || !hasStrayNames(child)) return [];
  const areGroupsParts = whole === 'group' && child.values.every(isBlank);
  return areGroupsParts ? [] : child.keys();
}

function undeclared(input: Input, known: KnownNames): string[] {
  const names: string[] = [];
  for (const key of keysIn(input)) {
    const below = known.get(key);
    const isWhole = typeof below === 'string';
    if (isWhole) for (const name of strayNames(input, key, below)) names.push(`${key}.${name}`);
    if (isWhole) continue;
    const child = below && childOf(input, key);
    if (below && isInput(child)) for (const name of undeclared(child, below)) names.push(`${key}.${name}`);
    else if (!below?.has(OWN_VALUE)) names.push(key);
  }
  return names;
}

/** A browser adds a param to a form to say its charset. */
function undeclaredAtTop(input: Input, format: Format, known: KnownNames): string[] {
  const names = undeclared(input, known);
  const namesCharset = names.length && format === FORM_FORMAT && typeof childOf(input, CHARSET_PARAM) === 'string';
  return namesCharset ? names.filter((name) => name !== CHARSET_PARAM) : names;
}

/** The params of one object that its class does not declare. A route's params are the application's, and never unknown. */
export function unknownNames({ plan, input, run, depth, tag }: ObjectFrame): string[] {
  const { parts, format } = run.sent;
  if (plan.isShared) return [];
  if (depth) return undeclared(input, knownIn(plan, 'any', tag));
  if (!parts?.header || parts.value) {
    const names = undeclaredAtTop(parts?.value ?? parts?.body ?? input, format, knownIn(plan, 'any', tag));
    return names.filter((name) => !parts?.isClaimed?.('body', name));
  }
  const read = (['body', 'query'] as const).filter((part) => parts.layers.includes(parts[part]));
  const namesIn = (part: 'body' | 'query'): string[] =>
    undeclaredAtTop(parts[part], parts.formatOf(parts[part]), knownIn(plan, part, tag));
  return [...new Set(read.flatMap((part) => namesIn(part).filter((name) => !parts.isClaimed?.(part, name))))];
}
