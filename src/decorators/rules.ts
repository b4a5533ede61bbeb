import type { ConstraintContext, ConstraintSpec, Unstated } from '../constraints/constraint.js';
import { checkOptionNames, mistake, shown } from '../errors/definition-error.js';
import type { FilterSpec } from '../filters/named.js';
import { stateless } from '../types/text.js';
import type { Condition, Group, Scoped } from './declarations.js';
import type { OnClass, OnEither, OnProperty } from './fit.js';
import type { Only } from './options.js';
import { decorator } from './record.js';

const isPrototype = (value: unknown): boolean => Object(value).constructor?.prototype === value && !!value;

// Decorators are applied from the bottom up, so each one goes in front of those already there.
function ruleDecorator(name: string, list: 'filters' | 'constraints', args: unknown[]): OnEither {
  const pattern = (args.at(-1) as Partial<Only> | undefined)?.only;
  const only = pattern instanceof RegExp ? stateless(pattern) : undefined;
  const specs = only ? args.slice(0, -1) : args;
  if (isPrototype(args[0])) mistake(`@${name}`, `needs its brackets, with one or more ${list}.`);
  if (!specs.length) mistake(`@${name}()`, `needs one or more ${list}.`);
  return decorator(name, {
    property(declaration, subject) {
      if (only) mistake(subject, `has { only } in its @${name}. That is for a decorator on the class.`);
      (declaration[list] as unknown[]).unshift(...specs);
    },
    class: (declaration) => (declaration[list] as Scoped<unknown>[]).unshift(...specs.map((spec) => ({ spec, only }))),
  });
}

/** Rewrites text before it is converted. On a class, it acts on every param that is not `secret`. */
export function Filter(...filters: FilterSpec[]): OnEither;
/** Rewrites the text of each of the class's params whose name matches `only`. */
export function Filter(...filters: [...FilterSpec[], Only]): OnClass;
export function Filter(...args: unknown[]): OnEither {
  return ruleDecorator('Filter', 'filters', args);
}

/** Checks the converted value, in order, up to the first that fails. On a class, it checks the whole instance. */
export function Constraint(...constraints: ConstraintSpec[]): OnEither;
/** Checks each of the class's params whose name matches `only`. */
export function Constraint(...constraints: [...ConstraintSpec[], Only]): OnClass;
export function Constraint(...args: unknown[]): OnEither {
  return ruleDecorator('Constraint', 'constraints', args);
}

const requiredWhen = (name: string, conditions: Condition[]): OnProperty =>
  decorator(name, { property: (declaration) => declaration.conditions.unshift(...conditions) });

function grouped(name: string, group: Group): OnClass {
  const { keys, count = 2, max } = group;
  if (!Number.isInteger(count) || count < (max ? 0 : 1) || count > new Set(keys).size)
    mistake(`@${name}`, `names ${keys.length} properties, so it cannot ask for ${shown(count)}.`);
  return decorator(name, { class: (declaration) => declaration.groups.unshift(group) });
}

/** Makes the property optional, but required once any of these siblings was sent. */
export function RequiredWith(...properties: [string, ...string[]]): OnProperty {
  const conditions = properties.map((sibling) => ({ sibling }));
  return requiredWhen('RequiredWith', conditions);
}

type ValueOrTest = string | number | bigint | boolean | Date | ((value: Unstated) => boolean);

const conditionOf = (sibling: string, valueOrTest: ValueOrTest): Condition =>
  typeof valueOrTest === 'function' ? { sibling, test: valueOrTest } : { sibling, value: valueOrTest };

/** Makes the property optional, but required when the sibling has this value (a list, holds it) or passes this test. */
export function RequiredIf(
  property: string,
  valueOrTest: string | number | bigint | boolean | Date | ((value: Unstated) => boolean),
): OnProperty {
  return requiredWhen('RequiredIf', [conditionOf(property, valueOrTest)]);
}

/** Reads the property only when the sibling has this value (a list, holds it) or passes this test. Otherwise it is ignored. */
export function OnlyIf(property: string, valueOrTest: ValueOrTest): OnProperty {
  if (typeof property !== 'string' || valueOrTest === undefined || valueOrTest === null)
    mistake('@OnlyIf', "takes a sibling and a value or a test: @OnlyIf('sameAddress', false).");
  return decorator('OnlyIf', { property: ({ onlyIf }) => onlyIf.unshift(conditionOf(property, valueOrTest)) });
}

/** Lets a request set the property only if the test passes. Otherwise, sending it in any way is `forbidden`. */
export function AllowIf(test: (ctx: ConstraintContext<Unstated>) => boolean | PromiseLike<boolean>): OnProperty {
  if (typeof test !== 'function') mistake('@AllowIf', 'takes a function: @AllowIf((ctx) => ctx.context.isAdmin).');
  return decorator('AllowIf', { property: ({ allowIf }) => allowIf.unshift(test) });
}

/** Makes these properties optional, but each required once any of them was sent. */
export const RequireTogether = (...properties: string[]): OnClass => grouped('RequireTogether', { keys: properties });

/** Makes these properties optional, but asks for at least `min` of them, and at most `max`. */
export function RequireSome(range: { readonly min?: number; readonly max?: number }, ...properties: string[]): OnClass;
/** Makes these properties optional, but asks for at least `count` of them. */
export function RequireSome(count: number, ...properties: string[]): OnClass;
export function RequireSome(amount: number | { min?: number; max?: number }, ...keys: string[]): OnClass {
  if (typeof amount !== 'object') return grouped('RequireSome', { keys, count: amount });
  checkOptionNames('@RequireSome', amount, ['min', 'max']);
  const { min = 0, max } = amount;
  if (max !== undefined && !(Number.isInteger(max) && max >= Math.max(min, 1)))
    mistake('@RequireSome', 'needs a whole number as its max, of at least 1 and not below its min.');
  return grouped('RequireSome', { keys, count: min, max });
}
