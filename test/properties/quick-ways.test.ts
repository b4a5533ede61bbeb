// Sources have a quick way for usual input. Each must give what the general way gives.
import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import fc from 'fast-check';
import { checkRequest, createMapper, Param } from 'param-mapper';
import { expect, it, vi } from 'vitest';
import { jsonBodyAlone } from '../../src/sources/node-request.js';
import { scanQuery } from '../../src/sources/scan.js';
import { parseUsualJson } from '../../src/sources/usual-json.js';
import { examples } from './generate.js';
import { runs, show, TIMEOUT } from './runs.js';
import { spoilt } from './spoil.js';

vi.mock('../../src/sources/scan.js', { spy: true });
vi.mock('../../src/sources/usual-json.js', { spy: true });
vi.mock('../../src/sources/node-request.js', { spy: true });

/** Maps by the quick way and by the general one, and counts how often the first has in fact been taken. */
function comparison(reader, isQuick = (read) => read !== undefined) {
  const tally = { quick: 0, all: 0 };
  async function viewOf(map) {
    reader.mockClear();
    const view = views(await map());
    return [view, reader.mock.results.some(({ value }) => isQuick(value))];
  }
  return {
    async compare(quickly, generally) {
      const [quick, ranQuickly] = await viewOf(quickly);
      expect(await viewOf(generally)).toEqual([quick, false]);
      tally.all++;
      if (ranQuickly) tally.quick++;
    },
    quickShare: () => tally.quick / tally.all,
  };
}

vi.setConfig({ testTimeout: TIMEOUT });

const views = ({ value, issues, status, valid, unknown, submitted }) =>
  show({ value, issues, status, valid, unknown, submitted });
const requestOf = (members) =>
  Object.assign(new IncomingMessage(new Socket()), {
    url: '/',
    headers: { 'content-type': 'application/json' },
    ...members,
  });

class Row {
  @Param({ optional: true }) a?: number;
  @Param({ optional: true }) ab?: string;
  @Param({ type: [Number], optional: true }) l?: number[];
  @Param({ type: [() => Row], optional: true }) r?: Row[];
}
class Sheet extends Row {
  @Param({ type: 'checkbox' }) f!: boolean;
  @Param({ type: [String], nullable: true, optional: true }) n?: string[] | null;
  @Param({ type: [Number], nullableItems: true, optional: true }) m?: (number | null)[];
  @Param({ optional: true, skipBlank: true }) o?: Row;
  @Param({ type: 'json', optional: true }) j;
}

it('a form is read the same in one pass as through the tree', async () => {
  const usual =
    'a ab l l[] l[0] l[1] f m n o[a] o.ab o[l][] r[0][a] r[0].ab r[1][a] r[0][r][0][a] r[0][l][0] utm'.split(' ');
  const odd = 'o r r[0] r[2][a] r[01][a] r[][a] l[2] a[] a.b o[x] o[a o[a]b j j[a] n[] %61 a%5D f[0] o[a.b]'.split(' ');
  const name = fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...usual) }, fc.constantFrom(...odd));
  const value = fc.constantFrom('=1', '=1', '=2', '=', '=x+y', '=%C3%A9', '=%FF', '=null', '=a=b', '={"a":1}', '');
  const pair = fc
    .tuple(name, fc.boolean(), value)
    .map(([key, isEscaped, rest]) => (isEscaped ? key.replace(/[[\]]/g, encodeURIComponent) : key) + rest);
  const mappers = [{}, { partial: true }, { unknown: 'reject' }, { limits: { depth: 2, items: 2 } }].map(createMapper);
  const { compare, quickShare } = comparison(scanQuery, (read) => !!read?.slots);
  await fc.assert(
    fc.asyncProperty(fc.array(pair, { maxLength: 6, minLength: 1 }), fc.constantFrom(...mappers), (pairs, mapper) => {
      const check = (end) => () => mapper.checkRequestSync(Sheet, pairs.join('&') + end);
      // Only the tree reads a form that names its charset.
      return compare(check(''), check('&_charset_=utf-8'));
    }),
    runs(6000),
  );
  expect(quickShare()).toBeGreaterThan(0.2);
});

it('a JSON body is read the same from its bytes as from its text', async () => {
  class Any {
    @Param({ type: 'json', optional: true }) a;
    @Param({ type: ['decimal'], optional: true }) b;
  }
  const leaf = fc.constantFrom(
    ...'1 0 2.5 1e-400 1e20 1234567890123456789 0.1000000000000000001 null "a" "09:30" "\\":" "é:" "\\u003a"'.split(
      ' ',
    ),
  );
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie('value'), { maxLength: 2 }).map((items) => `[${items}]`),
      tie('object'),
    ),
    object: fc
      .array(
        fc.tuple(fc.constantFrom('"a"', '"b"', '"\\u0061"', '"c:"'), fc.constantFrom(':', ' :', '\n: '), tie('value')),
        { maxLength: 3 },
      )
      .map((members) => `{${members.map((it) => it.join(''))}}`),
  }));
  const mappers = [{}, { limits: { depth: 2 } }, { limits: { params: 4 } }].map(createMapper);
  const { compare, quickShare } = comparison(parseUsualJson);
  await fc.assert(
    fc.asyncProperty(object, fc.constantFrom(...mappers), (json, mapper) => {
      const check = (body) => () => mapper.checkRequestSync(Any, requestOf({ body }));
      return compare(check(Buffer.from(json)), check(json));
    }),
    runs(4000),
  );
  expect(quickShare()).toBeGreaterThan(0.2);
});

it('a request with only a body gives what it does with a route beside it', async () => {
  const { compare, quickShare } = comparison(jsonBodyAlone);
  await fc.assert(
    fc.asyncProperty(
      examples('wild').chain(({ Class, data }) =>
        fc.tuple(fc.constant(Class), fc.oneof(fc.constant(data), spoilt(data))),
      ),
      fc.constantFrom('drop', 'reject'),
      ([Class, body], unknown) => {
        const check = (params) => () => checkRequest(Class, requestOf({ body, params }), { unknown });
        return compare(check({}), check({ unread: '1' }));
      },
    ),
    runs(150),
  );
  expect(quickShare()).toBeGreaterThan(0.4);
});
