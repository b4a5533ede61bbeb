// Each workload is described once, as data; contenders.js builds every library's schema from that.
import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';

const text = (max, more) => ({ kind: 'text', min: 1, max, ...more });
const like = (pattern, more) => ({ kind: 'like', pattern, ...more });
const whole = (min, max, isText) => ({ kind: 'whole', min, max, isText });
const choice = (...values) => ({ kind: 'choice', values });
const object = (fields) => ({ kind: 'object', fields });
const list = (item) => ({ kind: 'list', item });

const POSTCODE = like(/^\d{5}$/);

export const MEMBER = object({
  name: text(80, { isTrimmed: true }),
  handle: like(/^[a-z\d_]{3,20}$/),
  email: like(/^[^\s@]+@[a-z\d-]+(?:\.[a-z\d-]+)+$/, { isFolded: true }),
  password: text(100, { min: 8 }),
  repeated: { kind: 'same', as: 'password' },
  age: whole(18, 120, true),
  tier: choice('basic', 'plus', 'gold'),
  letters: { kind: 'flag', isText: true },
  joined: { kind: 'day' },
  postcode: POSTCODE,
});

export const LINE = object({ sku: like(/^[A-Z]{3}-\d{4}$/), count: whole(1, 999), price: { kind: 'amount' } });

export const ORDER = object({
  number: whole(1, 1e9),
  remark: text(200),
  urgent: { kind: 'flag' },
  address: object({ street: text(80), town: text(80), postcode: POSTCODE }),
  lines: list(LINE),
});

/** The same in a form, where all is text. */
function asText({ fields, item, ...field }) {
  if (fields) return object(Object.fromEntries(Object.entries(fields).map(([key, inner]) => [key, asText(inner)])));
  return item ? list(asText(item)) : { ...field, isText: true };
}
const ORDER_FORM = asText(ORDER);

const SEARCH = object({
  q: text(100),
  page: whole(1, 1000, true),
  limit: whole(1, 100, true),
  by: choice('price', 'name', 'age'),
  tags: list(text(20)),
});

export const member = (n) => ({
  name: ` Member Number ${n}  `,
  handle: `member_${n}`,
  email: `Member${n}@Example.ORG `,
  password: `many plain words ${n}`,
  repeated: `many plain words ${n}`,
  age: `${20 + n}`,
  tier: ['basic', 'plus', 'gold'][n % 3],
  letters: `${n % 2 === 0}`,
  joined: `20${10 + (n % 15)}-1${n % 3}-0${1 + (n % 9)}`,
  postcode: `${30000 + n}`,
});

const memberValue = (n) => ({
  ...member(n),
  name: `Member Number ${n}`,
  email: `member${n}@example.org`,
  age: 20 + n,
  letters: n % 2 === 0,
  joined: new Date(member(n).joined),
});

export const lines = (count, n = 0) =>
  Array.from({ length: count }, (_, at) => ({
    sku: `TEA-${1000 + ((at + n) % 9000)}`,
    count: 1 + (at % 99),
    price: at + 0.25,
  }));

export const order = (n) => ({
  number: n + 1,
  remark: `Ring bell ${n}`,
  urgent: n % 3 === 0,
  address: { street: `${n} Mill Lane`, town: 'Riverton', postcode: `${40000 + n}` },
  lines: lines(20, n),
});

const renamed = (record, suffix) =>
  Object.fromEntries(
    Object.entries(record).map(([key, value]) => [
      key + suffix,
      value?.as ? { ...value, as: value.as + suffix } : value,
    ]),
  );
const twentyOf = (record) => Object.assign({}, ...Array.from({ length: 20 }, (_, copy) => renamed(record, copy)));
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

/** A request as Express hands it over, once a body parser has run. */
const requestOf = (body) =>
  Object.assign(new IncomingMessage(new Socket()), {
    url: '/',
    params: {},
    headers: { 'content-type': 'application/json' },
    body,
  });

const pairsOf = (data, name) =>
  typeof data === 'object'
    ? Object.entries(data).flatMap(([key, value]) => pairsOf(value, name ? `${name}[${key}]` : key))
    : [[name, data]];

/** Makes the source from the input. */
export const SOURCES = { request: requestOf, bytes: (input) => requestOf(Buffer.from(JSON.stringify(input))) };

/** Cases are taken in turn, so that no result can be reused. Each has a `value` to give, or `faults` to find. */
export const WORKLOADS = {
  form: () => times(50, (n) => ({ shape: MEMBER, input: { ...member(n), token: 'x' }, value: memberValue(n) })),
  invalid: () =>
    times(50, (n) => ({
      shape: MEMBER,
      input: { ...member(n), handle: `? ${n}`, email: `none${n}`, age: '9', postcode: '1' },
      faults: ['age', 'email', 'handle', 'postcode'],
    })),
  json: () => times(50, (n) => ({ shape: ORDER, input: { ...order(n), admin: true }, value: order(n) })),
  request: () => WORKLOADS.form(),
  bytes: () => WORKLOADS.json(),
  rows: () =>
    times(50, (n) => ({ shape: ORDER_FORM, input: String(new URLSearchParams(pairsOf(order(n)))), value: order(n) })),
  query: () =>
    times(50, (n) => ({
      shape: SEARCH,
      input: `q=green+tea+${n}&page=${n + 1}&limit=50&by=name&tags=loose&tags=new&utm_medium=mail`,
      value: { q: `green tea ${n}`, page: n + 1, limit: 50, by: 'name', tags: ['loose', 'new'] },
    })),
  '200 properties': () => {
    const shape = object(twentyOf(MEMBER.fields));
    return times(50, (n) => ({ shape, input: twentyOf(member(n)), value: twentyOf(memberValue(n)) }));
  },
  '100 classes': () =>
    times(100, (n) => ({
      shape: object(renamed(MEMBER.fields, n)),
      input: renamed(member(n), n),
      value: renamed(memberValue(n), n),
    })),
};
