/** Every decimal of this many digits survives the trip through a double. */
export const EXACT_DIGITS = 15;

/** A number in JSON that we have parsed ourselves, and that a double might not hold. */
export class LongNumber {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** Keeps it from being taken for an object of params. */
  get [Symbol.toStringTag](): string {
    return 'LongNumber';
  }

  toString(): string {
    return this.text;
  }
}

/** For the app's code, which expects what `JSON.parse` gives. */
export const rounded = <Sent>(sent: Sent): Sent => (sent instanceof LongNumber ? (Number(sent.text) as Sent) : sent);

/** Whether this is text, a number or a boolean, whose `String` is what was sent. */
export const hasText = (sent: unknown): boolean =>
  sent instanceof LongNumber || (sent !== undefined && typeof sent !== 'object');
