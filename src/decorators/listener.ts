import type { Class } from '../types/classes.js';

/** What another library's reader has to know while our decorators are applied, or can tell them. */
export interface DecoratorListener {
  /** The properties that its own decorators have reached so far, so that they keep their place among ours. */
  keysOf(type: Class): string[];
  onProperty(type: Class, key: string): void;
  /** The class says something as a whole, which concerns the properties of the `sources`. */
  onClass(type: Class, sources?: readonly Class[]): void;
  /** Whether it has made this class as a copy of one of ours. */
  isCopy(type: Class): boolean;
}

export let listener: DecoratorListener;

export const listenToDecorators = (given: DecoratorListener): void => void (listener = given);
