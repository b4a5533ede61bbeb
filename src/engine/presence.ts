import { mistake } from '../errors/definition-error.js';
import { type Fault, faultOf, REQUIRED } from '../errors/fault.js';
import { asValue, isValue, type Settled, SKIPPED } from '../errors/outcome.js';
import { heard } from '../errors/promises.js';
import { isPartial } from '../plan/mode.js';
import type { Condition, ObjectFrame, PresenceRule, Property, Run } from '../plan/plan.js';
import { isCircumstance, valueTypeIn } from '../plan/properties.js';
import type { Seen } from '../plan/scope.js';
import { identityOf } from '../types/order.js';
import { Memo } from './memo.js';
import { isGiven, seenIn } from './seen.js';
import { meanwhile } from './unjudged.js';

const REQUIRED_BLANK = faultOf('required:blank');

const isHolder = (value: unknown): value is Iterable<unknown> => Array.isArray(value) || value instanceof Set;

/** Each row of one list may ask about another list of the object above it. */
const IDENTITIES = new Memo<object, Set<unknown>>();

/** Who asks about a condition. */
interface Asking {
  readonly run: Run;
  readonly subject: string;
  readonly decorator: 'a @RequiredIf' | 'an @OnlyIf';
}

/** Whether a `@RequiredIf`, a `@RequiredWith` or an `@OnlyIf` holds. */
export function holds(condition: Condition, sibling: Seen, { run, subject, decorator }: Asking): boolean {
  const { test, value: wanted } = condition;
  if (!test && !('value' in condition)) return sibling.isGiven;
  const value = sibling.value();
  if (value === asValue(null) || !isValue(value)) return false;
  if (!test) {
    const identity = valueTypeIn(sibling.property)?.identity ?? identityOf;
    if (!isHolder(value)) return identity(value) === identity(wanted);
    return IDENTITIES.get(run, value, () => new Set(Array.from(value, identity))).has(identity(wanted));
  }
  const answer: unknown = heard(test(value));
  if (typeof answer === 'boolean') return answer;
  mistake(subject, `has ${decorator} whose test gave no boolean. Return true or false, at once.`);
}

/** One property of the object, and how it stands. */
interface Member {
  readonly property: Property;
  readonly seen: Seen;
}

/** A rule that reads the current record has nothing to say unless the request changes one of its properties. */
const isUntouched = (members: readonly Member[]): boolean =>
  members.some(({ seen }) => seen.isStored) && members.every(({ seen }) => seen.changedBy === undefined);

/** Whether so much was sent that the rule can ask for no more. */
function isMetBySent(rule: PresenceRule, outcomes: readonly Settled[]): boolean {
  const wasSent = (property: Property): boolean => isGiven(property, meanwhile(outcomes[property.index]));
  if (rule.kind === 'when') return wasSent(rule.property);
  if (rule.kind === 'together') return rule.properties.every(wasSent);
  return rule.max === Infinity && rule.properties.filter(wasSent).length >= rule.count;
}

/** Applies the rules between siblings: marks in `outcomes` what they require, and gives the faults of the whole object. */
export function applyPresence(outcomes: Settled[], object: ObjectFrame): Fault[] {
  const { plan, view } = object;
  const faults: Fault[] = [];
  const hasLinks = plan.links.length > 0 && (!!view || plan.properties.some((it) => isPartial(it, object.mode)));
  const open = plan.presence.filter((rule) => !isMetBySent(rule, outcomes));
  if (!open.length && !hasLinks) return faults;
  const before = [...outcomes];

  function memberOf(property: Property): Member {
    const outcome = before[property.index];
    return { property, seen: view ? view.see(property, outcome) : seenIn(property, outcome, object) };
  }

  function require({ property, seen }: Member, fault = REQUIRED): void {
    // The outer object asks for what it has not been sent.
    outcomes[property.index] = property.external === 'outer' && seen.isUnseen ? SKIPPED : fault;
  }

  /** A route's param, a header or a cookie is no reason to ask for what a partial request has left out. */
  function requireFor(member: Member, reasons: readonly Member[]): void {
    const isExcused = member.seen.isUnseen && reasons.every(({ seen }) => isCircumstance(seen.property));
    if (!member.seen.isGiven && !member.seen.isClosed && !isExcused) require(member);
  }

  function applyWhen(rule: PresenceRule & { kind: 'when' }): void {
    const [own, sibling] = [memberOf(rule.property), memberOf(rule.sibling)];
    if (own.seen.isGiven || own.seen.isClosed || isUntouched([own, sibling])) return;
    const asking = { run: object.run, subject: rule.property.subject, decorator: 'a @RequiredIf' } as const;
    if (holds(rule, sibling.seen, asking)) requireFor(own, [sibling]);
    else if (own.seen.isCleared && sibling.seen.isUnseen) require(sibling);
  }

  function applyGroup(rule: Exclude<PresenceRule, { kind: 'when' }>): void {
    const members = rule.properties.map(memberOf);
    if (isUntouched(members)) return;
    const given = members.filter(({ seen }) => seen.isGiven);
    const unseen = members.filter(({ seen }) => seen.isUnseen && !seen.isClosed);
    const someCleared = members.some(({ seen }) => seen.isCleared);
    if (rule.kind === 'together') {
      if (given.length) for (const member of members) requireFor(member, given);
      else if (someCleared) for (const member of unseen) require(member);
      return;
    }
    const possible = members.filter(({ seen }) => seen.isGiven || !seen.isClosed);
    const isTooFew = given.length < Math.min(rule.count, possible.length) && (someCleared || !unseen.length);
    if (isTooFew || given.length > rule.max) return void faults.push(rule.fault);
    const mayBeTooMany = given.length > 0 && given.length + unseen.length > rule.max;
    if (mayBeTooMany) for (const member of unseen) require(member, REQUIRED_BLANK);
  }

  for (const rule of open) {
    if (rule.kind === 'when') applyWhen(rule);
    else applyGroup(rule);
  }
  for (const { trigger, needed } of plan.links) {
    const isSet = trigger.external === 'outer' ? memberOf(trigger).seen.changedBy : before[trigger.index];
    const member = isSet !== undefined && memberOf(needed);
    if (member && member.seen.isUnseen) require(member);
  }
  return faults;
}
