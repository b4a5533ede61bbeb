import type { MessageKey } from '../../errors/english.js';
import { STOCK } from '../../result/phrasebook.js';

/** Every default message, and the words that they are built with, in one language. */
export type Catalogue = Readonly<Record<MessageKey, string>>;

export const catalogue = (texts: Catalogue): Catalogue => Object.freeze({ ...texts, [STOCK]: texts });
