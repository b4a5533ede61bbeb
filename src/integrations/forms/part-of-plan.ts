// What is left out of a plan stays in its place, as a property that reads nothing.

import type { Property, Plan, PresenceRule } from '../../plan/plan.js';

const UNREAD = {
  shape: undefined,
  fieldSet: undefined,
  gates: undefined,
  lastCheck: undefined,
  external: 'computed',
} as const;

/** The rules between properties that are about one of these. */
function presenceFor(plan: Plan, asked: ReadonlyMap<Property, Property>): PresenceRule[] {
  const isAskedWhole = (property: Property): boolean => asked.get(property) === property;
  return plan.presence.filter((rule) => {
    if (rule.kind === 'when') return asked.has(rule.property);
    return rule.kind === 'some' ? rule.properties.every(isAskedWhole) : rule.properties.some((it) => asked.has(it));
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
  const presence = presenceFor(plan, asked);
  const keyed = (keys: readonly string[]): Property[] => properties.filter(({ key }) => keys.includes(key));
  const checks = whole.laterChecks.filter(({ needs }) => keyed(needs).some((it) => askedWhole.has(it)));
  const named = [
    ...presence.flatMap((rule) => (rule.kind === 'when' ? rule.sibling : rule.properties)),
    ...keyed(checks.flatMap(({ needs }) => needs)),
    ...(current ? [current] : []),
  ];
  const needed = withNeeds(plan, [...askedWhole, ...named], new Set(asked.keys()));
  const full = [...needed].some(({ lastCheck }) => lastCheck?.mayReadInstance) ? new Set(properties) : needed;
  const kept = properties.map((it) => (full.has(it) ? it : (asked.get(it) ?? { ...it, ...UNREAD })));
  const asKept = ({ index }: Property): Property => kept[index] as Property;
  const steps = plan.steps
    .filter(({ property, part }) => full.has(property) || (part === 'value' && asked.has(property)))
    .map((step) => ({ ...step, property: asKept(step.property) }));
  const rules = presence.map((rule) => (rule.kind === 'when' ? { ...rule, property: asKept(rule.property) } : rule));
  const links = plan.links.filter(({ trigger, needed }) => full.has(trigger) && full.has(needed));
  return { ...plan, properties: kept, steps, presence: rules, links, whole: { ...whole, laterChecks: checks } };
}
