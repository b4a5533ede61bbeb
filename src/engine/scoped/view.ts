import { mistake } from '../../errors/definition-error.js';
import { asValue, isFailure, type Settled } from '../../errors/outcome.js';
import { isPartial } from '../../plan/mode.js';
import type { ObjectFrame, Property } from '../../plan/plan.js';
import { isCircumstance, UP } from '../../plan/properties.js';
import type { Check } from '../../plan/rules.js';
import type { ObjectView, Scope, Seen } from '../../plan/scope.js';
import { valueIn } from '../../types/classes.js';
import { isSettable, leaveOut } from '../build.js';
import { defaultOf, isUnchecked, seenIn } from '../seen.js';
import { asObject, comparable, isBlankStored, isComparable, isNothing } from './stored.js';

/** What a property's gates have said. */
export interface Verdict {
  /** An `@OnlyIf` does not hold. */
  readonly isHidden: boolean;
  /** An `@AllowIf` does not. */
  readonly isDenied: boolean;
  /** The key of the property by which the request changes what an `@OnlyIf` reads, if it does. */
  readonly changedBy: string | undefined;
}

/** Asks once, since the rows of a list must all see the same default, and a stored list takes time to check. */
function once(give: () => Settled): () => Settled {
  let given: [Settled] | undefined;
  return () => (given ??= [give()])[0];
}

/** One object within a scope: what is stored for it, what its gates have said, and what lies above it. */
export class ScopedObject implements ObjectView {
  readonly frame: ObjectFrame;
  readonly verdicts = new Map<Property, Verdict>();
  /** The properties whose outcome no later check may change. */
  readonly decided = new Set<Property>();
  /** What was mapped before the current record was there. */
  #early: ReadonlySet<Property> = new Set();
  #current: object | undefined;
  #stored: object | undefined;
  #isTop: boolean;

  constructor(
    frame: ObjectFrame,
    private readonly around: Scope | undefined,
    /** Nothing was sent for it. It is judged again because the request changes an outer object. */
    readonly isRecheck: boolean,
  ) {
    const { plan, input, run, depth, mode, tag } = frame;
    this.frame = { plan, input, run, depth, mode, tag, view: this, build: undefined };
    this.#current = around?.current;
    this.#stored = asObject(around?.stored);
    this.#isTop = !!around?.isTop;
  }

  /** Takes the object's own current record. */
  open(record: object, early: ReadonlySet<Property>): void {
    this.#current = this.#stored = record;
    this.#isTop = true;
    this.#early = early;
  }

  /** For an object that could have named a record of its own, and is new. That of an object above is not its own. */
  disown(): void {
    if (!this.#isTop) this.#current = undefined;
  }

  get record(): object | undefined {
    return this.#stored;
  }

  /** Its instance has only what was sent. One within it is completed from what is stored. */
  get isTop(): boolean {
    return this.#isTop;
  }

  /** The key of the outer property by which the request brings this stored object into view, if it does. */
  get #shownBy(): string | undefined {
    return this.isRecheck ? this.around?.shownBy : undefined;
  }

  get hasRecord(): boolean {
    return !!this.#stored;
  }

  storedFor(property: Property): unknown {
    return this.#stored && valueIn(this.#stored, property.key);
  }

  /** Whether it keeps its stored value if nothing is sent for it. */
  keepsStored(property: Property): boolean {
    if (!this.#stored) return false;
    const isDenied = !!this.verdicts.get(property)?.isDenied;
    // These are not read from the record, but a sender who may not set them must not reset them either.
    if (isCircumstance(property) || this.#early.has(property))
      return isDenied && this.storedFor(property) !== undefined;
    return isPartial(property, this.frame.mode) || isDenied;
  }

  scopeOf(property: Property): Scope {
    const isUpdate = this.keepsStored(property);
    return { current: this.#current, stored: this.storedFor(property), isUpdate };
  }

  above(key: string): Seen {
    const seen = this.around?.outer?.(key.slice(UP.length));
    if (!seen) mistake(this.frame.plan.whole.subject, `needs '${key}', but is not within a class that has it.`);
    return { ...seen, changedBy: seen.changedBy && UP + seen.changedBy };
  }

  see(property: Property, outcome: Settled): Seen {
    if (property.external === 'outer') return this.above(property.key);
    const { plan } = this.frame;
    const sent = seenIn(property, outcome, this.frame);
    if (outcome !== undefined) return sent;
    const verdict = this.verdicts.get(property);
    const { isHidden = false, isDenied = false } = verdict ?? {};
    const changedBy = verdict?.changedBy ?? this.#shownBy;
    const isClosed = isHidden || isDenied;
    const isStored = this.keepsStored(property);
    const { isCleared } = sent;
    const seen = (isGiven: boolean, value: () => Settled): Seen => ({
      property,
      isGiven,
      isUnseen: false,
      isCleared,
      isStored,
      isClosed,
      changedBy,
      value: once(value),
    });
    if (isHidden) return seen(false, () => defaultOf(property, plan));
    if (!isStored) return { ...sent, isClosed, value: once(sent.value) };

    const stored = this.storedFor(property);
    const hasDefault =
      stored === undefined && (property.presence.initial !== undefined || property.presence.isCheckbox);
    const isEmpty =
      isNothing(stored) || isUnchecked(property, stored) || isBlankStored(stored, property, this.frame.mode);
    return seen(!isEmpty, () => (hasDefault ? defaultOf(property, plan) : asValue(comparable(stored, property))));
  }

  fill(instance: object, outcomes: readonly Settled[], forRules: boolean): void {
    const { plan, mode } = this.frame;
    const isWhole = forRules || !this.#isTop;
    for (const property of plan.properties) {
      const { key, index, presence } = property;
      if (!isSettable(property) || outcomes[index] !== undefined) continue;
      const isLeftOut = isPartial(property, mode);
      if (this.keepsStored(property) && (isWhole || !isLeftOut)) this.#keep(instance, property, forRules);
      // A gate has kept it from being read.
      else if (presence.isCheckbox && !isLeftOut) Reflect.set(instance, key, defaultOf(property, plan));
    }
    if (this.#stored && !this.#isTop) this.#keepUndeclared(instance, this.#stored);
  }

  #keep(instance: object, property: Property, forRules: boolean): void {
    const { isHidden, isDenied } = this.verdicts.get(property) ?? {};
    const stored = this.storedFor(property);
    // Rules see a hidden property as they would in a whole request.
    const takesDefault = (isHidden && forRules) || (stored === undefined && !isDenied);
    const kept = takesDefault ? defaultOf(property, this.frame.plan) : stored;
    if (kept === undefined) leaveOut(instance, property);
    else Reflect.set(instance, property.key, kept);
    if (forRules && !isHidden && !isComparable(stored, property)) {
      const get = (): unknown => comparable(stored, property);
      Reflect.defineProperty(instance, property.key, { get, configurable: true, enumerable: false });
    }
  }

  /** An object that is sent in part loses nothing, such as its id, that its class does not declare. */
  #keepUndeclared(instance: object, stored: object): void {
    if (!this.around?.isUpdate) return;
    for (const [key, value] of Object.entries(stored)) {
      const isDeclared = this.frame.plan.properties.some((it) => it.key === key);
      if (!isDeclared && key !== '__proto__') Reflect.set(instance, key, value);
    }
  }

  runs({ needs }: Check, outcomes: readonly Settled[]): boolean {
    // What a gate shows or hides is a change to the instance itself.
    const isRead = (it: Property): boolean => needs.includes(it.key) || it.external !== 'outer';
    const isChanged = (it: Property): boolean => isRead(it) && !!this.see(it, outcomes[it.index]).changedBy;
    return !this.isRecheck || this.frame.plan.properties.some(isChanged);
  }

  canJudge(checks: readonly Check[], outcomes: readonly Settled[]): boolean {
    const { properties } = this.frame.plan;
    // What a partial request has left out of this object is simply missing from the instance.
    const isLeftOut = (it: Property): boolean => it.external !== 'outer' && this.see(it, outcomes[it.index]).isUnseen;
    const needed = properties.filter((it) => checks.some(({ needs }) => needs.includes(it.key)) && !isLeftOut(it));
    return needed.every((it) => !isFailure(this.see(it, outcomes[it.index]).value()));
  }
}
