import type { Validate } from '../plan/rules.js';
import type { Class } from '../types/classes.js';
import type { SchemaType } from '../types/json.js';
import type { Merging, PropertyNotes } from './merged.js';

// The entry points plug in what reads other libraries' decorators. It hands on ordinary types, shapes and checks.
// There is no default, since planning without it would skip those rules in silence.

/** Reads what other libraries say about one class, from its eldest ancestor down. */
export interface ClassReader {
  /** Adds one class of the line. `addOurs` adds our own decorators, and is to be called once, at its turn. */
  addLevel(level: Class, parts: readonly Merging[], addOurs: () => void): void;
  /** Forgets the properties that a derived class leaves out. */
  keepOnly(keeps: (key: string) => boolean): void;
  about(key: string): PropertyNotes;
}

export interface Extension {
  /** `walk` merges the declarations of another class. */
  readClass(type: Class, merged: Merging, walk: (other: Class) => Merging, isShared: boolean): ClassReader;
  /** Refuses a class that has a decorator of theirs in the place of ours. */
  verify(type: Class, specimen: object): void;
  /** What runs a Standard Schema. An issue whose message repeats the value gets an empty one. */
  validatorOf(schema: SchemaType): Validate;
  /** Makes sure that a decorator which is added from now on renews the plans. */
  watch(): void;
}

export let extension: Extension;

export const plugIn = (given: Extension): void => void (extension = given);
