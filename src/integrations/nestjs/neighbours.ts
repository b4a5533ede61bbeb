import type { Property } from '../../plan/plan.js';
import { paramsOf } from '../../plan/properties.js';
import { mergeDeclarations } from '../../planner/inherit.js';
import { paramNameOf } from '../../planner/merged.js';
import type { Planner } from '../../planner/planner.js';
import type { Root } from '../../shapes/kinds.js';
import { hasNoParams } from '../../sources/input.js';
import { paramName } from '../../sources/names.js';
import type { Claims } from '../../sources/parts.js';
import { multerFiles, type Parsed } from '../../sources/uploads.js';
import type { Class } from '../../types/classes.js';
import { type Argument, keyOf } from './arguments.js';
import type { NestParam } from './internals.js';
import { asPart, type Part, type Source } from './kinds.js';

type OtherParam = NestParam & { readonly source: Source | undefined };

/** A message is to its handler what a body is to a route. */
const partOf = ({ source }: Pick<OtherParam, 'source'>): Part | undefined =>
  source === 'message' ? 'body' : asPart(source);

/** The other arguments of a route: ours, and Nest's own. */
export interface Neighbours {
  readonly ours: readonly Argument[];
  readonly others: readonly OtherParam[];
}

const propertiesOf = ({ plans }: Root): Property[] => plans.flatMap(({ properties }) => properties);

/** The names that a class which is not ours declares; none if it says nothing, and so may take any. */
function namesDeclaredBy(type: unknown): string[] | undefined {
  if (typeof type !== 'function') return undefined;
  const merged = mergeDeclarations(type as Class, true);
  return merged.properties.size ? [...merged.properties.keys()].map((key) => paramNameOf(merged, key)) : undefined;
}

function namesReadBy(argument: Argument, part: Part, planner: Planner): string[] | undefined {
  const { target, key, class: type, isWhole, source } = argument;
  const only = partOf(argument);
  if (!only && !isWhole && source !== 'custom') return [];
  if (key !== undefined) return only === part ? [key] : [];
  if (type && only === part) return namesDeclaredBy(type)?.concat(fieldNamesOf(type, planner));
  const root = planner.rootOf(target);
  if (root.isList) return part === 'body' ? undefined : [];
  const read = propertiesOf(root).filter(({ intake: { from } }) => (from ?? only ?? part) === part);
  return [...read.flatMap(paramsOf), root.tag].flatMap((param) => param?.keys.slice(0, 1) ?? []);
}

const fieldNamesOf = (type: Class, planner: Planner): string[] => [...planner.sharedPlanOf(type).names];

function namesClaimed({ ours, others }: Neighbours, part: Part, planner: Planner): (string[] | undefined)[] {
  const theirs = others.filter((param) => partOf(param) === part);
  return [
    ...ours.map((argument) => namesReadBy(argument, part, planner)),
    ...theirs.map((param) => (keyOf(param) === undefined ? namesDeclaredBy(param.metatype) : [String(param.data)])),
  ];
}

/** Which params the other arguments declare. */
export function claimsOf(neighbours: Neighbours, planner: Planner): Claims {
  const claimed = {
    body: namesClaimed(neighbours, 'body', planner),
    query: namesClaimed(neighbours, 'query', planner),
  };
  return (part, name) => claimed[part].some((names) => names?.includes(name.replace(/\..*/, '')) ?? true);
}

/** Adds the names of the request's files, if another argument takes those. */
export function withUploadsClaimed(claims: Claims, { ours, others }: Neighbours, request: Parsed): Claims {
  const takesUploads = ({ source }: Pick<OtherParam, 'source'>): boolean => source === 'uploads';
  if (!others.some(takesUploads) && !ours.some(takesUploads)) return claims;
  const names = new Set(multerFiles(request).map(({ fieldname }) => paramName(fieldname).keys[0]));
  return (part, name) => claims(part, name) || (part === 'body' && names.has(name));
}

/** Whether another argument takes the body as something other than an object of params. */
export function takesWholeBody({ ours, others }: Neighbours): boolean {
  const isOpaque = (param: OtherParam): boolean =>
    param.source === 'raw body' ||
    (partOf(param) === 'body' &&
      keyOf(param) === undefined &&
      /^(Array|String|Buffer)$/.test(Object(param.metatype).name));
  return (
    ours.some(({ target, only, key }) => Array.isArray(target) && key === undefined && (only ?? 'body') === 'body') ||
    others.some(isOpaque)
  );
}

/** Whether an argument has any use for the body. The route's own params beat it. */
export function readsBody({ only }: Argument, root: Root, route: unknown, isBodyTaken: boolean): boolean {
  if (root.isList) return (only ?? 'body') === 'body';
  if (only === 'body') return true;
  const looksThere = !only && !isBodyTaken;
  if (looksThere && hasNoParams(Object(route)) && root.plans[0]?.properties.some(({ intake: { from } }) => !from))
    return true;
  const isInRoute = (property: Property): boolean =>
    paramsOf(property).every(({ text }) => Object(route)[text] !== undefined);
  if (looksThere && root.tag) return true;
  return root.plans.some(({ properties }) =>
    properties.some(
      (property) => property.intake.from === 'body' || (looksThere && !property.intake.from && !isInRoute(property)),
    ),
  );
}
