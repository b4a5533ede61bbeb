import type { Permission } from '../../constraints/constraint.js';
import { verdictOf } from '../../engine/scoped/gates.js';
import { mistake } from '../../errors/definition-error.js';
import { FORBIDDEN, Refusal } from '../../errors/fault.js';
import { heard, isThenable } from '../../errors/promises.js';
import type { MapOptions } from '../../mapper/options.js';
import type { Property } from '../../plan/plan.js';

function fail(): never {
  throw new Refusal(FORBIDDEN);
}

function allows(test: Permission, { param, subject }: Property, { context, current }: MapOptions): boolean {
  let answer: unknown;
  try {
    const known = { name: param.text, context, current: current ?? undefined };
    answer = heard(test({ ...known, signal: undefined, values: {}, raw: () => undefined, fail }));
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
  const fix = 'Leave out the context and current options, and disable that control yourself.';
  if (isThenable(answer)) mistake(subject, `has an async @AllowIf, which formFields cannot wait for. ${fix}`);
  return verdictOf(answer, subject);
}

/** Tells which properties an `@AllowIf` denies. With neither a context nor a record, there is nothing to ask it with. */
export function deniedBy(options: MapOptions): (property: Property) => boolean {
  const isKnown = options.context !== undefined || !!options.current;
  return (property) => isKnown && !!property.gates?.allowIf.some((test) => !allows(test, property, options));
}
