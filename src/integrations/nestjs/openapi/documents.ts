import type { Class } from '../../../types/classes.js';
import { argumentsOf } from '../arguments.js';
import { type NestApp, wrapMethod } from '../internals.js';
import { methodsOf } from '../handlers.js';
import { optionsIn } from '../nest-mapper.js';
import { HTTP } from '../transports.js';
import { Completion, type MappedRoute } from './completion.js';
import type { OpenApi } from '../../schema/openapi/document.js';
import { EXTENSIONS } from './swagger-records.js';
import { routeAt } from '../../schema/openapi/operations.js';

/** Stands on an operation while the document is made, to tell which method it came from. */
const MARK = 'x-param-mapper';

interface Swagger {
  createDocument(app: object, config: object, options?: { extraModels?: object[] }): object;
}

interface Method extends Pick<MappedRoute, 'arguments' | 'holders'> {
  readonly handler: object;
}

function methodsIn(app: NestApp): Method[] {
  const controllers = [...app.getModules().values()].flatMap((module) => [...module.controllers.values()]);
  return controllers.flatMap(({ metatype }) => {
    const type = metatype as Class;
    return [...methodsOf(type)].map(([method, handler]) => ({
      handler,
      holders: [handler, type],
      arguments: argumentsOf({ type, method, protocol: HTTP }),
    }));
  });
}

/** Swagger makes a document at one go, so the marks are gone before any other code runs. */
function withMarks<Result>(methods: readonly Method[], make: () => Result): Result {
  const before = new Map(methods.map(({ handler }) => [handler, Reflect.getMetadata(EXTENSIONS, handler)]));
  methods.forEach(({ handler }, index) =>
    Reflect.defineMetadata(EXTENSIONS, { ...before.get(handler), [MARK]: index }, handler),
  );
  try {
    return make();
  } finally {
    for (const [handler, extensions] of before) Reflect.defineMetadata(EXTENSIONS, extensions, handler);
  }
}

function routesIn({ paths, webhooks = {} }: OpenApi, methods: readonly Method[]): MappedRoute[] {
  return [paths, webhooks]
    .flatMap((it) => Object.entries(it))
    .flatMap(([path, operations]) =>
      Object.entries(operations).flatMap(([verb, operation]) => {
        const method = methods[Reflect.get(Object(operation), MARK)];
        if (!method) return [];
        Reflect.deleteProperty(operation, MARK);
        return { ...method, ...routeAt(verb, path, operation) };
      }),
    );
}

/** Has `SwaggerModule.createDocument` describe mapped arguments, for the app that it is given. */
export function completeDocuments(swaggerModule: object): void {
  wrapMethod(swaggerModule as Swagger, 'createDocument', (original) => {
    return function (this: Swagger, app, config, options) {
      const container = Reflect.get(app, 'container') as NestApp;
      const all = methodsIn(container);
      const methods = all.filter((method) => method.arguments.length);
      const document = withMarks(methods, () => original.call(this, app, config, options)) as OpenApi;
      const [root] = [...container.getModules().values()].filter(({ controllers }) => controllers.size);
      const holders = [...new Set(all.flatMap((method) => method.holders))];
      if (root)
        new Completion(document, optionsIn(root)).complete(
          routesIn(document, methods),
          holders,
          (options?.extraModels ?? []) as Class[],
        );
      return document;
    };
  });
}
