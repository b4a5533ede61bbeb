import type { Sight } from '../engine/unjudged.js';
import { type Failure, SKIPPED } from '../errors/outcome.js';
import { heard } from '../errors/promises.js';
import type { Frame } from '../plan/plan.js';
import { childOf } from '../sources/input.js';
import { asRaw } from '../sources/values.js';
import { plainCopy } from './transform.js';

/** A `@ValidateIf`, or a rule's own `validateIf`. */
export type ValidateIf = (object: object, value: unknown) => unknown;

/**
 * Whether a condition holds. It is also shown the params that no property declares, but those can only turn a rule on:
 * they never reach the instance, which must pass its rules by itself.
 */
export function holds(condition: ValidateIf, value: unknown, { instance, plan }: Sight, frame: Frame): boolean {
  let sawUndeclared = false;
  function undeclared(key: string | symbol): unknown {
    const isUndeclared = typeof key === 'string' && !plan.isShared && !plan.properties.some((it) => it.key === key);
    const sent = isUndeclared ? childOf(frame.input, key, 'aside') : undefined;
    sawUndeclared ||= sent !== undefined;
    return sent;
  }
  const withUndeclared = new Proxy(instance, {
    has: (target, key) => key in target || undeclared(key) !== undefined,
    get(target, key, receiver) {
      const own = Reflect.get(target, key, receiver);
      const sent = typeof own === 'function' ? undefined : undeclared(key);
      return sent === undefined ? own : plainCopy(asRaw(sent), frame.run);
    },
  });
  try {
    const answer = heard(condition(withUndeclared, value));
    if (answer || !sawUndeclared) return !!answer;
  } catch (error) {
    // The sender chooses an undeclared param's shape. Otherwise, a private field may have refused the proxy.
    if (!(error instanceof TypeError)) throw error;
    if (sawUndeclared) return true;
  }
  try {
    return !!heard(condition(instance, value));
  } catch (error) {
    if (sawUndeclared && error instanceof TypeError) return false;
    throw error;
  }
}

/** Whether the condition turns the rules off for this value, by a look at that alone. */
export function exempts(condition: ValidateIf, key: string, value: unknown): boolean {
  const read = new Set<string | symbol>();
  const object = new Proxy({}, { get: (_, name) => (read.add(name), name === key ? value : undefined) });
  try {
    const isOff = !heard(condition(object, value));
    return isOff && (read.delete(key) || condition.length > 1) && !read.size;
  } catch {
    return false;
  }
}

export function unlessUnseen<T>(sight: Sight | undefined, judge: () => T): T | Failure {
  try {
    return judge();
  } catch (error) {
    if (isUnseenSibling(error, sight)) return SKIPPED;
    throw error;
  }
}

/** A rule may reach into a sibling that failed, and so is not there. That sibling's issue is the answer. */
export const isUnseenSibling = (error: unknown, sight: Sight | undefined): boolean =>
  !!sight?.isBrokenOff || (!!sight?.isIncomplete && error instanceof TypeError);
