import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { checkRequest, mapRequest, Params, RequestError } from 'param-mapper';
import { toParams } from 'param-mapper/forms';
import { toJsonSchema } from 'param-mapper/schema';
import { expect, it, vi } from 'vitest';
import { FORM, post } from '../support/outcome.js';
import { formDataOf } from '../support/servers.js';
import { examples } from './generate.js';
import { runs, show, TIMEOUT } from './runs.js';
import { flatten } from './spoil.js';

vi.setConfig({ testTimeout: TIMEOUT });

it('the same data as a query string, a form and JSON gives the same instance', () =>
  fc.assert(
    fc.asyncProperty(examples('plain'), fc.boolean(), async ({ Class, data }, dots) => {
      const pairs = flatten(data, '', dots);
      const query = String(new URLSearchParams(pairs));
      const expected = show(await mapRequest(Class, post(JSON.stringify(data), 'application/json')));
      // The platform rewrites line ends in multipart, and does not escape a backslash in a name.
      const multipart = /[\r\n\\]/.test(pairs.join()) ? [] : [post(formDataOf(pairs))];
      for (const source of [query, post(query, FORM), data, ...multipart])
        expect(show(await mapRequest(Class, source))).toBe(expected);
    }),
    runs(100),
  ));

it('toParams maps back to an equal instance', () =>
  fc.assert(
    fc.asyncProperty(
      examples('plain'),
      fc.constantFrom({}, { locale: 'de' }, { timeZone: 'America/Sao_Paulo' }),
      async ({ Class, data }, options) => {
        const instance = await mapRequest(Class, data, options);
        expect(show(await mapRequest(Class, String(toParams(instance, options)), options))).toBe(show(instance));
      },
    ),
    runs(150),
  ));

it('Ajv takes just the canonical input that we take', () =>
  fc.assert(
    fc.asyncProperty(examples('ruled'), async ({ Class, data }) => {
      const ajv = addFormats(new Ajv({ strictTypes: false, ownProperties: true, meta: false, validateSchema: false }));
      // A checkbox and a lookup have no rules here, and a generated id always exists.
      expect(ajv.validate(toJsonSchema(Class), data)).toBe((await checkRequest(Class, data)).ok);
    }),
    runs(100),
  ));

it('our query parser agrees with URLSearchParams, except where that puts U+FFFD for bad bytes', () => {
  const unit = fc.constantFrom(
    ...'ab=&+%?[].é😀 2Ff',
    '%41',
    '%C3%A9',
    '%E9',
    '%F0%9F%98%80',
    '%ED%A0%80',
    '%2',
    '%EF%BB%BF',
    '%00',
  );
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 12 }), (query) => {
      // Through URL, since Node's URLSearchParams garbles a character beyond ASCII that stands beside a stray `%`.
      const theirs = new URL(`http://localhost/?${query.replace(/^\?/, '')}#`).searchParams;
      const names = [...new Set(theirs.keys())];
      if ([...theirs].join().includes('\ufffd')) return void expect(() => new Params(query)).toThrow(RequestError);
      const ours = new Params(query);
      expect(ours.param().map((name) => [name, ours.multiParam(name)])).toEqual(
        names.map((name) => [name, theirs.getAll(name)]),
      );
    }),
    runs(2000),
  );
});

it('no body makes checkRequest reject', () => {
  const pieces = [
    '--b',
    '--',
    '\r\n',
    'Content-Disposition: form-data',
    '; name="a"',
    '; filename="',
    "; filename*=utf-8''%",
    '"',
    '\\',
    '%22',
    'Content-Type: a/b; charset=',
    'a[',
    ']=',
    '{"a":',
    '}',
    '[',
    '\xff\xfe',
    '\xe9',
    '1',
  ];
  const body = fc.oneof(
    fc.uint8Array(),
    fc.string({ unit: fc.constantFrom(...pieces), maxLength: 20 }).map((it) => Buffer.from(it, 'latin1')),
  );
  const type = fc.tuple(
    fc.constantFrom(FORM, 'application/json', 'multipart/form-data; boundary=b'),
    fc.constantFrom('', '; charset=utf-16', '; charset=gbk', '; charset="', '; charset=replacement'),
  );
  return fc.assert(
    fc.asyncProperty(
      examples('plain'),
      fc.array(fc.tuple(body, type), { minLength: 10 }),
      async ({ Class }, bodies) => {
        for (const [bytes, words] of bodies)
          expect([200, 400, 415]).toContain((await checkRequest(Class, post(bytes, words.join('')))).status);
      },
    ),
    runs(40),
  );
});
