/** One thing that is wrong with a request. It never repeats a submitted value. */
export interface Issue {
  /** `required`, `type`, `ambiguous`, `multiple`, `not_found`, `unknown`, `malformed`, `limit`, or a constraint's name. */
  code: string;
  /** Where it is in the instance: property names and list positions, as in `['lines', 1, 'qty']`. */
  path: (string | number)[];
  /** Where it is in the request, as in `lines[1].qty`; `''` for the request as a whole. */
  param: string;
  /** A sentence for the person who sent the request. */
  message: string;
  /** The facts of the broken rule, such as `min` and `max`. */
  details: Readonly<Record<string, unknown>>;
}
