import { PARTIAL } from '../../../plan/mode.js';
import type { Plan } from '../../../plan/plan.js';
import { nameOf } from '../../../types/classes.js';
import { Describer, type Document } from '../describe.js';
import type { JsonSchema } from '../keywords.js';
import { Answers } from './answers.js';
import { dialectOf, SCHEMAS_AT, typeBranches } from './document.js';
import { describeRoute, type Planned, type Route, type Stated } from './operations.js';

/** What a host knows beside our plans. */
export interface Host extends Pick<Document, 'hides' | 'notesOn' | 'notesOnClass' | 'formatOf'> {
  nameOf?(plan: Plan): string;
}

/** What refuses the requests of an operation. */
export interface Refusals {
  readonly areProblems: boolean;
  readonly by: readonly Planned[];
  /** The classes whose rules may refuse, if there are more than those. */
  readonly plans?: Plan[];
}

/** Writes the mapped operations of one OpenAPI document, and adds their classes to its `schemas`. */
export class OpenApiWriter {
  readonly describer: Describer;
  readonly #answers = new Map<boolean, Answers>();

  constructor(
    version: string,
    private readonly schemas: Record<string, JsonSchema>,
    host: Host = {},
  ) {
    const isTaken = (name: string): boolean => Object.hasOwn(schemas, name);
    function nameFor(plan: Plan, mode: number): string {
      const name = (mode & PARTIAL ? 'Partial' : '') + (host.nameOf?.(plan) ?? nameOf(plan.type));
      return isTaken(name) ? `${name}Input` : name;
    }
    this.describer = new Describer(dialectOf(version), {
      ...host,
      definitionsAt: SCHEMAS_AT,
      namesAll: true,
      isTaken,
      nameFor,
    });
  }

  describe(route: Route, planned: readonly Planned[], stated: Stated, refusals: Refusals | undefined): void {
    const { operation } = route;
    describeRoute(planned, route, this.describer, stated);
    if (!Object.keys(operation.requestBody?.content ?? {}).length) delete operation.requestBody;
    if (refusals) this.#answersAs(refusals.areProblems).addTo(route, refusals.by, refusals.plans);
    typeBranches(operation);
  }

  #answersAs(areProblems: boolean): Answers {
    const answers = this.#answers.get(areProblems) ?? new Answers(this.describer, areProblems);
    this.#answers.set(areProblems, answers);
    return answers;
  }

  finish(): void {
    for (const [name, schema] of this.describer.definitions) {
      typeBranches(schema);
      this.schemas[name] = schema;
    }
  }
}
