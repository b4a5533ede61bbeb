import type { Fault } from '../errors/fault.js';
import type { Issue } from '../errors/issue.js';

/**
 * Your own wording: a catalogue by `param.code`, then by `code`, with placeholders such as `{label}` and `{min}`; or a
 * function, which keeps the default by returning `undefined`.
 */
export type Messages = Readonly<Record<string, string>> | ((issue: Issue, label: string) => string | undefined);

function lookUp(catalogue: Readonly<Record<string, string>>, { param, code }: Issue): string | undefined {
  // `lines.qty.range` serves every line.
  const key = [`${param}.${code}`, `${param.replace(/\[\d+\]/g, '')}.${code}`, code].find((it) =>
    Object.hasOwn(catalogue, it),
  );
  return key === undefined ? undefined : catalogue[key];
}

/** The message of the first of `sources` that has one for the issue. */
export function reword(issue: Issue, fault: Fault, label: string, sources: readonly Messages[]): string {
  for (const source of sources) {
    const text = typeof source === 'function' ? source(issue, label) : lookUp(source, issue);
    if (text !== undefined) return typeof source === 'function' ? text : fault.message(label, text);
  }
  return issue.message;
}
