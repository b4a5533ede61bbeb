import { mistake } from '../errors/definition-error.js';
import { type Fault, Refusal } from '../errors/fault.js';
import { isThenable, type MaybePromise, unlessAborted } from '../errors/promises.js';
import { type Eventual, Pending } from './pending.js';

export function refuseWaiting(subject: string, syncCall: string): never {
  mistake(subject, `needs a promise, which ${syncCall} cannot wait for. Use await ${syncCall.replace('Sync', '')}().`);
}

/** A result is wrapped, since an instance may have a `then` of its own. */
interface Finished<T> {
  readonly result: T;
}

type Work<T> = () => MaybePromise<T>;

/** A handler or a rule of the app's. It `waits` if it is written as an async function. */
type Callee = object & { readonly waits?: boolean };

export const isAsyncFunction = (value: unknown): boolean => Object(value)[Symbol.toStringTag] === 'AsyncFunction';

/**
 * Runs one call's handlers and constraints, side by side but bounded. What is known to give a promise is started only
 * once all else that can be done has been, so a sync rule always finds room.
 */
export class Scheduler {
  /** Batches of ids, each of which starts once nothing else could add to it. */
  readonly batches: (() => void)[] = [];
  private readonly queue: (Job | undefined)[] = [];
  /** Those that have given a promise in this call. No other call has a say, so the work that is counted stays the same. */
  private haveWaited: Set<object> | undefined;
  private dequeued = 0;
  private running = 0;
  private isStopped = false;
  private reject: ((error: unknown) => void) | undefined;

  constructor(
    private readonly syncCall: string | undefined,
    private readonly signal: AbortSignal | undefined,
    private readonly concurrency: number,
  ) {}

  /** Does `work`, which calls the app's `rule`: now, or when its turn comes. */
  call<T>(subject: string, rule: Callee, work: Work<T>): Eventual<T | Fault> {
    const isKnownToWait = rule.waits || this.haveWaited?.has(rule);
    if (this.running < this.concurrency && !isKnownToWait) return this.start(subject, rule, work);
    const outcome = new Pending<T | Fault>();
    this.queue.push({ subject, rule, work, outcome });
    return outcome;
  }

  /** After this, nothing more starts. */
  stop(): void {
    this.isStopped = true;
  }

  /** Does the rest of the work; the result is a promise only if some of that work is. */
  finish<T>(work: Pending<T>): Finished<T> | Promise<Finished<T>> {
    let finished: Finished<T> | undefined;
    work.listen({ hear: (result) => (finished = { result }) });
    this.advance(true);
    if (finished) return finished;
    const promise = new Promise<Finished<T>>((resolve, reject) => {
      this.reject = reject;
      work.listen({ hear: (result) => resolve({ result }) });
    });
    return unlessAborted(promise, this.signal);
  }

  private start<T>(subject: string, rule: object, work: Work<T>): Eventual<T | Fault> {
    this.signal?.throwIfAborted();
    let result;
    try {
      result = work();
    } catch (error) {
      return faultIn(error);
    }
    if (result === true || !isThenable(result)) return result as T;
    // Nothing that can throw may come between getting a promise and listening to it.
    const outcome = new Pending<T | Fault>();
    Promise.resolve(result).then(
      (value) => this.resume(() => outcome.settle(value)),
      (error) => this.resume(() => outcome.settle(faultIn(error))),
    );
    this.running++;
    (this.haveWaited ??= new Set()).add(rule);
    if (this.syncCall) refuseWaiting(subject, this.syncCall);
    return outcome;
  }

  private resume(settle: () => void): void {
    if (this.isStopped) return;
    this.running--;
    try {
      settle();
      this.advance(false);
    } catch (error) {
      this.stop();
      this.reject?.(error);
    }
  }

  private startNext(): void {
    const { subject, rule, work, outcome } = this.queue[this.dequeued] as Job;
    // Left in the queue, it would keep its work's values alive until the call ends.
    this.queue[this.dequeued++] = undefined;
    outcome.settle(this.start(subject, rule, work));
  }

  /** The first batches hold all the ids that the request itself gave, so they need not wait for other work. */
  private advance(isFirst: boolean): void {
    for (let mayBatch = isFirst; ; mayBatch = false) {
      while (this.running < this.concurrency && this.dequeued < this.queue.length) this.startNext();
      if (!this.batches.length || (this.running && !mayBatch)) return;
      for (const start of this.batches.splice(0)) start();
    }
  }
}

/** A call that waits for its turn. */
interface Job {
  readonly subject: string;
  readonly rule: object;
  readonly work: Work<unknown>;
  readonly outcome: Pending<unknown>;
}

/** `ctx.fail` throws a refusal. Any other exception is the application's, and passes through. */
function faultIn(error: unknown): Fault {
  if (error instanceof Refusal) return error.fault;
  throw error;
}
