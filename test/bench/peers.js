// Nanoseconds a call, beside the peers. Each contender runs in a process of its own, and every result is checked first.
import assert from 'node:assert/strict';
import { CONTENDERS, PARSERS } from './contenders.js';
import { inProcess, quickest, rounded, ROUNDS } from './timing.js';
import { SOURCES, WORKLOADS } from './workloads.js';

async function measure(name) {
  const { make, read, isAsync, readsRequests, sitsOut } = await CONTENDERS[name]();
  const calls = new Map();
  const figures = {};
  for (const [workload, makeCases] of Object.entries(WORKLOADS)) {
    if (workload === sitsOut) continue;
    const parse = !readsRequests && PARSERS[workload];
    // Through JSON, so that the input is laid out as a body parser leaves it.
    const cases = makeCases().map(({ shape, input, ...expected }) => {
      if (!calls.has(shape)) calls.set(shape, make(shape));
      const [run, parsed] = [calls.get(shape), JSON.parse(JSON.stringify(input))];
      return {
        call: parse ? (source) => run(parse(source)) : run,
        input: SOURCES[workload]?.(parsed) ?? parsed,
        expected,
      };
    });
    for (const { call, input, expected } of cases) {
      const result = read(await call(input));
      assert.deepEqual(
        expected.faults ? [...new Set(result)].sort() : structuredClone(result),
        expected.faults ?? expected.value,
      );
    }
    const pass = isAsync
      ? async () => {
          for (const it of cases) it.kept = read(await it.call(it.input));
        }
      : () => {
          for (const it of cases) it.kept = read(it.call(it.input));
        };
    // A hundred classes take longer to be optimised.
    figures[workload] = (await quickest(pass, workload.match(/^\d/) ? 2000 : 400)) / cases.length;
  }
  return figures;
}

if (process.argv[2]) {
  console.log(JSON.stringify(await measure(process.argv[2])));
} else {
  const table = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of Object.keys(CONTENDERS)) {
      for (const [workload, ns] of Object.entries(inProcess(import.meta.url, [name]))) {
        (table[name] ??= {})[workload] = Math.min(table[name][workload] ?? Infinity, Math.round(ns));
      }
    }
  }
  const peers = Object.keys(table).filter((name) => !name.startsWith('param-mapper'));
  const ratios = (theirs, ours) =>
    Object.fromEntries(
      Object.keys(WORKLOADS).map((it) => [
        it,
        rounded(Math.min(...theirs.map((name) => table[name][it] ?? Infinity)) / table[ours][it]),
      ]),
    );
  console.table(table);
  console.table({
    'fastest peer / param-mapper': ratios(peers, 'param-mapper'),
    'class-validator / param-mapper': ratios(['class-validator'], 'param-mapper'),
    'class-validator / interpreted': ratios(['class-validator'], 'param-mapper, interpreted'),
  });
}
