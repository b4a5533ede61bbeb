import type { Issue } from './issue.js';
import { Failure } from './outcome.js';

/** Why a value was refused: an issue that has no path yet. Most are made once and shared by all calls. */
export class Fault extends Failure {
  readonly code: string;
  readonly details: Issue['details'];
  readonly status: number;
  readonly #template: string;
  /** The default message for the label that was last asked about, which is mostly the only one. */
  #last: { readonly label: string; readonly message: string } | undefined;
  #pieces: string[] | undefined;

  constructor(code: string, template: string, details: Issue['details'] = {}, status = 400) {
    super();
    this.code = code;
    this.#template = template;
    this.details = Object.freeze(details);
    this.status = status;
  }

  /** A copy with another code or another message. */
  reworded(code = this.code, template = this.#template): Fault {
    return new Fault(code, template, this.details, this.status);
  }

  /** Makes it an issue, with its default message. */
  issue(path: Issue['path'], param: string, label = labelFor(param)): Issue {
    return { code: this.code, path, param, message: this.message(label), details: this.details };
  }

  /** The default message, or the one that `template` makes from the same details. */
  message(label: string, template?: string): string {
    if (template !== undefined) return this.#fill(template).join(label);
    if (this.#last?.label !== label)
      this.#last = { label, message: (this.#pieces ??= this.#fill(this.#template)).join(label) };
    return this.#last.message;
  }

  // Cut at the label first, so that neither a label nor a detail is ever read as a placeholder.
  #fill(template: string): string[] {
    const detail = (whole: string, name: string): string =>
      Object.hasOwn(this.details, name) ? show(this.details[name]) : whole;
    return template.split('{label}').map((piece) => piece.replace(/\{(\w+)\}/g, detail));
  }
}

export const labelFor = (param: string): string => param || 'The request';

function show(detail: unknown): string {
  if (Array.isArray(detail)) return detail.map(show).join(', ');
  return detail instanceof Date ? detail.toISOString().replace('T00:00:00.000Z', '') : String(detail);
}

/** Thrown to end work at once with a fault: a whole call, or one handler's load. */
export class Refusal extends Error {
  readonly fault: Fault;

  constructor(fault: Fault) {
    super(fault.code);
    this.fault = fault;
  }
}

export const typeFault = (expected: string, wording: string): Fault =>
  new Fault('type', `{label} must be ${wording}.`, { expected });

export const REQUIRED = new Fault('required', '{label} is required.');

export const NOT_VALID = '{label} is not valid.';
