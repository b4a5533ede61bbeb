import type { ParamName } from '../sources/names.js';
import type { Origin } from '../sources/parts.js';

/** Where a property's params are found, and how their text is taken. */
export interface Intake {
  readonly from: Origin | undefined;
  /** The older names of its own param. */
  readonly aliases: readonly ParamName[];
  /** What a route may call it too. Clients never see that name, so a mapper's `naming` is no reason to change it. */
  readonly routeName?: string | undefined;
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
  /** The values in its list or its record may be `null`. */
  readonly hasNullItems: boolean;
  /** It has only another library's rules. This tells, as far as can be known beforehand, whether those pass a value. */
  readonly byRules: ((value: unknown) => boolean) | undefined;
  readonly isCheckbox: boolean;
  /** It need not be sent; if `deep`, nor need anything within it. */
  readonly partial: 'shallow' | 'deep' | undefined;
  /** It is the current record, which a partial request must name too. */
  readonly isCurrent: boolean;
}

/** How a property is shown to people. */
export interface Display {
  readonly label: string | undefined;
  readonly isSecret: boolean;
  readonly description?: string | undefined;
  readonly example?: unknown;
}
