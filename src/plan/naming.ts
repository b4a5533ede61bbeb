import type { MergedClass } from './inherit.js';

/** The lower-case words of a name in any style: `userID`, `user_id` and `user[id]` all give `user` and `id`. */
export const wordsOf = (name: string): string[] =>
  name
    .split(/[_.\-[\] ]|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u)
    .filter(Boolean)
    .map((word) => word.toLowerCase());

/** The name of a property's own param. */
export function paramNameOf({ properties, options: { naming } }: MergedClass, key: string): string {
  const { param, transformation } = properties.get(key) ?? {};
  const styled = naming ? /^_*/.exec(key)![0] + wordsOf(key).join(naming === 'snake_case' ? '_' : '-') : key;
  return param?.name ?? transformation?.name ?? styled;
}
