import type { MessageKey } from '../../errors/english.js';
import { STOCK } from '../../result/phrasebook.js';

/** A catalogue that an app wrote for an earlier release lacks these, and gets the English text. */
type LaterKey = 'ambiguous:span';

/** Every default message, and the words that they are built with, in one language. */
export type Catalogue = Readonly<Record<Exclude<MessageKey, LaterKey>, string> & Record<`ambiguous:${string}`, string>>;

export const catalogue = (texts: Record<MessageKey, string>): Catalogue => Object.freeze({ ...texts, [STOCK]: texts });
