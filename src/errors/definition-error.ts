import { brand } from './brand.js';

/** A mistake of the programmer's, in a declaration or a call. Its message names the place and the fix. */
export class DefinitionError extends Error {}
brand(DefinitionError, 'DefinitionError');

/** Throws a {@link DefinitionError} about `subject`, such as `Order.total`. */
export function mistake(subject: string, problem: string, cause?: unknown): never {
  throw new DefinitionError(`${subject} ${problem}`, cause === undefined ? undefined : { cause });
}

/** Refuses a name that is not among the `known` ones, and lists those. */
export function unknownName(subject: string, kind: string, name: unknown, known: Iterable<string>, fix = ''): never {
  mistake(subject, `has the unknown ${kind} "${String(name)}". Known: ${[...known].join(', ') || 'none'}.${fix}`);
}

/** Refuses a misspelt option, which would otherwise do nothing. */
export function checkOptionNames(subject: string, options: object, known: readonly string[]): void {
  for (const name in options) if (!known.includes(name)) unknownName(subject, 'option', name, known);
}

/** Refuses an option's value that is given but is none of the `known` ones. */
export function checkChoice(subject: string, option: string, value: unknown, known: readonly string[]): void {
  if (value !== undefined && !known.includes(value as string)) unknownName(subject, `"${option}" value`, value, known);
}
