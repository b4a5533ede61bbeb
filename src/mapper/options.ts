import { PARTIAL, REJECT, type Settings, UNKNOWN_IS_SET } from '../engine/run.js';
import { checkChoice, checkOptionNames, mistake } from '../errors/definition-error.js';
import type { Messages } from '../errors/message.js';
import type { Supply } from '../plan/plan.js';
import type { Names } from '../plan/registry.js';
import { DEFAULT_LIMITS, type Limits } from '../sources/limits.js';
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
  /** What to do with a param that is not declared. Default `'drop'`. */
  readonly unknown?: 'drop' | 'reject' | undefined;
  /** Takes canonical spellings only, for machine clients. */
  readonly strict?: boolean | undefined;
  /** The locale that a person typed the numbers and dates in. */
  readonly locale?: string | undefined;
  /** The zone of a date that has no offset. Default UTC. */
  readonly timeZone?: string | undefined;
  /** The wording of the issues: a catalogue from `param-mapper/messages`, or your own. */
  readonly messages?: Messages | undefined;
  /** Ends the call, which rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/** The options of `createMapper`: its own names and limits, and the defaults for its calls. */
export interface MapperOptions extends MapOptions, Names {
  /** Limits to set in place of the defaults. */
  readonly limits?: Partial<Limits>;
  /** With `false`, the interpreter runs, and no code is generated. */
  readonly compile?: boolean;
}

/** A call's options over its mapper's, checked. */
export type CallSettings = Settings & Reading;

export const CALL_OPTIONS = [
  'context',
  'route',
  'partial',
  'unknown',
  'strict',
  'locale',
  'timeZone',
  'messages',
  'signal',
];
const MAPPER_OPTIONS = [...CALL_OPTIONS, 'handlers', 'filters', 'constraints', 'limits', 'compile'];

function withBit(mode: number, bit: number, isOn: boolean | undefined): number {
  if (isOn === undefined) return mode;
  return isOn ? mode | bit : mode & ~bit;
}

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

function merge(base: CallSettings, options: MapOptions, isCall: boolean): Writable<CallSettings> {
  const subject = isCall ? 'The call' : 'createMapper()';
  const { unknown, locale, timeZone, messages } = options;
  checkChoice(subject, 'unknown', unknown, ['drop', 'reject']);
  if (locale !== undefined) numberStyle(locale);
  if (timeZone !== undefined) zoneFormat(timeZone);
  let mode = withBit(base.mode, PARTIAL, options.partial);
  if (unknown) mode = withBit(withBit(mode, REJECT, unknown === 'reject'), UNKNOWN_IS_SET, isCall);
  return {
    strict: options.strict ?? base.strict,
    locale: locale ?? base.locale,
    timeZone: timeZone ?? base.timeZone,
    context: options.context ?? base.context,
    signal: options.signal ?? base.signal,
    route: options.route ?? base.route,
    limits: base.limits,
    messages: messages ? [messages, ...base.messages] : base.messages,
    mode,
    supply: undefined,
  };
}

export function mapperSettings(options: MapperOptions): CallSettings {
  const subject = 'createMapper()';
  checkOptionNames(subject, options, MAPPER_OPTIONS);
  checkOptionNames(subject, options.limits ?? {}, Object.keys(DEFAULT_LIMITS));
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, limit = limits[name as keyof Limits]] of Object.entries(options.limits ?? {})) {
    if (!(Number.isInteger(limit) || limit === Infinity) || limit < 0)
      mistake(subject, `has a ${name} limit that is no whole number.`);
    limits[name as keyof Limits] = limit;
  }
  const defaults = { strict: false, limits, messages: [], mode: 0 } as Partial<CallSettings>;
  return merge(defaults as CallSettings, options, false);
}

export function callSettings(base: CallSettings, options: MapOptions): CallSettings {
  checkOptionNames('The call', options, CALL_OPTIONS);
  return merge(base, options, true);
}

/** For a framework, which has checked the options' names once, and has a context and handlers for each request. */
export function requestSettings(
  base: CallSettings,
  options: MapOptions,
  context: unknown,
  supply: Supply,
): CallSettings {
  const settings = merge(base, options, true);
  settings.context = context ?? base.context;
  settings.supply = supply;
  return settings;
}
