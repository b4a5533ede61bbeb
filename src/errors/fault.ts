import { ENGLISH, type MessageKey } from './english.js';
import { defaultMessage, fill, inEnglish, type Issue, type Message, withText } from './message.js';
import { Failure } from './outcome.js';

/** One key of a path. For a list's item, the `label` is the index that the request gave it. */
export interface PathStep {
  readonly key: string | number;
  readonly label?: string | number | undefined;
}

/** Why a value was refused: an issue that has no path yet. Most are made once and shared by all calls. */
export class Fault extends Failure {
  /** The default text for the property that was last asked about, which is mostly the only one. */
  #last: { readonly label: string; readonly text: string } | undefined;
  #pieces: string[] | undefined;

  constructor(
    readonly code: string,
    readonly message: Message,
    readonly details: Issue['details'] = {},
    readonly status = 400,
    /** Where it belongs, from the value that was judged. */
    readonly at?: readonly PathStep[] | undefined,
  ) {
    super();
    Object.freeze(details);
  }

  /** What fills its placeholders. */
  get values(): Record<string, unknown> {
    return { ...this.message.extras, ...this.details };
  }

  /** A copy with another code, or with the app's own text. */
  reworded(code = this.code, template?: string): Fault {
    return new Fault(code, withText(this.message, template), this.details, this.status, this.at);
  }

  /** Makes it an issue, with its default text. */
  issue(path: Issue['path'], param: string, label = ENGLISH['word:request']): Issue {
    this.#pieces ??= fill(this.message.template, this.values, inEnglish);
    return { code: this.code, path, param, message: this.#pieces.join(label), details: this.details };
  }

  /** The same, for a property at the top. Only its label may be remembered: any other can hold text of the request. */
  ownIssue(key: string, param: string, label: string): Issue {
    if (this.#last?.label !== label) this.#last = { label, text: this.issue([], param, label).message };
    return { code: this.code, path: [key], param, message: this.#last.text, details: this.details };
  }
}

/** Thrown to end work at once with a fault: a whole call, or one call of a handler or a constraint. */
export class Refusal extends Error {
  constructor(
    readonly fault: Fault,
    /** The param to blame, if it is not the whole request. */
    readonly param?: string,
  ) {
    super(fault.code);
  }
}

export const codeOf = (key: MessageKey): string => key.replace(/:.*/, '');

/** The fault with this default message, whose key begins with its code. */
export const faultOf = (key: MessageKey, details?: Issue['details'], status?: number): Fault =>
  new Fault(codeOf(key), defaultMessage(key), details, status);

type TypeCause<Key = MessageKey> = Key extends `type:${infer Cause}` ? Cause : never;

export const typeFault = (expected: string, cause: TypeCause): Fault => faultOf(`type:${cause}`, { expected });

export const REQUIRED = faultOf('required');

export const INVALID = faultOf('invalid');

export const FORBIDDEN = faultOf('forbidden', undefined, 403);
