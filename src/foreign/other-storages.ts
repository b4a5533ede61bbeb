import { requiresOfApp } from './app-modules.js';
import {
  importedStorage,
  type Records,
  replaceMethod,
  type Table,
  type Tables,
  transformerTables,
} from './class-transformer-storage.js';

// Nest's mapped types read class-transformer's records from its CommonJS file. In a bundled app, that is another copy than
// the one which the decorators write to, so Nest would copy nothing, and the new class would have none of our rules.

function installedStorages(): unknown[] {
  return requiresOfApp().flatMap((require) => {
    try {
      return require('class-transformer/cjs/storage').defaultMetadataStorage;
    } catch {
      return [];
    }
  });
}

/** Lets Nest read the real records through another copy. What it writes there is passed on once the class proves to be ours. */
function bridge(storage: object, isOurs: (records: Records) => boolean): void {
  const ours = new WeakSet<object>();
  const pairs = Object.entries(transformerTables()).map(([kind, main]) => {
    const other: Table = Reflect.get(storage, `_${kind as keyof Tables}Metadatas`);
    return { main, other, get: other.get.bind(other), set: other.set.bind(other) };
  });
  if (pairs.some(({ main, other }) => main === other)) return;

  function passOn(type: object): void {
    for (const { main, other, get } of pairs) {
      const records = get(type);
      if (records) main.set(type, records);
      other.delete(type);
    }
  }
  for (const { main, other, get, set } of pairs) {
    replaceMethod(other, 'has', (type: object) => main.has(type) || !!get(type));
    replaceMethod(other, 'get', (type: object) => get(type) ?? main.get(type));
    replaceMethod(other, 'set', (type: object, records: Records) => {
      set(type, records);
      if (isOurs(records)) ours.add(type);
      if (ours.has(type)) passOn(type);
      return other;
    });
  }
}

let areBridged = false;

export function bridgeOtherStorages(isOurs: (records: Records) => boolean): void {
  if (areBridged) return;
  areBridged = true;
  for (const storage of new Set([importedStorage, ...installedStorages()])) if (storage) bridge(storage, isOurs);
}
