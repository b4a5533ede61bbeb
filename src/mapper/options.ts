import type { Unstated } from '../constraints/constraint.js';
import { NAMINGS } from '../decorators/options.js';
import {
  checkChoice,
  checkCount,
  checkOptionNames,
  checkStrict,
  checkTypes,
  mistake,
  shown,
} from '../errors/definition-error.js';
import type { Messages } from '../errors/message.js';
import { heard } from '../errors/promises.js';
import { EXACT, modeAtTop, PARTIAL, REJECT, STRICT, STRICT_IS_SET, UNKNOWN_IS_SET, withStrict } from '../plan/mode.js';
import type { Plan } from '../plan/plan.js';
import type { Settings } from '../plan/rules.js';
import type { Names } from '../planner/registry.js';
import { DEFAULT_LIMITS, type Limits, WORK_PER_PARAM } from '../sources/limits.js';
import type { Uploads } from '../sources/multipart/store.js';
import type { Reading } from '../sources/source.js';
import { numberStyle } from '../types/numeral.js';
import { zoneFormat } from '../types/time-zone.js';

/** The options of a call. */
export interface MapOptions {
  /** Trusted data for handlers and constraints, as `ctx.context`. */
  readonly context?: unknown;
  /** The route's params, in place of the request's own. */
  readonly route?: object | undefined;
  /** For PATCH: what was not sent is not required, has no default, and is no key of the instance. */
  readonly partial?: boolean | undefined;
  /** The stored record that the request changes. Rules get it as `ctx.current`. */
  readonly current?: object | null | undefined;
  /** How many calls of handlers and constraints may wait at once. Default 16; in a transaction, use 1. */
  readonly concurrency?: number | undefined;
  /** What to do with a param that is not declared. Default `'drop'`. */
  readonly unknown?: 'drop' | 'reject' | undefined;
  /** With `true`, takes canonical spellings only. With `'json'`, reads a request exactly as its OpenAPI document says. */
  readonly strict?: boolean | 'json' | undefined;
  /** The locale that a person typed the numbers and dates in. */
  readonly locale?: string | undefined;
  /** The zone of a date that has no offset. Default UTC. */
  readonly timeZone?: string | undefined;
  /** The wording of the issues: a catalogue from `param-mapper/messages`, or your own. */
  readonly messages?: Messages | undefined;
  /** Limits to set in place of the defaults, or of the mapper's. */
  readonly limits?: Partial<Limits>;
  /** Where uploads are stored as they arrive: `onDisk()`, from `param-mapper/node`. Without it, they are held in memory. */
  readonly uploads?: Uploads | undefined;
  /** Ends the call, which rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/** The options of `createMapper`: its own names and limits, and the defaults for its calls. */
export interface MapperOptions extends MapOptions, Names {
  /** With `false`, the interpreter runs, and no code is generated. */
  readonly compile?: boolean;
  /** Gives the instance of a handler or constraint class, once for each class. For `undefined`, it is made with `new`. */
  readonly resolve?: (type: new (...args: Unstated[]) => Unstated) => object | undefined;
}

/** A call's options over its mapper's, checked. */
export type CallSettings = Settings & Reading & { readonly uploads: Uploads | undefined };

const HOW_TO_READ = ['route', 'partial', 'unknown', 'strict', 'locale', 'timeZone'];
export const CALL_OPTIONS = [
  'context',
  ...HOW_TO_READ,
  'messages',
  'signal',
  'current',
  'concurrency',
  'limits',
  'uploads',
];
const MAPPER_OPTIONS = [...CALL_OPTIONS, 'handlers', 'filters', 'constraints', 'compile', 'resolve', 'naming'];

function withBit(mode: number, bit: number, isOn: boolean | undefined): number {
  if (isOn === undefined) return mode;
  return isOn ? mode | bit : mode & ~bit;
}

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

function checkObjects(subject: string, { route, signal, messages, current, uploads }: MapOptions): void {
  if (uploads && typeof heard(uploads).open !== 'function')
    mistake(subject, "has uploads that are no store. Write uploads: onDisk(), from 'param-mapper/node'.");
  if (heard(current) instanceof Promise) mistake(subject, 'has a promise as its current record. Await it first.');
  if (typeof current !== 'object') checkTypes(subject, { current }, { current: 'object' });
  if (Array.isArray(current))
    mistake(subject, 'has a list as its current record. Give each row a property with current: true.');
  if (heard(route) instanceof Promise) mistake(subject, 'has a promise as its route. Await it first.');
  if (signal && typeof heard(signal).throwIfAborted !== 'function')
    mistake(subject, 'has a signal that is no AbortSignal.');
  if (messages && typeof messages !== 'function') checkTypes(subject, { messages }, { messages: 'object' });
}

/** `work` rises with `params`, unless it is given too. */
function limitsOver(base: Limits, given: Partial<Limits>, subject: string): Limits {
  checkOptionNames(subject, given, Object.keys(DEFAULT_LIMITS));
  const params = Number(shown(given.params));
  const limits = { ...base, work: params > base.params ? Math.max(base.work, params * WORK_PER_PARAM) : base.work };
  for (const [name, limit = limits[name as keyof Limits]] of Object.entries(given)) {
    if (!(Number.isInteger(limit) || limit === Infinity) || limit < 0)
      mistake(subject, `has a ${name} limit that is no whole number.`);
    limits[name as keyof Limits] = limit;
  }
  return limits;
}

/** The options over the `base`. Their names are not checked here. */
export function withOptions(base: CallSettings, options: MapOptions, isCall: boolean): Writable<CallSettings> {
  const subject = isCall ? 'The call' : 'createMapper()';
  const { unknown, strict, locale, timeZone, messages } = options;
  checkStrict(subject, strict);
  checkChoice(subject, 'unknown', unknown, ['drop', 'reject']);
  if (options.route || options.uploads || options.signal || messages || options.current !== undefined)
    checkObjects(subject, options);
  checkCount(subject, 'concurrency', options.concurrency);
  if (locale !== undefined) numberStyle(locale);
  if (timeZone !== undefined) zoneFormat(timeZone);
  let mode = withBit(base.mode, PARTIAL, options.partial);
  if (unknown) mode = withBit(withBit(mode, REJECT, unknown === 'reject'), UNKNOWN_IS_SET, isCall);
  if (strict !== undefined && strict !== null) mode = withBit(withStrict(mode, strict), STRICT_IS_SET, isCall);
  return {
    strict: !!(mode & STRICT),
    isExact: !!(mode & EXACT),
    locale: locale ?? base.locale,
    timeZone: timeZone ?? base.timeZone,
    context: options.context ?? base.context,
    current: options.current ?? base.current,
    concurrency: options.concurrency ?? base.concurrency,
    signal: options.signal || base.signal,
    route: options.route ?? base.route,
    limits: options.limits ? limitsOver(base.limits, options.limits, subject) : base.limits,
    uploads: options.uploads ?? base.uploads,
    reception: undefined,
    messages: messages ? [messages, ...base.messages] : base.messages,
    mode,
    supply: undefined,
    prefersSync: false,
  };
}

export function mapperSettings(options: MapperOptions): CallSettings {
  const subject = 'createMapper()';
  checkOptionNames(subject, options, MAPPER_OPTIONS);

  checkTypes(subject, options, { handlers: 'object', filters: 'object', constraints: 'object', resolve: 'function' });
  checkChoice(subject, 'naming', options.naming, NAMINGS);
  const defaults = { limits: DEFAULT_LIMITS, messages: [], mode: 0, concurrency: 16 } as Partial<CallSettings>;
  return withOptions(defaults as CallSettings, options, false);
}

export function callSettings(base: CallSettings, options: MapOptions): CallSettings {
  checkOptionNames('The call', options, CALL_OPTIONS);
  return withOptions(base, options, true);
}

/** The settings in which these classes are read at the top of a request, since they may say how strictly. */
export function settingsAtTop(plans: readonly Plan[], settings: CallSettings): CallSettings {
  const mode = modeAtTop(plans, settings.mode);
  return mode === settings.mode
    ? settings
    : { ...settings, mode, strict: !!(mode & STRICT), isExact: !!(mode & EXACT) };
}
