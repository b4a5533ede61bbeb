// Requests within the default limits that are made to be costly. Each entry gives a class, a request and its options.
import { gzipSync } from 'node:zlib';
import { Transform } from 'class-transformer';
import * as api from 'param-mapper';
import * as filters from 'param-mapper/filters';
import { batched, beside, classWith, fill, FORM, grid, holding, json, loader } from './requests.js';
import { nest, optional, parts, post, SIZE, text, times, wide } from './requests.js';

const { Constraint, Fields, Filter, Param } = api;

const Tree = classWith({
  v: optional(String),
  a: optional(() => Tree),
  ab: optional(() => Tree),
  k: optional([() => Tree]),
});
const Strict = classWith({ v: Param({ type: String }), a: optional(() => Strict), k: optional([() => Strict]) });
const rowName = (at) => `k.${at % 9000}.k.${Math.floor(at / 9000)}`;
const deepNames = (count, step) => times(count, (at) => `${rowName(at)}${step.repeat(27)}.v=x`).join('&');
const chains = (key, count, depth) => `{"x":"a","k":[${times(count, () => nest(key, depth))}]}`;

const strings = (count) => Object.fromEntries(times(count, (at) => [`p${at}`, optional(String)]));
const Loading = classWith({ a: optional(() => Loading), k: optional([() => Loading]), h: batched, ...strings(25) });
const spare = (type) => Param({ type, optional: true, skipBlank: true });
const Spare = classWith({ v: optional(String), a: spare(() => Spare), k: spare([() => Spare]) });
const Copied = classWith({ a: [optional(() => Copied), Transform(({ value }) => value)] });

/** One of each kind of cost; the tests run these. */
export const BODIES = {
  'plus signs under an undeclared name': () => [holding(String), post(fill('x=a&z=', '+'), FORM)],
  'plus signs in many params': () => [
    holding(String),
    post(times(99_000, () => `z=${'a+'.repeat(50)}`).join('&'), FORM),
  ],
  'stray percent signs': () => [holding(String), post(fill('x=', 'é%'), FORM)],
  'Latin-1 escapes': () => [holding(String), post(fill('x=', '\xe9%E9', '', 'latin1'), `${FORM}; charset=iso-8859-1`)],
  'deep undeclared JSON objects': () => [holding(String), json(chains('33', 45_000, 29))],
  'as many JSON objects as are allowed': () => [holding(String), json(chains('33', 9990, 29))],
  'as many mapped objects, each with an issue': () => [Strict, json(chains('a', 9990, 29))],
  'deep names onto a class that holds itself': () => [Tree, post(deepNames(90_000, '.ab'), FORM)],
  'as many deep names as are allowed': () => [Strict, post(deepNames(7000, '.a'), FORM)],
  'deep names within JSON': () => [
    Tree,
    json(`{"k":[${times(9000, () => `{${times(10, (at) => `"k.${at}${'.a'.repeat(27)}":{}`)}}`)}]}`),
  ],
  'empty objects for a wide class': () => [holding([[wide(400, optional(String))]]), grid(() => ({}))],
  'wide objects that wait for a load': () => [
    holding([[classWith({ h: batched, ...strings(90) })]]),
    grid((at) => ({ h: `${at}` })),
  ],
  'narrower objects that wait for a load': () => [
    holding([[classWith({ h: batched, ...strings(28) })]]),
    grid((at) => ({ h: `${at}` })),
  ],
  'chains of objects that wait for a load': () => [Loading, json(chains('a', 9990, 28).replaceAll('{}', '{"h":"1"}'))],
  'many keys below many transforms': () => [
    Copied,
    json(nest('a', 30).replace('{}', `{${times(99_000, (at) => `"k${at}":1`)}}`)),
  ],
  'deep names onto free-form data': () => [
    holding('json'),
    post(deepNames(90_000, '.ab').replaceAll(/(?<=^|&)k/g, 'x'), FORM),
  ],
  'as much free-form data as is allowed': () => [
    holding('json'),
    json(chains('a', 9990, 29).replace('"x":"a","k"', '"x"')),
  ],
  'many records that are checked against a sibling': () => [
    beside(api.recordOf(api.mapOf('integer', 'day')), 'day', api.before('y')),
    grid((at) => ({ [`k${at}`]: { [`+${at}`]: '5 March 2027' } }), { y: '2028-01-01' }),
  ],
  'rows whose lists wait for a load': () => [
    holding([[holding([classWith({ h: batched })])]]),
    grid((at) => ({ x: [{ h: `${at}` }] })),
  ],
  'JSON text within JSON text': () => [
    Tree,
    json(
      times(30, String).reduce(
        (inner) => `{"a":"${inner.replace(/["\\]/g, (it) => `\\u00${it.charCodeAt(0).toString(16)}`)}"}`,
        `{"v":"${'a'.repeat(10_000_000)}"}`,
      ),
    ),
  ],
  'much JSON text in a form': () => [
    holding([[Tree]]),
    post(times(90_000, (at) => `x[${at % 10}]={"z":${'['.repeat(28)}${']'.repeat(28)}}`).join('&'), FORM),
  ],
  'deep blank rows': () => [Spare, post(deepNames(7000, '.a'), FORM)],
  'short words through strip': () => [holding(String, Filter('strip')), text('a  ')],
  'dots through quotemeta': () => [holding(String, Filter('quotemeta')), text('.')],
  'letters through replace': () => [holding(String, Filter(filters.replace(/(a)/g, '$1.'))), text('a')],
  'wide digits through a numeric filter': () => [holding(Number, Filter('decimal')), text('１é')],
  'commas through split': () => [holding([Number], Filter(filters.split(','), 'integer')), text(',1')],
  'many lists through split': () => [
    holding([[Number]], Filter(filters.split(','), 'integer')),
    json(JSON.stringify({ x: times(500, () => ['1,'.repeat(9990), '1,'.repeat(20)]) })),
  ],
  'a file in each part': () => [
    holding([[File]], Constraint(api.fileType('image/png'))),
    parts(99_000, (at) => `name="x[${at % 10}]"; filename="a"`, 'a'),
  ],
};

const UNITS = ['a', '1', ' ', '1,', '1 ', 'a ', 'a.', 'a@', '-', '+', '*', '(', 'é', '\u00a0', '１', '😀', '0.', 'ß'];
const TYPES = [
  String,
  Number,
  BigInt,
  Boolean,
  Date,
  'integer',
  'decimal',
  'hex',
  'printable',
  'day',
  'time',
  'month',
  'unix_seconds',
  'json',
  api.enumOf('a', 1),
];
const NAMES = 'email url uuid ip_address phone american_phone state zip postcode cc_type cc_exp'.split(' ');
const named = (it) => it.name ?? (typeof it === 'string' ? it : 'enumOf');

const RULES = [
  ...TYPES.map((type) => [`the type ${named(type)}`, type, []]),
  ...Object.entries({ ...filters, split: filters.split(/(,)|(;)/), replace: filters.replace(/./g, '$&-') }).map(
    ([name, filter]) => [`the filter ${name}`, name === 'split' ? [String] : String, [Filter(filter)]],
  ),
  ...[...NAMES, api.ccNumber(), api.minLength(1e7), api.wordSet('a b'), api.oneOf('a')].map((it) => [
    `the constraint ${named(it)}`,
    String,
    [Constraint(it)],
  ]),
];
const long = '9'.repeat(4000);

/** Each built-in, on one long text and on many short ones; `npm run bench -- heavy` runs these too. */
export const MORE_BODIES = {
  ...Object.fromEntries(
    RULES.flatMap(([name, type, decorators]) =>
      UNITS.flatMap((unit) => [
        [`${name}, on a long text of "${unit}"`, () => [holding(type, ...decorators), text(unit, '!')]],
        [
          `${name}, on many texts of "${unit}"`,
          () => [holding([[type].flat()], ...decorators), grid(() => `1${unit.repeat(96 / Buffer.byteLength(unit))}`)],
        ],
      ]),
    ),
  ),
  'spelled dates in a zone': () => [
    holding([[Date]]),
    grid((at) => `5. März ${1900 + (at % 900)} 09:30`),
    { timeZone: 'Europe/Berlin', locale: 'de' },
  ],
  'dates from fields in a zone': () => [
    holding([[classWith({ d: Fields('year', { type: Date }) })]]),
    grid(() => ({ year: '2027' })),
    { timeZone: 'Europe/Berlin' },
  ],
  'unknown zones': () => [holding([[Date]]), grid((at) => `2027-03-05T09:30[Europe/N${at}]`)],
  'many zones': () => {
    const zones = Intl.supportedValuesOf('timeZone');
    return [holding([[Date]]), grid((at) => `2027-03-05T09:30[${zones[at % zones.length]}]`)];
  },
  'many records': () => [
    holding([[api.recordOf(api.mapOf('integer', 'day'))]]),
    grid((at) => ({ [`k${at}`]: { [at]: '5 March 2027' } })),
  ],
  'as many records as are allowed, each with an issue': () => [
    beside(api.mapOf('integer', ['day']), 'day', api.after('y')),
    json(
      JSON.stringify({ x: times(6, () => times(9990, (at) => ({ [`+${at}`]: ['5 March 2027'] }))), y: '2028-01-01' }),
    ),
  ],
  'maps whose keys wait for a load': () => [
    holding([[api.mapOf(loader, 'day')]]),
    grid((at) => ({ [`k${at}`]: '5 March 2027' })),
  ],
  'lists of lists that wait for a check': () => [
    holding(
      [[[[String]]]],
      Constraint(async () => true),
    ),
    grid(() => [['a']]),
  ],
  'rows whose rules wait for a loaded sibling': () => {
    const later = [optional('integer'), Constraint(api.after('y'))];
    return [holding([[classWith({ y: batched, a: later, b: later, c: later })]]), grid((at) => ({ y: `${at}` }))];
  },
  'loaded rows with a check that waits': () => [
    holding([[classWith({ h: [batched, Constraint(async () => true)] })]]),
    grid((at) => ({ h: `${at}` })),
  ],
  'alternatives that wait': () => [
    holding(
      [[String]],
      Constraint(
        api.or(
          async () => false,
          async () => true,
        ),
      ),
    ),
    grid(String),
  ],
  'long JSON numbers': () => [holding([BigInt]), json(`{"x":[${times(9999, () => '9'.repeat(1000))}]}`)],
  'digits in a string beside a long number': () => [holding(String), json(fill('{"y":1e99,"x":"', '1 ', '"}'))],
  'one long JSON number': () => [holding('json'), json(fill('{"x":1.', '1', '}'))],
  'line breaks for the newlines filter': () => [holding(String, Filter('newlines')), text('\\r')],
  'parts with underscores': () => [holding([String]), parts(99_000, () => 'name="x_"', 'a')],
  'a gigabyte of gzip': () => {
    const body = Buffer.concat(Array(100).fill(gzipSync(Buffer.alloc(SIZE))));
    const headers = { 'content-type': FORM, 'content-encoding': 'gzip' };
    return [holding(String), new Request('http://localhost/', { method: 'POST', body, headers })];
  },
  'international addresses': () => [
    holding([[String]], Constraint('email')),
    grid((at) => `a@${String.fromCharCode(...times(28, (n) => 0x4e00 + ((n * 97 + at) % 9000)))}.cn`),
  ],
  'international hosts': () => [
    holding([String], Constraint('url')),
    json(JSON.stringify({ x: times(9990, () => `http://${String.fromCharCode(...times(259, (n) => 0x4e00 + n))}`) })),
  ],
  'long international hosts': () => [
    holding([String], Constraint('url')),
    json(JSON.stringify({ x: times(3300, () => `http://${String.fromCharCode(...times(1020, (n) => 0x4e00 + n))}`) })),
  ],
  'as many files as are allowed': () => [
    holding([File], Constraint(api.fileType('image/png'))),
    parts(10_000, () => 'name="x"; filename="a"', 'a'),
  ],
  'file inputs left alone': () => [holding([[File]]), parts(99_000, (at) => `name="x[${at % 10}]"; filename=""`, '')],
  'long bigints': () => [
    holding([BigInt], Constraint(api.distinct(), api.gt('0.5'))),
    json(JSON.stringify({ x: times(2500, (at) => `1${at}${long}`) })),
  ],
  'bigints that end alike': () => [holding([[BigInt]], Constraint(api.distinct())), grid((at) => `${at}e300`)],
  'long decimals': () => [
    holding(['decimal'], Constraint(api.distinct(), api.gt(0))),
    json(JSON.stringify({ x: times(2500, (at) => `1${at}.${long}`) })),
  ],
  'decimals before a long decimal': () => [
    beside('decimal', 'decimal', api.before('y')),
    grid(() => '1e300', { y: long }),
  ],
  'decimals before a long bigint': () => [beside('decimal', BigInt, api.before('y')), grid(() => '1e300', { y: long })],
  'decimals equal to a long decimal': () => [
    beside('decimal', 'decimal', api.sameAs('y')),
    grid(() => '1', { y: `0.${'0'.repeat(4000)}` }),
  ],
  'bad bytes in many params': () => [holding([String]), post(times(99_000, () => 'x=%FF').join('&'), FORM)],
  'bad bytes beside stray percent signs': () => [
    holding([String]),
    post(times(99_000, () => 'x=%FF%').join('&'), FORM),
  ],
  'empty params': () => [holding(String), post(fill('x=a', '&'), FORM)],
  'one long name': () => [Tree, post(fill('', 'a.', '.=1'), FORM)],
  'text parts': () => [holding([String]), parts(99_000, () => 'name="x"\r\nContent-Type: a/b; charset=gbk', 'a')],
  'long part headers': () => [holding([String]), parts(600, () => `name="x${'%22'.repeat(5000)}"`, 'a')],
  'line breaks in a part': () => [holding(String), parts(1, () => 'name="x"', '\r'.repeat(SIZE))],
  'unknown names, with many missing': () => [
    wide(200, Param({ type: String })),
    json(`{${times(99_000, (at) => `"k${at}":1`)}}`),
    { unknown: 'reject' },
  ],
  'a transform that reads its object': () => [
    classWith({ x: [Param({ type: String }), Transform(({ obj }) => obj.x)] }),
    post(`x=a&${deepNames(90_000, '.ab')}`, FORM),
  ],
};
