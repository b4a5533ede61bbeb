import type { ConstraintSpec, Unstated } from '../constraints/constraint.js';
import { mistake, shown } from '../errors/definition-error.js';
import type { FilterSpec } from '../filters/named.js';
import { identityOf } from '../types/order.js';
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

const onlyWhen = (name: string, conditions: Condition[]): OnProperty =>
  decorator(name, { property: (declaration) => declaration.conditions.unshift(...conditions) });

function grouped(name: string, group: Group): OnClass {
  const { keys, count = 2 } = group;
  if (!Number.isInteger(count) || count < 1 || count > new Set(keys).size)
    mistake(`@${name}`, `names ${keys.length} properties, so it cannot ask for ${shown(count)}.`);
  return decorator(name, { class: (declaration) => declaration.groups.unshift(group) });
}

/** Makes the property optional, but required once any of these siblings was sent. */
export function RequiredWith(...properties: [string, ...string[]]): OnProperty {
  const conditions = properties.map((sibling) => ({ sibling }));
  return onlyWhen('RequiredWith', conditions);
}

/** Makes the property optional, but required when the sibling has this value (a list, holds it) or passes this test. */
export function RequiredIf(
  property: string,
  valueOrTest: string | number | bigint | boolean | Date | ((value: Unstated) => boolean),
): OnProperty {
  if (typeof valueOrTest === 'function') return onlyWhen('RequiredIf', [{ sibling: property, test: valueOrTest }]);
  const test = (value: unknown): boolean => [value].flat().map(identityOf).includes(identityOf(valueOrTest));
  return onlyWhen('RequiredIf', [{ sibling: property, test, value: valueOrTest }]);
}

/** Makes these properties optional, but each required once any of them was sent. */
export const RequireTogether = (...properties: string[]): OnClass => grouped('RequireTogether', { keys: properties });

/** Makes these properties optional, but asks for at least `count` of them. */
export const RequireSome = (count: number, ...properties: string[]): OnClass =>
  grouped('RequireSome', { keys: properties, count });
