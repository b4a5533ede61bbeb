import '../../foreign/plug-in.js';
import { AssertionError } from 'node:assert';
import { inspect, isDeepStrictEqual } from 'node:util';
import { holderOf } from '../../decorators/derived.js';
import type { ParamOptions } from '../../decorators/options.js';
import type { Handler } from '../../handlers/handler.js';
import { Core } from '../../mapper/core.js';
import { execute } from '../../mapper/execute.js';
import type { MapperOptions } from '../../mapper/options.js';
import { isMapped } from '../../planner/inherit.js';
import { isInput } from '../../sources/input.js';
import { type Class, isClassWith, nameOf } from '../../types/classes.js';
import { isSchema } from '../../types/json.js';
import { identityOf } from '../../types/order.js';
import { isMapType, isRecordType } from '../../types/records.js';
import { type TypeSpec, valueTypeOf } from '../../types/type-spec.js';
import { isUnion } from '../../types/unions.js';

/** What reads the input: a handler, a type, or the name of either. */
type Extractor = Handler | TypeSpec | (string & {});

let configured: MapperOptions = {};
let core = new Core(configured);

/** Sets the mapper options that the assertions use, in place of earlier ones, and returns those now in force. */
export function configure(options?: MapperOptions): MapperOptions {
  if (options) {
    core = new Core(options);
    configured = options;
  }
  return configured;
}

function optionsFor(extractor: Extractor): ParamOptions {
  const { registry } = core.planner;
  const isRegistered = typeof extractor === 'string' && registry.hasHandler(extractor);
  const isDomainClass = isClassWith(extractor) && (isMapped(extractor) || registry.handlersFor(extractor).length > 0);
  const isComposite = [Array.isArray, isUnion, isRecordType, isMapType, isSchema].some((is) => is(extractor));
  const isType = !isRegistered && (valueTypeOf(extractor) || extractor === 'json' || isComposite || isDomainClass);
  return (isType ? { type: extractor } : { handler: extractor }) as ParamOptions;
}

/** Gives the value, or else what was wrong with the input. */
async function extract(input: unknown, extractor: Extractor): Promise<{ value: unknown; refusal?: string }> {
  const name = typeof extractor === 'string' ? extractor : 'value';
  const program = core.interpreted(holderOf(name, optionsFor(extractor)));
  const set = program.root.plans[0]?.properties[0]?.fieldSet;
  // A handler with fields is given a record of them, with or without their prefix.
  const record = Object(input) as Record<string, unknown>;
  const source = set
    ? new Map(set.fields.map(({ key, param }) => [param.text, record[key] ?? record[param.text]]))
    : new Map([[name, input]]);
  const { value, issues } = await execute(program, source, core.settings);
  if (value) return { value: Object.values(value)[0] };
  return { value: undefined, refusal: issues.map(({ message, code }) => `${message} (${code})`).join(' ') };
}

const show = (value: unknown): string => inspect(value, { depth: 4, breakLength: Infinity });

/** What a test expects of a value. */
interface Expectation {
  readonly expected: unknown;
  readonly wording: string;
  readonly description: string | undefined;
  holds(value: unknown): boolean;
}

function fail(problem: string, description: string | undefined, values: object): never {
  throw new AssertionError({ message: description ? `${description}: ${problem}` : problem, ...values });
}

async function expectValue(input: unknown, extractor: Extractor, expectation: Expectation): Promise<void> {
  const { expected, wording, description, holds } = expectation;
  const { value, refusal } = await extract(input, extractor);
  if (refusal === undefined && holds(value)) return;
  const found = refusal === undefined ? `it gave ${show(value)}.` : `it was refused: ${refusal}`;
  fail(`Expected ${show(input)} to give ${wording}, but ${found}`, description, { actual: value, expected });
}

/** As Perl's `is_deeply` does, this looks at the data and not at the classes. */
function dataOf(value: unknown, copies = new Map<unknown, object>()): unknown {
  // Their state is private, so that any two would look alike.
  if (value instanceof URL || value instanceof URLSearchParams) return [value.constructor, String(value)];
  if (!Array.isArray(value) && !isInput(value)) return value;
  if (!copies.has(value)) {
    const copy = Array.isArray(value) ? [] : Object.create(null);
    copies.set(value, copy);
    for (const [key, inner] of Object.entries(value)) copy[key] = dataOf(inner, copies);
  }
  return copies.get(value);
}

/** Asserts that `input` gives exactly `expected`; dates are compared by their instant. */
export const isExtractable = (
  input: unknown,
  expected: unknown,
  handler: Extractor,
  description?: string,
): Promise<void> =>
  expectValue(input, handler, {
    expected,
    wording: show(expected),
    holds: (value) => identityOf(value) === identityOf(expected),
    description,
  });

/** Asserts that `input` gives a value with the same data as `expected`, whatever its class. */
export const isExtractableDeeply = (
  input: unknown,
  expected: unknown,
  handler: Extractor,
  description?: string,
): Promise<void> =>
  expectValue(input, handler, {
    expected,
    wording: show(expected),
    holds: (value) => isDeepStrictEqual(dataOf(value), dataOf(expected)),
    description,
  });

/** Asserts that `input` gives an instance of `type`. */
export const isExtractableIsa = (
  input: unknown,
  type: Class<unknown>,
  handler: Extractor,
  description?: string,
): Promise<void> =>
  expectValue(input, handler, {
    expected: type,
    wording: `an instance of ${nameOf(type)}`,
    holds: (value) => Object(value) instanceof type,
    description,
  });

/** Asserts that `input` is refused. A misspelt name, or an exception from the handler, fails the assertion too. */
export async function unextractable(input: unknown, handler: Extractor, description?: string): Promise<void> {
  const { value, refusal } = await extract(input, handler);
  if (refusal === undefined)
    fail(`Expected ${show(input)} to be refused, but it gave ${show(value)}.`, description, { actual: value });
}
