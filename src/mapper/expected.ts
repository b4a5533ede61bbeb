import type { Property } from '../plan/plan.js';
import { commonPartOf, isFile, isRewritten, plansReachedFrom, someProperty } from '../plan/properties.js';
import type { Root } from '../shapes/kinds.js';
import type { Expected } from '../sources/source.js';
import { layoutFor } from './layout.js';

/** A transform may make an instance of a class that only the data names. */
const mayBePinned = (property: Property): boolean =>
  !!property.intake.from || (isRewritten(property) && !!property.shape?.leaf.hasParamsBelow);

/** What the sources may know of a call's class, to read less. */
export function expectedFor(root: Root): Expected & { readonly saysStrict: boolean } {
  const own = root.isList ? [] : root.plans.flatMap(({ properties }) => properties);
  return {
    names: root.names,
    layout: layoutFor(root),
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
