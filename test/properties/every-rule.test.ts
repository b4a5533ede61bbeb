// The judge here knows only the declaration, so it sees a fault that both engines share.
import '../support/hot-at-once.js';
import fc from 'fast-check';
import { checkRequest } from 'param-mapper';
import { describe, expect, it, vi } from 'vitest';
import { FORM, post } from '../support/outcome.js';
import { runs, TIMEOUT } from './runs.js';
import { flatten } from './spoil.js';
import { bent, declarations, inputFor, passes, typeOf } from './marked.js';

vi.setConfig({ testTimeout: TIMEOUT });

/** Each value in the data with its declaration, and each `[id, value]` that a constraint has to judge. */
function walk(declared, data, id = '', found = { leaves: [], due: [] }) {
  if (declared.kind !== 'object') {
    found.leaves.push([declared, data]);
    return found;
  }
  declared.properties.forEach(({ value, lists, isRecord, onValue, onList }, index) => {
    const own = `${id}.p${index}`;
    const held = data[`p${index}`];
    if (onList) found.due.push([`${own} list`, held]);
    let items = isRecord ? Object.values(held) : [held];
    for (let level = 0; level < lists; level++) items = items.flatMap((list) => list.map((item) => item));
    for (const item of items) {
      if (onValue) found.due.push([`${own} value`, item]);
      walk(value, item, own, found);
    }
  });
  if (declared.onClass) found.due.push([`${id} class`, data]);
  return found;
}

function expectEachRuleOnce(declared, instance, judged) {
  const { leaves, due } = walk(declared, instance);
  for (const [{ kind, filter, transform }, value] of leaves) {
    if (kind === 'text') expect(value).toMatch(new RegExp(`^[^~]*${filter ? '~f' : ''}${transform ? '~t' : ''}$`));
    if (kind === 'number') expect(value).toBeGreaterThanOrEqual(filter ? 0 : -5);
    if (kind === 'loaded') expect(value).toEqual({ loaded: expect.any(Number) });
  }
  const sorted = (pairs) => pairs.map((pair) => JSON.stringify(pair)).sort();
  expect(due.filter(([, value]) => !passes(value))).toEqual([]);
  expect(sorted(judged)).toEqual(sorted(due));
}

function isValid(declared, data) {
  const { leaves, due } = walk(declared, data);
  const isFiltered = ([{ kind, filter }, value]) => kind === 'number' && filter && value < 0;
  return !leaves.some(isFiltered) && due.every(([, value]) => passes(value));
}

const sourcesOf = (data) => [
  data,
  post(JSON.stringify(data), 'application/json'),
  post(String(new URLSearchParams(flatten(data))), FORM),
];
const withRepeats = (data) => String(new URLSearchParams(flatten(data, '', true)));

describe.each([['constraints'], ['transforms'], ['filters'], ['constraints, transforms, filters']])(
  'with %s',
  (kinds) => {
    const examples = declarations(2, kinds).chain((declared) => fc.tuple(fc.constant(declared), inputFor(declared)));

    it('input in the declared shape is accepted if, and only if, it passes every rule', () =>
      fc.assert(
        fc.asyncProperty(examples, async ([declared, data]) => {
          const type = typeOf(declared);
          for (const source of [...sourcesOf(data), ...sourcesOf(data)]) {
            const judged = [];
            const result = await checkRequest(type, source, { context: judged });
            expect(result.ok).toBe(isValid(declared, data));
            if (result.ok) expectEachRuleOnce(declared, result.value, judged);
          }
        }),
        runs(100),
      ));

    it('whatever bent input is accepted shows that each rule acted exactly once', async () => {
      const seen = new Set();
      await fc.assert(
        fc.asyncProperty(
          examples.chain(([declared, data]) => fc.tuple(fc.constant(declared), bent(data))),
          async ([declared, data]) => {
            const type = typeOf(declared);
            for (const source of [...sourcesOf(data), withRepeats(data), data]) {
              const judged = [];
              const result = await checkRequest(type, source, { context: judged });
              seen.add(result.ok);
              if (result.ok) expectEachRuleOnce(declared, result.value, judged);
            }
          },
        ),
        runs(500),
      );
      expect(seen).toEqual(new Set([true, false]));
    });
  },
);
