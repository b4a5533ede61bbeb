import type { Property } from '../../../plan/plan.js';
import { type Class, lineage, nameOf } from '../../../types/classes.js';
import type { JsonSchema } from '../../schema/keywords.js';
import type { Stated } from '../../schema/openapi/operations.js';
import type { Host } from '../../schema/openapi/writer.js';
import type { Hints } from '../gradual/nesting.js';

// What @nestjs/swagger's decorators have recorded.

export const EXTENSIONS = 'swagger/apiExtension';

type Said = Record<string, unknown>;

const recordOn = (key: string, holder: object): unknown => Reflect.getMetadata(`swagger/${key}`, holder);

/** What `@ApiSchema` says, with the name that Swagger gives the class. */
export function modelNotesOf(type: Class): JsonSchema & { name: string } {
  const said: Said | undefined = Reflect.getOwnMetadata('swagger/apiSchema', type)?.at(-1);
  return { ...said, name: String(said?.name ?? nameOf(type)) };
}

const saidOf = (type: Class, key: string): Said =>
  Reflect.getMetadata('swagger/apiModelProperties', type.prototype, key) ?? {};

/** A type's own example, unless a rule might refuse it. */
function exampleOf({ shape, laterChecks, lastCheck }: Property): string | undefined {
  const hasRules = shape?.leaf.checks.length || laterChecks.length || lastCheck;
  return hasRules || shape?.levels ? undefined : shape?.valueType?.schema.example;
}

/** What an `@ApiProperty` says for readers. The types and rules are the plan's to say. */
export function notesOn(property: Property): JsonSchema {
  const { holder, key, shape } = property;
  const { description, example = exampleOf(property), deprecated } = saidOf(holder, key);
  // An example of what a handler loads is none of its id.
  const isOfInput = !(shape?.handler && [example].flat().some((it) => typeof it === 'object'));
  const notes = Object.entries({ description, deprecated, example: isOfInput ? example : undefined });
  return Object.fromEntries(notes.filter(([, note]) => note !== undefined));
}

/** What an `@ApiProperty` says of the form of each value. */
function formatOf({ holder, key }: Property): JsonSchema {
  const { format, pattern } = saidOf(holder, key);
  const said = { format, pattern: pattern instanceof RegExp ? pattern.source : pattern };
  return Object.fromEntries(Object.entries(said).filter(([, it]) => typeof it === 'string'));
}

/** In NestJS 11, `@ApiHideProperty` leaves no record: only the compiler plugin sees it, and leaves the property out. */
export function isHidden({ holder, key }: Property): boolean {
  if (Reflect.getMetadata('swagger/apiModelPropertyHidden', holder.prototype, key)) return true;
  const declarer = lineage(holder).findLast(({ prototype }) => Reflect.hasOwnMetadata('design:type', prototype, key));
  const listed =
    declarer &&
    Object.hasOwn(declarer, '_OPENAPI_METADATA_FACTORY') &&
    Reflect.get(declarer, '_OPENAPI_METADATA_FACTORY')();
  return !!listed && !(key in listed);
}

/** The params and the body that the app has described itself, on the method or on its controller. */
export const statedParameters = (holders: readonly object[]): { in?: string; name?: string; type?: unknown }[] =>
  holders.flatMap((holder) => (recordOn('apiParameters', holder) ?? []) as object[]);

export function statedOn(holders: readonly object[], all: readonly { readonly target: unknown }[]): Stated {
  const parameters = statedParameters(holders);
  // An `@ApiBody` that only names the argument's class says nothing of the request's names.
  const hasBody = parameters.some(
    (it) => it.in === 'body' && !all.some(({ target }) => [target].flat()[0] === it.type),
  );
  const mediaTypes = holders.flatMap((holder) => (recordOn('apiConsumes', holder) ?? []) as string[]);
  return { parameters, mediaTypes, hasBody };
}

export const SWAGGER_HOST: Host = {
  hides: isHidden,
  notesOn,
  formatOf,
  notesOnClass: ({ type }) => ({ ...modelNotesOf(type), name: undefined }),
  nameOf: ({ type }) => modelNotesOf(type).name,
};

function classIn(type: unknown): Class[] {
  const [named] = [type].flat(Infinity);
  if (typeof named !== 'function') return [];
  return named.name === 'type' ? classIn(named()) : [named as Class];
}

/** The properties that have an `@ApiProperty`, with the class that each names, if it names one. */
export const SWAGGER_HINTS: Hints = (type) => {
  const marked = (type.prototype && recordOn('apiModelPropertiesArray', type.prototype)) as string[] | undefined;
  const keys = marked?.map((key) => key.slice(1)) ?? [];
  return new Map(keys.map((key) => [key, classIn(saidOf(type, key).type)[0]]));
};

/** The classes that Swagger has made models of, from these and from the responses and extra models of these holders. */
export function modelClasses(types: readonly Class[], holders: readonly object[]): Set<Class> {
  const responses = holders.flatMap((holder) =>
    Object.values((recordOn('apiResponse', holder) ?? {}) as Record<string, Said>),
  );
  const extra = holders.flatMap((holder) => recordOn('apiExtraModels', holder) ?? []);
  const found = new Set([...types, ...[...responses.map(({ type }) => type), ...extra].flatMap(classIn)]);
  for (const type of found) {
    for (const inner of SWAGGER_HINTS(type).values()) if (inner) found.add(inner as Class);
  }
  return found;
}
