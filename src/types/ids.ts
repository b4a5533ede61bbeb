import { Fault, typeFault } from '../errors/fault.js';
import { defaultMessage } from '../errors/message.js';
import { bigintType, integerType, WHOLE_INPUT } from './numbers.js';
import type { Keywords, ValueType } from './value-type.js';

// Types for the ids that databases have, so that no query is run with one that its column cannot hold.

function hexId(name: 'uuid' | 'object_id', source: string, keywords: Keywords, example: string): ValueType<string> {
  const pattern = new RegExp(`^${source}$`);
  const fault = typeFault(name, name);
  return {
    kind: 'text',
    schema: { keywords: { type: 'string', ...keywords, pattern: pattern.source }, isEncoded: true, example },
    control: { input: 'text', attributes: { pattern: source } },
    identity: (id) => (typeof id === 'string' ? id.toLowerCase() : id),
    convert(raw, { strict }) {
      if (typeof raw !== 'string') return fault;
      const text = strict ? raw : raw.trim();
      return pattern.test(text) ? text.toLowerCase() : fault;
    },
  };
}

const digits = (count: number): string => `[0-9A-Fa-f]{${count}}`;

const UUID = [8, 4, 4, 4, 12].map(digits).join('-');
export const uuidType = hexId('uuid', UUID, { format: 'uuid' }, '3f2b8c1e-9a4d-4c7e-8b1a-5d6e7f809a1b');
export const objectIdType = hexId('object_id', digits(24), {}, '65a1f0c2e4b0a1b2c3d4e5f6');

function within<T extends number | bigint>(type: ValueType<T>, expected: string, min: T, max: T): ValueType<T> {
  const fault = new Fault('type', defaultMessage('type:integer_range', { min, max }), { expected });
  const convert: ValueType<T>['convert'] = (raw, spelling, usage) => {
    const value = type.convert(raw, spelling, usage);
    return value instanceof Fault || (value >= min && value <= max) ? value : fault;
  };
  return { ...type, convert };
}

const [min, max] = [-(2 ** 31), 2 ** 31 - 1];

export const int32Type: ValueType<number> = {
  ...within(integerType, 'int32', min, max),
  schema: { keywords: { type: 'integer', format: 'int32', minimum: min, maximum: max }, checkedAs: 'number' },
  control: { ...WHOLE_INPUT, attributes: { step: 1, min, max } },
};

// JSON's numbers can only come near these bounds.
export const int64Type: ValueType<bigint> = {
  ...within(bigintType, 'int64', -(2n ** 63n), 2n ** 63n - 1n),
  schema: {
    ...bigintType.schema,
    keywords: { type: 'integer', format: 'int64' },
    exactKeywords: { minimum: -(2 ** 63), maximum: 2 ** 63 },
  },
};
