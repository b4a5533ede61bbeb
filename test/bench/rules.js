// Each built-in type, constraint, filter and option, on a class of eight such properties, beside its nearest match in Zod.
import { readFileSync } from 'node:fs';
import * as m from 'param-mapper';
import * as filters from 'param-mapper/filters';
import * as z from 'zod';
import { compare } from './beside-zod.js';
import { classWith } from './contenders.js';

const { Constraint, Filter, Param } = m;
const KEYS = [...'abcdefgh'].map((letter) => `${letter}Value`);
const each = (make) => Object.fromEntries(KEYS.map((key, at) => [key, make(at, key)]));

/** `value` is what each property is sent, or a function of a number that gives it. */
const pair = (decorators, schema, value, more) => () => ({
  Class: classWith(each(() => decorators)),
  schema: z.object(each(() => schema)),
  input: (n) => each((at) => (typeof value === 'function' ? value(n + at) : value)),
  ...more,
});
const type = (spec, ...rest) => pair([Param({ type: spec })], ...rest);
const rule = (spec, constraint, ...rest) => pair([Param({ type: spec }), Constraint(constraint)], ...rest);
const filter = (spec, rewrite, value) =>
  pair([Param({ type: String }), Filter(spec)], z.string().overwrite(rewrite), value);
const option = (options, ...rest) => pair([Param({ type: String, ...options })], ...rest);
const changed = (make, change) => () => {
  const made = make();
  return { ...made, ...change(made) };
};

const word = (n) => `word${n}`;
const day = (n) => `2027-03-${10 + (n % 18)}`;
const uuid = (n) => `3f2b8c1e-9a4d-4c7e-8b1a-5d6e7f80${1000 + n}`;
const words = type(String, z.string(), word);
const asDate = (schema, scale = 1) => schema.transform((it) => new Date(typeof it === 'number' ? it * scale : it));
const matching = (pattern) => z.string().regex(pattern);
const inner = (kind) => classWith({ kind: [Param({ type: m.enumOf(kind) })], size: [Param({ type: Number })] });
const zInner = (kind) => z.object({ kind: z.literal(kind), size: z.number() });
const picture = readFileSync('test/files/picture.png');
const file = () => new File([picture], 'picture.png', { type: 'image/png' });

const TYPES = {
  String: words,
  Number: type(Number, z.number(), (n) => n + 0.5),
  'Number, from text': type(Number, z.coerce.number(), (n) => `${n}.5`),
  Boolean: type(Boolean, z.boolean(), true),
  'Boolean, from text': type(Boolean, z.stringbool(), 'yes'),
  BigInt: type(BigInt, z.coerce.bigint(), (n) => `900719925474099${n}`),
  'Date, a day': type(Date, asDate(z.iso.date()), day),
  'Date, with a time': type(Date, asDate(z.iso.datetime({ offset: true })), (n) => `${day(n)}T09:30:00+01:00`),
  File: type(File, z.file(), file, { isRaw: true }),
  integer: type('integer', z.int(), (n) => n),
  int32: type('int32', z.int32(), (n) => n),
  int64: type('int64', z.string().transform(BigInt).pipe(z.int64()), (n) => `900719925474099${n}`),
  decimal: type('decimal', matching(/^-?\d+(\.\d+)?$/), (n) => `${n}.50`),
  checkbox: type('checkbox', z.stringbool().default(false), 'on'),
  hex: type(
    'hex',
    z.hex().transform((text) => parseInt(text, 16)),
    (n) => `ff${n}`,
  ),
  printable: type('printable', matching(/^\P{Cc}*$/u), word),
  day: type('day', z.iso.date(), day),
  time: type('time', z.iso.time(), (n) => `09:${10 + n}`),
  month: type('month', matching(/^\d{4}-(0[1-9]|1[0-2])$/), (n) => `20${10 + n}-03`),
  unix_seconds: type('unix_seconds', asDate(z.number().min(0).max(3e11), 1000), (n) => 1_800_000_000 + n),
  unix_ms: type('unix_ms', asDate(z.number().min(0).max(3e14)), (n) => 1_800_000_000_000 + n),
  uuid: type('uuid', z.guid().toLowerCase(), uuid),
  object_id: type('object_id', matching(/^[\da-f]{24}$/i).toLowerCase(), (n) => `65a1f0c2e4b0a1b2c3d4${1000 + n}`),
  enumOf: type(m.enumOf('s', 'm', 'l'), z.enum(['s', 'm', 'l']), (n) => 'sml'[n % 3]),
  json: type('json', z.json(), (n) => ({ n, path: ['a', 'b'] })),
  list: type([String], z.array(z.string()), (n) => ['a', 'b', word(n)]),
  'list of lists': type([[Number]], z.array(z.array(z.number())), (n) => [
    [1, n],
    [2, n],
  ]),
  recordOf: type(m.recordOf(Number), z.record(z.string(), z.number()), (n) => ({ a: 1, b: 2, c: n })),
  mapOf: type(
    m.mapOf(String, Number),
    z.record(z.string(), z.number()).transform((it) => new Map(Object.entries(it))),
    (n) => ({ a: 1, b: n }),
  ),
  class: type(inner('a'), zInner('a'), (size) => ({ kind: 'a', size })),
  unionOf: type(
    m.unionOf('kind', { a: inner('a'), b: inner('b') }),
    z.discriminatedUnion('kind', [zInner('a'), zInner('b')]),
    (size) => ({ kind: 'ab'[size % 2], size }),
  ),
  'a Standard Schema': type(z.string().min(1), z.string().min(1), word),
  'a handler': pair(
    [Param({ handler: (id) => ({ id }) })],
    z.string().transform((id) => ({ id })),
    word,
  ),
  'an async handler': pair(
    [Param({ handler: async (id) => ({ id }) })],
    z.string().transform(async (id) => ({ id })),
    word,
    { isAsync: true },
  ),
};

/** Each property but the first is compared with the one before it. */
const related = (relation, holds, value) => () => ({
  Class: classWith(each((at) => [Param({ type: Number }), ...(at ? [Constraint(relation(KEYS[at - 1]))] : [])])),
  schema: KEYS.slice(1).reduce(
    (schema, key, at) => schema.refine((it) => holds(it[key], it[KEYS[at]])),
    z.object(each(() => z.number())),
  ),
  input: (n) => each((at) => value(n, at)),
});
const named = (name, schema, value) => rule(String, name, schema, value);
const isShort = (text) => text.length < 20;
const areDistinct = (items) => new Set(items).size === items.length;

const CONSTRAINTS = {
  email: named('email', z.email(), (n) => `member${n}@example.org`),
  url: named('url', z.url(), (n) => `https://example.org/people/${n}?tab=1`),
  uuid: named('uuid', z.uuid(), uuid),
  ip_address: named('ip_address', z.union([z.ipv4(), z.ipv6()]), (n) => `192.0.2.${n}`),
  phone: named('phone', z.e164(), (n) => `+49301234${10 + n}`),
  american_phone: named(
    'american_phone',
    matching(/^\(?[2-9]\d\d\)?[ -]?[2-9]\d\d[ -]?\d{4}$/),
    (n) => `212-555-01${10 + n}`,
  ),
  state: named('state', matching(/^(?:AL|CA|NY|TX|WA)$/i), 'NY'),
  province: named('province', matching(/^(?:AB|BC|ON|QC)$/i), 'ON'),
  state_or_province: named('state_or_province', matching(/^(?:AL|CA|NY|ON|QC)$/i), 'ON'),
  zip: named('zip', matching(/^\d{5}(-\d{4})?$/), (n) => `${10000 + n}`),
  postcode: named('postcode', matching(/^[A-Z]\d[A-Z] ?\d[A-Z]\d$/i), 'K1A 0B1'),
  zip_or_postcode: named('zip_or_postcode', matching(/^(?:\d{5}|[A-Z]\d[A-Z] ?\d[A-Z]\d)$/i), 'K1A 0B1'),
  cc_type: named('cc_type', matching(/^(?:visa|amex|mastercard)$/i), 'Visa'),
  cc_exp: named(
    'cc_exp',
    matching(/^\d\d\/\d\d$/).refine((it) => Date.now() < Date.UTC(2000 + +it.slice(3), +it.slice(0, 2))),
    '03/99',
  ),
  ccNumber: rule(String, m.ccNumber(), z.creditCard(), '4242424242424242'),
  RegExp: rule(String, /^[a-z]+\d*$/, matching(/^[a-z]+\d*$/), word),
  length: rule(String, m.length(1, 20), z.string().min(1).max(20), word),
  minLength: rule(String, m.minLength(2), z.string().min(2), word),
  maxLength: rule(String, m.maxLength(20), z.string().max(20), word),
  range: rule(Number, m.range(0, 99), z.number().min(0).max(99), (n) => n),
  'range, of days': rule(
    'day',
    m.range('2027-01-01', '2027-12-31'),
    z.iso.date().refine((it) => it >= '2027-01-01' && it <= '2027-12-31'),
    day,
  ),
  'range, of decimals': rule(
    'decimal',
    m.range(0, 99),
    matching(/^-?\d+(\.\d+)?$/).refine((it) => +it >= 0 && +it <= 99),
    (n) => `${n}.50`,
  ),
  lt: rule(Number, m.lt(99), z.number().lt(99), (n) => n),
  le: rule(Number, m.le(99), z.number().lte(99), (n) => n),
  gt: rule(Number, m.gt(-1), z.number().gt(-1), (n) => n),
  ge: rule(Number, m.ge(0), z.number().gte(0), (n) => n),
  'ge, with a function': rule(
    Date,
    m.ge(() => new Date(0)),
    asDate(z.iso.date()).refine((it) => it >= new Date(0)),
    day,
  ),
  oneOf: rule(String, m.oneOf('s', 'm', 'l'), z.enum(['s', 'm', 'l']), 'm'),
  oneOfBy: rule(
    String,
    m.oneOfBy((a, b) => a === b, 's', 'm'),
    z.string().refine((it) => ['s', 'm'].some((one) => it === one)),
    'm',
  ),
  wordSet: rule(String, m.wordSet('red green'), matching(/^(?:red|green)$/i), 'Green'),
  count: rule([Number], m.count(1, 5), z.array(z.number()).min(1).max(5), (n) => [n, 1]),
  distinct: rule([Number], m.distinct(), z.array(z.number()).refine(areDistinct), (n) => [n, -1, -2]),
  'distinct, by a property': rule(
    [inner('a')],
    m.distinct('size'),
    z.array(zInner('a')).refine((rows) => areDistinct(rows.map((it) => it.size))),
    (n) => [n, -1].map((size) => ({ kind: 'a', size })),
  ),
  sameAs: related(
    m.sameAs,
    (a, b) => a === b,
    (n) => n,
  ),
  before: related(
    m.before,
    (a, b) => a < b,
    (n, at) => n - at,
  ),
  after: related(
    m.after,
    (a, b) => a > b,
    (n, at) => n + at,
  ),
  notBefore: related(
    m.notBefore,
    (a, b) => a >= b,
    (n, at) => n + at,
  ),
  notAfter: related(
    m.notAfter,
    (a, b) => a <= b,
    (n, at) => n - at,
  ),
  and: rule(String, m.and(m.minLength(2), m.maxLength(20)), z.string().min(2).max(20), word),
  or: rule(String, m.or('zip', m.maxLength(20)), z.union([matching(/^\d{5}$/), z.string().max(20)]), word),
  not: rule(
    String,
    m.not(m.oneOf('root')),
    z.string().refine((it) => it !== 'root'),
    word,
  ),
  all: rule(String, m.all(m.minLength(2), m.maxLength(20)), z.string().min(2).max(20), word),
  'a function': rule(String, isShort, z.string().refine(isShort), word),
  'an async function': rule(
    String,
    async (it) => isShort(it),
    z.string().refine(async (it) => isShort(it)),
    word,
    { isAsync: true },
  ),
  testMany: rule(
    String,
    { name: 'short', testMany: async (all) => all.map(isShort) },
    z.string().refine(async (it) => isShort(it)),
    word,
    { isAsync: true },
  ),
  fileSize: rule(File, m.fileSize(1e6), z.file().max(1e6), file, { isRaw: true }),
  fileType: rule(File, m.fileType('image/png'), z.file().mime('image/png'), file, { isRaw: true, isAsync: true }),
  imageSize: rule(
    File,
    m.imageSize({ maxWidth: 999 }),
    z.file().refine(async (it) => new DataView(await it.arrayBuffer()).getUint32(16) <= 999),
    file,
    { isRaw: true, isAsync: true },
  ),
};

const numberIn = (pattern) => (text) => pattern.exec(text)[0];
const FILTERS = {
  trim: filter(
    'trim',
    (it) => it.trim(),
    (n) => ` word${n} `,
  ),
  strip: filter(
    'strip',
    (it) => it.replace(/\s+/g, ' '),
    (n) => `two  words ${n}`,
  ),
  newlines: filter(
    'newlines',
    (it) => it.replace(/\r\n?/g, '\n'),
    (n) => `two\r\nlines ${n}`,
  ),
  digit: filter(
    'digit',
    (it) => it.replace(/\D+/g, ''),
    (n) => `12-34 ${n}`,
  ),
  alphanum: filter(
    'alphanum',
    (it) => it.replace(/[^\p{L}\p{Nd}_]+/gu, ''),
    (n) => `a-b ${n}`,
  ),
  phone: filter(
    'phone',
    (it) => it.replace(/[^\d\s(),.#+-]+/g, ''),
    (n) => `tel:+49 30 ${n}`,
  ),
  sql_wildcard: filter(
    'sql_wildcard',
    (it) => it.replaceAll('*', '%'),
    (n) => `tea*${n}`,
  ),
  quotemeta: filter(
    'quotemeta',
    (it) => it.replace(/\W/g, '\\$&'),
    (n) => `a.b${n}`,
  ),
  lc: filter(
    'lc',
    (it) => it.toLowerCase(),
    (n) => `Word${n}`,
  ),
  uc: filter('uc', (it) => it.toUpperCase(), word),
  ucfirst: filter('ucfirst', (it) => it[0].toUpperCase() + it.slice(1), word),
  integer: filter('integer', numberIn(/-?\d+/), (n) => `${n}`),
  pos_integer: filter('pos_integer', numberIn(/\d+/), (n) => `qty: ${n}`),
  neg_integer: filter('neg_integer', numberIn(/-\d+/), (n) => `-${n + 1}`),
  decimal: filter('decimal', numberIn(/-?[\d.]+/), (n) => `${n}.5`),
  pos_decimal: filter('pos_decimal', numberIn(/[\d.]+/), (n) => `${n}.5 kg`),
  neg_decimal: filter('neg_decimal', numberIn(/-[\d.]+/), (n) => `-${n}.5`),
  dollars: filter('dollars', numberIn(/\d+(\.\d\d?)?/), (n) => `$${n}.50`),
  replace: filter(
    filters.replace(/-/g, ''),
    (it) => it.replace(/-/g, ''),
    (n) => `a-b-${n}`,
  ),
  split: pair(
    [Param({ type: [String] }), Filter(filters.split(','))],
    z
      .string()
      .transform((it) => it.split(','))
      .pipe(z.array(z.string())),
    (n) => `a,b,${n}`,
  ),
};

const called = (options, schema = (it) => it, make = words) =>
  changed(make, (made) => ({ options, schema: schema(made.schema) }));
const decorated = (decorator, schema, more) =>
  changed(words, (made) => (decorator(made.Class), { schema: schema(made.schema), ...more }));
/** Each property but the first has the decorator, which may name the first. */
const gated = (decorator, holds, more) =>
  changed(words, ({ Class, schema }) => {
    for (const key of KEYS.slice(1)) decorator(Class.prototype, key);
    return { schema: schema.refine(holds), ...more };
  });
const hasAll = (it) => KEYS.every((key) => it[key] !== undefined);
const snake = (key) => key.replace('V', '_v');

const OPTIONS = {
  optional: option({ optional: true }, z.string().optional(), (n) => (n % 2 ? word(n) : undefined)),
  nullable: option({ nullable: true }, z.string().nullable(), (n) => (n % 2 ? word(n) : null)),
  nullableItems: option({ type: [String], nullableItems: true }, z.array(z.string().nullable()), (n) => [
    word(n),
    null,
  ]),
  keepBlank: option({ keepBlank: true }, z.string(), (n) => (n % 2 ? word(n) : '')),
  skipBlank: option({ type: inner('a'), skipBlank: true }, zInner('a'), (size) => ({ kind: 'a', size })),
  'json: true': option(
    { type: [Number], json: true },
    z
      .string()
      .transform((it) => JSON.parse(it))
      .pipe(z.array(z.number())),
    (n) => `[1,${n}]`,
  ),
  from: option({ from: 'body' }, z.string(), word),
  aliases: () => ({
    ...words(),
    Class: classWith(each((_, key) => [Param({ type: String, aliases: [snake(key)] })])),
    schema: z.preprocess((it) => each((_, key) => it[key] ?? it[snake(key)]), words().schema),
  }),
  naming: decorated(
    m.Dto({ naming: 'snake_case' }),
    (schema) => z.preprocess((it) => each((_, key) => it[snake(key)]), schema),
    {
      input: (n) => Object.fromEntries(KEYS.map((key) => [snake(key), word(n)])),
    },
  ),
  locale: option(
    { type: Number, locale: 'de' },
    z.string().transform((it) => Number(it.replace(',', '.'))),
    (n) => `${n},5`,
  ),
  timeZone: called(
    { timeZone: 'Europe/Berlin' },
    undefined,
    type(Date, asDate(z.iso.datetime({ local: true }).transform((it) => `${it}+01:00`)), (n) => `${day(n)}T09:30:00`),
  ),
  partial: changed(
    called({ partial: true }, (it) => it.partial()),
    () => ({ input: (n) => ({ aValue: word(n) }) }),
  ),
  partialOf: changed(words, ({ Class, schema }) => ({ Class: m.partialOf(Class), schema: schema.partial() })),
  "unknown: 'reject'": called({ unknown: 'reject' }, (it) => it.strict()),
  'strict: true': called({ strict: true }),
  "strict: 'json'": called({ strict: 'json' }),
  context: called({ context: { user: 1 } }),
  current: called({ partial: true, current: each(word) }, (it) => it.partial()),
  '@Fields': () => ({
    Class: classWith({ when: [m.Fields('year', 'month', 'day', { type: Date })] }),
    schema: z
      .object({ year: z.coerce.number().int(), month: z.coerce.number().int(), day: z.coerce.number().int() })
      .transform(({ year, month, day }) => ({ when: new Date(Date.UTC(year, month - 1, day)) })),
    input: (n) => ({ year: '2027', month: '3', day: `${1 + n}` }),
  }),
  '@RequiredIf': gated(
    m.RequiredIf('aValue', (it) => it !== 'none'),
    hasAll,
  ),
  '@RequiredWith': gated(m.RequiredWith('aValue'), hasAll),
  '@RequireTogether': decorated(m.RequireTogether(...KEYS), (it) => it.refine(hasAll)),
  '@RequireSome': decorated(m.RequireSome(1, ...KEYS), (it) => it.refine((all) => KEYS.some((key) => all[key]))),
  '@OnlyIf': gated(
    m.OnlyIf('aValue', (it) => it !== 'none'),
    hasAll,
  ),
  '@AllowIf': gated(
    m.AllowIf(() => true),
    hasAll,
  ),
  'a constraint on the class': decorated(Constraint(hasAll), (it) => it.refine(hasAll)),
};

const prefixed = (prefix, pairs) => Object.entries(pairs).map(([name, make]) => [`${prefix} ${name}`, make]);
const PAIRS = [
  prefixed('type', TYPES),
  prefixed('constraint', CONSTRAINTS),
  prefixed('filter', FILTERS),
  prefixed('option', OPTIONS),
];
await compare(import.meta.url, Object.fromEntries(PAIRS.flat()), Number(process.env.MS ?? 120));
