import { isExactJson, isLeftToRules, isPartial, modeWithin, PARTIAL } from '../../plan/mode.js';
import type { FieldSet, Property, Shape } from '../../plan/plan.js';
import { checksOnEach, checksOnWhole } from '../../plan/properties.js';
import { unlessLazy } from '../../plan/rules.js';
import type { ClassFields } from '../../shapes/fields.js';
import type { JsonShape } from '../../shapes/json.js';
import { type Instance, visit } from '../../shapes/kinds.js';
import type { ListShape } from '../../shapes/list.js';
import type { RecordShape } from '../../shapes/record.js';
import type { ScalarShape } from '../../shapes/scalar.js';
import { valueIn } from '../../types/classes.js';
import { WHOLE_NUMBER } from '../../types/numbers.js';
import { type Rewriting, rewritingBefore, rewritingOf } from '../rewriting.js';
import { allOf, anyOf, type Dialect, implies, isEmpty, type JsonSchema, orNull, required } from './keywords.js';
import { exampleOf, notesOf } from './notes.js';
import { presenceSchema, whenShown } from './presence.js';
import { stateChecks } from './rules.js';
import { handlerSchema, scalarSchema } from './scalars.js';

/** A bit of the mode, beside the engine's own: the object has a current record, so what is sent in part is completed. */
export const WITH_RECORD = 256;

type Param = readonly [name: string, schema: JsonSchema];

/** One property's params, and what it asks of the object that holds them. */
export interface Described {
  readonly params: readonly Param[];
  readonly required: readonly string[];
  readonly demand: JsonSchema;
}

/** What describing a property takes from the document around it. */
export interface Surroundings {
  readonly target: Dialect;
  notesOn(property: Property): JsonSchema | undefined;
  /** The `format` and the `pattern` that the host's decorators give to each of its values. */
  formatOf(property: Property): JsonSchema | undefined;
  nested(shape: Instance, mode: number): JsonSchema;
  /** Makes another library's schema fit to stand within ours. */
  embed(schema: JsonSchema): JsonSchema;
}

/** What a value takes from the property and the lists around it. */
interface ValueSetting {
  readonly property: Property;
  readonly mode: number;
  readonly rewriting: Rewriting;
  readonly needsText: boolean;
}

const NOT_NULL: JsonSchema = { not: { enum: [null] } };

const mayBeNull = (property: Property, mode: number): boolean =>
  property.presence.isNullable ||
  (isLeftToRules(property, mode) && isExactJson(mode) && !!property.presence.byRules?.(null));

/** An unticked box is judged as `false`. */
const mustBeTicked = ({ presence, shape }: Property): boolean =>
  presence.isCheckbox && !!shape?.checks.some((check) => check.kind === 'rule' && !check.rule.judge(false, undefined));

function mustBeSent(property: Property, mode: number): boolean {
  const { isRequired, byRules, initial } = property.presence;
  if (isPartial(property, mode)) return false;
  if (isLeftToRules(property, mode)) return !byRules?.(initial);
  return isRequired || (isExactJson(mode) && mustBeTicked(property));
}

function describeScalar(shape: ScalarShape, outer: ValueSetting, { target, formatOf }: Surroundings): JsonSchema {
  const { property, needsText, mode } = outer;
  const setting = {
    rewriting: rewritingOf(shape.filtering, outer.rewriting),
    target,
    needsText,
    isExact: isExactJson(mode),
  };
  const own = shape.valueType
    ? scalarSchema(shape.valueType, checksOnEach(shape, property), setting)
    : handlerSchema(shape.handler, setting);
  const { format, ...pattern } = formatOf(property) ?? {};
  return allOf([{ ...own, ...(format !== undefined && { format }) }, pattern]);
}

function describeItems({ item }: ListShape | RecordShape, setting: ValueSetting, around: Surroundings): JsonSchema {
  const schema = describeShape(item, { ...setting, needsText: false }, around);
  const takesNull = setting.property.presence.hasNullItems && !item.levels;
  return takesNull && !isEmpty(schema) ? orNull(schema, around.target) : schema;
}

function describeList(shape: ListShape, outer: ValueSetting, around: Surroundings): JsonSchema {
  const items = describeItems(shape, { ...outer, mode: outer.mode & ~(PARTIAL | WITH_RECORD) }, around);
  const list = { type: 'array', items };
  // Checks on a whole list are on the outermost one.
  if (shape.levels !== outer.property.shape?.levels) return list;
  const rewriting = rewritingOf(shape.filtering, outer.rewriting);
  const subject = { type: 'array', isLiteral: !shape.item.hasParamsBelow, rewriting, target: around.target } as const;
  return allOf([list, stateChecks(checksOnWhole(outer.property), subject)]);
}

/** JSON's keys are text, whatever they are converted to. */
function describeKey({ valueType, handler }: ScalarShape, target: Dialect, isExact: boolean): JsonSchema {
  const type = valueType ?? unlessLazy(handler)?.input;
  if (!type) return {};
  if (type.values) return { enum: type.values.map(String) };
  const schema = scalarSchema(type, [], { rewriting: 'none', target, needsText: false, isExact });
  if (type.schema.keywords.type === 'integer') return { pattern: isExact ? WHOLE_NUMBER.source : String.raw`^-?\d+$` };
  return schema.type === 'string' ? schema : {};
}

function describeRecord(shape: RecordShape, outer: ValueSetting, around: Surroundings): JsonSchema {
  const { target } = around;
  const isUpdate = outer.mode & PARTIAL && outer.mode & WITH_RECORD;
  const mode = isUpdate ? outer.mode : outer.mode & ~(PARTIAL | WITH_RECORD);
  const values = describeItems(shape, { ...outer, mode }, around);
  // In an update, `null` removes a key.
  const record: JsonSchema = {
    type: 'object',
    additionalProperties: isUpdate && !isEmpty(values) ? orNull(values, target) : values,
  };
  const keys = shape.key ? describeKey(shape.key, target, isExactJson(mode)) : {};
  if (!isEmpty(keys) && target !== 'openapi-3.0') record.propertyNames = keys;
  if (isUpdate || shape.levels !== outer.property.shape?.levels) return record;
  const subject = { type: 'object', isLiteral: false, rewriting: outer.rewriting, target } as const;
  return allOf([record, stateChecks(checksOnWhole(outer.property), subject)]);
}

function describeFreeForm({ maker: { schema } }: JsonShape, { target, embed }: Surroundings): JsonSchema {
  try {
    return embed(schema?.['~standard'].jsonSchema?.input({ target }) ?? {});
  } catch {
    // A library throws for what it cannot state, and for a dialect that it does not know.
    return {};
  }
}

const describeShape = (shape: Shape, setting: ValueSetting, around: Surroundings): JsonSchema =>
  visit(shape, {
    scalar: (scalar) => describeScalar(scalar, setting, around),
    list: (list) => describeList(list, setting, around),
    record: (record) => describeRecord(record, setting, around),
    json: (json) => describeFreeForm(json, around),
    object: (object) => around.nested(object, setting.mode),
    union: (union) => around.nested(union, setting.mode),
    wrapper: ({ item }) => describeShape(item, setting, around),
  });

/** The property's own param, and then its aliases. */
function describeParam(shape: Shape, property: Property, mode: number, around: Surroundings): Param[] {
  const { name, intake, presence, fieldSet } = property;
  const { target } = around;
  const isNullable = mayBeNull(property, mode);
  const needsText = presence.isRequired && !fieldSet && !intake.keepsBlank && !isNullable;
  let schema = describeShape(shape, { property, mode, rewriting: rewritingBefore(property), needsText }, around);
  const takesAnything =
    isEmpty(schema) || (shape.leaf.kind === 'json' && !shape.levels && typeof schema.type !== 'string');
  if (isNullable && !isEmpty(schema)) schema = orNull(schema, target);
  else if (!isNullable && takesAnything && isExactJson(mode)) schema = allOf([schema, structuredClone(NOT_NULL)]);
  const notes = notesOf(property, mode, target, around.notesOn(property));
  // A client that filled in this default too would contradict what it has sent under the newer name.
  const { default: _default, ...older } = notes;
  const aliases = intake.aliases.map(({ text }): Param => [
    text,
    structuredClone(allOf([schema, { ...older, deprecated: true }])),
  ]);
  return [[name, allOf([schema, notes])], ...aliases];
}

function describeClassFields(set: ClassFields, mode: number, around: Surroundings): Described {
  const { plan, prefix, fields } = set;
  const inner = plan.properties
    .filter((it) => set.fills(it))
    .map((it) => describeProperty(it, modeWithin(plan, mode), around));
  const params = inner.flatMap((it) => it.params).filter(([name]) => fields.some(({ key }) => key === name));
  const presence = mode & PARTIAL ? [] : plan.presence;
  return {
    demand: allOf(presence.map((rule) => presenceSchema(rule, prefix))),
    params: params.map(([name, schema]) => [prefix + name, schema]),
    required: inner.flatMap((it) => it.required).map((name) => prefix + name),
  };
}

const describeFields = (fieldSet: FieldSet, mode: number, around: Surroundings): Described =>
  visit<FieldSet, Described>(fieldSet, {
    classFields: (set) => describeClassFields(set, mode, around),
    dateFields: ({ fields }) => ({
      params: fields.map(({ param, type }) => [param.text, { ...type.schema.keywords }]),
      required: fields.map(({ param }) => param.text),
      demand: {},
    }),
    handlerFields: ({ fields, handler }) => ({
      params: fields.map(({ param, shape }) => {
        const setting = {
          rewriting: rewritingOf(shape.filtering),
          target: around.target,
          needsText: false,
          isExact: isExactJson(mode),
        };
        return [param.text, handlerSchema(handler, setting)];
      }),
      required: [],
      demand: {},
    }),
  });

function asFieldOf(property: Property, [name, schema]: Param, mode: number, { target }: Surroundings): Param {
  const { description, example } = property.display;
  const isNullable = property.presence.isNullable && isExactJson(mode);
  // With no param of its own, its example is an object of its fields.
  const own = property.shape ? undefined : valueIn(Object(example), name);
  const notes = {
    ...(description && !schema.description && { description }),
    ...(own !== undefined && exampleOf(own, property, target)),
  };
  return [name, allOf([isNullable ? orNull(schema, target) : schema, notes])];
}

function describeOpen(property: Property, outerMode: number, around: Surroundings): Described {
  const { shape, fieldSet, name } = property;
  const { partial } = property.presence;
  const mode = partial === 'deep' || (partial && outerMode & WITH_RECORD) ? outerMode | PARTIAL : outerMode;
  const isRequired = mustBeSent(property, mode);
  const own = shape ? describeParam(shape, property, mode, around) : [];
  const names = own.map(([name]) => required([name]));
  if (!fieldSet && isRequired && own.length > 1) return { params: own, required: [], demand: anyOf(names) };
  if (!fieldSet) return { params: own, required: isRequired ? [name] : [], demand: {} };

  const fields = describeFields(fieldSet, shape ? mode & ~PARTIAL : mode, around);
  const params = [...own, ...fields.params.map((it) => asFieldOf(property, it, mode, around))];
  if (!shape && isRequired && fields.required.length) return { ...fields, params };
  const some = anyOf(fields.params.map(([text]) => required([text])));
  const whole = allOf([fields.required.length ? required(fields.required) : some, fields.demand]);
  const eitherWay = anyOf([...names, whole]);
  return { params, required: [], demand: isRequired ? eitherWay : implies(some, eitherWay) };
}

/** A property with a gate is required only while that is open. */
export function describeProperty(property: Property, mode: number, around: Surroundings): Described {
  const described = describeOpen(property, mode, around);
  if (!property.gates) return described;
  const demand = allOf([required(described.required), described.demand]);
  return { params: described.params, required: [], demand: whenShown(property, demand, mode) };
}
