// What the scan of a form needs to know of a class.
import type { Plan, Property, Shape } from '../plan/plan.js';
import { isAmbient, paramsOf } from '../plan/properties.js';
import { type Root, visit } from '../shapes/kinds.js';
import { ANY_OTHER, isScannable, type Layout, type Member } from '../sources/scan.js';

function memberFor({ shape, intake, param, presence }: Property, known: Map<Plan, Layout>): Member {
  if (!shape || intake.parsesJson || intake.aliases.length || param.keys.length > 1 || param.isPrefix) return ANY_OTHER;
  const other = (): Member => ANY_OTHER;
  const memberOf = (held: Shape, isList: boolean): Member =>
    visit(held, {
      scalar: () => ({ isList: isList && !presence.isNullable, layout: undefined }),
      object: ({ plan }) => (plan.names.every(isScannable) ? { isList, layout: layoutOf(plan, known) } : ANY_OTHER),
      list: ({ item }) => (isList ? ANY_OTHER : memberOf(item, true)),
      record: other,
      json: other,
      union: other,
      wrapper: other,
    });
  return memberOf(shape, false);
}

function layoutOf(plan: Plan, known: Map<Plan, Layout>): Layout {
  const seen = known.get(plan);
  if (seen) return seen;
  const members: Member[] = [];
  const layout = { names: plan.names, members };
  known.set(plan, layout);
  for (const name of plan.names) {
    const [reader, ...others] = plan.properties.filter((it) => paramsOf(it).some(({ keys }) => keys[0] === name));
    const isOwnParam = reader && !others.length && !reader.fieldSet && !isAmbient(reader);
    members.push(isOwnParam ? memberFor(reader, known) : ANY_OTHER);
  }
  return layout;
}

/** None if a form cannot be read by the class's names alone. */
export const layoutFor = (root: Root): Layout | undefined =>
  root.kind === 'object' && root.names.every(isScannable) ? layoutOf(root.plan, new Map()) : undefined;
