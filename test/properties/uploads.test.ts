// Wherever a class has its files, and however the body is cut up, the disk gives what memory does.
import { Transform } from 'class-transformer';
import fc from 'fast-check';
import * as api from 'param-mapper';
import { removeUploads } from 'param-mapper/node';
import { expect, it, vi } from 'vitest';
import { disk, fileOf, form, inChunks } from '../support/uploads.js';
import { runs, show, TIMEOUT } from './runs.js';

vi.setConfig({ testTimeout: TIMEOUT });

const { Constraint, fileSize, Param } = api;
const RULES = [
  [],
  [fileSize(20_000)],
  [api.or(fileSize(10), fileSize(20_000))],
  [api.fileType('text/plain'), fileSize(40_000)],
  [api.not(fileSize(10))],
];
const SPELLINGS = [(name, key) => `${name}[${key}]`, (name, key) => `${name}.${key}`];
const sizeOf = { input: File, load: ({ size }) => size };

/** A kind of value: its options, its rules, and the params that send one under a name. */
function kinds(depth) {
  const files = fc.constantFrom(0, 5, 19_999, 20_000, 20_001, 30_000).map((size) => (name) => [[name, fileOf(size)]]);
  const leaves = [
    fc.constantFrom(...RULES).map((rules) => ({ options: { type: File }, rules, sent: files })),
    fc.constant({ options: { handler: sizeOf }, rules: [], sent: files }),
    fc.constant({
      options: { type: String },
      rules: [],
      sent: fc.constantFrom('a', '\r\n--', '').map((text) => (name) => [[name, text]]),
    }),
  ];
  if (!depth) return fc.oneof(leaves[0], ...leaves);
  const inner = kinds(depth - 1);
  const each = (item, keys) =>
    fc.tuple(fc.array(item.sent, { minLength: 1, maxLength: 3 }), fc.constantFrom(...SPELLINGS)).map(
      ([items, spell]) =>
        (name) =>
          items.flatMap((send, at) => send(spell(name, keys[at]))),
    );
  const typed = inner.filter(({ options }) => options.type);
  const list = fc.tuple(typed, fc.constantFrom([], [api.count(0, 2)])).map(([item, counts]) => ({
    options: { type: [item.options.type] },
    rules: item.isOuter ? [] : [...item.rules, ...counts],
    sent: each(item, [0, 1, 2]),
    isOuter: true,
  }));
  const record = typed.map((item) => ({
    options: { type: api.recordOf(item.options.type) },
    rules: item.isOuter ? [] : item.rules,
    sent: each(item, ['k', 'é', 'a b']),
    isOuter: true,
  }));
  const object = fc
    .tuple(classes(depth - 1), fc.constantFrom(...SPELLINGS), fc.boolean())
    .map(([{ Class, sent }, spell, isUnion]) => ({
      options: { type: isUnion ? api.unionOf('kind', { one: Class }) : Class },
      rules: [],
      sent: sent.map((send) => (name) => [[spell(name, 'kind'), 'one'], ...send((key) => spell(name, key))]),
    }));
  return fc.oneof(...leaves, list, record, object);
}

function classes(depth) {
  const property = fc.record({
    kind: kinds(depth),
    extra: fc.constantFrom('none', 'none', 'alias', 'optional', 'transform', 'guarded'),
  });
  return fc.dictionary(fc.constantFrom('a', 'myB', 'c'), property, { minKeys: 1 }).map((properties) => {
    class Class {}
    const entries = Object.entries(properties);
    for (const [key, { kind, extra }] of entries) {
      const decorators = [
        Param({ ...kind.options, optional: extra === 'optional', aliases: extra === 'alias' ? [`old-${key}`] : [] }),
        ...(kind.rules.length ? [Constraint(...kind.rules)] : []),
        ...(extra === 'transform' ? [Transform(({ value }) => value)] : []),
        ...(extra === 'guarded' ? [api.AllowIf(async () => true)] : []),
      ];
      for (const decorate of decorators) decorate(Class.prototype, key);
    }
    const nameOf = ([key, { extra }]) => (extra === 'alias' ? `old-${key}` : key.replace('B', '_b'));
    const sent = fc
      .tuple(...entries.map(([, { kind }]) => kind.sent))
      .map((sends) => (within) => sends.flatMap((send, at) => send(within(nameOf(entries[at])))));
    return {
      Class,
      sent,
      [fc.toStringMethod]: () => show(entries.map(([key, { kind, extra }]) => [key, kind.options, extra])),
    };
  });
}

async function contentOf(value) {
  if (value instanceof File) return [value.name, value.type, await value.text()];
  if (typeof value !== 'object') return value;
  return Promise.all(Object.entries(value).map(async ([key, member]) => [key, await contentOf(member)]));
}

it('gives the same on disk as in memory, and leaves nothing', async () => {
  const { uploads, left, seen } = disk();
  const { checkRequest } = api.createMapper({ naming: 'snake_case' });
  const cases = classes(2).chain((it) => fc.tuple(fc.constant(it), it.sent));
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 9000 })), {
    maxLength: 5,
  });
  const options = fc.record({ strict: fc.constantFrom(false, 'json'), partial: fc.boolean() });
  let passed = 0;
  await fc.assert(
    fc.asyncProperty(cases, sizes, options, async ([{ Class }, send], chunks, call) => {
      const entries = [['stray', fileOf(20_000)], ...send((name) => name)];
      const request = await inChunks(form(...entries), [...chunks, 700]);
      const [held, stored] = [
        await checkRequest(Class, form(...entries), call),
        await checkRequest(Class, request, { ...call, uploads }),
      ];
      const about = show([entries.map(([name, it]) => [name, it.size]), held.issues, stored.issues]);
      expect(await contentOf(stored.value), about).toEqual(await contentOf(held.value));
      passed += Number(held.ok);
      if (stored.ok) await removeUploads(request);
      expect(left()).toEqual([]);
    }),
    runs(250),
  );
  expect(Math.min(passed, seen.opened)).toBeGreaterThan(100);
});

it('reads the same parts wherever the chunks end', async () => {
  class Texts {
    @Param({ type: [String], keepBlank: true }) x;
  }
  const text = fc
    .array(fc.constantFrom('\r\n', '--', '\r\n--', '\r\n------formdata-undici-0', 'é', 'a'))
    .map((it) => it.join(''));
  await fc.assert(
    fc.asyncProperty(
      fc.array(text, { minLength: 1 }),
      fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1 }),
      async (texts, sizes) => {
        const request = await inChunks(form(...texts.map((it) => ['x', it])), sizes);
        expect((await api.mapRequest(Texts, request)).x).toEqual(texts);
      },
    ),
    runs(200),
  );
});
