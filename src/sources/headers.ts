import { unescape } from './charset.js';
import { ParamTree } from './tree.js';

/** A header such as Content-Type: its first word in lower case, and its parameters. */
export interface HeaderValue {
  readonly value: string;
  readonly parameters: ReadonlyMap<string, string>;
}

const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\[^])*)"|([^;\s]*))/g;

export function parseHeader(header: string): HeaderValue {
  const parameters = new Map<string, string>();
  for (const [, name = '', quoted = '', bare] of header.matchAll(PARAMETER)) {
    if (!parameters.has(name.toLowerCase()))
      parameters.set(name.toLowerCase(), bare ?? quoted.replace(/\\(["\\])/g, '$1'));
  }
  return { value: header.replace(/;[^]*/, '').trim().toLowerCase(), parameters };
}

/** Of two cookies with one name the first counts: browsers send the one with the longest path first. */
export function parseCookies(header: string): ParamTree {
  const cookies = new ParamTree();
  for (const cookie of header.split(';')) {
    const equals = cookie.indexOf('=');
    const name = cookie.slice(0, equals).trim();
    if (equals < 0 || cookies.child(name) !== undefined) continue;
    const value = cookie.slice(equals + 1).trim();
    cookies.addKey(name, unescape(value.replace(/^"(.*)"$/, '$1')));
  }
  return cookies;
}

/** A comma within quotes or `<…>`, or after a weekday, parts nothing. */
const HEADER_ITEM = /(?:"(?:[^"\\]|\\.)*"|<[^<>]*>|\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),(?= \d\d? )|[^,])+/g;

/** The items of a header that is a list, or was sent several times. */
export const headerItems = (header: string): string[] =>
  header.match(HEADER_ITEM)?.map((item) => item.trim()) ?? [header];
