/** A time of day as a pattern caught it. */
export interface Clock {
  readonly hour?: string | undefined;
  readonly minute?: string | undefined;
  readonly second?: string | undefined;
  readonly fraction?: string | undefined;
  /** The `a` or `p` of a twelve-hour clock. */
  readonly half?: string | undefined;
  readonly offset?: string | undefined;
}

/** The hour from 0 to 23; NaN if a twelve-hour clock has no such hour. */
export function hourOf({ hour, half }: Clock): number {
  const number = Number(hour);
  if (!half) return number;
  if (number < 1 || number > 12) return NaN;
  return (number % 12) + (/p/i.test(half) ? 12 : 0);
}
