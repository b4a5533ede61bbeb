type Piece = (match: RegExpExecArray) => string;

function groupPiece(digits: string, groupCount: number): Piece {
  const number = Number(digits);
  if (number >= 1 && number <= groupCount) return (match) => match[number] ?? '';
  // Where there is no group 12, `$12` is group 1 and a 2.
  if (digits.length === 1 || number === 0) return () => `$${digits}`;
  const first = groupPiece(digits.charAt(0), groupCount);
  return (match) => first(match) + digits.charAt(1);
}

function pieceFor(token: string, groupCount: number): Piece {
  if (token === '$$') return () => '$';
  if (token === '$&') return (match) => match[0];
  if (token === '$`') return ({ input, index }) => input.slice(0, index);
  if (token === "$'") return (match) => match.input.slice(match.index + match[0].length);
  if (token.startsWith('$<')) return ({ groups }) => groups?.[token.slice(2, -1)] ?? '';
  return groupPiece(token.slice(1), groupCount);
}

/** Reads `$1`, `$&` and the like in a replacement as `String.prototype.replace` does, which cannot be asked for one match. */
export function expandTemplate(template: string, pattern: RegExp): Piece {
  const { length = 1, groups } = new RegExp(`${pattern.source}|`, pattern.flags).exec('') ?? {};
  const tokens = groups ? /(\$(?:[$&`']|\d\d?|<[^>]*>))/ : /(\$(?:[$&`']|\d\d?))/;
  const pieces = template
    .split(tokens)
    .map((text, index): Piece => (index % 2 ? pieceFor(text, length - 1) : () => text));
  return (match) => pieces.reduce((text, piece) => text + piece(match), '');
}
