// Time against size, for every built-in on texts made to be slow. It runs within a 256 MB heap.
import * as api from 'param-mapper';
import * as filters from 'param-mapper/filters';
import { classWith } from './contenders.js';
import { quickest, rounded } from './timing.js';

const { checkRequest, Constraint, Filter, Param } = api;
const SIZES = [1000, 10_000, 100_000];
const UNITS = ['a', '1', ' ', '1,', '1 ', 'a.', 'a@', '-', '(', 'é', '😀', '[', '0.'];
const NAMES =
  'email url uuid ip_address phone american_phone state province state_or_province zip postcode zip_or_postcode cc_type cc_exp';

const holding = (type, ...decorators) => classWith({ x: [Param({ type }), ...decorators] });
const values = (Class) => UNITS.map((unit) => [Class, (size) => () => ({ x: `1${unit.repeat(size / unit.length)}!` })]);
const Row = holding(String);
const body = (type, Class, make) => [
  Class,
  (size) => {
    const text = make(size);
    return () => new Request('http://localhost/', { method: 'POST', body: text, headers: { 'content-type': type } });
  },
];
const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data; boundary=b';
const part = (content) => `--b\r\nContent-Disposition: form-data; name="x"\r\n\r\n${content}\r\n`;
const numbered = (size, each, make) => Array.from({ length: size / each }, (_, at) => make(at));

const GROUPS = {
  types: [String, Number, BigInt, Boolean, Date, 'integer', 'decimal', 'hex', 'printable', api.enumOf('a', 1)].flatMap(
    (type) => values(holding(type)),
  ),
  filters: Object.entries(filters).flatMap(([name, filter]) =>
    values(
      name === 'split'
        ? holding([String], Filter(filter(',')))
        : holding(String, Filter(name === 'replace' ? filter(/a/g, 'b') : filter)),
    ),
  ),
  constraints: [...NAMES.split(' '), api.ccNumber(), api.minLength(1e6), api.wordSet('a b')].flatMap((it) =>
    values(holding(String, Constraint(it))),
  ),
  names: UNITS.concat('[a]', '][', '%5B').map((unit) =>
    body(FORM, Row, (size) => `x${unit.repeat(size / unit.length)}=1`),
  ),
  bodies: [
    ...['%', '%41', '+', '&', 'x=a&'].map((unit) => body(FORM, Row, (size) => `x=${unit.repeat(size / unit.length)}`)),
    body(`${FORM}; charset=windows-1252`, Row, (size) => `x=${'%E9'.repeat(size / 3)}`),
    body(FORM, holding([Row]), (size) => numbered(size, 20, (at) => `x[${at * 1000}][x]=a`).join('&')),
    body(FORM, holding([Number], Constraint(api.distinct())), (size) =>
      numbered(size, 20, (at) => `x=${at}`).join('&'),
    ),
    body('application/json', holding([Row]), (size) => JSON.stringify({ x: numbered(size, 20, () => ({ X: 'a' })) })),
    ...['\r', '\r\n--', 'a'].map((unit) =>
      body(MULTIPART, Row, (size) => `${part(unit.repeat(size / unit.length))}--b--`),
    ),
    body(MULTIPART, holding([String]), (size) => `${part('a').repeat(size / 50)}--b--`),
  ],
};

const table = {};
for (const [group, cases] of Object.entries(GROUPS)) {
  const times = [];
  for (const [Class, sourceOf] of cases) {
    // The first call plans the class, and may load a part of Node.
    await checkRequest(Class, sourceOf(SIZES[0])());
    const row = [];
    for (const source of SIZES.map(sourceOf)) row.push(await quickest(() => checkRequest(Class, source()), 15));
    times.push(row);
  }
  const slowest = SIZES.map((size, at) => [
    `slowest at ${size / 1000} kB (µs)`,
    rounded(Math.max(...times.map((row) => row[at])) / 1000),
  ]);
  table[group] = { cases: cases.length, ...Object.fromEntries(slowest) };
}
console.table(table);
