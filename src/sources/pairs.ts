import { mistake } from '../errors/definition-error.js';
import { Refusal, typeFault } from '../errors/fault.js';
import { isInput } from './input.js';
import { pairsOf } from './query.js';
import type { Pair } from './tree.js';

export const NOT_PARAMS = typeFault('object', 'params');

/** An object in the manner of Perl's CGI. */
interface ParamObject {
  param(name?: string): unknown;
  multiParam?(name: string): unknown;
  multi_param?(name: string): unknown;
}

const isBytes = (source: unknown): boolean => ArrayBuffer.isView(source) || source instanceof ArrayBuffer;

export const NOT_LIST = typeFault('array', 'array');

/** Whether an object gives its params through methods. */
export const hasPairs = (source: object): boolean =>
  typeof (source as ParamObject).param === 'function' || isCollection(source);

/** `Map`, `URLSearchParams`, `FormData` and their polyfills. */
const isCollection = (source: object): boolean =>
  typeof (source as Map<string, unknown>).get === 'function' && Symbol.iterator in source;

/** A source's names and values in order; `undefined` for an object that is simply its own params. */
export function pairsIn(source: unknown): Iterable<Pair> | undefined {
  if (source === undefined || source === null) return [];
  if (typeof source === 'string') return pairsOf(source);
  if (source instanceof URL) return pairsOf(source.search);
  if (isBytes(source)) mistake('The source', 'is bytes. Pass the request itself, or parse them first.');
  const cgi = source as ParamObject;
  if (typeof cgi.param === 'function') {
    const read = cgi.multiParam ?? cgi.multi_param ?? cgi.param;
    return Array.from(cgi.param() as Iterable<string>, (name) => [name, read.call(cgi, name)]);
  }
  if (isCollection(cgi)) return source as Iterable<Pair>;
  if (!isInput(source)) throw new Refusal(NOT_PARAMS);
  return undefined;
}

/** A value that a parser has already given: a JSON text in it must be refused, not read again as a query string. */
export const asData = (value: unknown): unknown => (typeof value === 'string' || isBytes(value) ? false : value);
