import '../../foreign/plug-in.js';
import type { Unstated } from '../../constraints/constraint.js';
import { checkChoice, checkOptionNames, checkTypes, mistake } from '../../errors/definition-error.js';
import type { Issue } from '../../errors/message.js';
import { isThenable } from '../../errors/promises.js';
import type { ListSpec, Mappable } from '../../mapper/calls.js';
import { execute } from '../../mapper/execute.js';
import { CALL_OPTIONS, type CallSettings, type MapOptions, settingsAtTop } from '../../mapper/options.js';
import type { MapResult } from '../../result/result.js';
import { keysInParam } from '../../sources/names.js';
import { asData } from '../../sources/pairs.js';
import { nameOf } from '../../types/classes.js';
import type { Stated } from '../../types/input-of.js';
import type { ValueOf } from '../../types/type-spec.js';
import { coreOf, type MapperOption } from '../mapper-option.js';
import { Describer } from './describe.js';
import { asSent } from './form-state.js';
import { type Dialect, type JsonSchema, TARGETS } from './keywords.js';
import type { OpenApi, Operation, Parameter } from './openapi/document.js';
import { describeMappings, type Taking } from './openapi/whole-request.js';
import { OpenApiWriter } from './openapi/writer.js';

export type { Dialect, JsonSchema } from './keywords.js';
export type { Parameter as OpenApiParameter } from './openapi/document.js';

/** The options of {@link toJsonSchema}. */
export interface JsonSchemaOptions extends MapperOption, Pick<MapOptions, 'partial' | 'unknown' | 'strict'> {
  /** The dialect. Default `'draft-2020-12'`. */
  readonly target?: Dialect;
}

const DIALECTS = {
  'draft-2020-12': { $schema: 'https://json-schema.org/draft/2020-12/schema' },
  'draft-07': { $schema: 'http://json-schema.org/draft-07/schema#' },
  'openapi-3.0': {},
};

/** Where the classes that hold themselves are defined: the keys that lead there from the top of the schema. */
type Home = readonly string[];

const HOMES: Record<Dialect, Home> = {
  'draft-2020-12': ['$defs'],
  'draft-07': ['definitions'],
  'openapi-3.0': ['components', 'schemas'],
};

/** Those who read a Standard JSON Schema, as Nest's Swagger does, move its `definitions` into their document themselves. */
const STANDARD_HOMES = { ...HOMES, 'openapi-3.0': ['definitions'] };

function describe(dto: object, options: JsonSchemaOptions, homes: Record<Dialect, Home>): JsonSchema {
  const { target = 'draft-2020-12', mapper, partial, unknown, strict } = options;
  checkChoice('toJsonSchema()', 'target', target, TARGETS);
  const core = coreOf(mapper);
  const home = homes[target];
  const describer = new Describer(target, {
    definitionsAt: `#/${home.join('/')}/`,
    nameFor: ({ type }) => nameOf(type),
  });
  const schema = describer.root(core.planner.rootOf(dto), core.settingsFor({ partial, unknown, strict }).mode);
  const { definitions } = describer;
  const defined = home.reduceRight<JsonSchema>((inner, key) => ({ [key]: inner }), Object.fromEntries(definitions));
  return { ...DIALECTS[target], ...schema, ...(definitions.size && defined) };
}

/** Describes a class's canonical input, under the request's names. Route params, headers and cookies are left out. */
export function toJsonSchema(dto: Mappable<object> | ListSpec, options: JsonSchemaOptions = {}): JsonSchema {
  checkOptionNames('toJsonSchema()', options, ['target', 'mapper', 'partial', 'unknown', 'strict']);
  return describe(dto, options, HOMES);
}

/** The options of {@link toOpenApi}. */
export interface OpenApiOptions extends Taking {
  /** The request's method, in either case. */
  readonly method: string;
  /** As OpenAPI writes it: `/projects/{project}`. */
  readonly path: string;
  /** The version of the document that it is for. Default `'3.1.0'`. */
  readonly version?: string;
}

/** The parts of an OpenAPI operation, and the schemas that they refer to. */
export interface OpenApiOperation extends Operation {
  /** What is sent in the path, the query, a header or a cookie. */
  parameters: Parameter[];
  /** For the document's own `components`. */
  components: OpenApi['components'];
}

/** Describes a route that maps this class: where each param is sent, and the problem details that it may be refused with. */
export function toOpenApi(dto: Mappable<object> | ListSpec, options: OpenApiOptions): OpenApiOperation {
  checkOptionNames('toOpenApi()', options, ['method', 'path', 'version', 'mapper', 'partial', 'unknown', 'strict']);
  const { method = '', path = '', version = '3.1.0' } = options;
  checkTypes('toOpenApi()', options, { method: 'string', path: 'string', version: 'string' });
  if (!method || !path.startsWith('/') || path.includes('/:'))
    mistake(
      'toOpenApi()',
      "needs a method, and a path as OpenAPI writes it: { method: 'post', path: '/projects/{project}' }.",
    );
  const components = { schemas: {} };
  const operation = { parameters: [], responses: {} };
  const writer = new OpenApiWriter(version, components.schemas);
  describeMappings(writer, method, path, operation, [{ dto, options, sendsProblems: true }]);
  writer.finish();
  return { ...operation, components };
}

/** The options of {@link toStandardSchema}. */
export interface StandardSchemaOptions extends MapOptions, MapperOption {
  /** Is asked for the `context` on each call, as from an `AsyncLocalStorage`. It may be async. */
  readonly getContext?: (() => unknown) | undefined;
}

type StandardResult<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** A Standard Schema that is also a Standard JSON Schema. */
export interface StandardSchema<T, Input = Unstated> {
  /** What the two standards define. */
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'param-mapper';
    readonly types?: { readonly input: Input; readonly output: T } | undefined;
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
    readonly jsonSchema: Record<'input' | 'output', (options: { readonly target: string }) => JsonSchema>;
  };
}

/** The keys that lead to a param in the input, where a form library looks for its control. */
function pathTo(param: string): Issue['path'] {
  const isIndex = (key: string): boolean => /^\d{1,15}$/.test(key) && param.includes(`[${key}]`);
  return keysInParam(param).map((key) => (isIndex(key) ? Number(key) : key));
}

function toStandard<T>({ ok, value, issues }: MapResult): StandardResult<T> {
  if (ok) return { value: value as T };
  return { issues: issues.map((issue) => ({ ...issue, path: pathTo(issue.param) })) };
}

/** Wraps a class for any library that takes a Standard Schema. It gives a promise only if the class has to wait. State its `Input` with `InputOf`. */
export function toStandardSchema<const T extends object, Input = Unstated>(
  list: T & ListSpec,
  options?: StandardSchemaOptions,
): StandardSchema<ValueOf<T>, Stated<Input>>;
export function toStandardSchema<T extends object, Input = Unstated>(
  dto: Mappable<T>,
  options?: StandardSchemaOptions,
): StandardSchema<T, Stated<Input>>;
// The signatures are those of `MapCall`, for its reasons.
export function toStandardSchema<T extends object, Input = Unstated>(
  dto: Mappable<T> | (T & ListSpec),
  options?: StandardSchemaOptions,
): StandardSchema<T, Stated<Input>>;
export function toStandardSchema<T extends object, Input = Unstated>(
  dto: Mappable<T>,
  options?: StandardSchemaOptions,
): StandardSchema<T, Stated<Input>>;
export function toStandardSchema<T extends object>(
  dto: Mappable<T> | ListSpec,
  options: StandardSchemaOptions = {},
): StandardSchema<T> {
  checkOptionNames('toStandardSchema()', options, [...CALL_OPTIONS, 'mapper', 'getContext']);
  checkTypes('toStandardSchema()', options, { getContext: 'function' });
  const { mapper, getContext, ...call } = options;
  if (getContext && call.context !== undefined)
    mistake('toStandardSchema()', 'has both context and getContext. Keep one.');
  const core = coreOf(mapper);
  const usual = { ...core.settingsFor(call), prefersSync: true };

  function check(value: unknown, settings: CallSettings): StandardResult<T> | Promise<StandardResult<T>> {
    const program = core.programFor(dto);
    const { strict } = program.saysStrict ? settingsAtTop(program.root.plans, settings) : settings;
    const sent = asSent(value, program.root, { depth: settings.limits.depth, strict });
    const result = execute(program, asData(sent), settings);
    return result instanceof Promise ? result.then(toStandard<T>) : toStandard(result);
  }

  return {
    '~standard': {
      version: 1,
      vendor: 'param-mapper',
      validate(value) {
        if (!getContext) return check(value, usual);
        const checkWith = (context: unknown): ReturnType<typeof check> =>
          check(value, { ...usual, context: context ?? usual.context });
        const context = getContext();
        return isThenable(context) ? Promise.resolve(context).then(checkWith) : checkWith(context);
      },
      jsonSchema: {
        input: ({ target }) =>
          describe(
            dto,
            { target: target as Dialect, mapper, partial: call.partial, unknown: call.unknown, strict: call.strict },
            STANDARD_HOMES,
          ),
        output: () =>
          mistake('The output', 'is a class instance, which JSON Schema cannot describe. Ask for the input.'),
      },
    },
  };
}
