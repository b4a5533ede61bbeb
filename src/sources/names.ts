/** A declared param's name, as written and as the keys that lead to it. */
export interface ParamName {
  readonly text: string;
  readonly keys: readonly string[];
  /** Another declared name goes on from this one (`sort` and `sort.order`), so what lies below is not its value. */
  readonly isStem?: boolean;
}

export function isNested(name: string): boolean {
  for (let at = 0; at < name.length; at++) {
    const code = name.charCodeAt(at);
    if (code === 46 || code === 91) return true;
  }
  return false;
}

// An empty key between dots, or brackets that do not pair.
const ILL_FORMED = /^\.|^\[\]|\.(?:[.[\]]|$)|\[\.|\][^.[]|\[[^[\]]*(?:\[|$)|(?:^|\])[^[\]]*\]/;

/** Cuts `a[0].b` into its keys, at most `most` of them. `[]` is the key `''`, and is dropped at the end. */
export function keysOf(name: string, most = Infinity): string[] {
  if (!isNested(name) || ILL_FORMED.test(name)) return [name];
  const keys = [];
  for (let at = 0, start = 0; at <= name.length && keys.length < most; at++) {
    const code = at < name.length ? name.charCodeAt(at) : 46;
    if (code !== 46 && code !== 91 && code !== 93) continue;
    if (at > start || (code === 93 && at < name.length - 1)) keys.push(name.slice(start, at));
    start = at + 1;
  }
  return keys;
}

export const paramName = (text: string): ParamName => ({ text, keys: keysOf(text) });
