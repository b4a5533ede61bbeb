import { type Fault, typeFault } from '../errors/fault.js';
import type { Spelling, ValueType } from './value-type.js';

const NOT_BOOLEAN = typeFault('boolean', 'boolean');

function spelledBoolean(raw: unknown, strict: boolean): boolean | Fault {
  if (raw === 'true' || raw === 'false') return raw === 'true';
  const word = !strict && (typeof raw === 'string' || typeof raw === 'number') ? String(raw).trim().toLowerCase() : '';
  if (['true', '1', 'on', 'yes', 'y'].includes(word)) return true;
  return ['false', '0', 'off', 'no', 'n'].includes(word) ? false : NOT_BOOLEAN;
}

const convert = (raw: unknown, spelling: Spelling): boolean | Fault =>
  typeof raw === 'boolean' ? raw : spelledBoolean(raw, spelling.strict);

export const booleanType: ValueType<boolean> = {
  kind: 'boolean',
  convert,
  schema: { keywords: { type: 'boolean' }, checkedAs: 'boolean' },
  control: {},
};

export const checkboxType: ValueType<boolean> = { ...booleanType, isCheckbox: true, control: { input: 'checkbox' } };
