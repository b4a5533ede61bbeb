export type MaybePromise<T> = T | PromiseLike<T>;

export const isThenable = <T>(value: T | PromiseLike<T>): value is PromiseLike<T> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

/** For what may be a promise, or a list of them, that nobody will wait for. If that rejected unheard, Node would end the process. */
export function heard<T>(value: T): T {
  if (value instanceof Promise) value.catch(() => {});
  else if (Array.isArray(value)) for (const item of value) if (item instanceof Promise) heard(item);
  return value;
}

/** Goes on with a value, and makes no promise unless that is one. */
export function andThen<T, Next>(value: MaybePromise<T>, next: (value: T) => MaybePromise<Next>): MaybePromise<Next> {
  return isThenable(value) ? value.then(next) : next(value);
}

/** Rejects as soon as the signal is aborted, however long the promise takes. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
