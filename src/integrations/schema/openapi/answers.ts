import type { Plan, Property } from '../../../plan/plan.js';
import { anyHoldsGuarded, plansReachedFrom, shapesOf, withOperands } from '../../../plan/properties.js';
import type { Check } from '../../../plan/rules.js';
import { PROBLEM_TYPE } from '../../../result/problem.js';
import type { ScalarField } from '../../../shapes/fields.js';
import type { Definitions } from '../embed.js';
import type { JsonSchema } from '../keywords.js';
import { type Route, type Planned, propertiesIn } from './operations.js';

const text = { type: 'string' };
const all = (properties: JsonSchema): JsonSchema => ({ type: 'object', properties, required: Object.keys(properties) });

const ISSUE = all({
  code: text,
  path: { type: 'array', items: { anyOf: [text, { type: 'integer' }] } },
  param: text,
  message: text,
  details: { type: 'object', additionalProperties: true },
});

function defineProblem(definitions: Definitions): string {
  const name = definitions.reserve('Problem');
  const error = {
    type: 'object',
    properties: { code: text, detail: text, param: text, pointer: text },
    required: ['code', 'detail', 'param'],
  };
  const problem = all({
    type: text,
    title: text,
    status: { type: 'integer' },
    errors: { type: 'array', items: error },
  });
  definitions.define(name, structuredClone(problem));
  return definitions.referenceTo(name);
}

const DESCRIPTIONS: Readonly<Record<number, string>> = {
  403: 'The request sets something that its sender may not.',
  409: 'The request conflicts with what is stored.',
};

function checksOf({ shape, fieldSet, laterChecks }: Property): Check[] {
  const ofFields = fieldSet?.fields.flatMap((field) => (field as Partial<ScalarField>).shape?.checks ?? []) ?? [];
  return withOperands([...(shape?.leaf.checks ?? []), ...(fieldSet?.checks ?? []), ...ofFields, ...laterChecks]);
}

/** The statuses that the classes declare. One that a rule gives only to `ctx.fail` cannot be known. */
function statusesIn(plans: readonly Plan[]): number[] {
  const properties = plansReachedFrom(plans).flatMap((plan) => [...plan.properties, plan.whole]);
  const ofChecks = properties.flatMap(checksOf).map(({ fault }) => fault.status);
  return anyHoldsGuarded(plans) ? [403, ...ofChecks] : ofChecks;
}

/** Describes the refusals of mapped routes. */
export class Answers {
  #content: object | undefined;

  constructor(
    private readonly definitions: Definitions,
    private readonly areProblems: boolean,
  ) {}

  /** What the app has said itself stands. */
  addTo(route: Route, refusing: readonly Planned[], plans = refusing.flatMap(({ root }) => root.plans)): void {
    const { responses, requestBody } = route.operation;
    const inPath = refusing.flatMap((it) => propertiesIn('route', it, route));
    const isExact = refusing.some(({ settings }) => settings.isExact);
    responses[400] ??= this.#answer('The request has issues.');
    const isLoaded = inPath.flatMap(shapesOf).some(({ handler }) => handler);
    if (isLoaded) responses[404] ??= this.#answer('What the path names was not found.');
    if (isExact && requestBody) responses[415] ??= this.#answer('The body is of another media type.');
    for (const status of statusesIn(plans))
      responses[status] ??= this.#answer(DESCRIPTIONS[status] ?? 'A rule has refused the request.');
  }

  #answer(description: string): object {
    const { definitions, areProblems } = this;
    this.#content ??= areProblems
      ? { [PROBLEM_TYPE]: { schema: { $ref: defineProblem(definitions) } } }
      : { 'application/json': { schema: { $ref: this.#defineRefusal(definitions) } } };
    return { description, content: structuredClone(this.#content) };
  }

  #defineRefusal(definitions: Definitions): string {
    const [issue, refusal] = [definitions.reserve('RequestIssue'), definitions.reserve('RequestRefusal')];
    const issues = { type: 'array', items: { $ref: definitions.referenceTo(issue) } };
    definitions.define(issue, structuredClone(ISSUE));
    definitions.define(
      refusal,
      all({ statusCode: { type: 'integer' }, error: text, message: { type: 'array', items: text }, issues }),
    );
    return definitions.referenceTo(refusal);
  }
}
