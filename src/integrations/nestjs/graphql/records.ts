import { type Class, lineage } from '../../../types/classes.js';
import type { Hints } from '../gradual/nesting.js';
import type { Handler } from '../handlers.js';

// What @nestjs/graphql's decorators have recorded. It keeps that under a global name, so it need not be imported.

interface TypeRecord {
  readonly typeFn?: () => unknown;
  readonly options?: { readonly arrayDepth?: number };
}

interface ClassRecords {
  readonly params: { getByName(method: string): (TypeRecord & { readonly index: number })[] };
  readonly fields: { getAll(): (TypeRecord & { readonly name: string; readonly schemaName: string })[] };
}

const recordsOf = (type: Class): ClassRecords | undefined =>
  Reflect.get(globalThis, 'GqlTypeMetadataStorage')?.metadataByTargetCollection.get(type);

/** The type of an argument or a field. */
export interface GraphQlType {
  readonly type: unknown;
  /** How many lists lie around it. */
  readonly depth: number;
}

/** Nest learns the depth as the type is asked for. */
const typeIn = (record: TypeRecord): GraphQlType => ({
  type: record.typeFn?.(),
  depth: record.options?.arrayDepth ?? 0,
});

export const withinLists = (type: unknown, depth: number): unknown => (depth ? [withinLists(type, depth - 1)] : type);

/** The type that an `@Args()` has in a schema that is made from the code. */
export function recordedArgument({ type, method, protocol }: Handler, index: number): GraphQlType | undefined {
  if (protocol.name !== 'graphql') return undefined;
  const records = lineage(type).flatMap((level) => recordsOf(level)?.params.getByName(method) ?? []);
  const record = records.findLast((it) => it.index === index);
  return record && typeIn(record);
}

export interface GraphQlField extends GraphQlType {
  /** Its name in the schema. */
  readonly name: string;
  /** The class that has the `@Field`. */
  readonly owner: Class;
}

/** A class's fields by their keys, inherited ones too. */
export function fieldsOf(type: Class): Map<string, GraphQlField> {
  const fields = new Map<string, GraphQlField>();
  for (const owner of lineage(type)) {
    for (const it of recordsOf(owner)?.fields.getAll() ?? [])
      fields.set(it.name, { ...typeIn(it), name: it.schemaName, owner });
  }
  return fields;
}

export const GRAPHQL_HINTS: Hints = (type) => new Map([...fieldsOf(type)].map(([key, field]) => [key, field.type]));
