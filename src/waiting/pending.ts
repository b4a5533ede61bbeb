import type { Settled } from '../errors/outcome.js';
import type { Budget } from '../sources/limits.js';
import { spend, WORK } from '../sources/work.js';

/** What is there now, or will be. */
export type Eventual<T> = T | Pending<T>;

/** What a step gives. Nothing can ask whether it is a value or a failure before it has settled. */
export type Outcome = Eventual<Settled>;

interface Listener {
  hear(result: never): void;
}

/**
 * Work that has not finished. Unlike a promise it tells its listeners at once, so that a sync call can still batch its
 * loads, and it never rejects: an exception ends the whole run. A request may have very many, so each is one small object.
 */
export class Pending<T> {
  result: T | undefined = undefined;
  /** `null` once it has settled. */
  private listeners: Listener | Listener[] | undefined | null = undefined;

  settle(result: Eventual<T>): void {
    if (result instanceof Pending) return result.listen(this);
    const { listeners } = this;
    this.listeners = null;
    this.result = result;
    if (Array.isArray(listeners)) for (const listener of listeners) listener.hear(result as never);
    else listeners?.hear(result as never);
  }

  /** What it waits for has settled. */
  hear(result: unknown): void {
    this.settle(result as T);
  }

  listen(listener: { hear(result: T): void }): void {
    const { listeners } = this;
    if (listeners === null) listener.hear(this.result as T);
    else if (Array.isArray(listeners)) listeners.push(listener);
    else this.listeners = listeners ? [listeners, listener] : listener;
  }
}

class After<T, Next> extends Pending<Next> {
  constructor(private next: ((result: T) => Eventual<Next>) | undefined) {
    super();
  }

  override hear(result: unknown): void {
    const { next } = this;
    this.next = undefined;
    this.settle(next ? next(result as T) : (result as Next));
  }
}

/** It puts each result in the place of what has waited for it. */
class AfterAll<T, Next, Given> extends Pending<Next> {
  constructor(
    private results: Eventual<T>[] | undefined,
    /** How many have yet to settle. */
    private open: number,
    private next: ((results: T[], given: Given) => Eventual<Next>) | undefined,
    private given: Given | undefined,
  ) {
    super();
  }

  override hear(result: unknown): void {
    const { results, next, given } = this;
    if (!results || !next) return this.settle(result as Next);
    if (--this.open) return;
    this.results = this.next = this.given = undefined;
    for (let at = 0; at < results.length; at++) {
      const member = results[at];
      if (member instanceof Pending) results[at] = member.result as T;
    }
    this.settle(next(results as T[], given as Given));
  }
}

/** Goes on with a result: now if it is there, else when it is. */
export function after<T, Next>(result: Eventual<T>, next: (result: T) => Eventual<Next>): Eventual<Next> {
  if (!(result instanceof Pending)) return next(result);
  const pending = new After(next);
  result.listen(pending);
  return pending;
}

type Then<T, U, Given> = (all: T[], given: Given) => Eventual<U>;

function countWaiting(all: readonly unknown[]): number {
  let count = 0;
  for (let at = 0; at < all.length; at++) if (all[at] instanceof Pending) count++;
  return count;
}

function waitFor<T, U, Given>(all: Eventual<T>[], count: number, next: Then<T, U, Given>, given?: Given): Eventual<U> {
  if (!count) return next(all as T[], given as Given);
  const pending = new AfterAll(all, count, next, given);
  // If they have all settled meanwhile, the last of them sets off `next`, which may fill the array with other work.
  for (let at = 0, left = count; left > 0; at++) {
    const member = all[at];
    if (!(member instanceof Pending)) continue;
    left--;
    member.listen(pending);
  }
  return pending;
}

/** Goes on with several results. */
export const afterAll = <T, U>(results: Eventual<T>[], next: (results: T[]) => Eventual<U>): Eventual<U> =>
  waitFor(results, countWaiting(results), next);

/** The same for the members of one whole. Each that waits counts as work. What is `given` is passed on, which saves each row a closure. */
export function afterMembers<T, U, Given>(
  all: Eventual<T>[],
  budget: Budget,
  next: Then<T, U, Given>,
  given?: Given,
): Eventual<U> {
  const count = countWaiting(all);
  if (count) spend(budget, count * WORK.waitingMember);
  return waitFor(all, count, next, given);
}

/** Passes on the answer of a rule or a load, and counts it as work if it has to be waited for. */
export function awaited<T>(answer: T, budget: Budget, price: number = WORK.waitingCall): T {
  if (answer instanceof Pending) spend(budget, price);
  return answer;
}

type Tried<T> = Eventual<T | undefined>;

/** Tries each of a few steps in turn, up to the first whose result is not `undefined`. */
export function firstOf<S, T>(steps: readonly S[], attempt: (step: S) => Tried<T>, from = 0): Tried<T> {
  for (let index = from; index < steps.length; index++) {
    const result = attempt(steps[index] as S);
    if (result instanceof Pending) return after(result, (settled) => settled ?? firstOf(steps, attempt, index + 1));
    if (result !== undefined) return result;
  }
  return undefined;
}
