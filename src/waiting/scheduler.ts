import { mistake } from '../errors/definition-error.js';
import { type Fault, Refusal } from '../errors/fault.js';
import type { Budget } from '../sources/limits.js';
import { unlessAborted } from '../sources/streams.js';
import { Deferred, type Eventual, type Pending } from './pending.js';

const MAX_RUNNING = 16;

export const isThenable = <T>(value: T | PromiseLike<T>): value is PromiseLike<T> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

export function refuseWaiting(subject: string, syncCall: string): never {
  mistake(subject, `needs a promise, which ${syncCall} cannot wait for. Use await ${syncCall.replace('Sync', '')}().`);
}

/** A result is wrapped, since an instance may have a `then` of its own. */
interface Finished<T> {
  readonly result: T;
}

/** Runs one call's handlers and constraints, side by side but bounded. Both engines share it. */
export class Scheduler {
  /** Batches of ids, each of which starts once nothing else could add to it. */
  readonly batches: (() => void)[] = [];
  readonly #syncCall: string | undefined;
  readonly #signal: AbortSignal | undefined;
  readonly #budget: Budget;
  readonly #queue: ((() => void) | undefined)[] = [];
  #dequeued = 0;
  #running = 0;
  #isStopped = false;
  #reject: (error: unknown) => void = () => {};

  constructor(syncCall: string | undefined, signal: AbortSignal | undefined, budget: Budget) {
    this.#budget = budget;
    this.#syncCall = syncCall;
    this.#signal = signal;
  }

  /** Calls a user's code, now or when there is room. */
  call<T>(subject: string, work: () => T | PromiseLike<T>): Eventual<T | Fault> {
    if (this.#running < MAX_RUNNING) return this.#start(subject, work);
    const deferred = new Deferred<T | Fault>(this.#budget);
    this.#queue.push(() => deferred.settle(this.#start(subject, work)));
    return deferred;
  }

  /** After this, nothing more starts. */
  stop(): void {
    this.#isStopped = true;
  }

  /** Does the rest of the work; the result is a promise only if some of that work is. */
  finish<T>(work: Pending<T>): Finished<T> | Promise<Finished<T>> {
    let finished: Finished<T> | undefined;
    work.listen((result) => (finished = { result }));
    this.#advance(true);
    if (finished) return finished;
    const promise = new Promise<Finished<T>>((resolve, reject) => {
      this.#reject = reject;
      work.listen((result) => resolve({ result }));
    });
    return unlessAborted(promise, this.#signal);
  }

  #start<T>(subject: string, work: () => T | PromiseLike<T>): Eventual<T | Fault> {
    this.#signal?.throwIfAborted();
    let result;
    try {
      result = work();
    } catch (error) {
      return faultIn(error);
    }
    if (result === true || !isThenable(result)) return result as T;
    const deferred = new Deferred<T | Fault>(this.#budget);
    this.#running++;
    Promise.resolve(result).then(
      (value) => this.#resume(() => deferred.settle(value)),
      (error) => this.#resume(() => deferred.settle(faultIn(error))),
    );
    if (this.#syncCall) refuseWaiting(subject, this.#syncCall);
    return deferred;
  }

  #resume(settle: () => void): void {
    if (this.#isStopped) return;
    this.#running--;
    try {
      settle();
      this.#advance(false);
    } catch (error) {
      this.stop();
      this.#reject(error);
    }
  }

  #startNext(): void {
    const start = this.#queue[this.#dequeued];
    // Left in the queue, it would keep its work's values alive until the call ends.
    this.#queue[this.#dequeued++] = undefined;
    start?.();
  }

  /** The first batches hold all the ids that the request itself gave, so they need not wait for other work. */
  #advance(isFirst: boolean): void {
    for (let mayBatch = isFirst; ; mayBatch = false) {
      while (this.#running < MAX_RUNNING && this.#dequeued < this.#queue.length) this.#startNext();
      if (!this.batches.length || (this.#running && !mayBatch)) return;
      for (const start of this.batches.splice(0)) start();
    }
  }
}

/** `ctx.fail` throws a refusal. Any other exception is the application's, and passes through. */
function faultIn(error: unknown): Fault {
  if (error instanceof Refusal) return error.fault;
  throw error;
}
