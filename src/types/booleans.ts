import { type Fault, typeFault } from '../errors/fault.js';
import type { Spelling, ValueType } from './value-type.js';

const NOT_BOOLEAN = typeFault('boolean', 'boolean');

const YES = ['on', '1', 'true', 'yes', 'y'];
const NO = ['0', 'false', 'off', 'no', 'n'];

function spelledBoolean(raw: unknown, strict: boolean): boolean | Fault {
  if (raw === 'true' || raw === 'false') return raw === 'true';
  const word = !strict && (typeof raw === 'string' || typeof raw === 'number') ? String(raw).trim().toLowerCase() : '';
  if (YES.includes(word)) return true;
  return NO.includes(word) ? false : NOT_BOOLEAN;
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
