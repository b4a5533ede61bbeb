import type { HandlerSpec } from '../handlers/handler.js';

import type { TypeSpec } from '../types/type-spec.js';

/** The options of `@Param`. */
export interface ParamOptions {
  /** What to convert to. */
  readonly type?: TypeSpec;
  /** What loads the value; `[handler]` loads each item of a list. */
  readonly handler?: HandlerSpec | readonly [HandlerSpec];
  /** Passed to the handler as `ctx.args`. */
  readonly args?: unknown;
  /** May be absent. */
  readonly optional?: boolean;
  /** A sent blank gives `null`. */
  readonly nullable?: boolean;
  /** The items of its list, or the values of its record, may be `null`. */
  readonly nullableItems?: boolean;
  /** Blank text stays text, and keeps its position in a list. */
  readonly keepBlank?: boolean;
  /** An object counts as blank when all its params are: a spare row is dropped, and an untouched group is absent. */
  readonly skipBlank?: boolean;
  /** Text that begins as a JSON object or array does is parsed, whatever the type, and also under `strict`. */
  readonly json?: boolean;
  /** The one part of the request to read. */
  readonly from?: 'route' | 'query' | 'body' | 'header' | 'cookie';
  /** Older names that are still read. Documents mark them as deprecated. */
  readonly aliases?: readonly string[];
  /** The locale that this value is typed in. */
  readonly locale?: string;
  /** What messages and forms call it. */
  readonly label?: string;
  /** What JSON Schema and OpenAPI say of it. */
  readonly description?: string;
  /** A value for JSON Schema and OpenAPI to show, as a request would send it. */
  readonly example?: unknown;
  /** Never shown back to the sender, and left alone by the class's filters. */
  readonly secret?: boolean;
  /** Its value is the stored record that the request changes. */
  readonly current?: boolean;
}

/** The options of `@Fields`. */
export interface FieldsOptions extends ParamOptions {
  /** Stands before each name in the request. */
  readonly prefix?: string;
}

/** The options of `@Dto`. */
export interface DtoOptions {
  /** What to do with a param that is not declared, here and in nested classes. */
  readonly unknown?: 'drop' | 'reject';
  /** In NestJS, leaves the properties that have none of our decorators to the app's `ValidationPipe`, here and in nested classes. */
  readonly gradual?: boolean;
  /** How a property's name is spelt in the request. */
  readonly naming?: 'snake_case' | 'kebab-case';
  /** How strictly this class and those within it are read, unless the call says so. */
  readonly strict?: boolean | 'json';
  /** The part of the request to read each property from that is not pinned itself. */
  readonly from?: ParamOptions['from'];
}

/** Narrows a class's `@Filter` or `@Constraint` to some of its params. */
export interface Only {
  /** Must match the param's name. If it matches no param of the class, it is tried on the properties' names. */
  readonly only: RegExp;
}

// prettier-ignore
export const PARAM_OPTIONS = [
  'type', 'handler', 'args', 'optional', 'nullable', 'keepBlank', 'skipBlank', 'json',
  'from', 'locale', 'label', 'secret', 'current', 'nullableItems', 'aliases', 'description', 'example',
];

export const NAMINGS = ['snake_case', 'kebab-case'] as const;
