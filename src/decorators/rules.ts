import type { ConstraintSpec } from '../constraints/constraint.js';
import { mistake } from '../errors/definition-error.js';
import type { FilterSpec } from '../filters/named.js';
import { stateless } from '../types/text.js';
import type { Scoped } from './declarations.js';
import type { OnClass, OnEither } from './fit.js';
import type { Only } from './options.js';
import { decorator } from './record.js';

// Decorators are applied from the bottom up, so each one goes in front of those already there.
function ruleDecorator(name: string, list: 'filters' | 'constraints', args: unknown[]): OnEither {
  const pattern = (args.at(-1) as Partial<Only> | undefined)?.only;
  const only = pattern instanceof RegExp ? stateless(pattern) : undefined;
  const specs = only ? args.slice(0, -1) : args;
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
