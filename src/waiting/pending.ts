import { BLANK, NULL, type Settled } from '../errors/outcome.js';
import { type Budget, spend, WAITING_WORDS } from '../sources/limits.js';

/** What is there now, or will be. */
export type Eventual<T> = T | Pending<T>;

/** What a step gives. Nothing can ask whether it is a value or a failure before it has settled. */
export type Outcome = Eventual<Settled>;

/** Whether something was sent that has a value, has failed, or may yet do either. */
export const isSent = (outcome: Outcome): boolean => outcome !== undefined && outcome !== NULL && outcome !== BLANK;

/**
 * Work that has not finished. Unlike a promise it calls its listeners at once, so that a sync call can still batch its
 * loads, and it never rejects: an exception ends the whole run.
 */
export abstract class Pending<T> {
  /** That of its call, which pays for it and for all that waits for it. */
  abstract readonly budget: Budget;

  abstract listen(listener: (result: T) => void): void;
}

/** Pending work, as the one who will settle it sees it. */
export class Deferred<T> extends Pending<T> {
  readonly budget: Budget;
  #listeners: ((result: T) => void)[] | undefined = [];
  #result: T | undefined;

  constructor(budget: Budget) {
    super();
    spend(WAITING_WORDS, budget);
    this.budget = budget;
  }

  settle(result: Eventual<T>): void {
    if (result instanceof Pending) return result.listen((later) => this.settle(later));
    const listeners = this.#listeners ?? [];
    this.#listeners = undefined;
    this.#result = result;
    this.budget.spareWords += WAITING_WORDS;
    for (const listener of listeners) listener(result);
  }

  listen(listener: (result: T) => void): void {
    if (!this.#listeners) return listener(this.#result as T);
    // Most work has one listener, and pushing onto an empty array makes room for seventeen.
    if (this.#listeners.length) this.#listeners.push(listener);
    else this.#listeners = [listener];
  }
}

/** Goes on with a result: now if it is there, else when it is. */
export function after<T, Next>(result: Eventual<T>, next: (result: T) => Eventual<Next>): Eventual<Next> {
  if (!(result instanceof Pending)) return next(result);
  const deferred = new Deferred<Next>(result.budget);
  result.listen((settled) => deferred.settle(next(settled)));
  return deferred;
}

export function areSettled<T>(results: Eventual<T>[]): results is T[] {
  for (const result of results) if (typeof result === 'object' && result instanceof Pending) return false;
  return true;
}

/** Goes on with several results, which it settles within their array. */
export function afterAll<T, Next>(results: Eventual<T>[], next: (results: T[]) => Eventual<Next>): Eventual<Next> {
  if (areSettled(results)) return next(results);
  const { budget } = results.find((result) => result instanceof Pending) as Pending<T>;
  const deferred = new Deferred<Next>(budget);
  let open = 1;
  const close = (): void => {
    if (!--open) deferred.settle(next(results as T[]));
  };
  results.forEach((result, index) => {
    if (!(result instanceof Pending)) return;
    open++;
    result.listen((settled) => {
      results[index] = settled;
      close();
    });
  });
  close();
  return deferred;
}

/** Tries each step in turn, up to the first whose result is not `undefined`. */
export function firstOf<Step, T>(
  steps: readonly Step[],
  attempt: (step: Step) => Eventual<T | undefined>,
): Eventual<T | undefined> {
  let tried = 0;
  for (const step of steps) {
    const result = attempt(step);
    tried++;
    if (result === undefined) continue;
    if (!(result instanceof Pending)) return result;
    return after(result, (settled) => settled ?? firstOf(steps.slice(tried), attempt));
  }
  return undefined;
}
