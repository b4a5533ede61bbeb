import { brand } from './brand.js';
import { heard } from './promises.js';

/** A mistake of the programmer's, in a declaration or a call. Its message names the place and the fix. */
export class DefinitionError extends Error {}
brand(DefinitionError, 'DefinitionError');

/** Throws a {@link DefinitionError} about `subject`, such as `Order.total`. */
export function mistake(subject: string, problem: string, cause?: unknown): never {
  throw new DefinitionError(`${subject} ${problem}`, cause === undefined ? undefined : { cause });
}

/** Any values as text. `String` throws at an object with no prototype, and `join` at a symbol too. */
export const shown = (...values: unknown[]): string =>
  values.map((value) => (typeof Object(value).toString === 'function' ? String(value) : '{}')).join(', ');

/** Refuses a name that is not among the `known` ones, and lists those. */
export function unknownName(subject: string, kind: string, name: unknown, known: Iterable<string>, fix = ''): never {
  mistake(subject, `has the unknown ${kind} "${shown(name)}". Known: ${[...known].join(', ') || 'none'}.${fix}`);
}

/** Refuses a misspelt option, which would otherwise do nothing. */
export function checkOptionNames(subject: string, options: object, known: readonly string[]): void {
  if (typeof heard(options) !== 'object' || !options || options instanceof Promise)
    mistake(subject, 'needs an object as its options.');
  for (const name in options) if (!known.includes(name)) unknownName(subject, 'option', name, known);
}

/** Gives what `attempt` does, which runs a piece of a declaration. If that throws, the declaration is at fault. */
export function orMistake<T>(subject: string, problem: string, attempt: () => T, fix = ''): T {
  try {
    return attempt();
  } catch (cause) {
    mistake(subject, `${problem} (${String(cause)}). ${fix}`.trim(), cause);
  }
}

const TYPE_WORDS = {
  string: 'text',
  function: 'a function',
  object: 'an object',
  list: 'a list',
  boolean: 'true or false',
};

/** Refuses a member that is given, but is not of its type. */
export function checkTypes(subject: string, given: object, types: Record<string, keyof typeof TYPE_WORDS>): void {
  for (const [name, type] of Object.entries(types)) {
    const value: unknown = heard(Reflect.get(given, name));
    const fits = type === 'list' ? Array.isArray(value) : typeof value === type && !(value instanceof Promise);
    const isLeftOut = value === undefined || (value === null && type !== 'list');
    if (!fits && !isLeftOut) mistake(subject, `has a ${name} that is not ${TYPE_WORDS[type]}.`);
  }
}

/** Refuses an option's value that is given but is none of the `known` ones. */
export function checkChoice(subject: string, option: string, value: unknown, known: readonly string[]): void {
  if (value !== undefined && !known.includes(value as string)) unknownName(subject, `"${option}" value`, value, known);
}

/** Refuses an amount that is given, but is no whole number from 1 up. */
export function checkCount(subject: string, option: string, value: unknown): void {
  const isCount = value === Infinity || (Number.isInteger(value) && (value as number) > 0);
  if (value !== undefined && !isCount) mistake(subject, `has a ${option} that is no whole number from 1 up.`);
}

/** Refuses a status that is given, but is none for a request that has failed. */
export function checkStatus(subject: string, status: unknown): void {
  const isFailing = Number.isInteger(status) && (status as number) >= 400 && (status as number) < 600;
  if (status !== undefined && !isFailing) mistake(subject, 'has a status that is no number from 400 to 599.');
}

/** Refuses text other than `'json'` for `strict`: a misspelling would pass for `true`. */
export function checkStrict(subject: string, strict: unknown): void {
  // A flag from the environment is text, and counts as any other value would.
  const isWord = typeof strict === 'string' && !['', 'true', 'false', '0', '1'].includes(strict);
  if (isWord) checkChoice(subject, 'strict', strict, ['json']);
}

export function needsFullBuild(subject: string): never {
  mistake(subject, "is not in the browser build. Bundle for the platform node, or with the condition 'worker'.");
}
