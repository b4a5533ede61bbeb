import { ObjectFailure } from '../engine/objects.js';
import { Fault, REQUIRED } from '../errors/fault.js';
import { defaultMessage, type Issue } from '../errors/message.js';
import { type Failure, isFailure, ListFailure, Moved, Several } from '../errors/outcome.js';
import type { Plan, Property } from '../plan/plan.js';
import type { Settings } from '../plan/rules.js';
import { type Input, JSON_OR_DATA, keysIn } from '../sources/input.js';
import { limitFault } from '../sources/limits.js';
import { DroppedFile } from '../sources/multipart/store.js';
import type { Sent } from '../sources/source.js';
import { atItem, atKey, atProperty, baseWithin, follow, type IssuePlace, moved, TOP } from './location.js';
import { Phrasebook } from './phrasebook.js';
import { pointerTo, POINTER } from './pointer.js';

/** Lays a failure out as issues, in declaration order, and finds their status. `#` members would slow each refusal. */
export class Report {
  readonly issues: Issue[] = [];
  /** Those of the issues, other than 400. */
  private statuses: number[] | undefined;
  /** The keys at the top that have passed their own rules, but have made a stored value fail. */
  blamed: unknown[] | undefined;
  /** How many issues have no say in the status. */
  private silent = 0;
  /** Of the object in which a name was last missed, since listing them takes time. */
  private names: { readonly input: Input; readonly keys: readonly string[] } | undefined;

  constructor(
    private readonly failure: Failure,
    readonly settings: Settings,
    /** None if the request was refused as a whole. */
    private readonly sent: Sent | undefined,
    /** It is made only for an issue that is not plain. */
    private book?: Phrasebook,
    /** Gathers the place of each issue, for those who ask. */
    private readonly places?: IssuePlace[],
  ) {
    this.walk(failure, TOP);
  }

  /** The first of these that an issue has; else the one that all issues share; else 400. */
  get status(): number {
    const { statuses } = this;
    if (!statuses) return 400;
    const [first = 400] = statuses;
    const isShared = statuses.length === this.issues.length - this.silent && statuses.every((it) => it === first);
    return [413, 415, 404, 403].find((status) => statuses.includes(status)) ?? (isShared ? first : 400);
  }

  /** The same issues in other words. */
  reworded(book: Phrasebook): Issue[] {
    return new Report(this.failure, this.settings, this.sent, book).issues;
  }

  /** Gives each issue its JSON Pointer. Few apps ask, so it takes a walk of its own. */
  notePointers(): void {
    const { sent } = this;
    if (!sent || !((sent.format | (sent.parts?.format ?? 0)) & JSON_OR_DATA)) return;
    const places: IssuePlace[] = [];
    new Report(this.failure, this.settings, sent, new Phrasebook([], undefined), places);
    this.issues.forEach((issue, index) => {
      const value = places[index] && pointerTo(places[index], sent);
      Reflect.defineProperty(issue, POINTER, { value, configurable: true });
    });
  }

  private get phrasebook(): Phrasebook {
    return (this.book ??= new Phrasebook(this.settings.messages, this.settings.context));
  }

  private walk(failure: Failure, at: IssuePlace, plan?: Plan): void {
    if (this.issues.length > this.settings.limits.issues) return;
    if (failure instanceof DroppedFile) this.addUpToLimit(failure.faultAt(at.property), at, plan);
    else if (failure instanceof Fault) this.addUpToLimit(failure, at, plan);
    else if (failure instanceof ObjectFailure) this.walkObject(failure, at);
    else if (failure instanceof ListFailure) this.walkList(failure, at);
    else if (failure instanceof Several) this.walkEach(failure.failures, at, plan);
    else if (failure instanceof Moved) this.walkMoved(failure, at, plan);
  }

  private walkMoved(failure: Moved, at: IssuePlace, plan: Plan | undefined): void {
    const { move } = failure;
    const count = this.issues.length;
    this.walk(failure.failure, moved(at, failure, this.phrasebook, plan));
    // The message stays that of the stored value, but the issue goes to what the sender has changed.
    const changed = move.to === 'changed' && this.placeBeside(at, move.key);
    if (changed) this.relocate(count, changed);
  }

  /** `at` may lie within the value of the property that the key is beside. */
  private placeBeside({ holder, owner }: IssuePlace, key: string): IssuePlace | undefined {
    return holder && atKey(holder, key, this.phrasebook, owner?.object.plan);
  }

  private relocate(from: number, to: IssuePlace): void {
    const { path, param } = to;
    this.places?.fill(to, from);
    (this.blamed ??= []).push(path[0]);
    for (const issue of this.issues.slice(from))
      if (issue.code !== 'limit') Object.assign(issue, { path: [...path], param });
  }

  /** Each row of a list may ask for the same property of an outer object. */
  private walkOuter(failure: Failure, at: IssuePlace | undefined): void {
    if (at && !this.issues.some(({ param }) => param === at.param)) this.walk(failure, at);
  }

  private walkObject(failure: ObjectFailure, at: IssuePlace): void {
    const { outcomes, own } = failure;
    const { plan } = failure.object;
    for (let index = 0; index < outcomes.length; index++) {
      const found = outcomes[index];
      const property = plan.properties[index];
      if (!isFailure(found) || !property) continue;
      const outcome = this.settings.reception?.countFaultOf(property) ?? found;
      if (property.external === 'outer') this.walkOuter(outcome, atKey(at, property.key, this.phrasebook, plan));
      else if (at === TOP && outcome instanceof Fault && this.isPlain(outcome, property)) {
        this.issues.push(outcome.ownIssue(property.key, property.name, property.display.label ?? property.name));
      } else this.walk(outcome, atProperty(at, property, this.phrasebook, failure));
    }
    if (own.length) this.walkEach(own, { ...at, failed: failure }, plan);
  }

  /** Whether there is nothing to add to the fault's own issue, which is the usual case. */
  private isPlain(fault: Fault, { shape, intake }: Property): boolean {
    if (!shape || intake.aliases.length || this.places) return false;
    const { messages, limits } = this.settings;
    const isInEnglish = !messages.length && !this.book?.labelsAll;
    const needsPlace = fault === REQUIRED || fault.code === 'not_found' || !!fault.at;
    return isInEnglish && !needsPlace && fault.status === 400 && this.issues.length < limits.issues;
  }

  private walkList({ items, labels }: ListFailure, at: IssuePlace): void {
    for (const [index, item] of items.entries())
      if (isFailure(item)) this.walk(item, atItem(at, index, labels?.[index]));
  }

  /** Each issue gets a path of its own, which the app may change. */
  private walkEach(failures: readonly Failure[], at: IssuePlace, plan: Plan | undefined): void {
    for (const failure of failures) this.walk(failure, { ...at, path: [...at.path] }, plan);
  }

  private addUpToLimit(fault: Fault, at: IssuePlace, plan: Plan | undefined): void {
    const { limits } = this.settings;
    const place = fault.at ? follow(at, fault.at, this.phrasebook, plan) : at;
    if (this.issues.length < limits.issues) return this.add(fault, place, plan);
    this.add(limitFault('issues', limits), TOP, undefined);
    this.silent++;
  }

  private add(found: Fault, at: IssuePlace, plan: Plan | undefined): void {
    const book = this.phrasebook;
    const name = found === REQUIRED && at.owner && this.nearMiss(at.owner.object.input, at.param.slice(at.base.length));
    const fault = name ? new Fault('required', defaultMessage('required:case', { name })) : found;
    const label = at.label ?? (at.param || book.word('word:request'));
    const place = at === TOP ? { path: [], param: '' } : at;
    this.places?.push(at);
    this.issues.push(book.issue(fault, place, label, this.labelsMentioned(fault, at, plan)));
    const isMissingResource = fault.status === 400 && fault.code === 'not_found' && this.isFromRoute(at);
    const status = isMissingResource ? 404 : fault.status;
    if (status !== 400) (this.statuses ??= []).push(status);
  }

  /** `failed` is the class that has failed as a whole, if one has. */
  private labelsMentioned(fault: Fault, at: IssuePlace, failed: Plan | undefined): object | undefined {
    const { mentions } = fault.message;
    const plan = failed ?? at.owner?.object.plan;
    if (!mentions || !plan) return undefined;
    const base = failed ? baseWithin(at) : at.base;
    const siblings = mentions.keys.flatMap((key) => plan.properties.filter((it) => it.key === key));
    const labels = siblings.map((it) => {
      if (it.external !== 'outer') return this.phrasebook.labelOf(it, base) ?? (failed ? it.name : it.param.text);
      const outer = failed ? atKey(at, it.key, this.phrasebook, plan) : this.placeBeside(at, it.key);
      return outer?.label ?? outer?.param ?? it.key;
    });
    return { [mentions.placeholder]: labels };
  }

  /** A name in the request that differs from a missing one only in case. */
  private nearMiss(input: Input, name: string): string | undefined {
    if (this.names?.input !== input) this.names = { input, keys: keysIn(input) };
    const folded = name.toLowerCase();
    return this.names.keys.find((key) => key.length === name.length && key !== name && key.toLowerCase() === folded);
  }

  private isFromRoute({ property, base }: IssuePlace): boolean {
    const parts = this.sent?.parts;
    if (!property || !parts?.route) return false;
    if (property.intake.from) return property.intake.from === 'route';
    const isInRoute = [property.param, ...property.intake.aliases].some(
      (name) => parts.read('route', name) !== undefined,
    );
    return !base && parts.layers.includes(parts.route) && isInRoute;
  }
}
