import type { MergedClass } from './merged.js';

/** The lower-case words of a name in any style: `userID`, `user_id` and `user[id]` all give `user` and `id`. */
export const wordsOf = (name: string): string[] =>
  name
    .split(/[_.\-[\] ]|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u)
    .filter(Boolean)
    .map((word) => word.toLowerCase());

const JOINERS = { snake_case: '_', 'kebab-case': '-' };

/** The name of a property's own param. */
export function paramNameOf({ properties, options }: MergedClass, key: string): string {
  const { param, foreign, part } = properties.get(key) ?? {};
  const naming = options.naming ?? part?.naming;
  const stated = param?.name ?? foreign?.name;
  if (stated !== undefined || !naming) return stated ?? key;
  const leadingUnderscores = key.replace(/[^_][^]*/, '');
  return leadingUnderscores + wordsOf(key).join(JOINERS[naming]);
}
