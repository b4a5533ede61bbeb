import type { Origin } from '../sources/parts.js';

/** Where a property's params are found, and how their text is taken. */
export interface Intake {
  readonly from: Origin | undefined;
  readonly locale: string | undefined;
  readonly keepsBlank: boolean;
  /** Its text is parsed if it begins as a JSON object or array does, whatever its shape. */
  readonly parsesJson: boolean;
  /** The text `null` clears it, as that can be no value of its type. */
  readonly readsNull: boolean;
}

/** What becomes of a property that is absent or blank. */
export interface Presence {
  readonly initial: unknown;
  /** It may be absent or cleared; a default alone does not make it so. */
  readonly isOptional: boolean;
  readonly isRequired: boolean;
  readonly isNullable: boolean;
  readonly isCheckbox: boolean;
  /** It need not be sent; if `deep`, nor need anything within it. */
  readonly partial: 'shallow' | 'deep' | undefined;
  /** It is the current record, which a partial request must name too. */
  readonly isCurrent: boolean;
}
