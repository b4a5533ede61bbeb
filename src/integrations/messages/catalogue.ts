import type { Unstated } from '../../constraints/constraint.js';
import type { MessageKey } from '../../errors/english.js';
import { STOCK } from '../../result/phrasebook.js';

/** A catalogue that an app wrote for an earlier release lacks these, and gets the English text. */
type LaterKey =
  | 'ambiguous:span'
  | 'required:blank'
  | 'require_some:max'
  | 'require_some:exact'
  | 'require_some:range'
  | 'forbidden'
  | 'type:integer_range'
  | 'type:null'
  | 'type:quoted'
  | 'type:unstorable'
  | 'malformed:not_json'
  | 'image_size'
  | 'word:min_width'
  | 'word:max_width'
  | 'word:min_height'
  | 'word:max_height'
  | 'one_of:checked'
  | 'type:uuid'
  | 'type:object_id'
  | 'distinct:by';

/** Every default message, and the words that they are built with, in one language. */
export type Catalogue = Readonly<
  Record<Exclude<MessageKey, LaterKey>, string> &
    Record<`ambiguous:${string}`, string> &
    Partial<Record<Exclude<LaterKey, 'ambiguous:span'>, Unstated>>
>;

export const catalogue = (texts: Record<MessageKey, string>): Catalogue => Object.freeze({ ...texts, [STOCK]: texts });
