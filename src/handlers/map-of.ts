import type { Class } from '../types/classes.js';
import type { MapType } from '../types/records.js';
import type { ScalarSpec, TypeSpec, ValueOf } from '../types/type-spec.js';
import type { HandlerDefinition, LoadedBy } from './handler.js';

/** A type that reads one param, a class that a handler loads, or that handler. */
type KeySpec = Exclude<ScalarSpec, 'json'> | Class | (() => Class) | HandlerDefinition;

// prettier-ignore
type KeyOf<Key> =
  Key extends Class<{ load: unknown } | { loadMany: unknown }> ? LoadedBy<Key>
  : Key extends TypeSpec ? ValueOf<Key>
  : LoadedBy<Key>;

/** A type for a `Map` whose keys are converted or loaded: `mapOf(Product, 'integer')` reads `qty[907]=2`. */
export function mapOf<const Key extends KeySpec, const T extends TypeSpec>(
  key: Key,
  type: T,
): MapType<Map<KeyOf<Key>, ValueOf<T>>> {
  return { mapOf: type, key };
}
