import { shown } from './definition-error.js';
import { ENGLISH, type MessageKey } from './english.js';

/** One thing that is wrong with a request. It never repeats a submitted value. */
export interface Issue {
  /** `required`, `type`, `ambiguous`, `multiple`, `not_found`, `unknown`, `malformed`, `limit`, or a constraint's name. */
  code: string;
  /** Where it is in the instance: property names and list positions, as in `['lines', 1, 'qty']`. */
  path: (string | number)[];
  /** Where it is in the request, as in `lines[1].qty`; `''` for the request as a whole. */
  param: string;
  /** A sentence for the person who sent the request. */
  message: string;
  /** The facts of the broken rule, such as `min` and `max`. */
  details: Readonly<Record<string, unknown>>;
}

/**
 * Your own wording. A catalogue has texts by `param.code` or by `code`, with placeholders such as `{label}` and `{min}`,
 * and labels by `label:param`. A function also gets the call's `context`, and keeps the default by returning `undefined`.
 */
export type Messages =
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the app states the type of its context
  Readonly<Record<string, string>> | ((issue: Issue, label: string, context?: any) => string | undefined);

/** A message that has no label yet. */
export interface Message {
  readonly template: string;
  /** Where a catalogue has it. The app's own wording has no key. */
  readonly key?: MessageKey | undefined;
  /** What fills the placeholders that are no details. A word among them is a message itself. */
  readonly extras?: Readonly<Record<string, unknown>> | undefined;
  /** The properties beside it whose labels fill a placeholder. */
  readonly mentions?: { readonly placeholder: string; readonly keys: readonly string[] } | undefined;
}

export const defaultMessage = (key: MessageKey, extras?: Message['extras']): Message => ({
  template: ENGLISH[key],
  key,
  extras,
});

/** The app's own text in place of a message, with the same placeholders. */
export const withText = (message: Message, template: string | undefined): Message =>
  typeof template !== 'string' || template === message.template ? message : { ...message, template, key: undefined };

/** A number of bytes as people know it. It is rounded down, and a multiple of 1,024 is counted in those. */
export function sizeInWords(bytes: number): Message {
  const kilo = bytes % 1024 === 0 && bytes % 1000 !== 0 ? 1024 : 1000;
  if (bytes < kilo) return defaultMessage('word:bytes', { amount: bytes });
  const isLarge = bytes >= kilo * kilo;
  const amount = Math.floor((bytes * 10) / (isLarge ? kilo * kilo : kilo)) / 10;
  return defaultMessage(isLarge ? 'word:megabytes' : 'word:kilobytes', { amount });
}

/** Gives the text of a message in some language. */
export type Translate = (message: Message) => string;

export const inEnglish: Translate = ({ template }) => template;

const isWord = (value: unknown): value is Message => typeof (value as Message | undefined)?.template === 'string';

function show(value: unknown, translate: Translate): string {
  if (Array.isArray(value)) return value.map((item) => show(item, translate)).join(', ');
  if (isWord(value)) return fill(translate(value), value.extras ?? {}, translate).join('');
  return value instanceof Date ? value.toISOString().replace('T00:00:00.000Z', '') : shown(value);
}

/** The text with its placeholders filled, cut at each `{label}`. So neither a label nor a value is ever read as a placeholder. */
export function fill(template: string, values: Readonly<Record<string, unknown>>, translate: Translate): string[] {
  function filled(whole: string, name: string, one?: string, many = ''): string {
    if (!Object.hasOwn(values, name)) return whole;
    if (one === undefined) return show(values[name], translate);
    return values[name] === 1 ? one : many;
  }
  return template.split('{label}').map((piece) => piece.replace(/\{(\w+)(?::([^{}|]*)\|([^{}|]*))?\}/g, filled));
}
