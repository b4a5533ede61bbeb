import type { ConstraintDefinition, StandardSchema } from '../constraints/constraint.js';
import type { InstanceRules } from '../constraints/instance-rule.js';
import type { Rule } from '../constraints/rule.js';
import type { Fault } from '../errors/fault.js';
import type { MarkedFilter, Transform } from '../filters/filter.js';
import type { HandlerDefinition } from '../handlers/handler.js';
import type { FieldSet, Shape } from '../shapes/kinds.js';
import type { ParamName } from '../sources/names.js';
import type { Origin } from '../sources/request.js';
import type { Class } from '../types/classes.js';
import type { Usage, ValueType } from '../types/value-type.js';

/** A user's handler or constraint. Where it came as a class, a container may supply another instance for each request. */
export interface Provided<T> {
  readonly instance: T;
  readonly type?: Class | undefined;
}

/** Gives one request's instance of a handler or constraint class, or a promise of it. */
export type Supply = (type: Class) => unknown;

export interface PlannedHandler extends Provided<HandlerDefinition<unknown, unknown, unknown>> {
  /** None if it takes any JSON value. */
  readonly input: ValueType | undefined;
  readonly needs: readonly string[];
}

export interface PlannedLazyHandler {
  loaded?: PlannedHandler;
  load(supply: Supply | undefined): Promise<PlannedHandler>;
}

export type AnyHandler = PlannedHandler | PlannedLazyHandler;

/** The handler, unless it is lazy: nothing may be planned on what that says. */
export function unlessLazy(handler: AnyHandler | undefined): PlannedHandler | undefined {
  return handler && 'instance' in handler ? handler : undefined;
}

export type Check = { readonly fault: Fault; readonly needs: readonly string[]; readonly wholeList: boolean } & (
  | { readonly kind: 'rule'; readonly rule: Rule<unknown> }
  | { readonly kind: 'changing'; now(timeZone: string | undefined): Check }
  | {
      readonly kind: 'custom';
      readonly provided: Provided<Pick<ConstraintDefinition<unknown, unknown>, 'test'>>;
      /** For an instance that was made for one request, and may have a message of its own. */
      faultOf(instance: object): Fault;
    }
  | { readonly kind: 'schema'; readonly schema: StandardSchema; readonly isReworded?: boolean }
  | { readonly kind: 'and' | 'or' | 'not' | 'all'; readonly operands: readonly Check[] }
);

/** The filters for some text, and how to read a number in it. */
export interface Filtering {
  readonly filters: readonly MarkedFilter[];
  readonly usage: Usage;
  /** The position of the first filter that picks a number out of the text, if there is one. */
  readonly firstNumeric: number | undefined;
}

/** A property's transform, with the filters that go before it. */
export interface Transforming {
  readonly filtering: Filtering | undefined;
  readonly apply: Transform;
  /** A rule about text will ask for what it gave, which is converted to something else. */
  readonly isJudgedAsText: boolean;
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
  /** No param sets it. Its value is `given` by another validator, or `computed` by a getter; rules may read or judge it. */
  readonly external: 'given' | 'computed' | undefined;
  readonly transform: Transforming | undefined;
  /** From the first check that needs siblings or the whole list, on. */
  readonly laterChecks: readonly Check[];
  readonly instanceRules: InstanceRules | undefined;
  readonly args: unknown;
  readonly locale: string | undefined;
  readonly initial: unknown;
  /** It may be absent or cleared; a default alone does not make it so. */
  readonly isOptional: boolean;
  readonly isRequired: boolean;
  readonly isNullable: boolean;
  /** The text `null` clears it, as that can be no value of its type. */
  readonly readsNull: boolean;
  readonly isCheckbox: boolean;
  readonly isPartial: boolean;
  /** What lies within it is partial too. */
  readonly passesPartial: boolean;
  /** Its list becomes a `Set`. */
  readonly isSet: boolean;
  readonly isSecret: boolean;
  readonly keepsBlank: boolean;
  /** Its text is parsed if it begins as a JSON object or array does, whatever its shape. */
  readonly parsesJson: boolean;
}

/** A property's value, its later checks, or the instance rules that a handler has to wait for, placed after the siblings that they need. */
export interface Step {
  readonly part: 'value' | 'checks' | 'rules';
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
  /** Another validator has the class's other properties, and every undeclared param. */
  readonly isShared: boolean;
  /** The first key of each param that it reads, in order. */
  readonly names: readonly string[];
  /** Some param has names below it, which an object might hold flat. */
  readonly hasNesting: boolean;
  /** Some property's outcome can still change once all are in: by a rule about presence, or one that sees the instance. */
  readonly hasLateRules: boolean;
}

/** The shape of a property's own param, and that of its fields, as far as it has them. */
export const shapesOf = ({ shape, fieldSet }: Property): (Shape | FieldSet)[] =>
  [shape, fieldSet].filter((it) => it !== undefined);

/** Every param that a property reads. */
export function paramsOf({ shape, param, fieldSet }: Property): ParamName[] {
  const ofFields = fieldSet?.fields.map((field) => field.param) ?? [];
  return shape ? [param, ...ofFields] : ofFields;
}

/** Headers and cookies are not what the sender typed into a form, and are often credentials. */
export const isAmbient = ({ from }: Pick<Property, 'from'>): boolean => from === 'header' || from === 'cookie';

/** Whether any property of these classes passes the test, or any of a class within them. */
export function someProperty(plans: readonly Plan[], test: (property: Property) => boolean): boolean {
  const reached = new Set(plans);
  for (const { properties } of reached) {
    if (properties.some(test)) return true;
    for (const plan of properties.flatMap(shapesOf).flatMap((shape) => shape.plans)) reached.add(plan);
  }
  return false;
}
