import type { Keywords, RuleFacts } from '../types/value-type.js';
import { CARD_TYPE, isUnexpired } from './cards.js';
import { EMAIL_KEYWORDS, isEmail, isIpAddress, isUrl, URL_KEYWORDS } from './internet.js';
import { patternRule, type Rule, rule, TEXT } from './rule.js';
import { wordRule } from './sets.js';

// prettier-ignore
/** The names of the built-in constraints. */
export type ConstraintName =
  | 'email' | 'url' | 'uuid' | 'ip_address' | 'phone' | 'american_phone' | 'cc_type' | 'cc_exp'
  | 'state' | 'province' | 'state_or_province' | 'zip' | 'postcode' | 'zip_or_postcode';

// The postal codes of the states, the capital, the territories, the freely associated states and the armed forces.
const STATES = `AL AK AZ AR CA CO CT DE FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM NY NC
  ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY DC AS GU MP PR VI FM MH PW AA AE AP`.split(/\s+/);
const PROVINCES = 'AB BC MB NB NL NS NT NU ON PE QC SK YT'.split(' ');

// RFC 9562: versions 1 to 8, and the nil and max values.
const UUID =
  /^(?:[\da-f]{8}-[\da-f]{4}-[1-8][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}|0{8}(?:-0{4}){3}-0{12}|f{8}(?:-f{4}){3}-f{12})$/i;
const ZIP = /^\d{5}(?:-\d{4})?$/;
// Canada Post uses no D, F, I, O, Q or U, and begins with no W or Z.
const POSTCODE = /^(?![WZ])[A-CEGHJ-NPRSTV-Z]\d[A-CEGHJ-NPRSTV-Z][ -]?\d[A-CEGHJ-NPRSTV-Z]\d$/i;
// A number that is copied from a phone or a page has spaces and hyphens that do not break, and direction marks around it.
const SPACE = String.raw` \u00a0\u2007\u2009\u202f`;
const GAP = String.raw`[${SPACE}.\u2010-\u2013-]`;
const MARKS = String.raw`[\u200e\u200f\u202a-\u202e\u2066-\u2069]{0,2}`;
const EXTENSION = String.raw`(?:,?[${SPACE}]?(?:[Xx#]|[Ee][Xx][Tt]\.?)[${SPACE}]?\d{1,6})?`;
const phonePattern = (number: string): RegExp => new RegExp(`^${MARKS}${number}${EXTENSION}${MARKS}$`);
// E.164 allows fifteen digits.
const PHONE = phonePattern(String.raw`\(?\+?\(?\d(?:(?:${GAP}|[()/]){0,3}\d){5,14}`);
const AMERICAN_PHONE = phonePattern(
  String.raw`(?:(?:\+?1${GAP}?)?(?:\([2-9]\d\d\)|[2-9]\d\d)${GAP}?)?[2-9]\d\d${GAP}?\d{4}`,
);

// The formats take no international host, and `uri` none of the other characters that a browser leaves unescaped.
const BEYOND_ASCII = '@.*[^ -~]';
const BEYOND_URI = String.raw`[^\w.~:/?#@!$&'()*+,;=%-]|%(?![\dA-Fa-f]{2})|#.*#|@.*@`;
const formatOr = (name: string, pattern: string): Keywords => ({ anyOf: [{ format: name }, { pattern }] });

const format = (name: ConstraintName, test: (text: string) => boolean, facts: RuleFacts = {}): Rule<string> =>
  rule(name, { ...facts, kinds: TEXT }, (text: string) => typeof text === 'string' && test(text));

export const NAMED_CONSTRAINTS: readonly Rule<string>[] = [
  format('email', isEmail, {
    keywords: formatOr('email', BEYOND_ASCII),
    exactKeywords: EMAIL_KEYWORDS,
    attributes: { type: 'email' },
  }),
  format('url', isUrl, {
    keywords: { ...formatOr('uri', BEYOND_URI), pattern: '^[Hh][Tt][Tt][Pp][Ss]?://' },
    exactKeywords: URL_KEYWORDS,
    attributes: { type: 'url' },
  }),
  patternRule('uuid', UUID, { keywords: { format: 'uuid' } }),
  format('ip_address', isIpAddress, { keywords: { anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] } }),
  patternRule('phone', PHONE, { attributes: { type: 'tel' } }),
  patternRule('american_phone', AMERICAN_PHONE, { attributes: { type: 'tel' } }),
  wordRule('state', STATES),
  wordRule('province', PROVINCES),
  wordRule('state_or_province', [...STATES, ...PROVINCES]),
  patternRule('zip', ZIP),
  patternRule('postcode', POSTCODE),
  patternRule('zip_or_postcode', new RegExp(`${ZIP.source}|${POSTCODE.source}`, 'i')),
  patternRule('cc_type', CARD_TYPE),
  format('cc_exp', isUnexpired),
];
