import { mistake } from '../errors/definition-error.js';
import type { Link, Property, Step } from '../plan/plan.js';
import { isCircumstance, isOuterKey, shapesOf } from '../plan/properties.js';
import { outerNeedsOf } from './outer.js';
import { siblingNamed } from './siblings.js';

/** The siblings that a property needs. */
interface Needs {
  /** For its handler, or for the classes within it. */
  readonly value: Property[];
  readonly gates: Property[];
  readonly checks: Property[];
  /** The keys that the classes within it need, those of outer objects too. */
  readonly inner: string[];
}

function needsOf(property: Property, properties: readonly Property[]): Needs {
  const resolve = (keys: string[]): Property[] =>
    [...new Set(keys)].map((key) => siblingNamed(properties, key, property.subject));
  const inner = [...new Set(outerNeedsOf(shapesOf(property).flatMap(({ plans }) => plans)).map(({ key }) => key))];
  return {
    value: resolve([...shapesOf(property).flatMap(({ needs }) => needs), ...inner.filter((key) => !isOuterKey(key))]),
    gates: property.gates?.onlyIf.map(({ sibling }) => sibling) ?? [],
    checks: resolve(property.laterChecks.flatMap(({ needs }) => needs)),
    inner,
  };
}

/** Which of a class's properties need which. */
export class Dependencies {
  readonly #needs: Map<Property, Needs>;

  constructor(private readonly properties: readonly Property[]) {
    this.#needs = new Map(properties.map((property) => [property, needsOf(property, properties)]));
    for (const property of properties) this.#refuseCircle(property);
  }

  /** Orders the work so that what a step needs comes before it, and the current record as early as it can. */
  steps(current: Property | undefined): Step[] {
    const { properties } = this;
    const needed = this.#reachedFrom(properties);
    const steps: Step[] = [];
    const begun = new Set<Property>();
    const unfinished = new Set<Property>();
    let awaitsRecord = !!current;
    const canComeFirst = (other: Property): boolean => {
      const reached = [...this.#reachedFrom([other])];
      return !awaitsRecord && (!reached.length || ![other, ...reached].some((it) => unfinished.has(it)));
    };
    const visit = (property: Property): void => {
      if (begun.has(property)) return;
      begun.add(property);
      unfinished.add(property);
      const { checks, inner } = this.#of(property);
      const isNeeded = needed.has(property);
      const add = (part: Step['part'], siblings: Property[]): void => {
        siblings.forEach(visit);
        steps.push({ part, property, needs: siblings, isNeeded, innerNeeds: inner });
      };
      add('value', this.#beforeValue(property));
      if (property === current) awaitsRecord = false;
      if (property.laterChecks.length) add('checks', checks);
      // Nothing may see a sibling that is yet to fail, so its last check cannot wait for the whole instance.
      const seen = property.lastCheck && properties.filter((it) => isNeeded && it !== property && canComeFirst(it));
      if (seen) add('last', seen);
      unfinished.delete(property);
    };
    if (current) visit(current);
    properties.forEach(visit);
    return steps;
  }

  /** `groups` are the properties that each constraint on the class needs. */
  links(groups: readonly Property[][]): Link[] {
    // A route's param, a header or a cookie asks only for what its own rules need.
    const because = (trigger: Property, needed: Property): Link[] =>
      isCircumstance(trigger) ? [] : [{ trigger, needed }];
    const ofGroups = groups.flatMap((all) =>
      all.flatMap((trigger) => all.flatMap((needed) => because(trigger, needed))),
    );
    const ofProperties = [...this.#needs].flatMap(([property, { value, gates, checks }]) => [
      ...[...value, ...gates, ...checks].map((needed) => ({ trigger: property, needed })),
      ...[...value, ...checks].flatMap((sibling) => because(sibling, property)),
    ]);
    return [...ofGroups, ...ofProperties];
  }

  #of(property: Property): Needs {
    return this.#needs.get(property) as Needs;
  }

  #beforeValue(property: Property): Property[] {
    const { value, gates } = this.#of(property);
    return [...new Set([...gates, ...value])];
  }

  /** All that these properties need, directly or through others. */
  #reachedFrom(starts: readonly Property[]): Set<Property> {
    const allNeeds = (property: Property): Property[] => [...this.#beforeValue(property), ...this.#of(property).checks];
    const reached = new Set(starts.flatMap(allNeeds));
    for (const sibling of reached) for (const next of allNeeds(sibling)) reached.add(next);
    return reached;
  }

  /** Checks may need each other, but a value cannot wait for itself. */
  #refuseCircle(property: Property): void {
    const first = this.#beforeValue(property);
    if (!first.includes(property) && !this.#reachedFrom(first).has(property)) return;
    const { gates, inner } = this.#of(property);
    const asker = gates.length || inner.length ? 'an @OnlyIf, a nested class or a handler' : 'a handler';
    mistake(property.subject, `has ${asker} whose needs lead back to it. Drop one of those needs.`);
  }
}
