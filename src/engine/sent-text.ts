import { asValue, NULL, type Settled } from '../errors/outcome.js';
import type { Property } from '../plan/plan.js';
import { type Input, isInput, keysIn } from '../sources/groups.js';
import { type Raw, readItems, readSingle } from '../sources/values.js';
import { isBlank } from '../types/blank.js';
import { Memo } from '../waiting/memo.js';
import { Filterer } from './filters.js';
import { readPinned } from './pinned.js';
import type { Frame } from './run.js';

/** What a transform has given for each property whose rules may ask for its text, by the params of its object. */
const TRANSFORMED = new Memo<Input, Map<string, Raw>>();

export function noteTransformed(result: Raw, { run, input, property }: Frame): void {
  TRANSFORMED.get(run, input, () => new Map()).set(property.subject, result);
}

const asText = (value: unknown): string => (value instanceof Date ? value.toISOString() : String(value));

/** The items that were converted, as they were just before that. */
function itemsSent(frame: Frame & { property: Property }): unknown[] | undefined {
  const { property, run, input } = frame;
  const { shape, transform, param, subject } = property;
  if (shape?.leaf.kind !== 'scalar') return undefined;
  const raw = transform ? TRANSFORMED.find(run, input)?.get(subject) : readPinned(property, param, frame);
  if (raw === undefined) return undefined;
  const items =
    shape.kind === 'record' && isInput(raw) ? keysIn(raw).map((key) => shape.member(raw, key)) : readItems(raw)?.items;
  const sent = (shape.levels ? items : [raw])?.map(readSingle).filter((item) => !isBlank(item));
  const { filtering } = shape.leaf;
  const filterer = filtering && new Filterer(filtering, run.settings, run.limits.items);
  return filterer ? sent?.flatMap((item) => filterer.apply(item)).filter((item) => !isBlank(item)) : sent;
}

/** A converted value as the text that it was converted from or, if that is not known, in its own spelling. */
export function textOf(value: Settled, frame: Frame & { property: Property }): Settled {
  const { valueType, handler } = frame.property.shape ?? frame.property.fieldSet ?? {};
  if (!(valueType ?? handler) || value === undefined || value === NULL) return value;
  const items: unknown[] = value instanceof Map ? [...value.values()] : [value].flat();
  if (!handler && items.every((item) => typeof item === 'string')) return value;
  const sent = itemsSent(frame);
  const texts = (sent?.length === items.length ? sent : items).map(asText);
  return asValue(Array.isArray(value) || value instanceof Map ? texts : texts[0]);
}
