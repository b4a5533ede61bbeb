const MAX_EMAIL_LENGTH = 254;
const MAX_LOCAL_LENGTH = 64;
const MAX_HOST_AND_PORT = 259;
const DOT_ATOM = /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*$/;
const HOST_NAME = /^(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+(?!\d+$)[a-z\d][a-z\d-]{0,61}[a-z\d]$/i;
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
  const at = text.indexOf('@');
  if (at < 0 || at > MAX_LOCAL_LENGTH || text.length > MAX_EMAIL_LENGTH || !DOT_ATOM.test(text.slice(0, at)))
    return false;
  const host = text.slice(at + 1);
  if (HOST_NAME.test(host)) return true;
  return /^[\p{L}\p{M}\p{Nd}.-]+$/u.test(host) && HOST_NAME.test(parseUrl(`http://${host}`)?.hostname ?? '');
}

/**
 * An absolute http or https URL. `URL` alone would mend white space, backslashes and missing slashes, and the value
 * would then differ from what was checked. The caps on the host keep its Punycode, which is quadratic, quick.
 */
export function isUrl(text: string): boolean {
  const authority = /^https?:\/\/([^/?#]{1,1024})(?:[/?#]|$)/i.exec(text)?.[1];
  if (authority === undefined || NOT_IN_URL.test(text)) return false;
  const host = authority.slice(authority.lastIndexOf('@') + 1);
  const isTooLong = host.length > MAX_HOST_AND_PORT && /[^!-~]/.test(host);
  return !isTooLong && !!parseUrl(text);
}

/** IPv4 in four decimal parts with no leading zero, which some parsers read as octal; or IPv6. */
export const isIpAddress = (text: string): boolean =>
  IPV4.test(text) || (/^[\da-f:.]{2,45}$/i.test(text) && !!parseUrl(`http://[${text}]`));
