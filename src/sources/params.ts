import { mistake } from '../errors/definition-error.js';
import { Fault, Refusal } from '../errors/fault.js';
import { RequestError } from '../errors/request-error.js';
import { pairsIn } from './pairs.js';
import { type Source, viewRequest } from './source.js';

/** Holds params and nothing else, in the manner of Perl's CGI. It is a source for any call. */
export class Params {
  readonly #values = new Map<string, unknown[]>();

  /** Copies a source other than a request. A query string with bad bytes is a `RequestError`. */
  constructor(source?: Source) {
    if (viewRequest(source)) mistake('new Params()', 'takes no request. Pass its query string or its parsed body.');
    try {
      for (const [name, value] of pairsIn(source) ?? Object.entries(source ?? {})) {
        if (value instanceof Fault) throw new Refusal(value);
        const values = this.#values.get(name) ?? [];
        this.#values.set(name, values);
        for (const item of [value].flat()) values.push(item);
      }
    } catch (error) {
      throw error instanceof Refusal ? new RequestError([error.fault.issue([], '')]) : error;
    }
  }

  /** The names, in the order in which they were first set. */
  param(): string[];
  /** The first value under `name`. */
  param(name: string): unknown;
  /** Sets each of these names. An array is several values. */
  param(values: Readonly<Record<string, unknown>>): this;
  /** Sets names and values, given in pairs. An array is several values. */
  param(name: string, value: unknown, ...more: unknown[]): this;
  param(...args: unknown[]): unknown {
    const [first] = args;
    if (!args.length) return [...this.#values.keys()];
    if (args.length === 1 && (typeof first !== 'object' || !first)) return this.#values.get(first as string)?.[0];
    const flat = args.length === 1 ? Object.entries(first as object).flat() : args;
    if (flat.length % 2)
      mistake('Params.param()', `takes names and values in pairs, but got an odd number: ${flat.length}.`);
    for (let at = 0; at < flat.length; at += 2) this.#values.set(String(flat[at]), [flat[at + 1]].flat());
    return this;
  }

  /** Every value under `name`. */
  multiParam(name: string): unknown[] {
    return [...(this.#values.get(name) ?? [])];
  }

  /** Removes these names. */
  delete(...names: string[]): this {
    for (const name of names) this.#values.delete(name);
    return this;
  }

  /** Removes every name. */
  clear(): this {
    this.#values.clear();
    return this;
  }

  /** A copy that can be changed by itself. Values that are objects are shared. */
  clone(): Params {
    return new Params(this.#values);
  }
}
