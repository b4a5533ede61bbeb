import { identityOf } from '../types/identity.js';
import type { Unstated } from '../constraints/constraint.js';
import { mistake } from '../errors/definition-error.js';
import type { Condition, Group } from './declarations.js';
import type { OnClass, OnProperty } from './fit.js';
import { decorator } from './record.js';

const onlyWhen = (name: string, conditions: Condition[]): OnProperty =>
  decorator(name, { property: (declaration) => declaration.conditions.unshift(...conditions) });

function grouped(name: string, group: Group): OnClass {
  const { keys, count = 2 } = group;
  if (!Number.isInteger(count) || count < 1 || count > new Set(keys).size) {
    mistake(`@${name}`, `names ${keys.length} properties, so it cannot ask for ${count}.`);
  }
  return decorator(name, { class: (declaration) => declaration.groups.unshift(group) });
}

/** Makes the property optional, but required once any of these siblings was sent. */
export const RequiredWith = (...properties: [string, ...string[]]): OnProperty =>
  onlyWhen(
    'RequiredWith',
    properties.map((sibling) => ({ sibling })),
  );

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
