import type { Failure, Settled } from '../errors/outcome.js';
import type { Eventual } from '../waiting/pending.js';
import type { Property, Shape } from './plan.js';
import type { Check } from './rules.js';

/** What a value is mapped among, where there is a current record or a rule that reads an outer object. */
export interface Scope {
  readonly current: object | undefined;
  /** What the current record has in this value's place. */
  readonly stored: unknown;
  /** What is sent is laid over what is stored, rather than put in its place. */
  readonly isUpdate: boolean;
  /** The value is the request as a whole. */
  readonly isTop?: true;
  /** The key by which the request makes an `@OnlyIf` show this stored value, as the value's class would write it. */
  readonly shownBy?: string | undefined;
  /** Tells of a property of the object that holds the value. */
  readonly outer?: (key: string) => Seen;
  /** Judges stored values of this shape again, by those rules that read something which the request changes. */
  readonly recheck?: (shape: Shape, stored: unknown) => Eventual<Failure | undefined>;
}

/** A settled property, as the rules between properties see it. */
export interface Seen {
  /** For an outer one, that which it stands for. */
  readonly property: Property;
  /** It has a value, whether sent or stored. */
  readonly isGiven: boolean;
  /** A partial request has left it out, and nothing tells what is stored. */
  readonly isUnseen: boolean;
  /** A partial request has emptied it. */
  readonly isCleared: boolean;
  /** It keeps what the current record has. */
  readonly isStored: boolean;
  /** A gate keeps it from being read. */
  readonly isClosed: boolean;
  /** The key of the property by which the request changes it, if the request does. */
  readonly changedBy: string | undefined;
  /** A failure if it has none that a rule could read. */
  value(): Settled;
}

/** An object that is being mapped within a scope. */
export interface ObjectView {
  readonly hasRecord: boolean;
  see(property: Property, outcome: Settled): Seen;
  /** A property of an object above this one, by a key such as `../currency`. */
  above(key: string): Seen;
  /** Whether all that these checks need has a value that they can read. */
  canJudge(checks: readonly Check[], outcomes: readonly Settled[]): boolean;
  scopeOf(property: Property): Scope | undefined;
  /** Puts stored values into a new instance: those that it must keep or, `forRules`, all that it lacks. */
  fill(instance: object, outcomes: readonly Settled[], forRules: boolean): void;
  /** Whether a constraint on the class is to run. */
  runs(check: Check, outcomes: readonly Settled[]): boolean;
}
