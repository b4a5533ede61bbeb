import { mistake } from '../errors/definition-error.js';
import type { Draft } from '../plan/draft.js';
import type { MergedProperty } from '../plan/merged.js';
import { inScopeOf } from '../plan/only.js';
import type { Property } from '../plan/plan.js';
import { paramName } from '../sources/names.js';
import type { Class } from '../types/classes.js';

export function externalOf({ isOurs, foreign }: MergedProperty, isShared: boolean): Property['external'] {
  if (isOurs) return undefined;
  if (!foreign.isSettable) return 'computed';
  return isShared ? 'given' : undefined;
}

/** A property that no param sets. */
export function planExternal(draft: Draft, external: Property['external'], holder: Class, index: number): Property {
  const { key, name, subject, owner, declared } = draft;
  const isAimedAt = inScopeOf([...owner.filters, ...owner.constraints] as never, key).some(
    ({ only }) => only?.test(name) || only?.test(key),
  );
  if (isAimedAt && external === 'given')
    mistake(subject, 'matches an { only } of its class, but gradual leaves it to ValidationPipe. Add @Param() to it.');
  return {
    holder,
    key,
    index,
    subject,
    name,
    external,
    label: undefined,
    param: paramName(name),
    shape: undefined,
    transform: undefined,
    fieldSet: undefined,
    from: undefined,
    laterChecks: [],
    instanceRules: external === 'computed' && !draft.isShared ? declared.foreign.rules(true, subject) : undefined,
    args: undefined,
    locale: undefined,
    initial: undefined,
    isOptional: true,
    isRequired: false,
    isNullable: false,
    readsNull: false,
    isCheckbox: false,
    isPartial: false,
    passesPartial: false,
    isSet: false,
    isSecret: false,
    parsesJson: false,
    keepsBlank: false,
  };
}
