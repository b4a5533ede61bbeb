import { RequestMethod } from '@nestjs/common';
import { Core } from '../../mapper/core.js';
import type { Plan, Property } from '../../plan/plan.js';
import { nameOf } from '../../types/classes.js';
import { Describer } from '../schema/describe.js';
import type { JsonSchema } from '../schema/keywords.js';
import { type Argument, mappedArguments } from './arguments.js';
import { bareInstance } from './container.js';
import { methodsOf } from './methods.js';
import { hasFiles, type Parameter, parametersOf } from './openapi.js';
import type { ParamMapperOptions } from './options.js';

// This writes the metadata that @nestjs/swagger's own decorators write, so that package need not be installed.
const PARAMETERS = 'swagger/apiParameters';
const CONSUMES = 'swagger/apiConsumes';
const EXTRA_MODELS = 'swagger/apiExtraModels';

const WITH_BODY = [RequestMethod.POST, RequestMethod.PUT, RequestMethod.PATCH];

const optionsByController = new WeakMap<object, ParamMapperOptions | undefined>();
const ours = new WeakSet<object>();

/** Sets our entries in a list of Swagger's, after those that the app's own decorators put there. */
function record<Entry extends object>(
  key: string,
  holder: object,
  entries: Entry[],
  isSame: (a: Entry, b: Entry) => boolean,
): void {
  const theirs = ((Reflect.getMetadata(key, holder) ?? []) as Entry[]).filter((entry) => !ours.has(entry));
  for (const entry of entries) ours.add(entry);
  const all = [...theirs, ...entries];
  Reflect.defineMetadata(
    key,
    all.filter((entry, index) => index < theirs.length || all.findIndex((it) => isSame(it, entry)) === index),
    holder,
  );
}

/** A class that Swagger lists under `name`, with this schema in place of one made from its properties. */
function modelOf(name: string, schema: JsonSchema): object {
  const model = Object.defineProperty(class {}, 'name', { value: name });
  Reflect.defineMetadata('swagger/apiExtension', schema, model);
  return model;
}

/** All routes share one list of components, so a class needs a name of its own for each way in which it is mapped. */
const componentNames = new WeakMap<object, Map<number, string>>();
const namesakes = new Map<string, number>();

function newName(stem: string): string {
  const count = (namesakes.get(stem) ?? 0) + 1;
  namesakes.set(stem, count);
  return count > 1 ? `${stem}_${count}` : stem;
}

function componentName({ type }: Plan, mode: number): string {
  const byMode = componentNames.get(type) ?? new Map<number, string>();
  const name = byMode.get(mode) ?? newName(`${nameOf(type)}Input`);
  componentNames.set(type, byMode.set(mode, name));
  return name;
}

/** What an `@ApiProperty` says for readers. The types and rules are the plan's to say. */
function notesOn({ holder, key }: Property): JsonSchema {
  const said = Reflect.getMetadata('swagger/apiModelProperties', holder.prototype, key) ?? {};
  return Object.fromEntries(
    ['description', 'example', 'deprecated'].flatMap((note) => (said[note] === undefined ? [] : [[note, said[note]]])),
  );
}

function documentMethod(
  controller: { prototype: Record<string, object> },
  method: string,
  found: Argument[],
  core: Core,
): void {
  const handler = controller.prototype[method]!;
  const path = [controller, handler].flatMap((holder) => Reflect.getMetadata('path', holder) ?? []).join('/');
  const route = {
    pathParams: path.match(/(?<=[:*])\w+/g) ?? [],
    hasBody: WITH_BODY.includes(Reflect.getMetadata('method', handler)),
  };
  const models: object[] = [];
  const parameters = found.flatMap((argument) => {
    const root = core.planner.rootOf(argument.dto);
    const { mode } = core.settingsFor({ partial: argument.options.partial, unknown: argument.options.unknown });
    const describer = new Describer('openapi-3.0', {
      definitionsAt: '#/components/schemas/',
      nameFor: (plan) => componentName(plan, mode),
      notesOn,
    });
    const described = parametersOf(root, argument, mode, route, describer);
    for (const [name, schema] of describer.definitions) models.push(modelOf(name, schema));
    if (
      described.some((it) => it.in === 'body') &&
      !Reflect.hasMetadata(CONSUMES, handler) &&
      !Reflect.hasMetadata(CONSUMES, controller)
    ) {
      const isUpload = hasFiles(root);
      Reflect.defineMetadata(
        CONSUMES,
        ['application/json', isUpload ? 'multipart/form-data' : 'application/x-www-form-urlencoded'],
        handler,
      );
    }
    // Swagger takes a body with no type for a model that it should look up.
    return described.map((parameter) => (parameter.in === 'body' ? { ...parameter, type: String } : parameter));
  });
  record<Parameter>(PARAMETERS, handler, parameters, (a, b) => a.in === b.in && (a.in === 'body' || a.name === b.name));
  record(EXTRA_MODELS, handler, models, Object.is);
}

function document(controller: object): void {
  const { context: _context, ...options } = optionsByController.get(controller) ?? {};
  // The document is made at once, so handlers cannot be injected; it needs only what they say about their input.
  const core = new Core(options, { instanceOf: (type) => bareInstance(type) ?? Object.create(type.prototype) });
  for (const method of methodsOf(controller)) {
    const found = mappedArguments(controller, method).filter(({ key }) => key === undefined);
    if (found.length) documentMethod(controller as never, method, found, core);
  }
}

/**
 * Has a controller's routes described when Swagger comes to it. While decorators run, neither the route nor the
 * handlers are known. Swagger calls an "extra model" that is a function named `type` first, so that is our hook.
 */
export function documentLater(controller: object, options?: ParamMapperOptions): void {
  const isHooked = optionsByController.has(controller);
  optionsByController.set(controller, options);
  if (isHooked) return;
  const hook = { type: (): object => (document(controller), {}) };
  Reflect.defineMetadata(
    EXTRA_MODELS,
    [...(Reflect.getMetadata(EXTRA_MODELS, controller) ?? []), hook.type],
    controller,
  );
}
