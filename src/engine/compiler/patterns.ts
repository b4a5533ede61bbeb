import type { Code, Writer } from './code.js';

// Entering V8's RegExp engine costs more than looking at each character of a postcode or an article number.

/** One character's worth of a pattern, and how often it repeats. */
const ATOM = /(\[(?:[^\\\]]|\\.)+\]|\\[dDwWsS]|\\\W|[^\\^$|()[\]{}?*+])(?:\{(\d\d?)\})?/gy;
const ASCII = String.fromCharCode(...Array(128).keys());
/** Beyond this, the RegExp is the quicker. */
const MAX_LENGTH = 10;

function hasOnly(allowed: Uint8Array, text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127 || !allowed[code]) return false;
  }
  return true;
}

/** For a pattern of one set of characters that repeats, such as that of a user name. */
function isRunOf({ js }: Writer, body: string, flags: string, text: Code): Code | undefined {
  const [, atom, min = 1, max = MAX_LENGTH] = /^(\[(?:[^\\\]]|\\.)+\]|\\[dw])(?:\+|\{(\d+),(\d+)\})$/.exec(body) ?? [];
  if (!atom || /[^iu]/.test(flags)) return undefined;
  const member = new RegExp(atom, flags);
  const allowed = Uint8Array.from(ASCII, (character) => Number(member.test(character)));
  return js`${text}.length >= ${+min} && ${text}.length <= ${Math.min(+max, MAX_LENGTH)} && ${hasOnly}(${allowed}, ${text})`;
}

/**
 * For an anchored pattern of fixed length or of one atom, an expression that holds only for text which it matches. The RegExp itself
 * says which ASCII characters each atom takes, and it still judges whatever the expression does not pass.
 */
export function surelyMatches(writer: Writer, pattern: RegExp, text: Code): Code | undefined {
  const body = /^\^(.+)\$$/.exec(pattern.source)?.[1] ?? '';
  const repeated = isRunOf(writer, body, pattern.flags, text);
  if (repeated) return repeated;
  const { js, join } = writer;
  const atoms = [...body.matchAll(ATOM)];
  if (!body || atoms.map(([atom]) => atom).join('') !== body || /[^iu]/.test(pattern.flags)) return undefined;
  const positions = atoms.flatMap(([, atom, count = 1]) => {
    const runs = [...ASCII.matchAll(new RegExp(`(?:${atom})+`, `${pattern.flags}g`))];
    const ranges = runs.map(({ index, 0: run }) => js`code >= ${index} && code < ${index + run.length}`);
    return Array<Code>(+count).fill(ranges.length ? join(ranges, ' || ') : js`false`);
  });
  if (positions.length > MAX_LENGTH) return undefined;
  const tests = positions.map((ranges, at) => js`(code = ${text}.charCodeAt(${at}), ${ranges})`);
  return join([js`${text}.length === ${positions.length}`, ...tests], ' && ');
}
