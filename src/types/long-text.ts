// V8's own `replace` holds tens of bytes for each match, and so needs hundreds of megabytes for a text of ten.

/** Up to this length, that does not matter. */
export const SLICE_LENGTH = 8192;

/** Replaces each match of a global pattern, in memory that grows only with the result. */
export function replaceEach(text: string, pattern: RegExp, replacementFor: (match: RegExpExecArray) => string): string {
  const slices: string[] = [];
  let pieces: string[] = [];
  let end = 0;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match.index > end) pieces.push(text.slice(end, match.index));
    pieces.push(replacementFor(match));
    end = pattern.lastIndex;
    if (end === match.index) pattern.lastIndex += stepAt(text, end, pattern);
    if (pieces.length < SLICE_LENGTH) continue;
    slices.push(pieces.join(''));
    pieces = [];
  }
  return end || pieces.length || slices.length ? [...slices, ...pieces, text.slice(end)].join('') : text;
}

/** How far to go on after an empty match. */
function stepAt(text: string, at: number, { flags }: RegExp): number {
  const isPair = (text.codePointAt(at) ?? 0) > 0xffff && /[uv]/.test(flags);
  return isPair ? 2 : 1;
}

/** Applies a rewriting that looks at one character at a time to a text of any length. */
export function bySlices(text: string, rewrite: (slice: string) => string): string {
  if (text.length <= SLICE_LENGTH) return rewrite(text);
  const slices: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = start + SLICE_LENGTH;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    slices.push(rewrite(text.slice(start, end)));
  }
  return slices.join('');
}

/** Replaces characters. `replaceAll` would give a chain of pieces, and `join` gives one. */
export const swap = (text: string, characters: string | RegExp, replacement: string): string =>
  bySlices(text, (slice) => slice.split(characters).join(replacement));

/** A copy that stands alone. V8 keeps a slice as a view of the whole text, and so keeps all of that alive. */
export const detached = (text: string): string => ` ${text}`.slice(1);

/** Replaces each match of a global pattern with a text that has no `$` in it. */
export const replaceWith = (text: string, pattern: RegExp, replacement: string): string =>
  text.length <= SLICE_LENGTH ? text.replace(pattern, replacement) : replaceEach(text, pattern, () => replacement);
