import { faultOf, Refusal } from '../errors/fault.js';
import type { ReadAs } from './input.js';

/** A declared param's name, as written and as the keys that lead to it. */
export interface ParamName {
  readonly text: string;
  readonly keys: readonly string[];
  /** Another declared name goes on from this one (`sort` and `sort.order`), so what lies below is not its value. */
  readonly isPrefix?: boolean;
  /** How the names below it are nested. */
  readonly readAs?: ReadAs;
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

/** Whether the name is a way through keys, such as `a[0].b`, rather than one key. */
export const isPath = (name: string): boolean => isNested(name) && !ILL_FORMED.test(name);

/** Where the key of a path that begins at `start` ends. */
export function keyEnd(path: string, start: number): number {
  for (let at = start; at < path.length; at++) {
    const code = path.charCodeAt(at);
    if (code === 46 || code === 91 || code === 93) return at;
  }
  return path.length;
}

export const NO_KEY = -1;

/** Where the first key of a path from `from` on begins, or {@link NO_KEY}. `[]` is the key `''`, and is dropped at the end. */
export function keyStart(path: string, from: number): number {
  for (let at = from; at < path.length; at++) {
    const code = path.charCodeAt(at);
    if (code === 46 || code === 91) continue;
    if (code !== 93 || at < path.length - 1) return at;
  }
  return NO_KEY;
}

export const nextKeyStart = (path: string, start: number): number => keyStart(path, keyEnd(path, start) + 1);

function keysOf(name: string): string[] {
  if (!isPath(name)) return [name];
  const keys = [];
  for (let at = keyStart(name, 0); at !== NO_KEY; at = nextKeyStart(name, at))
    keys.push(name.slice(at, keyEnd(name, at)));
  return keys;
}

export const paramName = (text: string): ParamName => ({
  text,
  keys: keysOf(text),
  isPrefix: false,
  readAs: undefined,
});

export const INDEX = /^(?:0|[1-9]\d{0,31})$/;

/** What follows a name to reach one of its free keys: `.team`, `[907]` or `[a.b]`. */
export const keySuffix = (key: string): string => (INDEX.test(key) || /^$|[.[\]]/.test(key) ? `[${key}]` : `.${key}`);

const JSON_AS_FORM = faultOf('malformed:json_as_form');

/** JSON that is read as a form is one odd name, and would pass for a request that says nothing. */
export function refuseJson(firstName: string, isBare = false): void {
  if (firstName.charCodeAt(0) > 96 && firstName.charCodeAt(0) < 123) return;
  const isJson =
    /^\s*['"]?(?:\{\s*\\?["}]|\[\s*[{["])/.test(firstName) || (isBare && /^\s*\[[^[\]]*\]\s*$/.test(firstName));
  if (isJson) throw new Refusal(JSON_AS_FORM);
}

/** The keys in the name that an issue has for its param. Within brackets, a dot is part of the key. */
export const keysInParam = (param: string): string[] =>
  [...param.matchAll(/\[([^\]]*)\]|[^.[]+/g)].map(([key, bracketed]) => bracketed ?? key);
