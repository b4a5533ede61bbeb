import type { FieldSet, Plan, Property, Shape } from '../../../plan/plan.js';
import { visit } from '../../../shapes/kinds.js';
import type { ValueKind, ValueType } from '../../../types/value-type.js';
import { type Dialect, type JsonSchema, orNull, required } from '../../schema/keywords.js';
import { isHidden, notesOn } from './swagger-records.js';

/** What `JSON.stringify` makes of each kind of value, where that is not what was sent. */
const AS_JSON: Partial<Record<ValueKind, JsonSchema>> = {
  date: { type: 'string', format: 'date-time' },
  decimal: { type: 'string' },
  file: {},
};

function describeValue({ kind, schema }: ValueType): JsonSchema {
  return structuredClone(AS_JSON[kind] ?? (schema.isEncoded ? { type: 'number' } : schema.keywords));
}

/** Describes instances as a response holds them: by their properties' names, with their defaults filled in. */
export function describeOutput(plan: Plan, target: Dialect, modelOf: (plan: Plan) => JsonSchema): JsonSchema {
  const ofScalar = ({ valueType }: { valueType: ValueType | undefined }): JsonSchema =>
    valueType ? describeValue(valueType) : {};
  const ofItem = (item: Shape, property: Property): JsonSchema =>
    property.presence.hasNullItems && !item.levels ? orNull(ofShape(item, property), target) : ofShape(item, property);
  const ofShape = (shape: Shape | FieldSet, property: Property): JsonSchema =>
    visit(shape, {
      scalar: ofScalar,
      dateFields: ofScalar,
      handlerFields: ofScalar,
      json: () => ({}),
      list: ({ item }) => ({ type: 'array', items: ofItem(item, property) }),
      record: ({ item }) => ({ type: 'object', additionalProperties: ofItem(item, property) }),
      object: (object) => modelOf(object.plan),
      classFields: (fields) => modelOf(fields.plan),
      wrapper: ({ item }) => ofShape(item, property),
      union: ({ plans }) => ({ anyOf: plans.map(modelOf) }),
    });
  function ofProperty(property: Property): [string, JsonSchema][] {
    const shape = property.shape ?? property.fieldSet;
    if (!shape) return [];
    const schema = property.presence.isNullable ? orNull(ofShape(shape, property), target) : ofShape(shape, property);
    const { description } = property.display;
    return [
      [
        property.key,
        '$ref' in schema ? schema : { ...schema, ...notesOn(property), ...(description && { description }) },
      ],
    ];
  }
  const shown = plan.properties.filter(
    (property) => !property.external && !property.display.isSecret && !isHidden(property),
  );
  const always = shown.filter(
    ({ presence: { isOptional, partial, initial } }) => !partial && (!isOptional || initial !== undefined),
  );
  return {
    type: 'object',
    properties: Object.fromEntries(shown.flatMap(ofProperty)),
    ...required(always.map(({ key }) => key)),
  };
}
