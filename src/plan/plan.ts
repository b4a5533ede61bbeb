import type { ConstraintDefinition, StandardSchema } from '../constraints/constraint.js';
import type { Rule } from '../constraints/rule.js';
import type { Validation, Validator } from '../decorators/foreign/class-validator.js';
import type { Transform } from '../decorators/foreign/class-transformer.js';
import type { Fault } from '../errors/fault.js';
import type { MarkedFilter } from '../filters/filter.js';
import type { HandlerDefinition } from '../handlers/handler.js';
import type { ParamName } from '../sources/names.js';
import type { Origin } from '../sources/request.js';
import type { Class } from '../types/classes.js';
import type { Site, ValueType } from '../types/value-type.js';

export type { ValidationArguments } from '../decorators/foreign/class-validator.js';

/** A user's handler or constraint. Where it came as a class, a container may supply another instance for each request. */
export interface Provided<T> {
  readonly instance: T;
  readonly type?: Class | undefined;
}

/** Gives one request's instance of a handler or constraint class, or a promise of it. */
export type Supply = (type: Class) => unknown;

export interface PlannedHandler extends Provided<HandlerDefinition<unknown, unknown, unknown>> {
  readonly input: ValueType;
  readonly needs: readonly string[];
}

export interface PlannedLazyHandler {
  loaded?: PlannedHandler;
  load(supply: Supply | undefined): Promise<PlannedHandler>;
}

export type AnyHandler = PlannedHandler | PlannedLazyHandler;

export type Check = { readonly fault: Fault; readonly needs: readonly string[]; readonly wholeList: boolean } & (
  | { readonly kind: 'rule'; readonly rule: Rule<unknown> }
  | { readonly kind: 'custom'; readonly provided: Provided<Pick<ConstraintDefinition<unknown, unknown>, 'test'>> }
  | { readonly kind: 'schema'; readonly schema: StandardSchema; readonly isReworded?: boolean }
  | { readonly kind: 'and' | 'or' | 'not' | 'all'; readonly operands: readonly Check[] }
);

/** The filters for some text, and how to read a number in it. */
export interface Filtering {
  readonly filters: readonly MarkedFilter[];
  readonly site: Site;
}

interface Checked {
  /** The checks that can run as soon as the value is there. */
  readonly checks: readonly Check[];
}

/** One param, converted by `type` or loaded by `handler`. */
export type ScalarShape = Checked & {
  readonly kind: 'scalar';
  readonly filtering: Filtering | undefined;
  readonly site: Site;
} & (
    | { readonly type: ValueType; readonly handler?: undefined }
    | { readonly type?: undefined; readonly handler: AnyHandler }
  );

export interface ObjectShape extends Checked {
  readonly kind: 'object';
  readonly plan: Plan;
}

export interface UnionShape extends Checked {
  readonly kind: 'union';
  readonly tag: ParamName;
  readonly plans: ReadonlyMap<string, Plan>;
  readonly fault: Fault;
}

export interface ListShape {
  readonly kind: 'list';
  readonly item: Shape;
  /** The list holds its items' filters, since a filter may cut one item into several. */
  readonly filtering: Filtering | undefined;
  /** Only the property's `Array` type asked for a list, so the handler may give the list itself. */
  readonly isImplied?: boolean;
}

export type Shape = ScalarShape | ObjectShape | UnionShape | ListShape;

/** What a call maps to. */
export type Root = ObjectShape | UnionShape;

export interface Field {
  /** Its name without the prefix or, for a date, its part. */
  readonly key: string;
  readonly param: ParamName;
  readonly shape: ScalarShape;
}

export type FieldSet = Checked & { readonly fields: readonly Field[]; readonly prefix: string } & (
    | { readonly kind: 'date' }
    | { readonly kind: 'object'; readonly plan: Plan }
    | { readonly kind: 'handler'; readonly handler: AnyHandler }
  );

/** class-validator's decorators on one property. */
export interface Validations {
  /** From `@ValidateIf`. */
  readonly conditions: readonly ((instance: object, value: unknown) => unknown)[];
  /** Absent while the conditions hold, it is missing, whatever the rules say. */
  readonly isNeeded: boolean;
  readonly rules: readonly { readonly validation: Validation; readonly validator: Validator }[];
}

export interface Property {
  readonly holder: Class;
  readonly key: string;
  readonly index: number;
  /** `Class.key`, for definition errors. */
  readonly subject: string;
  /** The param that its issues go under: its own, or else its first field's. */
  readonly name: string;
  readonly label: string | undefined;
  /** Its own param; a property that has only `@Fields` has no `shape` to go with it. */
  readonly param: ParamName;
  readonly shape: Shape | undefined;
  readonly fieldSet: FieldSet | undefined;
  readonly from: Origin | undefined;
  readonly transform: { readonly filtering: Filtering | undefined; readonly steps: readonly Transform[] } | undefined;
  /** From the first check that needs siblings or the whole list, on. */
  readonly laterChecks: readonly Check[];
  readonly validations: Validations | undefined;
  readonly args: unknown;
  readonly locale: string | undefined;
  readonly initial: unknown;
  /** It may be absent or cleared; a default alone does not make it so. */
  readonly isOptional: boolean;
  readonly isRequired: boolean;
  readonly isNullable: boolean;
  readonly isCheckbox: boolean;
  readonly isPartial: boolean;
  readonly isSecret: boolean;
  readonly keepsBlank: boolean;
}

/** A property's value or its later checks, placed after the siblings that they need. */
export interface Step {
  readonly part: 'value' | 'checks';
  readonly property: Property;
  readonly needs: readonly Property[];
}

/** A rule between siblings about which of them must be sent. */
export type Presence =
  | {
      readonly kind: 'when';
      readonly property: Property;
      readonly sibling: Property;
      readonly test?: ((value: unknown) => boolean) | undefined;
      readonly value?: unknown;
    }
  | { readonly kind: 'together'; readonly properties: readonly Property[] }
  | { readonly kind: 'some'; readonly properties: readonly Property[]; readonly count: number; readonly fault: Fault };

/** All that the engines need to know about a class. */
export interface Plan {
  readonly type: new () => object;
  readonly properties: readonly Property[];
  readonly steps: readonly Step[];
  readonly presence: readonly Presence[];
  /** Properties that one handler or constraint reads together, so that a partial request must send all or none. */
  readonly linked: readonly (readonly Property[])[];
  /** On the whole instance. */
  readonly checks: readonly Check[];
  readonly unknown: 'drop' | 'reject' | undefined;
  /** The first key of each param that it reads, in order. */
  readonly names: readonly string[];
  /** Some param has names below it, which an object might hold flat. */
  readonly hasNesting: boolean;
  /** Some property's outcome can still change once all are in: by a rule about presence, or by class-validator. */
  readonly hasLateRules: boolean;
}

export const leafOf = (shape: Shape): Exclude<Shape, ListShape> => (shape.kind === 'list' ? leafOf(shape.item) : shape);

/** Every param that a property reads. */
export const paramsOf = ({ shape, param, fieldSet }: Property): ParamName[] => [
  ...(shape ? [param] : []),
  ...(fieldSet?.fields.map((field) => field.param) ?? []),
];

/** Headers and cookies are not what the sender typed into a form, and are often credentials. */
export const isAmbient = ({ from }: Pick<Property, 'from'>): boolean => from === 'header' || from === 'cookie';
