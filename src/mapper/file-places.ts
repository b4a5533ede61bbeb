// Where a class takes files, and how much of them, so that an upload can be judged while it arrives.

import type { Plan, Shape, Property, FieldSet } from '../plan/plan.js';
import { checksOnEach, isFile, plansReachedFrom, someProperty } from '../plan/properties.js';
import type { Check } from '../plan/rules.js';
import { visit, type Root } from '../shapes/kinds.js';
import { TOO_MANY } from '../sources/multipart/allowance.js';
import type { FilePlace } from '../sources/multipart/store.js';
import { paramName, type ParamName } from '../sources/names.js';
import { MULTIPLE } from '../sources/values.js';
import { asPattern } from '../types/text.js';

type Size = FilePlace['size'];
type Count = FilePlace['count'];

/** The way to a value: the pattern of its keys, and how many such values there may be. */
interface Way {
  readonly source: string;
  readonly count: Count;
  /** The classes along it. */
  readonly plans: readonly Plan[];
  /** It stands for the ways to all the classes below too, so those are not gone into. */
  readonly isLoose?: true;
}

const INDEX = String.raw`(?:\0\d*)?`;
/** A free key may hold dots, and then looks like several. */
const ANY_KEYS = String.raw`(?:\0[^\0]*)+`;
const ONE: Count = { most: 1, fault: MULTIPLE };

const keysOf = (name: string): string =>
  paramName(name)
    .keys.map((key) => `\\0${asPattern(key)}`)
    .join('');

function larger(a: Size, b: Size): Size {
  if (!a || !b) return undefined;
  return a.maxBytes >= b.maxBytes ? a : b;
}

/** The size past which a file is sure to fail one of these checks. */
function sizeBy(checks: readonly Check[]): Size {
  const sizes = checks.flatMap((check): NonNullable<Size> | [] => {
    if (check.kind === 'rule' && check.rule.maxBytes !== undefined)
      return { maxBytes: check.rule.maxBytes, fault: check.fault };
    if (check.kind === 'and' || check.kind === 'all') return sizeBy(check.operands) ?? [];
    const largest = check.kind === 'or' && check.operands.map((operand) => sizeBy([operand])).reduce(larger);
    return largest ? { ...largest, fault: check.fault } : [];
  });
  return sizes.sort((a, b) => a.maxBytes - b.maxBytes)[0];
}

/** How many values there may be within a list or a record. A `count` is on the outermost one. */
function countWithin(shape: Shape, property: Property, outer: Count): Count {
  if (!outer || shape.levels !== property.shape?.levels) return undefined;
  const counts = property.laterChecks.flatMap((check) => {
    const bounds = check.kind === 'rule' && check.rule.bounds?.on === 'items' ? check.rule.bounds.ends : [];
    return bounds
      .filter(({ side }) => side === 'max')
      .map(({ value }) => ({ most: Number(value), fault: check.fault }));
  });
  const [own] = counts.sort((a, b) => a.most - b.most);
  if (!own) return undefined;
  const overfull = outer === ONE ? ([property, own.fault] as const) : undefined;
  return { most: own.most * outer.most, fault: TOO_MANY, overfull };
}

/** A lazy handler may turn out to take one. */
const mayBeFile = (property: Property): boolean => isFile(property) || !!property.shape?.leaf.keepsFiles;

const sizeOf = (property: Property): Size =>
  property.shape?.valueType && sizeBy(checksOnEach(property.shape.leaf, property));

const placeAt = ({ source, count }: Way, owner: Property, size: Size): FilePlace => ({
  owner,
  pattern: new RegExp(`^${source}${INDEX}$`),
  size,
  count,
});

/** The places of all the files within these classes, each told by its own name, whatever keys lie between that and the `source`. */
export function anyPlaceIn(plans: readonly Plan[], source = ''): FilePlace[] {
  const way = { source: `${source}(?:${ANY_KEYS})?`, count: undefined, plans: [], isLoose: true } as const;
  return plansReachedFrom(plans).flatMap((plan) => placesInClass(plan, way));
}

function placesInShape(shape: Shape, property: Property, way: Way): FilePlace[] {
  const within = (item: Shape, source: string): FilePlace[] =>
    placesInShape(item, property, {
      ...way,
      source: way.source + source,
      count: countWithin(shape, property, way.count),
    });
  const ofClasses = (): FilePlace[] => (way.isLoose ? [] : shape.plans.flatMap((plan) => placesInClass(plan, way)));
  return visit(shape, {
    scalar: ({ keepsFiles }) => (keepsFiles ? [placeAt(way, property, sizeOf(property))] : []),
    list: ({ item }) => within(item, INDEX),
    record: ({ item }) => within(item, ANY_KEYS),
    json: () => [],
    object: ofClasses,
    union: ofClasses,
    wrapper: ({ item }) => placesInShape(item, property, way),
  });
}

function placesInClass(plan: Plan, outer: Way, prefix = ''): FilePlace[] {
  if (!someProperty([plan], mayBeFile)) return [];
  // A class that holds itself has no end of names.
  if (outer.plans.includes(plan)) return anyPlaceIn([plan], outer.source);
  const inner = { ...outer, plans: [...outer.plans, plan] };
  const wayTo = (names: readonly ParamName[]): Way => ({
    ...inner,
    source: `${outer.source}(?:${names.map(({ text }) => keysOf(prefix + text)).join('|')})`,
  });
  return plan.properties.flatMap((property) => {
    const { shape, fieldSet, param, intake } = property;
    const own = shape ? placesInShape(shape, property, wayTo([param, ...intake.aliases])) : [];
    if (!fieldSet) return own;
    const ofFields = visit<FieldSet, FilePlace[]>(fieldSet, {
      classFields: (set) => placesInClass(set.plan, inner, prefix + set.prefix),
      handlerFields: ({ fields }) =>
        isFile(property) ? fields.map((it) => placeAt(wayTo([it.param]), property, sizeBy(it.shape.checks))) : [],
      dateFields: () => [],
    });
    return [...own, ...ofFields];
  });
}

const known = new WeakMap<Root, FilePlace[]>();

/** The places of what a call maps to, which may lie under one `key` of the body. */
export function filePlacesOf(root: Root, key?: string): FilePlace[] {
  const way = { source: key === undefined ? '' : keysOf(key), count: ONE, plans: [] };
  const find = (): FilePlace[] =>
    root.kind === 'bodyList'
      ? placesInShape(root.shape, root.property, way)
      : root.plans.flatMap((plan) => placesInClass(plan, way));
  if (key !== undefined) return find();
  if (!known.has(root)) known.set(root, find());
  return known.get(root) as FilePlace[];
}
