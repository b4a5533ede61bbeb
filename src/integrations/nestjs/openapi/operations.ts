import type { Property, Shape } from '../../../plan/plan.js';
import { commonPartOf, isAmbient } from '../../../plan/properties.js';
import type { Settings } from '../../../plan/rules.js';
import { type Root, visit } from '../../../shapes/kinds.js';
import { FORM_FORMAT } from '../../../sources/input.js';
import type { Origin } from '../../../sources/parts.js';
import type { Describer } from '../../schema/describe.js';
import { allOf, type JsonSchema, required } from '../../schema/keywords.js';
import type { Argument } from '../arguments.js';
import type { DeclaredParam } from '../handlers.js';
import type { Operation, Parameter } from './document.js';
import { mediaTypesOf } from './media-types.js';
import { isHidden, statedMediaTypes, statedParameters } from './swagger-records.js';

/** One operation of the document, and the method behind it. */
export interface Route {
  readonly operation: Operation;
  readonly pathParams: readonly string[];
  readonly hasBody: boolean;
  /** The method and its controller, on which the app may have described things itself. */
  readonly holders: readonly object[];
}

/** One of its arguments, planned. */
export interface Planned {
  readonly argument: Argument<DeclaredParam>;
  readonly root: Root;
  readonly settings: Settings;
}

const isDeepObject = ({ leaf, levels, isList }: Shape): boolean => leaf.hasParamsBelow || levels > Number(isList);

/** The one place that an argument reads, if OpenAPI has a word for it. */
export function placeOf({ only, source }: Argument<DeclaredParam>): Origin | undefined {
  if (source === 'headers') return 'header';
  return source === 'cookies' ? 'cookie' : only;
}

/** Where a client should put a param: where it is pinned, else in the path, else in the body if there is one. */
function originOf(
  { intake: { from, aliases, routeName }, name }: Property,
  argument: Argument<DeclaredParam>,
  { pathParams, hasBody }: Route,
): Origin {
  const stated = from ?? placeOf(argument);
  if (stated) return stated;
  if ([name, routeName, ...aliases.map(({ text }) => text)].some((it) => it && pathParams.includes(it))) return 'route';
  return hasBody ? 'body' : 'query';
}

export const propertiesIn = (origin: Origin, { root, argument }: Planned, route: Route): Property[] =>
  root.isList
    ? []
    : root.plans
        .flatMap(({ properties }) => properties)
        .filter((it) => !it.external && originOf(it, argument, route) === origin);

/** Where a list lies, or the tag of a union. */
function ownPartOf({ root, argument }: Planned, { hasBody }: Route): Origin {
  const pinned = root.isList ? 'body' : commonPartOf(root.plans);
  return argument.only ?? pinned ?? (hasBody ? 'body' : 'query');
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
  const { root, argument, settings } = planned;
  const { only, key } = argument;
  if (key !== undefined || (root.isList && only && only !== 'body')) {
    if (only !== 'query' || key === undefined) return [];
    return [
      {
        in: 'query',
        name: key,
        required: !argument.isOptional,
        schema: describer.root(root, settings.mode, undefined, FORM_FORMAT),
        style: 'deepObject',
        explode: true,
      },
    ];
  }
  const properties = root.isList ? [] : root.plans.flatMap((plan) => plan.properties);
  const parameters = properties.flatMap((property) => {
    const origin = originOf(property, argument, route);
    if (origin === 'body' || property.external || (isHidden(property) && origin !== 'route')) return [];
    const { params, required: needed } = describer.property(property, settings.mode);
    const isDeep = !isAmbient(property) && property.shape && isDeepObject(property.shape);
    return params.flatMap(([name, schema]): Parameter | [] => {
      const notes = notesFor(schema);
      const inPath = route.pathParams.find(
        (it) => it === name || (name === property.name && it === property.intake.routeName),
      );
      if (origin === 'route') return inPath ? { in: 'path', name: inPath, required: true, ...notes, schema } : [];
      const isRequired = root.plans.length === 1 && needed.includes(name);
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
  const { root, argument, settings } = planned;
  const { only, key } = argument;
  if (key !== undefined) {
    return only === 'body'
      ? {
          type: 'object',
          properties: { [key]: describer.root(root, settings.mode) },
          ...required(argument.isOptional ? [] : [key]),
        }
      : undefined;
  }
  const inBody = propertiesIn('body', planned, route);
  const isUsual = ownPartOf(planned, route) === 'body';
  if (!inBody.length && !(isUsual && (root.isList || root.tag))) return undefined;
  return describer.root(root, settings.mode, (property) => root.isList || inBody.includes(property));
}

function addParameters(parameters: readonly Parameter[], { operation, holders }: Route): void {
  const known = (operation.parameters ??= []);
  const added = new Set<Parameter>();
  for (const parameter of parameters) {
    const isSame = (it: { in?: string; name?: string }): boolean =>
      it.name === parameter.name && it.in === parameter.in;
    if (statedParameters(holders).some(isSame) || [...added].some(isSame)) continue;
    const position = known.findIndex(isSame);
    known.splice(position < 0 ? known.length : position, Number(position >= 0), parameter);
    added.add(parameter);
  }
}

/** An `@ApiBody` that only names the argument's class says nothing of the request's names. */
export const hasOwnBody = (holders: Route['holders'], all: readonly Argument<DeclaredParam>[]): boolean =>
  statedParameters(holders).some((it) => it.in === 'body' && !all.some(({ target }) => [target].flat()[0] === it.type));

/** Describes a route's mapped arguments. What the app has described itself stands. */
export function describeRoute(all: readonly Planned[], route: Route, describer: Describer): void {
  const { operation, holders } = route;
  addParameters(
    all.flatMap((planned) => parametersOf(planned, route, describer)),
    route,
  );
  // A client cannot fill in a path without all of its params.
  const unread = route.pathParams.filter(
    (name) => !operation.parameters?.some((it) => it.in === 'path' && it.name === name),
  );
  const asText = unread.map((name) => ({ in: 'path', name, required: true, schema: { type: 'string' } }));
  addParameters(asText, route);
  const declared = all.map(({ argument }) => argument);
  if (hasOwnBody(holders, declared)) return;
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
  const stated = statedMediaTypes(holders);
  const mediaTypes = stated.length ? stated : (fewest ?? []);
  operation.requestBody = {
    ...operation.requestBody,
    required: bodies.some(({ planned }) => !planned.argument.isOptional),
    content: Object.fromEntries(mediaTypes.map((type) => [type, { schema: structuredClone(schema) }])),
  };
}
