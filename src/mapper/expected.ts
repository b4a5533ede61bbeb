import type { Plan, Property, Shape } from '../plan/plan.js';
import {
  commonPartOf,
  isAmbient,
  isFile,
  isRewritten,
  paramsOf,
  plansReachedFrom,
  someProperty,
} from '../plan/properties.js';
import { type Root, visit } from '../shapes/kinds.js';
import { ANY_OTHER, isScannable, type Layout, type Member } from '../sources/scan.js';
import type { Expected } from '../sources/source.js';

function memberFor({ shape, intake, param, presence }: Property, known: Map<Plan, Layout>): Member {
  if (!shape || intake.parsesJson || intake.aliases.length || param.keys.length > 1 || param.isStem) return ANY_OTHER;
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

/** A transform may make an instance of a class that only the data names. */
const mayBePinned = (property: Property): boolean =>
  !!property.intake.from || (isRewritten(property) && !!property.shape?.leaf.hasParamsBelow);

/** What the sources may know of a call's class, to read less. */
export function expectedFor(root: Root): Expected & { readonly saysStrict: boolean } {
  const own = root.isList ? [] : root.plans.flatMap(({ properties }) => properties);
  return {
    names: root.names,
    layout: root.kind === 'object' && root.names.every(isScannable) ? layoutOf(root.plan, new Map()) : undefined,
    isList: root.isList,
    hasPaths: root.kind === 'union' || root.plans.some(({ hasPaths }) => hasPaths),
    hasFiles: someProperty(root.kind === 'bodyList' ? [root.holder] : root.plans, isFile),
    needsBody: root.isList || own.some(({ intake }) => intake.from === 'body'),
    part: root.kind === 'union' ? commonPartOf(root.plans) : undefined,
    routeNames: plansReachedFrom(root.plans).flatMap(({ properties }) =>
      properties.flatMap(({ name, intake: { routeName } }) => (routeName ? [[routeName, name] as const] : [])),
    ),
    saysStrict: root.plans.some(({ strict }) => strict !== undefined),
    needsParts: root.isList || someProperty(root.plans, mayBePinned),
  };
}
