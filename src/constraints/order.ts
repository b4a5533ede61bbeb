import { mistake, shown } from '../errors/definition-error.js';
import { defaultMessage } from '../errors/message.js';
import { heard } from '../errors/promises.js';
import { BY_INSTANT, type Compare, compare, type Order, type Ordered, orderOf } from '../types/order.js';
import { endsOf, type ValueKind, type ValueType } from '../types/value-type.js';
import type { ConstraintDefinition } from './constraint.js';
import { asDetail, COMPARABLE, equalityRule, type Judge, type Rule, rule, type RuleOfNow } from './rule.js';

/** A bound, or a function that gives it on each call. */
type Limit = Ordered | (() => Ordered);

interface Range<End> {
  readonly min?: End;
  readonly max?: End;
}

type Sort = 'range' | 'lt' | 'le' | 'gt' | 'ge';

/** Each is written out, so that V8 optimises it by itself. */
function judgeOf(sort: Sort, compare: Compare, { min, max }: Required<Range<Ordered>>): Judge<Ordered> {
  if (sort === 'lt') return (value) => compare(value, max) < 0;
  if (sort === 'le') return (value) => compare(value, max) <= 0;
  if (sort === 'gt') return (value) => compare(value, min) > 0;
  if (sort === 'ge') return (value) => compare(value, min) >= 0;
  return (value) => compare(value, min) >= 0 && compare(value, max) <= 0;
}

const KINDS = new Map<Order['name'] | undefined, ValueKind[]>([
  ['size', ['number', 'bigint', 'decimal']],
  ['instant', ['date']],
  [undefined, ['number', 'bigint', 'decimal', 'date']],
]);

function refuse(name: Sort, given: readonly unknown[]): never {
  const fix = "For days, times and months, write '2027-03-05', '09:30' and '2027-03'.";
  mistake(`${name}(${shown(...given)})`, `needs numbers, bigints, decimal text or Dates, the lowest first. ${fix}`);
}

/** With no order given, it suits every type that has one. */
function traitsOf(order: Order | undefined): Pick<Rule, 'kinds' | 'suits'> {
  const suits = (type: ValueType): boolean => !!type.order && type.order.name === (order ?? type.order).name;
  return { kinds: KINDS.get(order?.name) ?? [], suits };
}

function fixed(name: Sort, range: Range<Ordered>, order: Order): Rule<Ordered> {
  const isOpen = name === 'lt' || name === 'gt';
  const details = Object.fromEntries(Object.entries(range).map(([side, bound]) => [side, asDetail(bound)]));
  const bounds = { on: 'value', ends: endsOf(range, isOpen) } as const;
  const judge = judgeOf(name, order.compare, range as Required<typeof range>);
  return rule(order.isOfTime ? `${name}:date` : name, { ...traitsOf(order), details, bounds }, judge);
}

/** The rule as it stands now. */
function current(name: Sort, range: Range<Limit>, order: Order | undefined, timeZone?: string): RuleOfNow<Ordered> {
  function valueOf(limit: Limit): Ordered {
    const bound = typeof limit === 'function' ? heard(limit()) : limit;
    const isInstant = bound instanceof Date && BY_INSTANT.takes(bound);
    return (isInstant && order?.at?.(bound, timeZone)) || bound;
  }
  const now: { min?: Ordered; max?: Ordered } = {};
  if (range.min !== undefined) now.min = valueOf(range.min);
  if (range.max !== undefined) now.max = valueOf(range.max);
  const given = Object.values(now);
  const found = order ?? orderOf(given);
  if (found && given.every(found.takes))
    return { judge: judgeOf(name, found.compare, now as Required<typeof now>), whole: () => fixed(name, now, found) };
  const fix = 'Return a bound, at once.';
  mistake(
    `${name}()`,
    `has a function that gave ${given.map((it) => shown(it)).join(' and ')}, which is not of its property's type. ${fix}`,
  );
}

function bounded(name: Sort, range: Range<Limit>): Rule<Ordered> {
  const given: Limit[] = Object.values(range);
  const known = given.filter((limit) => typeof limit !== 'function');
  const order = known.length ? (orderOf(known) ?? refuse(name, given)) : undefined;
  if (order && known.length === given.length) {
    const [min, max] = known;
    if (min !== undefined && max !== undefined && order.compare(min, max) > 0) refuse(name, given);
    return fixed(name, range as Range<Ordered>, order);
  }
  const now: Rule<Ordered>['now'] = (type, timeZone) => current(name, range, type?.order ?? order, timeZone);
  return rule(name, { ...traitsOf(order), now }, (value) => now(undefined, undefined).judge(value, undefined));
}

/** Passes values from `min` to `max`, both included. Here and in its like, a bound may be a function, asked on each call. */
export const range = (min: Limit, max: Limit): ConstraintDefinition<Ordered> => bounded('range', { min, max });

/** Passes values below `max`. */
export const lt = (max: Limit): ConstraintDefinition<Ordered> => bounded('lt', { max });

/** Passes values up to and including `max`. */
export const le = (max: Limit): ConstraintDefinition<Ordered> => bounded('le', { max });

/** Passes values above `min`. */
export const gt = (min: Limit): ConstraintDefinition<Ordered> => bounded('gt', { min });

/** Passes values from `min` up. */
export const ge = (min: Limit): ConstraintDefinition<Ordered> => bounded('ge', { min });

/** Passes a value equal to that of the sibling `property`. */
export const sameAs = (property: string): ConstraintDefinition<unknown> =>
  equalityRule(
    'same_as',
    { needs: [property], details: { other: property }, kinds: COMPARABLE, compares: 'equality' },
    (identity) => (value, other) =>
      value === other || (typeof value !== 'bigint' && identity(value) === identity(other)),
  );

/** For what a handler gives, whose order is not known before it is there. */
const compareAny: Compare = (a, b) => (orderOf([a, b])?.compare ?? compare)(a, b);

type Relation = 'before' | 'after' | 'not_before' | 'not_after';

/** `holds` is given a number that is below zero if the value comes before its sibling's. */
function ordered(name: Relation, property: string, holds: (order: number) => boolean): ConstraintDefinition<Ordered> {
  const judgeBy =
    (compareValues: Compare): Judge<Ordered> =>
    (value, other) =>
      other === undefined || other === null || holds(compareValues(value, other as Ordered));
  const traits: Partial<Rule<Ordered>> = {
    needs: [property],
    details: { other: property },
    kinds: ['date', 'number', 'bigint', 'decimal'],
    suits: (type) => !!type.order,
    compares: 'order',
    messageForDates: defaultMessage(`${name}:date`),
    judgeFor: (type) => judgeBy(type.order?.compare ?? compareAny),
  };
  return rule(name, traits, judgeBy(compareAny));
}

/** Passes a value below that of the sibling `property`, or any value if that is absent. */
export const before = (property: string): ConstraintDefinition<Ordered> =>
  ordered('before', property, (order) => order < 0);

/** Passes a value above that of the sibling `property`, or any value if that is absent. */
export const after = (property: string): ConstraintDefinition<Ordered> =>
  ordered('after', property, (order) => order > 0);

/** Passes a value equal to or above that of the sibling `property`, or any value if that is absent. */
export const notBefore = (property: string): ConstraintDefinition<Ordered> =>
  ordered('not_before', property, (order) => order >= 0);

/** Passes a value equal to or below that of the sibling `property`, or any value if that is absent. */
export const notAfter = (property: string): ConstraintDefinition<Ordered> =>
  ordered('not_after', property, (order) => order <= 0);
