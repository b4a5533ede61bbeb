import { build } from '../engine/build.js';
import { ObjectFailure } from '../engine/objects.js';
import { checkTypes } from '../errors/definition-error.js';
import { Fault } from '../errors/fault.js';
import type { Issue } from '../errors/message.js';
import { isFailure, ListFailure, type Settled } from '../errors/outcome.js';
import type { Plan, Run } from '../plan/plan.js';
import type { Root } from '../shapes/kinds.js';
import { valueIn } from '../types/classes.js';
import type { Report } from './report.js';
import { Submission } from './submission.js';

/** How `result.messages()` names and words its entries. */
export interface MessageOptions {
  /** Stands before each param's name. */
  readonly prefix?: string;
  /** A text in which `%s` stands for the message, or a function of it. Nothing is escaped. */
  readonly format?: string | ((message: string, issue: Issue) => string);
}

// prettier-ignore
/** The statuses that can have a body, as a type only. Hono takes no wider one, and only an enum also takes any `number`. */
export declare enum HttpStatus {
  S200 = 200, S201 = 201, S202 = 202, S203 = 203, S206 = 206, S207 = 207, S208 = 208, S226 = 226, S300 = 300,
  S301 = 301, S302 = 302, S303 = 303, S307 = 307, S308 = 308, S400 = 400, S401 = 401, S402 = 402, S403 = 403,
  S404 = 404, S405 = 405, S406 = 406, S407 = 407, S408 = 408, S409 = 409, S410 = 410, S411 = 411, S412 = 412,
  S413 = 413, S414 = 414, S415 = 415, S416 = 416, S417 = 417, S418 = 418, S421 = 421, S422 = 422, S423 = 423,
  S424 = 424, S425 = 425, S426 = 426, S428 = 428, S429 = 429, S431 = 431, S451 = 451, S500 = 500, S501 = 501,
  S502 = 502, S503 = 503, S504 = 504, S505 = 505, S506 = 506, S507 = 507, S508 = 508, S510 = 510, S511 = 511,
}

/** What every {@link Result} has. All but `issues` is worked out when it is read. */
export interface ResultViews<T> {
  /** What is wrong, in declaration order. */
  readonly issues: readonly Issue[];
  /** The HTTP status that goes with the issues, as a `RequestError` has it; 200 if there are none. */
  readonly status: HttpStatus;
  /** The properties that passed. */
  readonly valid: Partial<T>;
  /** The params with a `required` issue. */
  readonly missing: string[];
  /** The params with any other issue. */
  readonly invalid: string[];
  /** The params that were sent but are not declared. */
  readonly unknown: string[];
  /** The declared params' text as it was sent, to fill a form again; never a secret, a file, a header or a cookie. */
  readonly submitted: Record<string, string | string[]>;
  /** Each param's messages, by its name. */
  messages(options?: MessageOptions): Record<string, string[]>;
}

/** What `checkRequest` gives: test `ok`, then read `value` or `issues`. */
export type Result<T> = ResultViews<T> &
  ({ readonly ok: true; readonly value: T } | { readonly ok: false; readonly value?: undefined });

const NO_ISSUES: readonly Issue[] = Object.freeze([]);

/** Lets `formFields` see what made a result, in either build. */
export const PROVENANCE = Symbol.for('param-mapper.provenance');

function valuesIn(instance: object, { properties }: Plan, blamed: readonly unknown[] = []): object {
  const entries = properties.filter(({ key }) => !blamed.includes(key)).map(({ key }) => [key, valueIn(instance, key)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Each item keeps its position. */
function passedItems(outcome: Settled): unknown[] {
  if (!(outcome instanceof ListFailure)) return [];
  return outcome.items.map((item) => (isFailure(item) ? undefined : item));
}

/** Its sources are private, so that a result that is logged or sent as JSON shows nothing else of the request. */
export class MapResult implements ResultViews<object> {
  readonly ok: boolean;
  readonly value: object | undefined;
  readonly issues: readonly Issue[];
  readonly #root: Root;
  /** None if the request was refused as a whole. */
  readonly #run: Run | undefined;
  readonly #outcome: Settled;
  readonly #report: Report | undefined;

  constructor(root: Root, run: Run | undefined, outcome: Settled, report: Report | undefined) {
    this.ok = !report;
    this.value = report ? undefined : (outcome as object);
    this.issues = report?.issues ?? NO_ISSUES;
    this.#root = root;
    this.#run = run;
    this.#outcome = outcome;
    this.#report = report;
  }

  get [PROVENANCE](): { root: Root; settings: Run['settings'] | undefined; report: Report | undefined } {
    return { root: this.#root, settings: this.#run?.settings ?? this.#report?.settings, report: this.#report };
  }

  get status(): number {
    return this.#report?.status ?? 200;
  }

  get valid(): object {
    const outcome = this.#outcome;
    if (outcome instanceof ObjectFailure)
      return valuesIn(build(outcome.outcomes, outcome.object), outcome.object.plan, this.#report?.blamed);
    if (this.#root.kind === 'bodyList') return this.value ?? passedItems(outcome);
    const plan = this.#run && this.#root.choose(this.#run.sent.root);
    if (!this.value || !plan || plan instanceof Fault) return {};
    return valuesIn(this.value, plan);
  }

  get missing(): string[] {
    return this.#paramsWhere(true);
  }

  get invalid(): string[] {
    return this.#paramsWhere(false);
  }

  get unknown(): string[] {
    return this.#submission()?.unknown ?? [];
  }

  get submitted(): Record<string, string | string[]> {
    return Object.fromEntries(this.#submission()?.values ?? []);
  }

  messages(options?: MessageOptions): Record<string, string[]> {
    const { prefix = '', format = '%s' } = options ?? {};
    if (typeof format !== 'function') checkTypes('messages()', { format: format ?? false }, { format: 'string' });
    const byParam = new Map<string, string[]>();
    for (const issue of this.issues) {
      const text = typeof format === 'function' ? format(issue.message, issue) : format.split('%s').join(issue.message);
      byParam.set(prefix + issue.param, [...(byParam.get(prefix + issue.param) ?? []), text]);
    }
    return Object.fromEntries(byParam);
  }

  #submission(): Submission | undefined {
    return this.#run && new Submission(this.#root, this.#run);
  }

  #paramsWhere(isRequired: boolean): string[] {
    const issues = this.issues.filter(({ code }) => (code === 'required') === isRequired);
    return [...new Set(issues.map(({ param }) => param))];
  }
}
