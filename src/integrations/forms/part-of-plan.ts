// What is left out of a plan stays in its place, as a property that reads nothing.

import type { Property, Plan, PresenceRule, Step } from '../../plan/plan.js';
import { shapesOf } from '../../plan/properties.js';
import { membersOf } from '../schema/presence.js';

const UNREAD = {
  shape: undefined,
  fieldSet: undefined,
  gates: undefined,
  lastCheck: undefined,
  external: 'computed',
} as const;

/** Its value costs nothing to have, and none of the app's code judges it. */
const isQuiet = (property: Property): boolean =>
  !property.gates &&
  shapesOf(property).every(
    (it) =>
      !it.handler && !it.plans.length && ('leaf' in it ? it.leaf : it).checks.every(({ kind }) => kind === 'rule'),
  );

/** The rules between properties that are about one of these. */
function presenceFor(plan: Plan, asked: ReadonlySet<Property>): PresenceRule[] {
  return plan.presence.filter((rule) => {
    if (rule.kind === 'when') return asked.has(rule.property);
    return rule.properties[rule.kind === 'some' ? 'every' : 'some']((it) => asked.has(it));
  });
}

/** The properties that these need, and all that those need in turn. */
function withNeeds({ steps }: Plan, needed: readonly Property[], by: ReadonlySet<Property>): Set<Property> {
  const needsOf = (property: Property): Property[] =>
    steps.flatMap((step) => (step.property === property && step.part !== 'last' ? step.needs : []));
  const all = new Set([...needed, ...[...by].flatMap(needsOf)]);
  for (const property of all) for (const next of needsOf(property)) all.add(next);
  return all;
}

/** The plan with only the properties that were asked for, each perhaps in part, and those that they need. */
export function planWith(plan: Plan, asked: ReadonlyMap<Property, Property>): Plan {
  const { properties, whole, current } = plan;
  const askedWhole = new Set([...asked].flatMap(([property, part]) => (property === part ? property : [])));
  const presence = presenceFor(plan, askedWhole);
  const keyed = (keys: readonly string[]): Property[] => properties.filter(({ key }) => keys.includes(key));
  const checks = whole.laterChecks.filter(({ needs }) => keyed(needs).some((it) => askedWhole.has(it)));
  const named = [
    ...presence.flatMap(membersOf),
    ...keyed(checks.flatMap(({ needs }) => needs)),
    ...(current ? [current] : []),
  ];
  const full = withNeeds(plan, [...askedWhole, ...named], new Set(asked.keys()));
  // class-validator's rules may read any sibling, and do not say which.
  const isSeen = (property: Property): boolean => isQuiet(property) && [...full].some(({ lastCheck }) => lastCheck);
  const kept = properties.map((it) =>
    full.has(it) ? it : (asked.get(it) ?? (isSeen(it) ? { ...it, lastCheck: undefined } : { ...it, ...UNREAD })),
  );
  const steps = plan.steps.flatMap((step): Step | [] => {
    const { property, part } = step;
    const isTaken = full.has(property) || (part === 'value' && (asked.has(property) || isSeen(property)));
    return isTaken ? { ...step, property: kept[property.index] as Property } : [];
  });
  const links = plan.links.filter(({ trigger, needed }) => full.has(trigger) && full.has(needed));
  return { ...plan, properties: kept, steps, presence, links, whole: { ...whole, laterChecks: checks } };
}
