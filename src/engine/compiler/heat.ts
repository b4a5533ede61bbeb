/** How many calls a class must have, and what share of all calls meanwhile, to be compiled again. */
const HOT_CALLS = 2000;
const HOT_SHARE = 1 / 16;

let allCalls = 0;

/**
 * Tells when a class is worth a function of its own. V8 takes a while to optimise each such function, so many classes
 * that are called in turn are better off on the steps that they share.
 */
export class Heat {
  #calls = 0;
  #since = allCalls;

  /** Counts one call, and says whether the class is now hot. */
  rises(): boolean {
    allCalls++;
    if (++this.#calls < HOT_CALLS) return false;
    const share = this.#calls / (allCalls - this.#since);
    this.#calls = 0;
    this.#since = allCalls;
    return share >= HOT_SHARE;
  }
}
