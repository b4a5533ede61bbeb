import { isExactJson } from '../plan/mode.js';
import type { ObjectFrame, Plan } from '../plan/plan.js';
import { isAmbient, paramsOf } from '../plan/properties.js';
import { CHARSET_PARAM } from '../sources/charset.js';
import {
  childOf,
  type Format,
  inFormat,
  type Input,
  isInput,
  JSON_FORMAT,
  JsonObject,
  ParamGroup,
} from '../sources/input.js';
import type { ParamName } from '../sources/names.js';
import { NOTHING, Parts } from '../sources/parts.js';
import { ParamTree } from '../sources/tree.js';
import { hasStrayNames } from '../sources/values.js';
import { isBlank } from '../types/text.js';

/** One param, to which all that lies below its name belongs: as a `group`'s parts, or as another spelling of a `value`. */
type Whole = 'value' | 'group';

/** Declared names by their keys. */
type KnownNames = Map<string | typeof OWN_VALUE, KnownNames | Whole>;
const OWN_VALUE = Symbol('own value');
type ReadPart = 'body' | 'query' | 'any';

/** Which of a class's names count in one input. */
interface Reach {
  readonly part: ReadPart;
  readonly tag: ParamName | undefined;
  /** Only those that are pinned to the part. */
  readonly isPinned?: boolean;
}

/** By their reach. */
const cache = new WeakMap<Plan, Map<string, KnownNames>>();

function learn(known: KnownNames, [key, ...rest]: readonly string[], end: Whole | 'prefix'): void {
  // What lies below a prefix is not its value, so each name there must be declared by itself.
  if (key === undefined) return void known.set(OWN_VALUE, 'value');
  const below = known.get(key) ?? new Map();
  if (below === 'group') return;
  if (!rest.length && end !== 'prefix') return void known.set(key, end);
  known.set(key, below);
  if (below !== 'value') learn(below, rest, end);
}

function learnAll(plan: Plan, { part, tag, isPinned }: Reach, hasWholeKeys: boolean): KnownNames {
  const known: KnownNames = new Map();
  const keysOf = ({ text, keys }: ParamName): readonly string[] => (hasWholeKeys ? [text] : keys);
  for (const property of plan.properties) {
    const { from } = property.intake;
    const isElsewhere = isAmbient(property) || from === 'route' || (from && part !== 'any' && from !== part);
    if (isElsewhere || (isPinned && !from)) continue;
    const isOneValue = property.shape?.hasParamsBelow === false && !property.fieldSet;
    for (const param of paramsOf(property)) {
      if (param.isPrefix && !hasWholeKeys) learn(known, param.keys, 'prefix');
      else learn(known, keysOf(param), isOneValue ? 'value' : 'group');
    }
  }
  if (tag && !isPinned) learn(known, keysOf(tag), 'group');
  return known;
}

function knownIn(plan: Plan, reach: Reach, input: Input): KnownNames {
  const known = cache.get(plan) ?? new Map<string, KnownNames>();
  const hasWholeKeys = input instanceof JsonObject;
  const { part, tag, isPinned } = reach;
  const key = tag || isPinned || hasWholeKeys ? `${part} ${isPinned} ${hasWholeKeys} ${tag?.text}` : part;
  let names = known.get(key);
  if (!names) cache.set(plan, known.set(key, (names = learnAll(plan, reach, hasWholeKeys))));
  return names;
}

function strayNames(input: ParamGroup, key: string, whole: Whole): string[] {
  const child = input.child(key, 'aside');
  if (!(child instanceof ParamTree) || !hasStrayNames(child)) return [];
  const areGroupsParts = whole === 'group' && child.values.every(isBlank);
  return areGroupsParts ? [] : child.keys();
}

function undeclared(input: Input, known: KnownNames): string[] {
  const names: string[] = [];
  for (const key of input instanceof ParamGroup ? input.keys() : Object.keys(input)) {
    const below = known.get(key);
    const isLeftOut = typeof below !== 'string' && !(input instanceof ParamGroup) && input[key] === undefined;
    if (isLeftOut) continue;
    const isWhole = typeof below === 'string';
    if (isWhole && input instanceof ParamGroup)
      for (const name of strayNames(input, key, below)) names.push(`${key}.${name}`);
    if (isWhole) continue;
    const child = below && childOf(input, key);
    if (below && isInput(child)) for (const name of undeclared(child, below)) names.push(`${key}.${name}`);
    else if (!below?.has(OWN_VALUE)) names.push(key);
  }
  return names;
}

/** A browser adds a param to a form to say its charset. */
function undeclaredAtTop(input: Input, format: Format, { plan, mode }: ObjectFrame, reach: Reach): string[] {
  const names = undeclared(input, knownIn(plan, reach, input));
  const isForm = format !== JSON_FORMAT && !isExactJson(inFormat(mode, format));
  const namesCharset = names.length && isForm && typeof childOf(input, CHARSET_PARAM) === 'string';
  return namesCharset ? names.filter((name) => name !== CHARSET_PARAM) : names;
}

function undeclaredIn(part: 'body' | 'query', parts: Parts, object: ObjectFrame): string[] {
  const { main, route = NOTHING } = parts;
  const input = parts[part];
  const namesFor = (isPinned: boolean): string[] =>
    undeclaredAtTop(input, parts.formatOf(input), object, { part, tag: object.tag, isPinned });
  if (!main) return parts.layers.includes(input) ? namesFor(false) : [];
  // Each property is read from one part, so its name is unknown in any other.
  if (main !== part) return namesFor(true);
  return [...namesFor(false), ...namesFor(true).filter((name) => childOf(route, name) !== undefined)];
}

/** The params of one object that its class does not declare. A route's params are the application's, and never unknown. */
export function unknownNames(object: ObjectFrame): string[] {
  const { plan, input, run, depth, tag } = object;
  const { parts, format } = run.sent;
  if (plan.isShared) return [];
  if (depth) return undeclared(input, knownIn(plan, { part: 'any', tag }, input));
  if (!parts?.header || parts.value) {
    const whole = parts && !parts.value ? parts.format : format;
    const names = undeclaredAtTop(parts?.value ?? parts?.body ?? input, whole, object, { part: 'any', tag });
    return parts?.isClaimed ? names.filter((name) => !parts.isClaimed?.('body', name)) : names;
  }
  const unclaimed = (part: 'body' | 'query'): string[] =>
    undeclaredIn(part, parts, object).filter((name) => !parts.isClaimed?.(part, name));
  return [...new Set([...unclaimed('body'), ...unclaimed('query')])];
}
