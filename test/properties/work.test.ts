// However a class holds itself, the work on a request grows only with its length.
import fc from 'fast-check';
import { createMapper } from 'param-mapper';
import { expect, it, vi } from 'vitest';
import { flatClasses, loops } from './generate.js';
import { runs, TIMEOUT } from './runs.js';
import { flatten } from './spoil.js';

vi.setConfig({ testTimeout: TIMEOUT });

const READS_PER_BYTE = 5;
const WORK_PER_BYTE = 60;

/** The data behind proxies, which throw once it has been read too often. They see work that the library does not count. */
function watched(data, most) {
  let reads = 0;
  const proxies = new Map();
  function proxyOf(value) {
    if (typeof value !== 'object' || !value) return value;
    if (!proxies.has(value)) proxies.set(value, new Proxy(value, { get }));
    return proxies.get(value);
  }
  function get(target, key) {
    if (Object.hasOwn(target, key) && ++reads > most) throw new Error(`The input was read over ${most} times.`);
    return proxyOf(target[key]);
  }
  return proxyOf(data);
}

/** A chain of objects of one class. All but the last may be empty, and a union's tags may be left out. */
const chains = fc.tuple(flatClasses(0, 'wild'), loops('wild')).chain(([{ Class, input }, loop]) =>
  fc
    .tuple(fc.oneof(input, fc.constant({})), fc.oneof(input, fc.constant({})), fc.boolean())
    .map(([last, each, isTagged]) => ({
      Class: loop.added(Class),
      data: Array(15)
        .fill(each)
        .reduce((inner, outer) => loop.around(outer, inner, isTagged), last),
    })),
);

it('no part of the input is read again for each level or variant above it', () =>
  fc.assert(
    fc.asyncProperty(chains, fc.constantFrom('drop', 'reject'), async ({ Class, data }, unknown) => {
      const bytes = JSON.stringify(data).length;
      const form = String(new URLSearchParams(flatten(data, '', true)));
      for (const [source, size] of [
        [watched(data, bytes * READS_PER_BYTE), bytes],
        [form, form.length + 100],
      ]) {
        const { checkRequest } = createMapper({ unknown, limits: { work: size * WORK_PER_BYTE } });
        const { issues } = await checkRequest(Class, source);
        expect(issues.filter(({ details }) => details.limit === 'work')).toEqual([]);
      }
    }),
    runs(300),
  ));
