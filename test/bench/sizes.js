// The first call, the cost of awaiting, and long lists.
import assert from 'node:assert/strict';
import { mapOf, mapRequest, mapRequestSync, Param, recordOf } from 'param-mapper';
import { classWith, ourClassMaker } from './contenders.js';
import { median, quickest, rounded } from './timing.js';
import { LINE, lines, MEMBER, member } from './workloads.js';

const classOf = await ourClassMaker();
const input = JSON.parse(JSON.stringify(member(1)));

const firstCalls = Array.from({ length: 100 }, () => {
  const Class = classOf(MEMBER);
  const start = performance.now();
  mapRequestSync(Class, input);
  return performance.now() - start;
});

const Member = classOf(MEMBER);
const sync = await quickest(() => {
  for (let n = 0; n < 100; n++) mapRequestSync(Member, input);
}, 1000);
const awaited = await quickest(async () => {
  for (let n = 0; n < 100; n++) await mapRequest(Member, input);
}, 1000);

let batches = 0;
const handler = { loadMany: async (skus) => (batches++, new Map(skus.map((sku) => [sku, { sku }]))) };
const Loaded = classWith({
  lines: [Param({ type: [classWith({ sku: [Param({ handler })], count: [Param({ type: 'integer' })] })] })],
});
const thousand = { lines: lines(1000) };
await mapRequest(Loaded, thousand);
assert.equal(batches, 1);

console.table({
  'first call of a ten-property class (ms)': rounded(median(firstCalls.slice(20))),
  'mapRequestSync (ns)': rounded(sync / 100),
  'await mapRequest (ns)': rounded(awaited / 100),
  '1,000 lines through one loadMany (ms)': rounded((await quickest(() => mapRequest(Loaded, thousand), 1000)) / 1e6),
});

/** All that one call allocates, garbage too: the young generation is large enough that none is collected meanwhile. */
function bytesAnItem(Class, source, count) {
  const allocated = Array.from({ length: 5 }, () => {
    globalThis.gc();
    const before = process.memoryUsage().heapUsed;
    for (let done = 0; done < 10_000; done += count) mapRequestSync(Class, source);
    return process.memoryUsage().heapUsed - before;
  });
  return rounded(median(allocated) / 10_000);
}

const List = classOf({ kind: 'object', fields: { lines: { kind: 'list', item: LINE } } });
const table = {};
for (const count of [10, 100, 1000, 10_000]) {
  const json = JSON.parse(JSON.stringify({ lines: lines(count) }));
  const form = json.lines
    .flatMap((line, at) => Object.entries(line).map(([key, value]) => `lines[${at}][${key}]=${value}`))
    .join('&');
  assert.deepEqual(mapRequestSync(List, form), mapRequestSync(List, json));
  const row = (table[`${count} items`] = {});
  for (const [name, source] of [
    ['JSON', json],
    ['form', form],
  ]) {
    row[`${name}, ns an item`] = rounded((await quickest(() => mapRequestSync(List, source), 400)) / count);
    row[`${name}, bytes an item`] = bytesAnItem(List, source, count);
  }
}
console.table(table);

const keyed = (count) => Array.from({ length: count }, (_, at) => [at * 7, at]);
const named = (count) => Object.fromEntries(keyed(count).map(([key, value]) => [`k${key}`, value]));
const holding = (type) => classWith({ x: [Param({ type })] });
const KEYED = {
  "'json'": [holding('json'), (count) => ({ x: named(count) })],
  recordOf: [holding(recordOf('integer')), (count) => ({ x: named(count) })],
  'recordOf, as JSON text': [holding(recordOf('integer')), (count) => ({ x: JSON.stringify(named(count)) })],
  'mapOf, from a form': [
    holding(mapOf('integer', 'integer')),
    (count) =>
      keyed(count)
        .map(([key, value]) => `x[${key}]=${value}`)
        .join('&'),
  ],
};
const byKeys = {};
for (const [name, [Class, make]] of Object.entries(KEYED)) {
  const row = (byKeys[`${name}: ns, and bytes, a key`] = {});
  for (const count of [10, 100, 1000, 10_000]) {
    const source = make(count);
    const time = await quickest(() => mapRequestSync(Class, source), 400);
    row[`${count} keys`] = `${rounded(time / count)}, ${bytesAnItem(Class, source, count)}`;
  }
}
console.table(byKeys);
