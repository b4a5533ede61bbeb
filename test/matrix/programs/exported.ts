// With `declaration`, as in a new NestJS app, each of these needs a type that can be named from outside.
import {
  checkRequest,
  Constraint,
  createMapper,
  defineHandler,
  Dto,
  enumOf,
  Filter,
  intersectionOf,
  lazy,
  mapOf,
  recordOf,
  mapRequest,
  or,
  Param,
  partialOf,
  range,
  RequiredWith,
  unionOf,
} from 'param-mapper';
import { integer, split } from 'param-mapper/filters';
import { formFields } from 'param-mapper/forms';
import { de, messagesFor } from 'param-mapper/messages';
import { toJsonSchema, toOpenApi, toStandardSchema } from 'param-mapper/schema';

export class Line {
  @Param() sku!: string;
}
export class Change extends partialOf(Line) {}

export const size = enumOf('s', 'm');
export const either = unionOf('kind', { line: Line });
export const handler = defineHandler({ input: 'integer', load: (id) => ({ id }) });
export const later = lazy(async () => handler);
export const rules = { small: range(1, 9), link: or('url', 'email'), filters: [integer, split(',')] };
export const decorators = [Param({ type: 'integer' }), Filter('trim'), Constraint('email'), RequiredWith('a'), Dto()];
export const Optional = () => Param({ optional: true });
export const mapper = createMapper();
export const { mapRequestSync, mapParam } = mapper;
export const calls = { checkRequest, mapRequest };
export const result = checkRequest(Line, '');
export const described = { fields: formFields(Line), json: toJsonSchema(Line), standard: toStandardSchema(Line) };
export const shapes = [recordOf('json'), mapOf('integer', [Line]), intersectionOf(Line, Change)];
export const list = { result: checkRequest([Line], []), schema: toStandardSchema([Line]) };
export const status = result.then((it) => it.status);
export const wording = { chosen: messagesFor('de'), own: { ...de, 'label:sku': 'Artikel' } };
export const { parameters, requestBody, components } = toOpenApi([String], { method: 'post', path: '/' });
