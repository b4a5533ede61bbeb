import { mistake, shown } from '../errors/definition-error.js';
import { heard } from '../errors/promises.js';
import { detached } from './long-text.js';

/** More than there are time zones. */
const CAPACITY = 700;

/** Remembers what `learn` takes from `Intl`, which is slow. Bounded, as an app may pass on its users' locales. */
export function cachedByName<T>(option: string, example: string, learn: (name: string) => T): (name: string) => T {
  const cache = new Map<string, T>();
  return (name) => {
    let facts = cache.get(name);
    if (facts === undefined) {
      if (cache.size >= CAPACITY) cache.clear();
      try {
        const own = typeof name === 'string' ? detached(name) : name;
        cache.set(own, (facts = learn(own)));
      } catch {
        mistake(`The ${option} "${shown(heard(name))}"`, `is not known to Intl. Write one such as "${example}".`);
      }
    }
    return facts;
  };
}
