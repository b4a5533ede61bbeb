// Only the `compiler` project runs this file: in the other, both mappers would be the interpreter.
import '../support/hot-at-once.js';
import { Transform } from 'class-transformer';
import fc from 'fast-check';
import { checkRequest, createMapper, Filter, Param } from 'param-mapper';
import { formFields } from 'param-mapper/forms';
import { expect, it, vi } from 'vitest';
import { examples } from './generate.js';
import { runs, show, TIMEOUT } from './runs.js';
import { flatten, spoilt, withJsonTexts } from './spoil.js';

vi.setConfig({ testTimeout: TIMEOUT });

const views = ({ ok, value, issues, status, valid, unknown, submitted }) =>
  show({ ok, value, issues, status, valid, unknown, submitted });
const interpreter = createMapper({ compile: false });
const options = fc.record(
  {
    partial: fc.boolean(),
    unknown: fc.constant('reject'),
    strict: fc.constantFrom(false, true, 'json'),
    locale: fc.constant('de'),
    timeZone: fc.constant('Asia/Tehran'),
  },
  { requiredKeys: [] },
);

/** The example as the one property of another class, whose transform passes it on. */
function underTransform({ Class, data }) {
  class Outer {
    @Param({ type: Class }) @Transform(({ value }) => value) x;
  }
  return { Class: Outer, data: { x: data } };
}

const wild = fc.oneof(examples('wild'), examples('wild').map(underTransform)).chain(({ Class, data }) =>
  fc.record({
    Class: fc.constant(Class),
    data: fc.oneof(fc.constant(data), spoilt(data), fc.constantFrom(withJsonTexts(data, 1), withJsonTexts(data, 2))),
    options,
  }),
);

it('compares generated code with code that is not', async () => {
  class Traced {
    @Param() @Filter(() => String(/\beval at\b/.test(new Error().stack))) isGenerated!: boolean;
  }
  expect((await checkRequest(Traced, 'isGenerated=1')).value.isGenerated).toBe(true);
  expect((await interpreter.checkRequest(Traced, 'isGenerated=1')).value.isGenerated).toBe(false);
});

it('reaches the code for a hot class, which has no function for each step', async () => {
  class Traced {
    @Param() @Filter(() => String(/at takeStep .eval/.test(new Error().stack))) hasSteps!: boolean;
  }
  for (const key of 'abcde') Param({ type: String, optional: true })(Traced.prototype, key);
  const call = async () => (await checkRequest(Traced, 'hasSteps=1')).value.hasSteps;
  expect([await call(), await call(), await call()]).toEqual([true, true, false]);
});

it('the two engines agree; neither rejects, changes the source, or refuses without an issue', () =>
  fc.assert(
    fc.asyncProperty(wild, async ({ Class, data, options }) => {
      const before = show(data);
      const sources = [data, String(new URLSearchParams(flatten(data, '', true)))];
      // The second time round, the class is hot.
      for (const source of [...sources, ...sources]) {
        const result = await checkRequest(Class, source, options);
        expect(views(result)).toBe(views(await interpreter.checkRequest(Class, source, options)));
        expect(result.ok).toBe(result.issues.length === 0);
        expect(formFields(Class, result)).toBeTypeOf('object');
      }
      expect(show(data)).toBe(before);
    }),
    runs(600),
  ));

it('a change to what has been mapped leaves that as it was, and is never refused without an issue', () =>
  fc.assert(
    fc.asyncProperty(
      examples('wild').chain((it) => fc.tuple(fc.constant(it), spoilt(it.data), fc.boolean())),
      async ([{ Class, data }, change, partial]) => {
        const { value: current } = await checkRequest(Class, data);
        fc.pre(!!current);
        const before = show(current);
        const result = await checkRequest(Class, change, { partial, current });
        expect(views(result)).toBe(views(await interpreter.checkRequest(Class, change, { partial, current })));
        expect(result.ok).toBe(result.issues.length === 0);
        expect(show(current)).toBe(before);
      },
    ),
    runs(200),
  ));
