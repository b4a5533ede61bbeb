// What the costly requests and their classes are made with.
import { Constraint, Param } from 'param-mapper';

export const SIZE = 10 * 2 ** 20 - 200;
export const FORM = 'application/x-www-form-urlencoded';

export function classWith(properties, Heavy = class {}) {
  for (const [key, decorators] of Object.entries(properties))
    for (const decorate of [decorators].flat()) decorate(Heavy.prototype, key);
  return Heavy;
}
export const holding = (type, ...decorators) => classWith({ x: [Param({ type }), ...decorators] });
export const optional = (type) => Param({ type, optional: true });
export const beside = (type, other, rule) =>
  classWith({ y: Param({ type: other }), x: [Param({ type: [[type]] }), Constraint(rule)] });
export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
export const wide = (count, decorator, base) =>
  classWith(Object.fromEntries(times(count, (at) => [`p${at}`, decorator])), base);

export const post = (body, type) =>
  new Request('http://localhost/', { method: 'POST', body, headers: { 'content-type': type } });
export const json = (body) => post(body, 'application/json');
export function fill(start, unit, end = '', encoding = 'utf8') {
  const bytes = Buffer.from(unit, encoding);
  return Buffer.concat([Buffer.from(start), Buffer.alloc(SIZE - (SIZE % bytes.length), bytes), Buffer.from(end)]);
}
export const text = (unit, end = '') => json(fill('{"x":"1', unit, `${end}"}`));
/** As many items as the params limit lets in, as a list of lists. */
export const grid = (item, rest) =>
  json(JSON.stringify({ x: times(10, (row) => times(9990, (at) => item(row * 9990 + at))), ...rest }));
export const parts = (count, head, content) =>
  post(
    `${times(count, (at) => `--b\r\nContent-Disposition: form-data; ${head(at)}\r\n\r\n${content}\r\n`).join('')}--b--`,
    'multipart/form-data; boundary=b',
  );

export const nest = (key, depth) => `${`{"${key}":`.repeat(depth)}{}${'}'.repeat(depth)}`;
export const loader = { loadMany: (ids) => new Map(ids.map((id) => [id, id])) };
export const batched = Param({ optional: true, handler: loader });
