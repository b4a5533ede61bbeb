import { Fault, typeFault } from '../errors/fault.js';
import { EXTRACT, type MarkedFilter, SPLITS } from '../filters/filter.js';
import { isExactJson, spellingIn } from '../plan/mode.js';
import type { Frame } from '../plan/plan.js';
import { isRewritten } from '../plan/properties.js';
import type { Filtering } from '../plan/rules.js';
import { asSingle, type Single } from '../sources/values.js';
import { LongNumber, toDecimalText } from '../types/decimal-text.js';
import { isBlank, isBlankText } from '../types/text.js';
import { LENIENT, type Usage } from '../types/value-type.js';

export const EMPTIED = typeFault('string', 'emptied');
const NO_NUMBER = typeFault('number', 'unclear_number');

const CANONICAL: Usage = { locale: null, inList: false };

/** A RegExp with groups gives some pieces that are then dropped. */
const PIECES_PER_ITEM = 10;
const MAX_ARRAY_LENGTH = 2 ** 32 - 1;

export function countsAsBlank(sent: unknown, { property, mode }: Frame): boolean {
  if (!isBlank(sent) || isExactJson(mode)) return false;
  return !property.intake.keepsBlank || typeof sent !== 'string';
}

/** Filters the values of one list, or one value. */
export class Filterer {
  /** What is being filtered came as text, and is not the spelling of a number. */
  private isText = true;

  constructor(
    private readonly filtering: Filtering,
    private readonly frame: Frame,
    /** How many more items the filters may cut. */
    private room = 0,
  ) {}

  /** Once it is, filtering stops, and the results must not be used. */
  get isOverfull(): boolean {
    return this.room < 0;
  }

  /** The result is an array where a filter has cut the value into items, which may be blank. */
  apply(sent: Single): Single | Single[] {
    const value: unknown = sent;
    if (countsAsBlank(value, this.frame)) return sent;
    this.isText = typeof value === 'string';
    if (typeof value === 'string') return this.filterText(value, 0);
    const isNumber = typeof value === 'number' || typeof value === 'bigint' || value instanceof LongNumber;
    const type = this.frame.property.shape?.valueType;
    const isForText = type?.kind === 'text';
    const mayChange = isNumber ? this.filtering.ofNumbers.length > 0 : typeof value === 'boolean' && isForText;
    if (!mayChange) return sent;
    // No filter turns into text what is refused for being none.
    const isRefused =
      isForText && !isRewritten(this.frame.property) && type.convert(sent, LENIENT, CANONICAL) instanceof Fault;
    return isRefused ? sent : this.filterSpelt(sent, toDecimalText(String(value)) ?? String(value));
  }

  /** A number meets the filters as its text does, and stays a number if they leave one, so that no locale reads it again. */
  private filterSpelt(sent: Single, text: string): Single | Single[] {
    function asSent(filtered: Single): Single {
      const result: unknown = filtered;
      if (result === text) return sent;
      // Its digits may have been rounded, so nothing can be made of them.
      if (typeof sent === 'number' && !(Math.abs(sent) <= Number.MAX_SAFE_INTEGER)) return asSingle(NO_NUMBER);
      if (typeof result !== 'string' || toDecimalText(result) !== result) return filtered;
      const isExact = typeof sent === 'number' && String(Number(result)) === result;
      return asSingle(isExact ? Number(result) : new LongNumber(result));
    }
    const filtered = this.filterText(text, 0);
    return Array.isArray(filtered) ? filtered.map(asSent) : asSent(filtered);
  }

  /** Applies the filters from the position `from` on. Past the first, the text is a piece that another has cut. */
  private filterText(sent: string, from: number): Single | Single[] {
    const wasBlank = isBlankText(sent);
    if (this.isOverfull || (wasBlank && from > 0)) return asSingle(sent);
    let text = sent;
    let position = -1;
    for (const filter of this.isText ? this.filtering.filters : this.filtering.ofNumbers) {
      position++;
      if (position < from || (wasBlank && filter[EXTRACT])) continue;
      const result = this.applyOne(filter, text, position);
      if (result instanceof Fault) return asSingle(result);
      if (typeof result !== 'string') return this.filterPieces(result, position + 1);
      text = result;
    }
    return asSingle(!wasBlank && isBlankText(text) ? EMPTIED : text);
  }

  private filterPieces(pieces: readonly string[], from: number): Single[] {
    this.room -= pieces.length - 1;
    if (this.isOverfull) return [];
    const items = pieces.map((piece) => this.filterText(piece, from));
    // `flat` is slow, and seldom needed.
    return items.some(Array.isArray) ? items.flat() : (items as Single[]);
  }

  private applyOne(filter: MarkedFilter, text: string, position: number): string | readonly string[] | Fault {
    const { [SPLITS]: cut, [EXTRACT]: extract } = filter;
    if (cut) return cut(text, Math.min((this.room + 1) * PIECES_PER_ITEM, MAX_ARRAY_LENGTH));
    if (!extract) return filter(text);
    const usage = this.isText && position === this.filtering.firstNumeric ? this.filtering.usage : CANONICAL;
    return extract(text, spellingIn(this.frame.run, this.frame.mode), usage) ?? NO_NUMBER;
  }
}
