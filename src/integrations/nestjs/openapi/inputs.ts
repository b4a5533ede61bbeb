import type { Class } from '../../../types/classes.js';
import { concernsUs } from '../gradual/division.js';
import { type OpenApi, SCHEMAS_AT } from '../../schema/openapi/document.js';
import type { Route } from '../../schema/openapi/operations.js';
import { modelNotesOf, SWAGGER_HINTS } from './swagger-records.js';

function redirect(part: unknown, targets: ReadonlyMap<unknown, string>): void {
  if (typeof part !== 'object' || !part) return;
  if ('$ref' in part) part.$ref = targets.get(part.$ref) ?? part.$ref;
  for (const inner of Object.values(part)) redirect(inner, targets);
}

/**
 * Our properties may have other names and types in a request than in a response. So where Swagger has made one model for
 * both, requests get a copy of it. Gives the name of each class's model for requests.
 */
export function separateInputs(
  { components: { schemas } }: OpenApi,
  routes: readonly Route[],
  inputs: ReadonlySet<Class>,
  outputs: ReadonlySet<Class>,
): Map<Class, string> {
  const names = new Map<Class, string>();
  const copies = new Map<unknown, string>();
  for (const type of inputs) {
    const { name } = modelNotesOf(type);
    const model = schemas[name];
    const needsCopy = model && outputs.has(type) && concernsUs(type, SWAGGER_HINTS);
    names.set(type, needsCopy ? `${name}Input` : name);
    if (!needsCopy) continue;
    schemas[`${name}Input`] = structuredClone(model);
    copies.set(SCHEMAS_AT + name, `${SCHEMAS_AT}${name}Input`);
  }
  for (const name of names.values()) redirect(schemas[name], copies);
  for (const { operation } of routes) redirect(operation.requestBody, copies);
  return names;
}
