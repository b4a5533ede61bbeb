import { isPartial } from '../../plan/mode.js';
import type { Property } from '../../plan/plan.js';
import { asJsonData } from '../json-data.js';
import { plainTypeOf } from '../rewriting.js';
import type { JsonSchema, Dialect } from './keywords.js';

/** A default as the request would spell it, where that is plain. */
function defaultOf(property: Property): JsonSchema {
  const { holder, key } = property;
  const { initial } = property.presence;
  const type = plainTypeOf(property);
  const isPlain = [initial].flat().every((value) => ['string', 'number', 'boolean'].includes(typeof value));
  if (!type || type.schema.isEncoded || !isPlain) return {};
  const isFixed = String(initial) === String(Reflect.get(Reflect.construct(holder, []), key));
  return isFixed ? { default: structuredClone(initial) } : {};
}

export function exampleOf(example: unknown, { subject }: Property, target: Dialect): JsonSchema {
  const data = asJsonData(example, subject);
  return target === 'openapi-3.0' ? { example: data } : { examples: [data] };
}

/** What a schema says of a property for its readers, over what the host's own decorators say. */
export function notesOf(property: Property, mode: number, target: Dialect, hosts: JsonSchema = {}): JsonSchema {
  const { label, isSecret, description, example } = property.display;
  const { example: _theirs, ...others } = hosts;
  return {
    ...(example === undefined ? hosts : { ...others, ...exampleOf(example, property, target) }),
    ...(description && { description }),
    ...(label && { title: label }),
    ...(!isPartial(property, mode) && !isSecret && defaultOf(property)),
    ...(isSecret && { writeOnly: true }),
  };
}
