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

class AfterAll<T, Next> extends After<T[], Next> {
  private open = 1;

  constructor(
    private results: Eventual<T>[] | undefined,
    next: (results: T[]) => Eventual<Next>,
  ) {
    super(next);
    for (const result of results ?? []) {
      if (!(result instanceof Pending)) continue;
      this.open++;
      result.listen(this);
    }
    this.hear(undefined);
  }

  override hear(result: unknown): void {
    const { results } = this;
    if (!results) return super.hear(result);
    if (--this.open) return;
    this.results = undefined;
    super.hear(results.map((it) => (it instanceof Pending ? it.result : it)));
  }
}

/** Goes on with a result: now if it is there, else when it is. */
export function after<T, Next>(result: Eventual<T>, next: (result: T) => Eventual<Next>): Eventual<Next> {
  if (!(result instanceof Pending)) return next(result);
  const pending = new After(next);
  result.listen(pending);
  return pending;
}

const areSettled = <T>(results: Eventual<T>[]): results is T[] => !results.some((it) => it instanceof Pending);

/** Goes on with several results. */
export const afterAll = <T, Next>(results: Eventual<T>[], next: (results: T[]) => Eventual<Next>): Eventual<Next> =>
  areSettled(results) ? next(results) : new AfterAll(results, next);

/** The same for the members of one whole. Each that waits counts as work. */
export function afterMembers<T, U>(all: Eventual<T>[], budget: Budget, next: (all: T[]) => Eventual<U>): Eventual<U> {
  for (const member of all) if (member instanceof Pending) spend(budget, WORK.waitingMember);
  return afterAll(all, next);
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
