// Classes whose every rule JSON Schema can state, with bodies that are right, or nearly so.
import fc from 'fast-check';
import * as api from 'param-mapper';
import * as z from 'zod';
import { RECORDS, SCALARS } from './generate.js';

const { Constraint, Dto, Fields, Param, RequiredIf, RequiredWith, RequireSome, RequireTogether } = api;

const pieced = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 7 });
const joined = (...lists) => fc.tuple(...lists.map((list) => fc.constantFrom(...list))).map((it) => it.join(''));

/** Text for each rule with a format, of which about half is right. */
export const FORMATS = {
  email: joined(
    ['a', 'a.b', 'A+1', '.a', 'a..b', 'a b', 'é', '', 'a'.repeat(64), 'a'.repeat(65)],
    ['@', '@', '@', '', '@@'],
    [
      'b',
      'b-c.d',
      '-b',
      'b_c',
      'bücher',
      'b c',
      '😀',
      '1',
      'b'.repeat(63),
      'b'.repeat(64),
      Array(4).fill('b'.repeat(60)).join('.'),
    ],
    ['.org', '.org', '.ORG', '.c', '.12', '.1a', '', '.', '.org ', '.org\n', '.рф'],
  ),
  url: joined(
    ['http://', 'HTTPS://', 'https://', 'ftp://', 'http:/', ' http://', ''],
    ['a.org', 'a.org', 'u:p@a.org', 'bücher.de', '[::1]', '127.0.0.1', '', 'a b', 'a|b', 'u@'],
    ['', '', ':80', ':', ':65535', ':65536', ':x'],
    ['', '/', '/a b', '/é', '?a[]=1', '#a#b', '/100%', '/%zz', '/%41', '/"', '\\a', '/\t'],
  ),
  ip_address: fc.oneof(fc.ipV4(), fc.ipV6(), pieced('1', '01', '256', '.', ':', '::', 'f', 'g', '1.2.3.4', ' ')),
  uuid: fc.oneof(
    fc.uuid(),
    fc.uuid().map((it) => it.replace(/.$/, 'G')),
    fc.constant('0'.repeat(8) + '-0000'.repeat(3) + '-00000000000a'),
  ),
  state: fc.constantFrom('NY', 'ny', 'XX', ' NY'),
  phone: pieced('+1', ' ', '555', '0123', '-', 'x'),
};

const DATES = joined(
  ['2027-03-05', '2027-03-05', '2028-02-29', '2027-13-01', '2027-3-5', '20270305', ' 2027-03-05'],
  ['', 'T09:30', 'T09:30:15', 'T09:30:15.25', 'T24:00:00', 'T23:59:60', 't09:30:15', ' 09:30:15'],
  ['', 'Z', 'Z', 'z', '+01:00', '+0100', '+01', '+24:00'],
);

// prettier-ignore
const NEAR_MISSES = [
  null, null, '', ' ', 'a', ' a ', '7', '007', '-0', '1.5', '1e3', '1,5', 'true', 'y', 'null', 'B', 'b', '3', 'ff',
  '1fffffffffffff', '20000000000000', '2027-03-05', '2027-02-30', '2027-02-30T10:00:00Z', '2027-03', '09:30', '9:30', '24:00',
  '{}', '["a"]', 0, 1, 3, 7, -1, 1.5, 13, 2027, 2 ** 31, 2 ** 53, 1e21, -1e300, true, false,
  [], [''], ['a'], [7], [null], [null, 2], [['a']], {}, { 0: 'a' }, { a: null }, { '': 1 }, { '07': 1 }, { kind: 'one' }, { kind: ['one'] },
];
const STRAY_NAMES = ['extra', 'A', 'a[]', 'a[0]', 'b.a', 'sort', '_charset_', ''];

/** The data, now and then with a value that is nearly right, without a key, or with one more. */
export function nearly(data) {
  const odd = fc.constantFrom(...NEAR_MISSES);
  let kept = fc.constant(data);
  if (Array.isArray(data)) kept = fc.tuple(...data.map(nearly));
  else if (typeof data === 'object' && data) {
    const entries = Object.entries(data).map(([key, it]) =>
      mostly(fc.tuple(fc.tuple(fc.constant(key), nearly(it))), fc.constant([])),
    );
    const added = mostly(fc.constant([]), fc.tuple(fc.tuple(fc.constantFrom(...STRAY_NAMES), odd)));
    kept = fc.tuple(added, ...entries).map((all) => Object.fromEntries(all.flat()));
  }
  return mostly(kept, odd);
}

const mostly = (usual, rare) => fc.oneof({ weight: 11, arbitrary: usual }, rare);
const rarely = (...choices) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, fc.constantFrom(...choices));

// Whether an id is found is beyond any schema.
const scalars = [
  ...SCALARS.map(([options, input, rules]) => [
    options.handler ? { handler: { input: options.handler.input, load: (id) => id, toParam: (id) => id } } : options,
    input,
    rules,
  ]),
  [{ handler: { load: (id) => id, toParam: (id) => id } }, fc.string(), []],
  [{ type: 'printable' }, fc.string(), [api.minLength(2)]],
  [{ type: Date }, DATES, []],
  [{ type: 'json' }, fc.jsonValue({ maxDepth: 1, stringUnit: 'grapheme' }), []],
  [{ type: z.string().max(2) }, fc.string({ maxLength: 3 }), []],
  ...Object.entries(FORMATS).map(([name, input]) => [{ type: String }, input, [name, name]]),
];

function kinds(depth) {
  const scalar = fc
    .constantFrom(...scalars)
    .chain(([options, input, rules]) =>
      fc.constantFrom(undefined, ...rules).map((rule) => ({ options, input, rules: rule ? [rule] : [] })),
    );
  const nested = () =>
    fc
      .tuple(classes(depth - 1), classes(depth - 1), fc.constantFrom('object', 'union', 'numbered', 'open'))
      .map(([one, two, how]) => {
        if (how === 'object') return { options: { type: one.Class }, input: one.input, rules: [] };
        const tagged = ({ input }, kind) => input.map((it) => ({ ...it, kind }));
        if (how !== 'union') Param({ type: how === 'open' ? String : 'integer' })(two.Class.prototype, 'kind');
        const type =
          how !== 'open'
            ? api.unionOf('kind', { one: one.Class, 2: two.Class })
            : api.unionOf('kind', { one: one.Class }, { otherwise: two.Class });
        return {
          options: { type },
          input: fc.oneof(tagged(one, 'one'), tagged(two, how === 'numbered' ? 2 : '2')),
          rules: [],
        };
      });
  const single = depth ? fc.oneof({ weight: 4, arbitrary: scalar }, nested()) : scalar;
  const around = ({ options, rules }, typeOf, input, nullableItems, more) => ({
    options: { ...options, type: typeOf(options.type ?? Object), nullableItems },
    input,
    rules: [...rules, ...(more ? [more] : [])],
  });
  const list = fc
    .tuple(single, rarely(true), rarely(api.count(1, 2)))
    .map(([item, ...rest]) => around(item, (it) => [it], fc.array(item.input, { maxLength: 3 }), ...rest));
  const record = fc
    .tuple(single, fc.constantFrom(...RECORDS), rarely(true), rarely(api.count(1)))
    .map(([item, [typeOf, keys], ...rest]) =>
      around(
        item,
        typeOf,
        fc.dictionary(fc.constantFrom(...keys), item.input, { maxKeys: 2, noNullPrototype: true }),
        ...rest,
      ),
    );
  return fc.oneof({ weight: 5, arbitrary: single }, list, record);
}

const NAMES = { a: 'a', b: 'b', c: 'sort.by' };

export function classes(depth) {
  const property = (key) =>
    fc.record({
      key: fc.constant(key),
      kind: kinds(depth),
      options: fc.record({
        optional: rarely(true),
        nullable: rarely(true),
        keepBlank: rarely(true),
        json: rarely(true),
        aliases: rarely([`old_${key}`]),
      }),
      sendsAlias: fc.boolean(),
    });
  const extras = fc.record({
    onClass: rarely(
      Dto({ unknown: 'reject' }),
      RequireTogether('a', 'flag'),
      RequireSome({ min: 1, max: 1 }, 'a', 'flag'),
    ),
    onFirst: rarely(RequiredIf('size', 2), RequiredIf('size', 1), RequiredWith('flag')),
    hasDate: rarely(true),
  });
  return fc.tuple(fc.subarray(['b', 'c']), extras).chain(([keys, { onClass, onFirst, hasDate }]) =>
    fc.tuple(...['a', ...keys].map(property)).map((properties) => {
      class Generated {
        @Param({ type: 'integer' }) size = 1;
        @Param({ type: Boolean, optional: true, nullable: true }) flag;
      }
      const inputs = { size: fc.constantFrom(1, 2, 3), flag: fc.constantFrom(true, false, null) };
      for (const { key, kind, options, sendsAlias } of properties) {
        Param(NAMES[key], { ...kind.options, ...options })(Generated.prototype, key);
        if (kind.rules.length) Constraint(...kind.rules)(Generated.prototype, key);
        inputs[(sendsAlias && options.aliases?.[0]) || NAMES[key]] = kind.input;
      }
      onClass?.(Generated);
      onFirst?.(Generated.prototype, 'a');
      if (hasDate) {
        Fields('year', 'month', { type: 'month', optional: true })(Generated.prototype, 'since');
        Object.assign(inputs, { year: fc.constant(2027), month: fc.constant(3) });
      }
      const requiredKeys = Object.keys(inputs).filter((key) => key !== 'size' && key !== 'flag');
      return { Class: Generated, input: fc.record(inputs, { requiredKeys, noNullPrototype: true }) };
    }),
  );
}
