import type { Fault } from '../errors/fault.js';

/** A rule on one property that has to see the whole instance, and so runs once that is built. */
export interface InstanceRule {
  /** On a list, it judges each item. */
  readonly each: boolean;
  /** It passes only text, so it judges what was sent for a value that has become something else. */
  readonly isAboutText: boolean;
  /** Makes the test for this value; none if the rule does not apply to it. */
  testFor(value: unknown, instance: object): InstanceTest | undefined;
}

export interface InstanceTest {
  passes(item: unknown): boolean | PromiseLike<boolean>;
  fault(): Fault;
}

/** All such rules on one property. */
export interface InstanceRules {
  readonly rules: readonly InstanceRule[];
  /** The rules apply only while all of these hold. If there are any, an absent value is judged too. */
  readonly conditions: readonly ((instance: object, value: unknown) => boolean)[];
  /** Absent while the conditions hold, it is missing, whatever the rules say. */
  readonly isNeeded: boolean;
  /** The issue for a missing value, where the app has its own message for that. */
  missing(instance: object): Fault | undefined;
  /** Refuses a value that the rules could not cope with. */
  screen(value: unknown): Fault | undefined;
}
