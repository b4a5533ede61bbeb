import type { Request } from 'express';
import type { MapOptions } from 'param-mapper';
import { type Catalogue, de, en, es, fr, ja, messagesFor, pt, zh } from 'param-mapper/messages';
import { TRANSLATIONS } from './translations.js';

export interface Language {
  readonly tag: string;
  readonly messages: MapOptions['messages'];
  say(english: string): string;
}

function language(tag: string, catalogue: Catalogue): Language {
  const say = (english: string): string => TRANSLATIONS[english]?.[tag] ?? english;
  const labels = Object.keys(TRANSLATIONS).map((english) => [`label:${english}`, say(english)]);
  const messages = {
    ...catalogue,
    ...Object.fromEntries(labels),
    // The desk's own rules, by `code` or by `param.code`.
    unused: say('{label} belongs to a customer already. Choose that one from the list.'),
    chosen_and_new: say('Choose a customer or enter a new one, not both.'),
    past: say('{label} must not be in the past.'),
    'attachment.required': say('Choose the file again, or untick it below.'),
    outdated: say('The order was changed after you opened it. Open it again, and repeat your changes.'),
    'lines.required': say('A product is required.'),
    'lines.count': say('A product is required.'),
  };
  return { tag, messages, say };
}

const LANGUAGES = Object.fromEntries(
  Object.entries({ en, de, es, fr, ja, pt, zh }).map(([tag, catalogue]) => [tag, language(tag, catalogue)]),
);

export const languageOf = (request: Request): Language =>
  messagesFor(request.headers['accept-language'], LANGUAGES) ?? LANGUAGES.en;
