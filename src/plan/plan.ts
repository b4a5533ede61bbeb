import type { ConstraintContext, Permission } from '../constraints/constraint.js';
import type { Fault } from '../errors/fault.js';
import type { Settled, Value } from '../errors/outcome.js';
import type { Input, ReadAs } from '../sources/input.js';
import type { Budget } from '../sources/limits.js';
import type { ParamName } from '../sources/names.js';
import type { Sent } from '../sources/source.js';
import type { Raw } from '../sources/values.js';
import type { Class } from '../types/classes.js';
import type { Strictness, ValueType } from '../types/value-type.js';
import type { Eventual, Outcome } from '../waiting/pending.js';
import type { Scheduler } from '../waiting/scheduler.js';
import type { ObjectView, Scope } from './scope.js';
import type { AnyHandler, Check, Settings } from './rules.js';
import type { Display, Intake, Presence } from './traits.js';

// A plan holds shapes, a shape maps within a run, and a run maps by plans. So these types stand together.

/** What makes a value, for code that need not know the kind of shape. */
export interface Contents {
  readonly valueType: ValueType | undefined;
  readonly handler: AnyHandler | undefined;
  /** The siblings that its handlers need. */
  readonly needs: readonly string[];
  /** The classes that it may be built as. */
  readonly plans: readonly Plan[];
  /** Those that run as soon as the value is there. */
  readonly checks: readonly Check[];
  /** Which of several classes a stored object is of, if that can be told. */
  variantOf?(stored: object): Plan | undefined;
}

/** What one param holds. */
export interface Shape extends Contents {
  readonly kind: 'scalar' | 'list' | 'record' | 'json' | 'object' | 'union' | 'wrapper';
  /** What is left of it without the lists, records and wrappers around it. */
  readonly leaf: Shape;
  /** How many lists and records lie around the leaf. */
  readonly levels: number;
  readonly isList: boolean;
  /** Names may go on below its own, as in `a[b]`. */
  readonly hasParamsBelow: boolean;
  /** How a form's names below its own are nested. */
  readonly readAs: ReadAs;
  /** A file that is labelled as JSON is wanted as a file. A lazy handler may want it so. */
  readonly keepsFiles: boolean;
  /** The way of one value: read, test for blank, filter, convert, check. */
  map(raw: Raw, frame: Frame): Outcome;
  /** Maps an item of a list or a record. */
  mapItem(raw: Raw, frame: Frame): Outcome;
  /** Whether it takes this text, which begins as a JSON object or array does, as JSON. */
  parses(text: string, isLabelled: boolean): boolean;
  /** Parses JSON that was sent for it as text. */
  decode(raw: Raw, frame: Pick<Frame, 'run' | 'depth' | 'mode'>): Raw;
  /** Whether nothing but blanks was sent for it, for `skipBlank`. */
  isUntouched(raw: Raw, frame: Frame): boolean;
  /** What a blank clears it to in a partial request, if its default is empty. */
  emptied(initial: unknown): Value | undefined;
  /** Rewrites the outcome of each leaf within an outcome of this shape. */
  eachLeaf(outcome: Settled, run: Run, rewrite: (leaf: Settled) => Outcome): Outcome;
}

export interface Field {
  /** Its name without the prefix or, for a date, its part. */
  readonly key: string;
  readonly param: ParamName;
}

/** What was sent for each field, in their order. */
export type SentFields = readonly (Raw | undefined)[];

/** What several params hold together. */
export interface FieldSet extends Contents {
  readonly kind: 'dateFields' | 'classFields' | 'handlerFields';
  readonly fields: readonly Field[];
  map(sent: SentFields, frame: Frame): Outcome;
}

/** Holds if the sibling was sent; with a `test` or a `value`, if the sibling's value fits that. */
export interface Condition {
  readonly sibling: Property;
  readonly test?: ((value: unknown) => boolean) | undefined;
  readonly value?: unknown;
}

/** What decides whether a property is read at all. */
export interface Gates {
  readonly onlyIf: readonly Condition[];
  readonly allowIf: readonly Permission[];
}

/** A check that sees any outcome, also a failure or none, and gives the next. */
export interface LastCheck {
  (outcome: Settled, frame: Frame): Outcome;
  /** It runs the app's own code, which may read any sibling. */
  readonly mayReadInstance?: boolean;
}

export interface Property {
  readonly holder: Class;
  readonly key: string;
  readonly index: number;
  /** `Class.key`, for definition errors. */
  readonly subject: string;
  /** The param that its issues go under: its own, or else its first field's. */
  readonly name: string;
  readonly display: Display;
  readonly intake: Intake;
  readonly presence: Presence;
  /** Its own param; a property that has only `@Fields` has no `shape` to go with it. */
  readonly param: ParamName;
  readonly shape: Shape | undefined;
  readonly fieldSet: FieldSet | undefined;
  /** No param sets it. Its value is `given` by another validator, or `computed` by a getter; rules may read or judge it.
   * An `outer` one, with a key such as `../currency`, stands for a property of an object that holds this one. */
  readonly external: 'given' | 'computed' | 'outer' | undefined;
  readonly gates: Gates | undefined;
  /** Its list becomes a `Set`. */
  readonly isSet: boolean;
  readonly args: unknown;
  /** From the first check that needs siblings or the whole list, on. */
  readonly laterChecks: readonly Check[];
  readonly lastCheck: LastCheck | undefined;
}

/** A property's value, its later checks or its last check, placed after the siblings that it needs. */
export interface Step {
  readonly part: 'value' | 'checks' | 'last';
  readonly property: Property;
  readonly needs: readonly Property[];
  /** A sibling's handler or check will see what it gives. */
  readonly isNeeded: boolean;
  /** The keys that the classes within its value need of this object, or of one above it. */
  readonly innerNeeds: readonly string[];
}

/** A rule between siblings about which of them must be sent. */
export type PresenceRule =
  | ({ readonly kind: 'when'; readonly property: Property } & Condition)
  | { readonly kind: 'together'; readonly properties: readonly Property[] }
  | {
      readonly kind: 'some';
      readonly properties: readonly Property[];
      readonly count: number;
      readonly max: number;
      readonly fault: Fault;
    };

/** In a partial request, sending the `trigger` makes the `needed` property required, unless the current record has it. */
export interface Link {
  readonly trigger: Property;
  readonly needed: Property;
}

/** All that the engines need to know about a class. */
export interface Plan {
  readonly type: new () => object;
  readonly properties: readonly Property[];
  readonly steps: readonly Step[];
  readonly presence: readonly PresenceRule[];
  readonly links: readonly Link[];
  /** The property whose value is the current record. */
  readonly current: Property | undefined;
  /** It has gates or a current record, or it or a class within it reads an outer object. Only the interpreter maps it. */
  readonly isScoped: boolean;
  /** The instance itself, as a property with the class's constraints. */
  readonly whole: Property;
  readonly unknown: 'drop' | 'reject' | undefined;
  readonly strict: Strictness | undefined;
  /** Another validator has the class's other properties, and every undeclared param. */
  readonly isShared: boolean;
  /** The first key of each param that it reads, in order. */
  readonly names: readonly string[];
  /** Some param has names below it, which an object might hold flat. */
  readonly hasNesting: boolean;
  /** The name of some param is a path, such as `sort.by`. */
  readonly hasPaths: boolean;
  /** Its instance takes more than assigning what passed: it has a rule about presence, a partial property or a `Set`. */
  readonly hasLateRules: boolean;
  readonly hasLastChecks: boolean;
}

/** The param that names one of a union's classes. */
export interface Tag extends ParamName {
  readonly plans: readonly Plan[];
  variantOf(stored: object): Plan | undefined;
}

/** Maps params onto one class. Its arguments are those of an {@link ObjectFrame}, kept apart for generated code. */
export type MapObject = (
  input: Input,
  run: Run,
  depth: number,
  mode: number,
  tag: Tag | undefined,
  scope?: Scope,
) => Outcome;

export type Engine = (plan: Plan) => MapObject;

/** The state of one call. It gets a scheduler and memos only if it needs them. */
export interface Run extends Budget {
  readonly engine: Engine;
  readonly settings: Settings;
  /** The name of the call, if that cannot wait for a promise. */
  readonly syncCall: string | undefined;
  sent: Sent;
  /** Rises whenever generated code meets a failure, a blank or pending work, so that it need not look at each outcome. */
  nonValues: number;
  scheduler: Scheduler | undefined;
  /** What each handler and batched constraint has been asked. */
  calls: Map<object, unknown> | undefined;
  memos: Map<object, Map<unknown, unknown>> | undefined;
}

export type Build = (outcomes: readonly Settled[], input: Input, mode: number) => Value;

/** One object that is being mapped. */
export interface ObjectFrame {
  readonly plan: Plan;
  readonly input: Input;
  readonly run: Run;
  readonly depth: number;
  readonly mode: number;
  /** A union's param, which is never unknown. */
  readonly tag: Tag | undefined;
  readonly view?: ObjectView | undefined;
  /** Generated code for `build`, where every property has passed. */
  readonly build?: Build | undefined;
}

/** The values of some siblings, by their keys. */
export type Values = ConstraintContext['values'];

/** One value that is being mapped. */
export interface Frame {
  readonly run: Run;
  /** The params of the object that holds the property. */
  readonly input: Input;
  readonly property: Property;
  /** That of the value itself. */
  readonly depth: number;
  readonly mode: number;
  /** Gives the values of siblings that the step needs; none if one of them has failed. */
  readonly siblings: ((keys: readonly string[]) => Eventual<Values | undefined>) | undefined;
  readonly scope: Scope | undefined;
  /** The value has waited for an earlier rule, so the next call takes that one's place, and is no more work. */
  readonly isPaidFor?: boolean;
}
