import { NoValue } from '../errors/fault.js';

type Listener = (outcome: unknown) => void;

/**
 * An outcome that is not there yet. Unlike a promise it calls its listeners at once, so that a sync call can still
 * batch its loads, and it never rejects: an exception ends the whole run.
 */
export class Pending extends NoValue {
  #listeners: Listener[] | undefined = [];
  #outcome: unknown;

  settle(outcome: unknown): void {
    if (outcome instanceof Pending) return outcome.listen((later) => this.settle(later));
    const listeners = this.#listeners!;
    this.#listeners = undefined;
    this.#outcome = outcome;
    for (const listener of listeners) listener(outcome);
  }

  listen(listener: Listener): void {
    if (this.#listeners) this.#listeners.push(listener);
    else listener(this.#outcome);
  }
}

/** Goes on with an outcome: now if it is there, else when it is. */
export function after(outcome: unknown, next: (outcome: unknown) => unknown): unknown {
  if (!(outcome instanceof Pending)) return next(outcome);
  const pending = new Pending();
  outcome.listen((settled) => pending.settle(next(settled)));
  return pending;
}

/** Goes on with several outcomes, which it settles in place. */
export function afterAll(outcomes: unknown[], next: (outcomes: unknown[]) => unknown): unknown {
  if (!outcomes.some((outcome) => outcome instanceof Pending)) return next(outcomes);
  const pending = new Pending();
  let open = 1;
  const close = (): void => {
    if (!--open) pending.settle(next(outcomes));
  };
  outcomes.forEach((outcome, index) => {
    if (!(outcome instanceof Pending)) return;
    open++;
    outcome.listen((settled) => {
      outcomes[index] = settled;
      close();
    });
  });
  close();
  return pending;
}

/** Tries each step in turn, up to the first whose outcome is not `undefined`. */
export function firstOf<Step>(steps: readonly Step[], attempt: (step: Step) => unknown, from = 0): unknown {
  for (let index = from; index < steps.length; index++) {
    const outcome = attempt(steps[index]!);
    if (outcome instanceof Pending) return after(outcome, (settled) => settled ?? firstOf(steps, attempt, index + 1));
    if (outcome !== undefined) return outcome;
  }
  return undefined;
}
