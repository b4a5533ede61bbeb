import { Exclude, Expose, Transform, Type } from 'class-transformer';
// @ts-expect-error -- this file of class-transformer's has no types beside it
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import { mistake } from '../errors/definition-error.js';
import { heard } from '../errors/promises.js';
import { noteDecorated } from '../handlers/global-handlers.js';
import { reachableFrom } from '../types/entries.js';

/** A class's records by property; `undefined` is the class itself. */
export type Records = Map<string | undefined, unknown>;

export type Table = Map<unknown, Records>;

export type Tables = Record<'type' | 'expose' | 'exclude' | 'transform', Table>;

/** The records of class-transformer's CommonJS build, which Node runs. Nest's mapped types use them, in a page too. */
export const importedStorage: Record<string, Table | undefined> = defaultMetadataStorage;

/**
 * class-transformer has no public way to read its records, and a bundler gives the app another copy of it than the
 * file imported above. So decorate a canary through the public API, and see which table takes it.
 */
function findTable(name: keyof Tables, decorate: PropertyDecorator): Table {
  const imported = importedStorage[`_${name}Metadatas`];
  const canary = (): object => {
    const { prototype } = class {};
    decorate(prototype, name);
    return prototype.constructor;
  };
  if (imported?.has(canary())) return imported;

  // Watch which Map the decorator fills. Nothing else runs before `set` is put back.
  const { set } = Map.prototype;
  const filled: Table[] = [];
  Reflect.set(Map.prototype, 'set', function (this: Table, key: unknown, value: never): Table {
    filled.push(this);
    return set.call(this, key, value);
  });
  try {
    const type = canary();
    const table = filled.find((it) => it.has(type));
    if (table) return table;
    mistake("class-transformer's decorators", 'cannot be read here. Use version 0.5, and keep it out of the bundle.');
  } finally {
    Reflect.set(Map.prototype, 'set', set);
  }
}

let tables: Tables | undefined;

export const transformerTables = (): Tables =>
  (tables ??= {
    type: findTable('type', Type()),
    expose: findTable('expose', Expose()),
    exclude: findTable('exclude', Exclude()),
    transform: findTable('transform', Transform(String)),
  });

/** Nest asks whether a class has `@Transform`s before it copies them, and then sets the target's as a whole. */
interface CopyListeners {
  before(source: object): void;
  during(target: object, records: Records, earlier: Records | undefined): void;
}

const weakRecords = new WeakMap<object, Records>();
let copyListeners: CopyListeners | undefined;
let lookedUp: Set<unknown> | undefined;

export const replaceMethod = (table: Table, name: string, value: unknown): unknown =>
  Object.defineProperty(table, name, { value, configurable: true });

/** Makes the table of transforms answer from a WeakMap too. class-transformer and Nest read it only through `has` and `get`. */
function watchTransforms(table: Table): void {
  const [get, set] = [table.get.bind(table), table.set.bind(table)];
  replaceMethod(table, 'get', (type: object) => (lookedUp?.add(type), get(type) ?? weakRecords.get(type)));
  replaceMethod(table, 'has', (type: object) => (copyListeners?.before(type), !!table.get(type)));
  replaceMethod(table, 'set', (type: object, records: Records) => {
    copyListeners?.during(type, records, table.get(type));
    return set(type, records);
  });
}

let isWatching = false;

/** Each decorator first asks whether its table `has` the class. */
export function watchTransformations(): void {
  if (isWatching) return;
  isWatching = true;
  watchTransforms(transformerTables().transform);
  for (const table of Object.values(transformerTables())) {
    const has = table.has.bind(table);
    replaceMethod(table, 'has', (type: object) => (noteDecorated(type), has(type)));
  }
}

/** Has the class's `@Transform`s recorded where they do not keep it alive, as class-transformer's own Map would. */
export function holdWeakly(type: object, listeners: CopyListeners): void {
  watchTransformations();
  copyListeners = listeners;
  if (!transformerTables().transform.get(type)) weakRecords.set(type, new Map());
}

/** The instances whose transforms class-transformer has run, within one of ours. */
export const transformed = new WeakSet<object>();

/** Runs a transform, and notes each instance that it gives whose class had its transforms looked up meanwhile. */
export function noticingTransforms(transform: () => unknown): unknown {
  const outer = lookedUp;
  const types = (lookedUp = new Set());
  try {
    const result = transform();
    for (const it of types.size ? reachableFrom(result) : []) {
      // An inner transform may have given a promise, at any depth.
      if (typeof heard(it) === 'object' && it && types.has(it.constructor)) transformed.add(it);
    }
    return result;
  } finally {
    lookedUp = outer;
  }
}

/** A key that stands for no property. Its `@Type` tells which instance class-transformer makes of which object. */
export const ORIGIN_KEY = 'param-mapper:origin';
