import type { OpenApi, Operation } from '../schema/openapi/document.js';
import { describeMappings } from '../schema/openapi/whole-request.js';
import { OpenApiWriter } from '../schema/openapi/writer.js';
import type { MappedRoute } from './route.js';

/** The `info` of an OpenAPI document. */
export interface Info {
  readonly title: string;
  readonly version: string;
  readonly [more: string]: unknown;
}

/** An OpenAPI 3.1 document, as plain data. */
export interface OpenApiDocument extends OpenApi {
  /** As it was given. */
  info: Info;
}

/** A mapped middleware, with its method, which may be `all`, and its path as OpenAPI writes it. */
export interface Mounted {
  readonly method: string;
  readonly path: string;
  readonly route: MappedRoute<never>;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
const USUAL_METHODS = ['get', 'put', 'post', 'delete', 'patch'];

/** Completes an operation with its mapped classes, and with what their `openapi` options say. */
export function completed(
  writer: OpenApiWriter,
  method: string,
  path: string,
  own: Partial<Operation>,
  routes: readonly MappedRoute<never>[],
): Operation {
  const said = structuredClone([own, ...routes.map(({ options }) => options.openapi ?? {})]) as Partial<Operation>[];
  const responses = Object.assign({}, ...said.map((it) => it.responses));
  const hasSuccess = Object.keys(responses).some((status) => /^[23]/.test(status));
  const operation = {
    ...Object.assign({}, ...said),
    responses: hasSuccess ? responses : { 200: { description: 'OK' }, ...responses },
  };
  describeMappings(writer, method, path, operation, routes);
  return operation;
}

export function documentOf(mounted: readonly Mounted[], info: Info): OpenApiDocument {
  const found = new Map<string, Map<string, MappedRoute<never>[]>>();
  for (const { method, path, route } of mounted) {
    const methods = method === 'all' ? USUAL_METHODS : METHODS.filter((it) => it === method);
    const byMethod = found.get(path) ?? new Map<string, MappedRoute<never>[]>();
    for (const it of methods) found.set(path, byMethod.set(it, [...(byMethod.get(it) ?? []), route]));
  }
  const document: OpenApiDocument = { openapi: '3.1.0', info, paths: {}, components: { schemas: {} } };
  const writer = new OpenApiWriter(document.openapi, document.components.schemas);
  for (const [path, byMethod] of found) {
    const operations = [...byMethod].map(([method, routes]) => [method, completed(writer, method, path, {}, routes)]);
    document.paths[path] = Object.fromEntries(operations);
  }
  writer.finish();
  return document;
}
