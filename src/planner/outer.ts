import { mistake } from '../errors/definition-error.js';
import type { Plan, Property } from '../plan/plan.js';
import { shapesOf, someProperty, UP } from '../plan/properties.js';

// A rule may need a property of the object that holds its own, as `../currency`. In its plan, an `outer` property stands for that.

/** What a class within a value needs of the object that holds the value, or of one above that. */
export interface OuterNeed {
  readonly plan: Plan;
  /** What stands for it in that plan. */
  readonly property: Property;
  /** Its key, as the holder would write it. */
  readonly key: string;
}

const levelsUp = ({ external, key }: Property): number =>
  external === 'outer' ? (/^(?:\.\.\/)*/.exec(key)?.[0].length ?? 0) / UP.length : 0;

const plansWithin = ({ properties }: Plan): Plan[] => properties.flatMap(shapesOf).flatMap(({ plans }) => plans);

/** What these classes, and those within them, need from outside. All the plans must be filled in. */
export function outerNeedsOf(plans: readonly Plan[]): OuterNeed[] {
  const needs: OuterNeed[] = [];
  let level = plans;
  for (let depth = 1; someProperty(level, (it) => levelsUp(it) >= depth); depth++) {
    for (const plan of level) {
      const reaching = plan.properties.filter((it) => levelsUp(it) >= depth);
      needs.push(...reaching.map((property) => ({ plan, property, key: property.key.slice(depth * UP.length) })));
    }
    level = [...new Set(level.flatMap(plansWithin))];
  }
  return needs;
}

/** For the classes of a call, which nothing holds. */
export function refuseOuterNeeds(plans: readonly Plan[]): void {
  const [need] = outerNeedsOf(plans);
  const fix = 'Map the class that holds it, or drop that need.';
  if (need)
    mistake(need.plan.whole.subject, `needs '${need.property.key}', but is not within a class that has it. ${fix}`);
}
