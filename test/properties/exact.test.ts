// `strict: 'json'` beside Ajv, under our own schema.
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { checkRequest, mapRequest } from 'param-mapper';
import { toJson } from 'param-mapper/forms';
import { toJsonSchema } from 'param-mapper/schema';
import { expect, it, vi } from 'vitest';
import { holding, post } from '../support/outcome.js';
import { classes, FORMATS, nearly } from './documents.js';
import { examples } from './generate.js';
import { runs, show, TIMEOUT } from './runs.js';

vi.setConfig({ testTimeout: TIMEOUT });

const EXACT = { strict: 'json' };
const validatorOf = (Class) =>
  addFormats(new Ajv({ strictTypes: false, ownProperties: true, meta: false, validateSchema: false })).compile(
    toJsonSchema(Class, EXACT),
  );

it('takes exactly the JSON that Ajv takes', async () => {
  const verdicts = { true: 0, false: 0 };
  const cases = classes(1).chain(({ Class, input }) =>
    fc.tuple(fc.constant(Class), fc.array(input.chain(nearly), { minLength: 20, maxLength: 20 })),
  );
  await fc.assert(
    fc.asyncProperty(cases, async ([Class, bodies]) => {
      const validate = validatorOf(Class);
      for (const text of bodies.map((it) => JSON.stringify(it))) {
        const { ok, issues } = await checkRequest(Class, post(text, 'application/json'), EXACT);
        if (ok !== validate(JSON.parse(text)))
          expect.fail(`${text} ${show([issues, validate.errors])} ${JSON.stringify(validate.schema)}`);
        verdicts[ok]++;
      }
    }),
    { ...runs(300), endOnFailure: true },
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(1000);
});

it.each(Object.entries(FORMATS))('agrees with Ajv on text for the rule %s', async (name, texts) => {
  const Class = holding(String, {}, name);
  const validate = validatorOf(Class);
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(texts, async (x) => {
      verdicts.add(validate({ x }));
      expect((await checkRequest(Class, { x }, EXACT)).ok).toBe(validate({ x }));
    }),
    runs(2000),
  );
  expect(verdicts.size).toBe(2);
});

it('toJson maps back to an equal instance', () => {
  const exact = classes(1).chain(({ Class, input }) => fc.record({ Class: fc.constant(Class), data: input }));
  return fc.assert(
    fc.asyncProperty(fc.oneof(exact, examples('plain')), async ({ Class, data }) => {
      const { value } = await checkRequest(Class, JSON.parse(JSON.stringify(data)), EXACT);
      const text = value && JSON.stringify(toJson(value));
      fc.pre(!!value);
      expect(show(await mapRequest(Class, JSON.parse(text), { ...EXACT, unknown: 'reject' }))).toBe(show(value));
    }),
    runs(300),
  );
});
