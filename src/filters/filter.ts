import type { Usage, Spelling } from '../types/value-type.js';

/** Rewrites a param's text before it is converted. On a list, it may give several items for one. */
export type FilterFunction = (text: string) => string | string[];

// Registered symbols, so that the ESM and the CJS build know each other's filters.
export const EXTRACT = Symbol.for('param-mapper.extract');
export const SPLITS = Symbol.for('param-mapper.splits');

/** A filter, with what a built-in one tells the planner about itself. */
export interface MarkedFilter extends FilterFunction {
  /** Of a numeric filter: gives the number in the text, or `undefined` where the plain function gives the text back. */
  readonly [EXTRACT]?: (text: string, spelling: Spelling, usage: Usage) => string | undefined;
  /** Of `split`: cuts the text, but stops at `most` pieces. */
  readonly [SPLITS]?: (text: string, most: number) => string[];
}
