import { ObjectFailure } from '../engine/objects.js';
import { Fault, labelFor, REQUIRED } from '../errors/fault.js';
import type { Issue } from '../errors/issue.js';
import { type Failure, isFailure, ListFailure, Moved, Several } from '../errors/outcome.js';
import type { Plan } from '../plan/plan.js';
import { type Input, keysIn } from '../sources/groups.js';
import { limitFault, type Limits } from '../sources/limits.js';
import type { Parts } from '../sources/parts.js';
import { atItem, atProperty, type IssueLocation, moved, TOP } from './location.js';
import { type Messages, reword } from './messages.js';

/** What a report takes from the call's options. */
export interface Wording {
  readonly limits: Limits;
  readonly messages: readonly Messages[];
}

/** Lays a failure out as issues, in declaration order, and finds their status. `#` members would slow each refusal. */
export class Report {
  readonly issues: Issue[] = [];
  status = 400;
  private readonly wording: Wording;
  private readonly parts: Parts | undefined;
  /** Of the object in which a name was last missed, since listing them takes time. */
  private names: { readonly input: Input; readonly keys: readonly string[] } | undefined;

  constructor(failure: Failure, wording: Wording, parts: Parts | undefined) {
    this.wording = wording;
    this.parts = parts;
    this.walk(failure, TOP);
  }

  private walk(failure: Failure, at: IssueLocation, plan?: Plan): void {
    if (this.issues.length > this.wording.limits.issues) return;
    if (failure instanceof Fault) this.addUpToLimit(failure, at);
    else if (failure instanceof ObjectFailure) this.walkObject(failure, at);
    else if (failure instanceof ListFailure) this.walkList(failure, at);
    else if (failure instanceof Several) this.walkEach(failure.failures, at, plan);
    else if (failure instanceof Moved) this.walk(failure.failure, moved(at, failure.move, plan));
  }

  private walkObject(failure: ObjectFailure, at: IssueLocation): void {
    const {
      object: { plan },
      outcomes,
      own,
    } = failure;
    for (let index = 0; index < outcomes.length; index++) {
      const outcome = outcomes[index];
      const property = plan.properties[index];
      if (!isFailure(outcome) || !property) continue;
      if (at === TOP && outcome instanceof Fault && this.isPlain(outcome) && property.shape) {
        this.issues.push(outcome.issue([property.key], property.name, property.label ?? property.name));
      } else this.walk(outcome, atProperty(at, property, failure));
    }
    if (own.length) this.walkEach(own, at, plan);
  }

  /** Whether there is nothing to add to the fault's own issue, which is the usual case. */
  private isPlain(fault: Fault): boolean {
    const { messages, limits } = this.wording;
    return (
      !messages.length &&
      this.issues.length < limits.issues &&
      fault !== REQUIRED &&
      fault.status === 400 &&
      fault.code !== 'not_found'
    );
  }

  private walkList({ items, labels }: ListFailure, at: IssueLocation): void {
    items.forEach((item, position) => {
      if (isFailure(item)) this.walk(item, atItem(at, position, labels?.[position]));
    });
  }

  /** Each issue gets a path of its own, which the app may change. */
  private walkEach(failures: readonly Failure[], at: IssueLocation, plan: Plan | undefined): void {
    for (const failure of failures) this.walk(failure, { ...at, path: [...at.path] }, plan);
  }

  private addUpToLimit(fault: Fault, at: IssueLocation): void {
    const { limits } = this.wording;
    if (this.issues.length < limits.issues) this.add(fault, at);
    else if (this.issues.length === limits.issues) this.add(limitFault('issues', limits), TOP);
  }

  private add(fault: Fault, at: IssueLocation): void {
    const { messages } = this.wording;
    const label = at.label ?? labelFor(at.param);
    const issue = fault.issue(at === TOP ? [] : at.path, at.param, label);
    const other =
      fault === REQUIRED && at.owner && this.nearMiss(at.owner.object.input, at.param.slice(at.base.length));
    if (other) issue.message += ` Names are case-sensitive, and the request has "${other}".`;
    if (messages.length) issue.message = reword(issue, fault, label, messages);
    this.issues.push(issue);
    if (this.status !== 400) return;
    this.status = fault.code === 'not_found' && this.isFromRoute(at) ? 404 : fault.status;
  }

  /** A name in the request that differs from a missing one only in case. */
  private nearMiss(input: Input, name: string): string | undefined {
    if (this.names?.input !== input) this.names = { input, keys: keysIn(input) };
    const folded = name.toLowerCase();
    return this.names.keys.find((key) => key.length === name.length && key !== name && key.toLowerCase() === folded);
  }

  private isFromRoute({ property, base }: IssueLocation): boolean {
    const parts = this.parts;
    if (!property || !parts?.route) return false;
    if (property.from) return property.from === 'route';
    return !base && parts.layers.includes(parts.route) && parts.read('route', property.param) !== undefined;
  }
}
