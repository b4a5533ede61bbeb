/** A JSON Schema, as plain data. */
export type JsonSchema = Record<string, unknown>;

/** The dialects, under the names that Standard JSON Schema gives them. */
export const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0'] as const;

/** A dialect of JSON Schema. */
export type Dialect = (typeof TARGETS)[number];

export const isEmpty = (schema: JsonSchema): boolean => !Object.keys(schema).length;

/** One schema that asks for all that these do. Keywords that would clash go into `allOf`. */
export function allOf(schemas: readonly JsonSchema[]): JsonSchema {
  const merged: JsonSchema = {};
  const apart: unknown[] = [];
  for (const { allOf: more = [], ...schema } of schemas) {
    apart.push(...(more as unknown[]));
    const clashes = Object.keys(schema).some((keyword) => keyword in merged && merged[keyword] !== schema[keyword]);
    // Older dialects ignore whatever stands beside a reference.
    if (clashes || ('$ref' in schema && schemas.filter((it) => Object.keys(it).length).length > 1)) apart.push(schema);
    else Object.assign(merged, schema);
  }
  return apart.length ? { ...merged, allOf: apart } : merged;
}

export const anyOf = (schemas: readonly JsonSchema[]): JsonSchema =>
  schemas.length === 1 ? { ...schemas[0] } : { anyOf: schemas };

export const implies = (condition: JsonSchema, consequence: JsonSchema): JsonSchema => ({
  anyOf: [{ not: condition }, consequence],
});

export const required = (names: readonly string[]): JsonSchema =>
  names.length ? { required: [...new Set(names)] } : {};

export function orNull(schema: JsonSchema, target: Dialect): JsonSchema {
  const isSimple =
    typeof schema.type === 'string' && !['allOf', 'anyOf', 'oneOf', 'not'].some((keyword) => keyword in schema);
  const isOpenApi = target === 'openapi-3.0';
  // OpenAPI 3.0 has no null type, and its `nullable` needs a type beside it.
  if (!isSimple)
    return { anyOf: [schema, isOpenApi ? { type: 'object', nullable: true, enum: [null] } : { type: 'null' }] };
  const values = Array.isArray(schema.enum) ? { enum: [...schema.enum, null] } : {};
  return { ...schema, ...values, ...(isOpenApi ? { nullable: true } : { type: [schema.type, 'null'] }) };
}
