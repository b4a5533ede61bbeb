import { isAmbient, type Property, shapesOf, someProperty, unlessLazy } from '../../plan/plan.js';
import { type Root, type Shape, visit } from '../../shapes/kinds.js';
import type { Origin } from '../../sources/request.js';
import type { Describer } from '../schema/describe.js';
import type { JsonSchema } from '../schema/keywords.js';
import type { Argument } from './arguments.js';

/** A parameter or the body, as `@nestjs/swagger` records them. */
export interface Parameter {
  readonly in: string;
  readonly name?: string;
  readonly required: boolean;
  readonly schema: JsonSchema;
  readonly style?: 'deepObject';
  readonly explode?: true;
}

export interface Route {
  readonly pathParams: readonly string[];
  readonly hasBody: boolean;
}

export const hasFiles = ({ plans }: Root): boolean =>
  someProperty(plans, (property) =>
    shapesOf(property).some(({ valueType, handler }) => (valueType ?? unlessLazy(handler)?.input)?.kind === 'file'),
  );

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

const isDeepObject = ({ leaf, levels, isList }: Shape): boolean => leaf.hasParamsBelow || levels > Number(isList);

/** Says where a client should put each param: where it is pinned, else in the path, else in the body if there is one. */
export function parametersOf(
  root: Root,
  { only }: Argument,
  mode: number,
  { pathParams, hasBody }: Route,
  describer: Describer,
): Parameter[] {
  if (root.isList) return [{ in: 'body', required: true, schema: describer.root(root, mode) }];
  const usual = only ?? (hasBody ? 'body' : 'query');
  const originOf = ({ from, name }: Property): Origin => from ?? (!only && pathParams.includes(name) ? 'route' : usual);
  const { plans } = root;
  const parameters = plans.flatMap((plan) =>
    plan.properties.flatMap((property) => {
      const origin = originOf(property);
      if (origin === 'body') return [];
      const { params, required } = describer.property(property, mode);
      return params.flatMap(([name, schema]): Parameter | [] => {
        if (origin === 'route') return pathParams.includes(name) ? { in: 'path', name, required: true, schema } : [];
        const isDeep = !isAmbient(property) && property.shape && isDeepObject(property.shape);
        return {
          in: origin,
          name,
          required: plans.length === 1 && required.includes(name),
          schema,
          ...(isDeep && { style: 'deepObject', explode: true }),
        };
      });
    }),
  );
  const own = ownParamsOf(root);
  if (usual === 'query') parameters.unshift(...own);
  const isInBody = (property: Property): boolean => originOf(property) === 'body';
  if ((own.length && usual === 'body') || plans.some(({ properties }) => properties.some(isInBody))) {
    parameters.push({ in: 'body', required: true, schema: describer.root(root, mode, isInBody) });
  }
  return parameters;
}
