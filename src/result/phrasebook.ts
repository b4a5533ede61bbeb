import { checkTypes } from '../errors/definition-error.js';
import { ENGLISH, isMessageKey, type MessageKey } from '../errors/english.js';
import type { Fault } from '../errors/fault.js';
import { fill, type Issue, type Message, type Messages, type Translate } from '../errors/message.js';
import type { Property } from '../plan/plan.js';

/** A built-in catalogue holds its own texts under this key. A spread copies it, so the app's entries can be told from those. */
export const STOCK = Symbol.for('param-mapper.catalogue');

type GivenCatalogue = Readonly<Record<string, string>> & { readonly [STOCK]?: Readonly<Record<string, string>> };

const entryIn = (catalogue: GivenCatalogue, key: string | undefined): string | undefined =>
  key !== undefined && Object.hasOwn(catalogue, key) ? catalogue[key] : undefined;

/** `lines.qty` serves every line. */
const namesFor = (param: string): string[] => [param, param.replace(/\[\d+\]/g, '')];

/** A catalogue of a whole language has the words too, which one that rewords a few issues has no use for. */
const isWhole = (catalogue: GivenCatalogue): boolean => Object.hasOwn(catalogue, 'word:request');

function isTranslation(catalogue: GivenCatalogue, name: string): boolean {
  const stock = catalogue[STOCK];
  return stock ? catalogue[name] === stock[name] : isWhole(catalogue) && isMessageKey(name);
}

/** The app's own entries go by the issue's code, whoever worded it. A translation replaces only a default message. */
function templateIn(catalogue: GivenCatalogue, { param, code }: Issue, { key }: Message): string | undefined {
  const codes = key?.includes(':') ? [key.replace(/^\w+/, () => code), code] : [code];
  const names = [...namesFor(param).flatMap((name) => codes.map((it) => `${name}.${it}`)), ...codes];
  const own = names.find((name) => Object.hasOwn(catalogue, name) && !isTranslation(catalogue, name));
  return entryIn(catalogue, own ?? (isWhole(catalogue) ? key : undefined));
}

/** The wording of one call: its `messages`, then its mapper's, then English. */
export class Phrasebook {
  /** It has a label for every property, also without a catalogue. */
  readonly labelsAll: boolean = false;

  constructor(
    private readonly sources: readonly Messages[],
    private readonly context: unknown,
  ) {}

  /** What the first catalogue that has one of these keys says. */
  lookUp(keys: readonly string[]): string | undefined {
    for (const source of this.sources) {
      if (typeof source === 'function') continue;
      const key = keys.find((it) => Object.hasOwn(source, it));
      if (key === undefined) continue;
      checkTypes('The messages option', source, { [key]: 'string' });
      return source[key];
    }
    return undefined;
  }

  word(key: MessageKey, label = ''): string {
    return (this.lookUp([key]) ?? ENGLISH[key]).split('{label}').join(label);
  }

  /** What a field's part is called, which for a date is a word such as "month". */
  partName(part: string): string {
    const key = `word:${part}`;
    return /^(?:year|month|day|hour|minute|second)$/.test(part) && isMessageKey(key) ? this.word(key) : part;
  }

  /** What a param is called that is no property's own, if not by its name. `name` is the end of it. */
  labelOfParam(param: string, name: string): string | undefined {
    return this.lookUpLabel(param, [name]);
  }

  /** What a property is called, if not by its param. `base` is what the params of its object begin with. */
  labelOf({ display: { label }, param }: Property, base: string): string | undefined {
    return this.lookUpLabel(base + param.text, [label ?? param.text, param.text]) ?? label;
  }

  private lookUpLabel(param: string, otherNames: readonly string[]): string | undefined {
    if (!this.sources.length) return undefined;
    return this.lookUp([...namesFor(param), ...otherNames].map((name) => `label:${name}`));
  }

  /** Makes the issue, with the message of the first source that has one. `labels` fill the placeholders that name siblings. */
  issue(fault: Fault, { path, param }: Pick<Issue, 'path' | 'param'>, label: string, labels?: object): Issue {
    const issue = fault.issue(path, param, label);
    if (!labels && !this.sources.length) return issue;
    const translate: Translate = ({ key, template }) => (key && this.lookUp([key])) ?? template;
    const filled = (template: string): string => fill(template, { ...fault.values, ...labels }, translate).join(label);
    if (labels) issue.message = filled(fault.message.template);
    for (const source of this.sources) {
      const isFunction = typeof source === 'function';
      const text = isFunction ? source(issue, label, this.context) : templateIn(source, issue, fault.message);
      if (text === undefined || text === null) continue;
      checkTypes('The messages option', { message: text }, { message: 'string' });
      issue.message = isFunction ? text : filled(text);
      break;
    }
    return issue;
  }
}
