import { Fault, typeFault } from '../errors/fault.js';
import { EXTRACT, type MarkedFilter, SPLITS } from '../filters/filter.js';
import type { Filtering } from '../plan/plan.js';
import { asSingle, type Single } from '../sources/values.js';
import { isBlank, isBlankText } from '../types/blank.js';
import { toDecimalText } from '../types/decimal-text.js';
import { LongNumber } from '../types/long-number.js';
import type { Spelling, Usage } from '../types/value-type.js';
import type { Frame } from './run.js';

export const EMPTIED = typeFault('string', 'emptied');
const NO_NUMBER = typeFault('number', 'unclear_number');

const CANONICAL: Usage = { locale: null, inList: false };

/** A RegExp with groups gives some pieces that are then dropped. */
const PIECES_PER_ITEM = 10;
const MAX_ARRAY_LENGTH = 2 ** 32 - 1;

export function countsAsBlank(sent: unknown, { property }: Frame): boolean {
  const isKept = property.keepsBlank && typeof sent === 'string';
  return !isKept && isBlank(sent);
}

/** Filters the values of one list, or one value. */
export class Filterer {
  readonly #filtering: Filtering;
  readonly #spelling: Spelling;
  /** How many more items the filters may cut. */
  #room: number;

  constructor(filtering: Filtering, spelling: Spelling, room = 0) {
    this.#filtering = filtering;
    this.#spelling = spelling;
    this.#room = room;
  }

  /** Once it is, filtering stops, and the results must not be used. */
  get isOverfull(): boolean {
    return this.#room < 0;
  }

  /** The result is an array where a filter has cut the value into items, which may be blank. */
  apply(sent: Single): Single | Single[] {
    const value: unknown = sent;
    if (typeof value === 'string') return this.#filterText(value, 0);
    if (typeof value === 'number' || typeof value === 'bigint' || value instanceof LongNumber)
      return asSingle(this.#filterNumber(value));
    return sent;
  }

  /** Only numeric filters act on a number. They leave a bigint as it is, or refuse it. */
  #filterNumber(sent: number | bigint | LongNumber): number | bigint | LongNumber | Fault {
    let number = sent;
    for (const { [EXTRACT]: extract } of this.#filtering.filters) {
      if (!extract) continue;
      const text = extract(toDecimalText(String(number)) ?? '', this.#spelling, CANONICAL);
      if (text === undefined) return NO_NUMBER;
      if (typeof number === 'number') number = Number(text);
      else if (number instanceof LongNumber) number = new LongNumber(text);
    }
    return number;
  }

  /** Applies the filters from the position `from` on. Past the first, the text is a piece that another has cut. */
  #filterText(sent: string, from: number): Single | Single[] {
    const wasBlank = isBlankText(sent);
    if (this.isOverfull || (wasBlank && from > 0)) return asSingle(sent);
    let text = sent;
    let position = -1;
    for (const filter of this.#filtering.filters) {
      position++;
      if (position < from || (wasBlank && filter[EXTRACT])) continue;
      const result = this.#applyOne(filter, text, position);
      if (result instanceof Fault) return asSingle(result);
      if (typeof result !== 'string') return this.#filterPieces(result, position + 1);
      text = result;
    }
    if (!wasBlank && isBlankText(text)) return asSingle(EMPTIED);
    return asSingle(text);
  }

  #filterPieces(pieces: readonly string[], from: number): Single[] {
    this.#room -= pieces.length - 1;
    if (this.isOverfull) return [];
    return pieces.flatMap((piece) => this.#filterText(piece, from));
  }

  #applyOne(filter: MarkedFilter, text: string, position: number): string | readonly string[] | Fault {
    const { [SPLITS]: cut, [EXTRACT]: extract } = filter;
    if (cut) return cut(text, Math.min((this.#room + 1) * PIECES_PER_ITEM, MAX_ARRAY_LENGTH));
    if (!extract) return filter(text);
    const { usage, firstNumeric } = this.#filtering;
    return extract(text, this.#spelling, position === firstNumeric ? usage : CANONICAL) ?? NO_NUMBER;
  }
}

/** Filters a value that is in no list. Planning has made sure that no filter cuts it. */
export const filterSingle = (sent: Single, filtering: Filtering, spelling: Spelling): Single =>
  asSingle(new Filterer(filtering, spelling).apply(sent));
