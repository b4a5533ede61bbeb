import type { JsonSchema } from './keywords.js';

/** Where a document keeps its definitions. */
export interface Definitions {
  /** Gives a name that no other definition has. */
  reserve(stem: string): string;
  define(name: string, schema: JsonSchema): void;
  referenceTo(name: string): string;
}

const LOCAL_REFERENCE = /^#(?:\/(?:\$defs|definitions)\/([^/]+))?(.*)$/;

function withReferences(part: unknown, rewrite: (reference: string) => string): unknown {
  if (Array.isArray(part)) return part.map((item) => withReferences(item, rewrite));
  if (typeof part !== 'object' || !part) return part;
  const entries = Object.entries(part).map(([keyword, value]) => {
    const isReference = keyword === '$ref' && typeof value === 'string';
    return [keyword, isReference ? rewrite(value) : withReferences(value, rewrite)];
  });
  return Object.fromEntries(entries);
}

/** A whole document as a part of another. What it refers to within itself becomes one of that other's definitions. */
export function embed(document: JsonSchema, definitions: Definitions): JsonSchema {
  const { $schema: _dialect, $id: _id, $defs, definitions: older, ...root } = document;
  const own = new Map(Object.entries({ ...Object($defs), ...Object(older) }));
  const names = new Map<string | undefined, string>();

  function nameFor(key: string | undefined): string {
    const known = names.get(key);
    if (known) return known;
    const name = definitions.reserve(key ?? 'Value');
    names.set(key, name);
    definitions.define(name, moved(key === undefined ? root : own.get(key)));
    return name;
  }

  function moved(schema: unknown): JsonSchema {
    return withReferences(schema, (reference) => {
      const [isLocal, key, rest] = LOCAL_REFERENCE.exec(reference) ?? [];
      return isLocal ? definitions.referenceTo(nameFor(key)) + rest : reference;
    }) as JsonSchema;
  }
  return moved(root);
}
