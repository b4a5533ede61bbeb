import type { Keywords } from '../types/value-type.js';

const MAX_EMAIL_LENGTH = 254;
const MAX_LOCAL_LENGTH = 64;
const MAX_HOST_AND_PORT = 259;
const DOT_ATOM = /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*$/;
const HOST_NAME = /^(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+(?!\d+$)[a-z\d][a-z\d-]{0,61}[a-z\d]$/i;
/** The usual addresses, in one test that never steps back. It is no wider than the two patterns above. */
const ASCII_EMAIL = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-z\d]+(?:-[a-z\d]+)*\.)+[a-z]{2,}$/i;
/** The usual addresses, which `URL` would take as they are. That takes several times as long to say so. */
const PLAIN_URL =
  /^https?:\/\/(?:[a-z\d]+(?:-[a-z\d]+)*\.)*[a-z]+(?::\d{1,4})?(?:[/?#](?:[\w./?#=&~+:@,;-]|%[\da-f]{2})*)?$/i;
const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

/** What browsers always escape or change, and an escape that is broken. They do send `|`, `[`, `{` and the `%` of `100%`. */
const NOT_IN_URL = /[\s\\"<>\p{Cc}]|%(?![\da-f]{2})[\da-z]/iu;

function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}

/** An RFC 5321 mailbox in its dot-atom form, at a host name with a dot in it, which may be an international one. */
export function isEmail(text: string): boolean {
  if (text.length > MAX_EMAIL_LENGTH) return false;
  if (text.length <= MAX_LOCAL_LENGTH && ASCII_EMAIL.test(text)) return true;
  const at = text.indexOf('@');
  if (at < 0 || at > MAX_LOCAL_LENGTH || !DOT_ATOM.test(text.slice(0, at))) return false;
  const host = text.slice(at + 1);
  if (HOST_NAME.test(host)) return true;
  return /^[\p{L}\p{M}\p{Nd}.-]+$/u.test(host) && HOST_NAME.test(parseUrl(`http://${host}`)?.hostname ?? '');
}

/**
 * An absolute http or https URL. `URL` alone would mend white space, backslashes and missing slashes, and the value
 * would then differ from what was checked. The caps on the host keep its Punycode, which is quadratic, quick.
 */
export function isUrl(text: string): boolean {
  if (text.length <= MAX_HOST_AND_PORT && PLAIN_URL.test(text)) return true;
  const authority = /^https?:\/\/([^/?#]{1,1024})(?:[/?#]|$)/i.exec(text)?.[1];
  if (authority === undefined || NOT_IN_URL.test(text)) return false;
  const host = authority.slice(authority.lastIndexOf('@') + 1);
  const isTooLong = host.length > MAX_HOST_AND_PORT && /[^!-~]/.test(host);
  return !isTooLong && !!parseUrl(text);
}

/** IPv4 in four decimal parts with no leading zero, which some parsers read as octal; or IPv6. */
export const isIpAddress = (text: string): boolean =>
  IPV4.test(text) || (/^[\da-f:.]{2,45}$/i.test(text) && !!parseUrl(`http://[${text}]`));

const LETTER = String.raw`\p{L}\p{M}\p{Nd}`;
const LABEL = `[${LETTER}](?:[${LETTER}-]{0,61}[${LETTER}])?`;

/** All of {@link isEmail}, but for whether an international host has a form in ASCII. */
export const EMAIL_KEYWORDS: Keywords = {
  maxLength: MAX_EMAIL_LENGTH,
  pattern: String.raw`^(?=[^@]{1,${MAX_LOCAL_LENGTH}}@)${DOT_ATOM.source.slice(1, -1)}@(?:${LABEL}\.)+(?!\d+$|[ -~]$)${LABEL}$`,
};

const HOST = String.raw`(?:\[[\dA-Fa-f:.]+\]|(?:[^/?#@:[\]^|%]|%[\dA-Fa-f]{2})+)`;
const PORT = String.raw`(?::0*(?:\d{0,4}|[1-5]\d{4}|6[0-4]\d{3}|65[0-4]\d\d|655[0-2]\d|6553[0-5]))?`;

/** All of {@link isUrl}, but for whether the host is one that a browser could look up. */
export const URL_KEYWORDS: Keywords = {
  pattern: String.raw`^[Hh][Tt][Tt][Pp][Ss]?://(?:[^/?#]*@)?${HOST}${PORT}(?:[/?#]|$)`,
  not: { type: 'string', pattern: String.raw`[\s\\"<>\x00-\x1f\x7f-\x9f]|%(?![\dA-Fa-f]{2})[\dA-Za-z]` },
};
