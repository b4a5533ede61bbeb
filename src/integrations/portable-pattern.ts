const TOKEN =
  /\[\^?(?:[^\\\]]|\\.)*\]|\\(?:[pPu]\{[^}]*\}|k<[^>]*>|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c?.)|\(\?<\w+>|\{\d+,?\d*\}|./gsu;
const CLASS_MEMBER = String.raw`\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c?.)|.`;
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** With the `u` or `v` flag, only some characters may be escaped by a backslash, and `v` wants more of them escaped. */
function escapeInClass(member: string): string {
  const character = /^\\?([ -/:-@[-^`{-~])$/.exec(member)?.[1];
  if (!character) return member === '\\_' ? '_' : member;
  if ('^$\\.*+?()[]{}|/-'.includes(character)) return `\\${character}`;
  return ' "\''.includes(character) ? character : `\\x${character.charCodeAt(0).toString(16)}`;
}

function portableClass(token: string, { flags, ignoreCase }: RegExp): string {
  const start = token.startsWith('[^') ? '[^' : '[';
  const body = token.slice(start.length, -1);
  const members = body.replace(
    new RegExp(`(${CLASS_MEMBER})(?:-(${CLASS_MEMBER}))?`, 'gsu'),
    (_, low: string, high?: string) => {
      if (high === undefined) return escapeInClass(low);
      // Beside `\w` or the like, a dash is itself.
      return escapeInClass(low) + (/\\[dws]/i.test(low + high) ? '\\-' : '-') + escapeInClass(high);
    },
  );
  const [exact, folded] = [flags.replace('i', ''), flags].map(
    (it) => new RegExp(`[${body.replace(/^\^/, '\\^')}]`, it),
  ) as [RegExp, RegExp];
  const added = ignoreCase ? [...LETTERS].filter((letter) => folded.test(letter) && !exact.test(letter)).join('') : '';
  return `${start}${members}${added.replace(LETTERS.slice(0, 26), 'a-z').replace(LETTERS.slice(26), 'A-Z')}]`;
}

function portableToken(token: string, pattern: RegExp): string {
  if (token.length > 1 && token.startsWith('[')) return portableClass(token, pattern);
  if (token === '.' && pattern.dotAll) return '[\\s\\S]';
  if (pattern.ignoreCase && /^[a-z]$/i.test(token)) return `[${token.toUpperCase()}${token.toLowerCase()}]`;
  const isNeedlessEscape = /^\\[ !"#%&',:-=>@_`~-]$/.test(token);
  if (isNeedlessEscape) return token.slice(1);
  return /^[\]{}]$/.test(token) ? `\\${token}` : token;
}

/**
 * A RegExp's source as JSON Schema and HTML read it, with no flag but `u` or `v`; `undefined` where it cannot be put so.
 */
export function portablePattern(pattern: RegExp): string | undefined {
  const { source, flags } = pattern;
  // The case of other letters than ASCII's, and of what a group caught, cannot be spelt out.
  const isUnfoldable = pattern.ignoreCase && /[^\0-\x7f]|\\[pPuxk1-9]/.test(source);
  if (/[mv]/.test(flags) || isUnfoldable || (!pattern.unicode && /\\[pPu]\{/.test(source))) return undefined;
  const portable = source.replace(TOKEN, (token) => portableToken(token, pattern));
  try {
    return new RegExp(portable, 'u').source;
  } catch {
    return undefined;
  }
}

const GROUP_OR_REFERENCE = /\[(?:[^\\\]]|\\.)*\]|(\\k<|\(\?<(?![=!]))([^>]+)>|\\([1-9]\d*)|\\./gsu;

/** Portable patterns that are to be joined into one, with each backreference still leading to its own group. */
export function withOwnGroups(sources: readonly string[]): string[] {
  let before = 0;
  return sources.map((source, position) => {
    const offset = before;
    before += (new RegExp(`${source}|`, 'u').exec('') as string[]).length - 1;
    return source.replace(GROUP_OR_REFERENCE, (token, opening?: string, name?: string, number?: string) => {
      if (opening) return position ? `${opening}${name}$${position}>` : token;
      return number ? `\\${Number(number) + offset}` : token;
    });
  });
}
