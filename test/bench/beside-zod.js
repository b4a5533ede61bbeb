// Times pairs of a class and a Zod schema side by side in one process: once with generated code on both sides, and once with none.
import assert from 'node:assert/strict';
import { checkRequest, checkRequestSync } from 'param-mapper';
import * as z from 'zod';
import { inProcess, median, quickest, rounded, ROUNDS } from './timing.js';

const MODES = { compiled: [], interpreted: ['--disallow-code-generation-from-strings'] };
const [mode] = process.argv.slice(2);
if (mode === 'interpreted') z.config({ jitless: true });

/** `ONLY=email` runs the pairs whose names match. */
const ONLY = new RegExp(process.env.ONLY ?? '');
const INPUTS = 16;
const TURNS = 8;

const passOver = (inputs, call, isAsync, kept = []) =>
  isAsync
    ? async () => {
        for (let at = 0; at < inputs.length; at++) kept[at] = await call(inputs[at]);
      }
    : () => {
        for (let turn = 0; turn < 8; turn++) for (let at = 0; at < inputs.length; at++) kept[at] = call(inputs[at]);
      };

/** A pair may do `more` with Zod's result by hand. Both sides must give the same data. */
async function timePair(
  { Class, options, schema, input, more, isAsync = !!more, isRaw, seen = (data) => data },
  milliseconds,
) {
  // Through JSON, so that the input is laid out as a body parser leaves it.
  const inputs = Array.from({ length: INPUTS }, (_, n) => (isRaw ? input(n) : JSON.parse(JSON.stringify(input(n)))));
  const needsPromise = isAsync && !more;
  const ready = mode === 'compiled' && !needsPromise ? z.compile(schema) : schema;
  const parse = needsPromise ? (it) => ready.safeParseAsync(it) : (it) => ready.safeParse(it);
  const check = isAsync ? checkRequest : checkRequestSync;
  const calls = [(it) => check(Class, it, options), more ? (it) => more(parse(it)) : parse];
  const plain = (data) =>
    JSON.stringify(seen(data), (_, it) => (typeof it === 'bigint' ? `${it}n` : it instanceof Map ? [...it] : it));
  for (const it of inputs) {
    const [ours, theirs] = await Promise.all(calls.map((call) => call(it)));
    assert.deepEqual([ours.issues, theirs.error], [[], undefined]);
    assert.deepEqual(JSON.parse(plain(ours.value)), JSON.parse(plain(theirs.data)));
  }
  const passes = calls.map((call) => passOver(inputs, call, isAsync));
  const best = [Infinity, Infinity];
  for (let turn = 0; turn < TURNS; turn++)
    for (const side of [0, 1]) best[side] = Math.min(best[side], await quickest(passes[side], milliseconds / TURNS));
  return best.map((time) => time / INPUTS / (isAsync ? 1 : 8));
}

/** Prints a row for each of the `pairs`, each of which is a function that makes it. `url` is the script's own. */
export async function compare(url, pairs, milliseconds) {
  const names = Object.keys(pairs).filter((name) => ONLY.test(name));
  if (mode) {
    const times = {};
    for (const name of names)
      times[name] = await timePair(pairs[name](), milliseconds).catch((cause) =>
        Promise.reject(new Error(name, { cause })),
      );
    return console.log(JSON.stringify(times));
  }
  const table = {};
  for (const [kind, flags] of Object.entries(MODES)) {
    const rounds = Array.from({ length: ROUNDS }, () => inProcess(url, [kind], flags));
    for (const name of names) {
      const ours = Math.round(Math.min(...rounds.map((times) => times[name][0])));
      const ratio = rounded(median(rounds.map((times) => times[name][1] / times[name][0])));
      table[name] = { ...table[name], [`${kind}: ns`]: ours, [`${kind}: Zod ÷ ours`]: ratio };
    }
  }
  console.table(table);
}
