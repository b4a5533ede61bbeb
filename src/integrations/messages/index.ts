import { ENGLISH } from '../../errors/english.js';
import type { Catalogue } from './catalogue.js';
import { de } from './de.js';
import { es } from './es.js';
import { fr } from './fr.js';
import { ja } from './ja.js';
import { chooseLanguage } from './language.js';
import { pt } from './pt.js';
import { zh } from './zh.js';

export { type Catalogue, de, es, fr, ja, pt, zh };

/** The default messages, by their keys: the text to start a translation from. */
export const en: Catalogue = /* @__PURE__ */ Object.freeze(ENGLISH);

/** An Accept-Language header, as any framework gives it. */
type AcceptLanguage = string | readonly string[] | null | undefined;

/**
 * The catalogue for an Accept-Language header, for the `messages` option. It is `undefined`, which keeps the default,
 * for English and for a language that has none. It never changes how numbers and dates are read.
 */
export function messagesFor(acceptLanguage: AcceptLanguage): Catalogue | undefined;
/** The same, from your own catalogues by language tag: `{ en: undefined, de: { ...de, 'label:email': 'E-Mail' } }`. */
export function messagesFor<Own>(
  acceptLanguage: AcceptLanguage,
  offered: Readonly<Record<string, Own>>,
): Own | undefined;
export function messagesFor(
  acceptLanguage: AcceptLanguage,
  offered: Readonly<Record<string, unknown>> = { de, es, fr, ja, pt, zh },
): unknown {
  const tags = Object.keys(offered);
  const hasEnglish = tags.some((tag) => /^en\b/i.test(tag));
  const language = chooseLanguage(String(acceptLanguage ?? ''), hasEnglish ? tags : [...tags, 'en']);
  return language && offered[language];
}
