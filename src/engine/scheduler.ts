import { mistake } from '../errors/definition-error.js';
import { Refusal } from '../errors/fault.js';
import { unlessAborted } from '../sources/streams.js';
import { Pending } from './pending.js';

const MAX_RUNNING = 16;

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

export function refuseWaiting(subject: string, syncCall: string): never {
  mistake(subject, `needs a promise, which ${syncCall} cannot wait for. Use await ${syncCall.replace('Sync', '')}().`);
}

/** Runs one call's handlers and constraints, side by side but bounded. Both engines share it. */
export class Scheduler {
  /** Batches of ids, each of which starts once nothing else could add to it. */
  readonly batches: (() => void)[] = [];
  readonly #syncCall: string | undefined;
  readonly #signal: AbortSignal | undefined;
  readonly #queue: (() => void)[] = [];
  #dequeued = 0;
  #running = 0;
  #isStopped = false;
  #reject: ((error: unknown) => void) | undefined;

  constructor(syncCall: string | undefined, signal: AbortSignal | undefined) {
    this.#syncCall = syncCall;
    this.#signal = signal;
  }

  /** Calls a user's code, now or when there is room, and gives its result as an outcome. */
  call(subject: string, work: () => unknown): unknown {
    if (this.#running < MAX_RUNNING) return this.#start(subject, work);
    const pending = new Pending();
    this.#queue.push(() => pending.settle(this.#start(subject, work)));
    return pending;
  }

  /** After this, nothing more starts. */
  stop(): void {
    this.#isStopped = true;
  }

  /** Does the rest of the work; the result is a promise only if some of that work is. */
  finish(outcome: Pending): unknown {
    let settled: unknown = outcome;
    outcome.listen((value) => (settled = value));
    this.#advance(true);
    if (settled !== outcome) return settled;
    const promise = new Promise((resolve, reject) => {
      this.#reject = reject;
      // Wrapped, since the instance may have a `then` of its own.
      outcome.listen((value) => resolve({ outcome: value }));
    });
    return unlessAborted(promise, this.#signal);
  }

  #start(subject: string, work: () => unknown): unknown {
    this.#signal?.throwIfAborted();
    let result;
    try {
      result = work();
    } catch (error) {
      return faultOf(error);
    }
    if (!isThenable(result)) return result;
    const pending = new Pending();
    this.#running++;
    Promise.resolve(result).then(
      (value) => this.#resume(() => pending.settle(value)),
      (error) => this.#resume(() => pending.settle(faultOf(error))),
    );
    if (this.#syncCall) refuseWaiting(subject, this.#syncCall);
    return pending;
  }

  #resume(settle: () => void): void {
    if (this.#isStopped) return;
    this.#running--;
    try {
      settle();
      this.#advance(false);
    } catch (error) {
      this.stop();
      this.#reject!(error);
    }
  }

  /** The first batches hold all the ids that the request itself gave, so they need not wait for other work. */
  #advance(isFirst: boolean): void {
    for (let mayBatch = isFirst; ; mayBatch = false) {
      while (this.#running < MAX_RUNNING && this.#dequeued < this.#queue.length) this.#queue[this.#dequeued++]!();
      if (!this.batches.length || (this.#running && !mayBatch)) return;
      for (const start of this.batches.splice(0)) start();
    }
  }
}

/** `ctx.fail` throws a refusal. Any other exception is the application's, and passes through. */
function faultOf(error: unknown): unknown {
  if (error instanceof Refusal) return error.fault;
  throw error;
}
