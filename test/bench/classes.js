// Classes as apps have them, on parsed JSON, beside Zod.
import { Constraint, count, enumOf, length, Param, range, recordOf, unionOf } from 'param-mapper';
import * as z from 'zod';
import { compare } from './beside-zod.js';
import { classWith } from './contenders.js';

const p = (type, options, ...rules) => [Param({ type, ...options }), ...rules.map((rule) => Constraint(rule))];
const optional = { optional: true };
const uuid = (n) => `3f2b8c1e-9a4d-4c7e-8b1a-5d6e7f80${1000 + n}`;

const profile = () => ({
  Class: classWith({
    id: p(String, {}, 'uuid'),
    name: p(String, {}, length(1, 80)),
    email: p(String, {}, 'email'),
    role: p(enumOf('guest', 'member', 'admin')),
    seen: p(Date),
    site: p(String, optional, 'url'),
    age: p('integer', optional, range(0, 150)),
    note: p(String, { nullable: true }, length(1, 200)),
    active: p(Boolean, optional),
    tags: p([String], optional, length(1, 20), count(0, 10)),
  }),
  schema: z.object({
    id: z.uuid(),
    name: z.string().min(1).max(80),
    email: z.email(),
    role: z.enum(['guest', 'member', 'admin']),
    seen: z.iso.datetime({ offset: true }).transform((text) => new Date(text)),
    site: z.url().optional(),
    age: z.int().min(0).max(150).optional(),
    note: z.string().min(1).max(200).nullable(),
    active: z.boolean().optional(),
    tags: z.array(z.string().min(1).max(20)).max(10).optional(),
  }),
  input: (n) => ({
    id: uuid(n),
    name: `Member Number ${n}`,
    email: `member${n}@example.org`,
    role: ['guest', 'member', 'admin'][n % 3],
    seen: `2027-03-${10 + n}T09:30:00.000Z`,
    site: n % 4 ? `https://example.org/people/${n}` : undefined,
    age: n % 2 ? 20 + n : undefined,
    note: n % 3 ? `Joined in year ${n}` : null,
    active: n % 2 === 0,
    tags: ['tea', 'green', `batch ${n}`],
  }),
});

const products = new Map(Array.from({ length: 100 }, (_, id) => [id + 1, { id: id + 1 }]));
const query = async (ids) => new Map(ids.map((id) => [id, products.get(id)]));

const PAIRS = {
  'ten properties': profile,

  'unknown: reject'() {
    const { schema, ...pair } = profile();
    return { ...pair, options: { unknown: 'reject' }, schema: schema.strict() };
  },

  'decimal, day, union, record, JSON': () => ({
    Class: classWith({
      amount: p('decimal'),
      due: p('day'),
      method: p(
        unionOf('kind', {
          card: classWith({ kind: p(enumOf('card')), last4: p(String, {}, /^\d{4}$/) }),
          bank: classWith({ kind: p(enumOf('bank')), iban: p(String, {}, length(15, 34)) }),
        }),
      ),
      labels: p(recordOf(String)),
      meta: p('json'),
    }),
    schema: z.object({
      amount: z.string().regex(/^-?\d+(\.\d+)?$/),
      due: z.iso.date(),
      method: z.discriminatedUnion('kind', [
        z.object({ kind: z.literal('card'), last4: z.string().regex(/^\d{4}$/) }),
        z.object({ kind: z.literal('bank'), iban: z.string().min(15).max(34) }),
      ]),
      labels: z.record(z.string(), z.string()),
      meta: z.json(),
    }),
    input: (n) => ({
      amount: `${100 + n}.50`,
      due: `2027-03-${10 + n}`,
      method: n % 2 ? { kind: 'card', last4: `${4200 + n}` } : { kind: 'bank', iban: `DE893704004405320130${10 + n}` },
      labels: { team: 'tea', desk: `${n}`, floor: 'second' },
      meta: { source: 'web', tries: n, path: ['cart', 'pay'] },
    }),
  }),

  '20 rows through loadMany': () => ({
    Class: classWith({
      note: p(String),
      lines: p([
        classWith({
          product: [Param({ handler: { input: 'integer', loadMany: query } })],
          qty: p('integer', {}, range(1, 99)),
        }),
      ]),
    }),
    schema: z.object({ note: z.string(), lines: z.array(z.object({ product: z.int(), qty: z.int().min(1).max(99) })) }),
    async more(result) {
      const { lines } = result.data;
      const found = await query([...new Set(lines.map((line) => line.product))]);
      for (const line of lines) line.product = found.get(line.product);
      return result;
    },
    input: (n) => ({
      note: `Order ${n}`,
      lines: Array.from({ length: 20 }, (_, at) => ({ product: 1 + n + at, qty: 1 + at })),
    }),
  }),

  'a PATCH of two in ten'() {
    const { schema, ...pair } = profile();
    return {
      ...pair,
      options: { partial: true },
      schema: schema.partial(),
      input: (n) => ({ name: `Member ${n}`, age: 20 + n }),
    };
  },
};

await compare(import.meta.url, PAIRS, 600);
