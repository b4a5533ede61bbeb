import type { Property, Shape } from '../../../plan/plan.js';
import { commonPartOf, isAmbient, isCircumstance, plansReachedFrom } from '../../../plan/properties.js';
import type { Settings } from '../../../plan/rules.js';
import { type Root, visit } from '../../../shapes/kinds.js';
import { FORM_FORMAT } from '../../../sources/input.js';
import { takesBody } from '../../../sources/media-type.js';
import type { Origin } from '../../../sources/parts.js';
import type { Describer } from '../describe.js';
import { allOf, type JsonSchema, required } from '../keywords.js';

import type { Operation, Parameter } from './document.js';
import { mediaTypesOf } from './media-types.js';

/** One operation of a document. */
export interface Route {
  readonly operation: Operation;
  readonly pathParams: readonly string[];
  readonly hasBody: boolean;
}

export const routeAt = (method: string, path: string, operation: Operation): Route => ({
  operation,
  pathParams: path.match(/(?<={)[^}]+/g) ?? [],
  hasBody: takesBody(method.toUpperCase()),
});

/** What the app has said of an operation itself, which stands. */
export interface Stated {
  readonly parameters: readonly { in?: string; name?: string }[];
  readonly mediaTypes: readonly string[];
  readonly hasBody: boolean;
}

/** How much of the request a class is mapped from. With nothing set, it is all of it. */
export interface Extent {
  readonly only?: 'route' | 'body' | 'query' | undefined;
  /** The one place that is read, if OpenAPI has a word for it. */
  readonly place?: Origin | undefined;
  readonly key?: string | undefined;
  readonly isOptional?: boolean | undefined;
}

/** One class that an operation maps. */
export interface Planned {
  readonly extent: Extent;
  readonly root: Root;
  readonly settings: Settings;
}

const isDeepObject = ({ leaf, levels, isList }: Shape): boolean => leaf.hasParamsBelow || levels > Number(isList);

/** Where a client should put a param: where it is pinned, else in the path, else in the body if there is one. */
function originOf(
  { intake: { from, aliases, routeName }, name }: Property,
  { place }: Extent,
  { pathParams, hasBody }: Route,
): Origin {
  const stated = from ?? place;
  if (stated) return stated;
  if ([name, routeName, ...aliases.map(({ text }) => text)].some((it) => it && pathParams.includes(it))) return 'route';
  return hasBody ? 'body' : 'query';
}

/** The properties that are read from the top of the request: the root's own, and any that a class within has pinned there. */
function topPropertiesOf(root: Root): Property[] {
  const own = root.isList ? [] : root.plans.flatMap(({ properties }) => properties);
  const pinned = plansReachedFrom(root.plans).flatMap(({ properties }) => properties.filter(isCircumstance));
  return [...new Set([...own, ...pinned])];
}

export const propertiesIn = (origin: Origin, { root, extent }: Planned, route: Route): Property[] =>
  topPropertiesOf(root).filter((it) => !it.external && originOf(it, extent, route) === origin);

/** Where a list lies, or the tag of a union. */
function ownPartOf({ root, extent }: Planned, { hasBody }: Route): Origin {
  const pinned = root.isList ? 'body' : commonPartOf(root.plans);
  return extent.only ?? pinned ?? (hasBody ? 'body' : 'query');
}

/** The params that the root reads itself, rather than through a property. */
const ownParamsOf = (root: Root): Parameter[] =>
  visit<Root, Parameter[]>(root, {
    object: () => [],
    bodyList: () => [],
    union: ({ tag, variants, otherwise }) => [
      {
        in: 'query',
        name: tag.text,
        required: true,
        schema: { type: 'string', ...(!otherwise && { enum: [...variants.keys()] }) },
      },
    ],
  });

/** Swagger's page shows these only on the parameter itself. */
const notesFor = ({ description, deprecated }: JsonSchema): Pick<Parameter, 'description' | 'deprecated'> => ({
  ...(typeof description === 'string' && { description }),
  ...(deprecated === true && { deprecated }),
});

function parametersOf(planned: Planned, route: Route, describer: Describer): Parameter[] {
  const { root, extent, settings } = planned;
  const { only, key } = extent;
  if (key !== undefined || (root.isList && only && only !== 'body')) {
    if (only !== 'query' || key === undefined) return [];
    return [
      {
        in: 'query',
        name: key,
        required: !extent.isOptional,
        schema: describer.root(root, settings.mode, undefined, FORM_FORMAT),
        style: 'deepObject',
        explode: true,
      },
    ];
  }
  const parameters = topPropertiesOf(root).flatMap((property) => {
    const origin = originOf(property, extent, route);
    if (origin === 'body' || property.external || (describer.hides(property) && origin !== 'route')) return [];
    const { params, required: needed } = describer.property(property, settings.mode);
    const isDeep = !isAmbient(property) && property.shape && isDeepObject(property.shape);
    return params.flatMap(([name, schema]): Parameter | [] => {
      const notes = notesFor(schema);
      const inPath = route.pathParams.find(
        (it) => it === name || (name === property.name && it === property.intake.routeName),
      );
      if (origin === 'route') return inPath ? { in: 'path', name: inPath, required: true, ...notes, schema } : [];
      const isRequired =
        root.kind !== 'bodyList' &&
        root.plans.length === 1 &&
        !!root.plans[0]?.properties.includes(property) &&
        needed.includes(name);
      return {
        in: origin,
        name,
        required: isRequired,
        ...notes,
        schema,
        ...(isDeep && { style: 'deepObject', explode: true }),
      };
    });
  });
  return ownPartOf(planned, route) === 'query' ? [...ownParamsOf(root), ...parameters] : parameters;
}

function bodyOf(planned: Planned, route: Route, describer: Describer): JsonSchema | undefined {
  const { root, extent, settings } = planned;
  const { only, key } = extent;
  if (key !== undefined) {
    return only === 'body'
      ? {
          type: 'object',
          properties: { [key]: describer.root(root, settings.mode) },
          ...required(extent.isOptional ? [] : [key]),
        }
      : undefined;
  }
  const inBody = propertiesIn('body', planned, route);
  const isUsual = ownPartOf(planned, route) === 'body';
  if (!inBody.length && !(isUsual && (root.isList || root.tag))) return undefined;
  return describer.root(root, settings.mode, (property) => root.isList || inBody.includes(property));
}

function addParameters(parameters: readonly Parameter[], { operation }: Route, stated: Stated): void {
  const known = (operation.parameters ??= []);
  const added = new Set<Parameter>();
  for (const parameter of parameters) {
    const isSame = (it: { in?: string; name?: string }): boolean =>
      it.name === parameter.name && it.in === parameter.in;
    if (stated.parameters.some(isSame) || [...added].some(isSame)) continue;
    const position = known.findIndex(isSame);
    known.splice(position < 0 ? known.length : position, Number(position >= 0), parameter);
    added.add(parameter);
  }
}

/** Describes what an operation takes. */
export function describeRoute(all: readonly Planned[], route: Route, describer: Describer, stated: Stated): void {
  const { operation } = route;
  addParameters(
    all.flatMap((planned) => parametersOf(planned, route, describer)),
    route,
    stated,
  );
  // A client cannot fill in a path without all of its params.
  const unread = route.pathParams.filter(
    (name) => !operation.parameters?.some((it) => it.in === 'path' && it.name === name),
  );
  const asText = unread.map((name) => ({ in: 'path', name, required: true, schema: { type: 'string' } }));
  addParameters(asText, route, stated);
  if (stated.hasBody) return;
  const bodies = all
    .map((planned) => ({ planned, schema: bodyOf(planned, route, describer) }))
    .filter(({ schema }) => schema);
  if (!bodies.length) return;
  const [others] = Object.values(operation.requestBody?.content ?? {});
  const schema = allOf([others?.schema, ...bodies.map((body) => body.schema)].filter((it) => it !== undefined));
  const workable = bodies.map(({ planned }) =>
    mediaTypesOf(planned.root, propertiesIn('body', planned, route), planned.settings),
  );
  const fewest =
    workable.find((types) => types.includes('multipart/form-data')) ??
    workable.toSorted((a, b) => a.length - b.length)[0];
  const mediaTypes = stated.mediaTypes.length ? stated.mediaTypes : (fewest ?? []);
  operation.requestBody = {
    ...operation.requestBody,
    required: bodies.some(({ planned }) => !planned.extent.isOptional),
    content: Object.fromEntries(mediaTypes.map((type) => [type, { schema: structuredClone(schema) }])),
  };
}
