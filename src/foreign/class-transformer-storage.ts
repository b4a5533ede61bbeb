import { Exclude, Expose, Transform, Type } from 'class-transformer';
// @ts-expect-error -- this file of class-transformer's has no types beside it
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import { mistake } from '../errors/definition-error.js';

/** A class's records by property; `undefined` is the class itself. */
export type Records = Map<string | undefined, unknown>;

type Table = Map<unknown, Records>;

export type Tables = Record<'type' | 'expose' | 'exclude' | 'transform', Table>;

/**
 * class-transformer has no public way to read its records, and a bundler gives the app another copy of it than the
 * file imported above. So decorate a canary through the public API, and see which table takes it.
 */
function findTable(name: keyof Tables, decorate: PropertyDecorator): Table {
  const imported: Table | undefined = defaultMetadataStorage[`_${name}Metadatas`];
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
    return (
      filled.find((table) => table.has(type)) ??
      mistake("class-transformer's decorators", 'cannot be read here. Use version 0.5, and keep it out of the bundle.')
    );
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

let weakRecords: WeakMap<object, Records> | undefined;
let beforeCopy: ((source: object) => void) | undefined;

/** Makes a table answer from a WeakMap too. class-transformer and Nest read it only through `has` and `get`. */
function addWeakRecords(table: Table): WeakMap<object, Records> {
  const weak = new WeakMap<object, Records>();
  const get = table.get.bind(table);
  const getEither = (type: object): Records | undefined => get(type) ?? weak.get(type);
  Object.defineProperties(table, {
    get: { value: getEither, configurable: true },
    has: { value: (type: object) => (beforeCopy?.(type), !!getEither(type)), configurable: true },
  });
  return weak;
}

/** Has the class's `@Transform`s recorded where they do not keep it alive, as class-transformer's own Map would. */
export function holdWeakly(type: object): void {
  const table = transformerTables().transform;
  weakRecords ??= addWeakRecords(table);
  if (!table.get(type)) weakRecords.set(type, new Map());
}

/** Nest asks whether a class has `@Transform`s before it copies them, and then sets the target's as a whole. */
export interface CopyListeners {
  before(source: object): void;
  during(target: object, records: Records, earlier: Records | undefined): void;
}

export function watchCopies({ before, during }: CopyListeners): void {
  if (beforeCopy) return;
  beforeCopy = before;
  const table = transformerTables().transform;
  const set = table.set.bind(table);
  function setAndTell(target: object, records: Records): Table {
    during(target, records, table.get(target));
    return set(target, records);
  }
  Object.defineProperty(table, 'set', { value: setAndTell, configurable: true });
}
