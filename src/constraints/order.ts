import { mistake } from '../errors/definition-error.js';
import { endsOf } from '../types/facts.js';
import { BY_INSTANT, type Compare, type Order, type Ordered, orderOf } from '../types/order.js';
import type { ValueKind, ValueType } from '../types/value-type.js';
import type { ConstraintDefinition } from './constraint.js';
import { asDetail, type Judge, type Rule, rule } from './rule.js';

/** A bound, or a function that gives it on each call. */
type Limit = Ordered | (() => Ordered);

interface Range<End> {
  readonly min?: End;
  readonly max?: End;
}

type Sort = 'range' | 'lt' | 'le' | 'gt' | 'ge';

/** Each is written out, so that V8 optimises it by itself. */
const JUDGES: Record<Sort, (compare: Compare, range: Required<Range<Ordered>>) => Judge<Ordered>> = {
  range:
    (compare, { min, max }) =>
    (value) =>
      compare(value, min) >= 0 && compare(value, max) <= 0,
  lt:
    (compare, { max }) =>
    (value) =>
      compare(value, max) < 0,
  le:
    (compare, { max }) =>
    (value) =>
      compare(value, max) <= 0,
  gt:
    (compare, { min }) =>
    (value) =>
      compare(value, min) > 0,
  ge:
    (compare, { min }) =>
    (value) =>
      compare(value, min) >= 0,
};

const KINDS = new Map<Order['name'] | undefined, ValueKind[]>([
  ['size', ['number', 'bigint', 'decimal']],
  ['instant', ['date']],
  [undefined, ['number', 'bigint', 'decimal', 'date']],
]);

function refuse(name: Sort, given: readonly unknown[]): never {
  mistake(
    `${name}(${given.join(', ')})`,
    "needs numbers, bigints, decimal text or Dates, the lowest first. For days, times and months, write '2027-03-05', '09:30' and '2027-03'.",
  );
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
  const judge = JUDGES[name](order.compare, range as Required<typeof range>);
  return rule(order.isOfTime ? `${name}:date` : name, { ...traitsOf(order), details, bounds }, judge);
}

/** The rule as it stands now. */
function current(name: Sort, range: Range<Limit>, order: Order | undefined, timeZone?: string): Rule<Ordered> {
  function valueOf(limit: Limit): Ordered {
    const bound = typeof limit === 'function' ? limit() : limit;
    const isInstant = bound instanceof Date && BY_INSTANT.takes(bound);
    return (isInstant && order?.at?.(bound, timeZone)) || bound;
  }
  const now = Object.fromEntries(Object.entries(range).map(([side, limit]) => [side, valueOf(limit)]));
  const given = Object.values(now);
  const found = order ?? orderOf(given);
  if (found && given.every(found.takes)) return fixed(name, now, found);
  mistake(
    `${name}()`,
    `has a function that gave ${given.join(' and ')}, which is not of its property's type. Return a bound, at once.`,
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
