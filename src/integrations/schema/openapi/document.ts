import type { Dialect, JsonSchema } from '../keywords.js';

// As much of an OpenAPI document as we read or write.

/** A Parameter Object of OpenAPI. */
export type Parameter = {
  in: string;
  name: string;
  required?: boolean;
  schema?: JsonSchema;
  description?: string;
  deprecated?: boolean;
  style?: 'deepObject';
  explode?: true;
};

export interface Operation {
  parameters?: Parameter[];
  requestBody?: { required?: boolean; content: Record<string, { schema?: JsonSchema }> };
  responses: Record<string, object>;
}

export interface OpenApi {
  openapi: string;
  paths: Record<string, Record<string, Operation>>;
  webhooks?: OpenApi['paths'];
  components: { schemas: Record<string, JsonSchema> };
}

export const dialectOf = (version: string): Dialect => (version.startsWith('3.0') ? 'openapi-3.0' : 'draft-2020-12');

export const SCHEMAS_AT = '#/components/schemas/';

export const referencesIn = (part: unknown): string[] =>
  [...(JSON.stringify(part) ?? '').matchAll(/"#\/components\/schemas\/([^"/]+)/g)].map(([, name = '']) => name);

/** The names of the schemas that can be reached from these. */
export function reachedFrom(names: readonly string[], schemas: Record<string, JsonSchema>): Set<string> {
  const reached = new Set(names);
  for (const name of reached) for (const inner of referencesIn(schemas[name])) reached.add(inner);
  return reached;
}

/** Client generators take a branch with no type of its own for `unknown`, and so lose the type of the whole. */
export function typeBranches(part: unknown): void {
  if (typeof part !== 'object' || !part) return;
  const { type, anyOf, nullable } = part as JsonSchema;
  if ([type].flat().includes('string') && Array.isArray(anyOf)) {
    for (const branch of anyOf) Object.assign(branch, { type, ...(nullable ? { nullable } : {}), ...branch });
  }
  Object.values(part).forEach(typeBranches);
}
