// Apps rely on this import for their own metadata too, so a bundler must keep it whatever else it drops.
import 'reflect-metadata/lite';
import './foreign/plug-in.js';

export { checkRequest, checkRequestSync, createMapper, mapParam, mapRequest, mapRequestSync } from './mapper/mapper.js';
export type { ContextMapper, ListSpec, Mappable, Mapper } from './mapper/calls.js';
export type { MapOptions, MapperOptions } from './mapper/options.js';

export { intersectionOf, omitOf, partialOf, pickOf } from './decorators/derived.js';
export type { FieldsOptions, ParamOptions } from './decorators/options.js';
export { Dto, Fields, Param } from './decorators/params.js';
export {
  AllowIf,
  Constraint,
  Filter,
  OnlyIf,
  RequiredIf,
  RequiredWith,
  RequireSome,
  RequireTogether,
} from './decorators/rules.js';

export { registerHandlers } from './handlers/global-handlers.js';
export { defineHandler, lazy, mapOf } from './handlers/handler.js';
export type {
  HandlerContext,
  HandlerDefinition,
  KeyedHandler,
  KnownHandlers,
  LazyHandler,
} from './handlers/handler.js';

export { enumOf, type EnumType } from './types/enums.js';
export type { InputOf } from './types/input-of.js';
export type { JsonValue } from './types/json.js';
export { type MapType, recordOf, type RecordType } from './types/records.js';
export type { TypeSpec, ValueOf } from './types/type-spec.js';
export { unionOf, type UnionType } from './types/unions.js';

export type { KnownFilters } from './filters/named.js';

export { ccNumber } from './constraints/cards.js';
export { all, and, type Logic, not, or } from './constraints/constraint.js';
export type {
  BatchConstraint,
  ConstraintContext,
  ConstraintDefinition,
  KnownConstraints,
} from './constraints/constraint.js';
export { fileSize, fileType, imageSize } from './constraints/files/rules.js';
export { count, distinct, length, maxLength, minLength } from './constraints/sizes.js';
export { after, before, ge, gt, le, lt, notAfter, notBefore, range, sameAs } from './constraints/order.js';
export { oneOf, oneOfBy, wordSet } from './constraints/sets.js';

export { Params } from './sources/params.js';
export type { Uploads } from './sources/multipart/store.js';
export type { Source } from './sources/source.js';

export { DefinitionError } from './errors/definition-error.js';
export type { Issue } from './errors/message.js';
export { RequestError } from './errors/request-error.js';
export { type Problem, toProblem } from './result/problem.js';
export type { HttpStatus, Result } from './result/result.js';
