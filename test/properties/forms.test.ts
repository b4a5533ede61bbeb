import fc from 'fast-check';
import { checkRequest, mapRequest, Param } from 'param-mapper';
import { checkFields, formFields, toParams } from 'param-mapper/forms';
import { expect, it, vi } from 'vitest';
import { postedBack } from '../support/posted-back.js';
import { classes, flatClasses } from './generate.js';
import { runs, show, TIMEOUT } from './runs.js';

vi.setConfig({ testTimeout: TIMEOUT });

const withInput = (arbitrary) => arbitrary.chain(({ Class, input }) => fc.tuple(fc.constant(Class), input));
// A browser sends nothing for a box that is not ticked, so a record cannot get that key back.
const hasUnticked = (value) => !Array.isArray(value) && Object.values(value).includes(false);
const plainForms = withInput(flatClasses(0, 'plain')).filter(([, input]) => !Object.values(input).some(hasUnticked));
// A choice of several holds each once, and in its own order.
const asText = (instance) => [...new Set(String(toParams(instance)).split('&'))].sort().join('&');

it('a filled form that is posted back unchanged means what it showed', async () => {
  await fc.assert(
    fc.asyncProperty(plainForms, fc.nat(2), fc.nat(2), async ([Base, input], count, spareRows) => {
      const usual = await mapRequest(Base, input);
      /** Each row has a default for all of its properties. */
      class Row extends Base {
        constructor() {
          super();
          Object.assign(this, usual);
        }
      }
      Param({ type: String })(Row.prototype, 'name');
      class Form extends Base {
        @Param({ type: [Row], skipBlank: true }) rows = [];
        @Param({ type: Row, skipBlank: true, optional: true }) extra;
      }
      const instance = await mapRequest(Form, { ...input, rows: Array(count).fill({ ...input, name: 'a' }) });
      const fillings = [instance, toParams(instance), await checkRequest(Form, toParams(instance))];
      for (const filling of fillings) {
        const sent = postedBack(formFields(Form, filling, { spareRows }));
        const { value, issues } = await checkRequest(Form, sent);
        expect(value && asText(value), show([sent, issues])).toBe(asText(instance));
      }
    }),
    runs(300),
  );
});

it('an empty form that is posted back unchanged gives the defaults', async () => {
  await fc.assert(
    fc.asyncProperty(plainForms, async ([Base, input]) => {
      const usual = await mapRequest(Base, input);
      class Form extends Base {
        constructor() {
          super();
          Object.assign(this, usual);
        }
      }
      const sent = postedBack(formFields(Form));
      const { value, issues } = await checkRequest(Form, sent);
      expect(value && asText(value), show([sent, issues])).toBe(asText(new Form()));
    }),
    runs(300),
  );
});

it('checkFields finds in a param what the whole check does', async () => {
  let found = 0;
  const ofOwn = (issues, name) => issues.filter(({ param }) => param === name).map(({ code }) => code);
  await fc.assert(
    fc.asyncProperty(
      withInput(classes(1, 'ruled')),
      fc.nat(),
      fc.constantFrom('', 'no good', '-7'),
      async ([Class, input], choice, text) => {
        const first = await checkRequest(Class, input);
        const names = Object.keys(formFields(Class, first));
        const name = names[choice % names.length];
        const sent = postedBack(formFields(Class, first));
        sent.set(name, text);
        const [whole, part] = [
          ofOwn((await checkRequest(Class, sent)).issues, name),
          await checkFields(Class, sent, [name]),
        ];
        expect(ofOwn(part, name), show([name, sent])).toEqual(whole);
        found += whole.length;
      },
    ),
    runs(500),
  );
  expect(found).toBeGreaterThan(100);
});

it('checkFields finds no issue in any class where the whole check finds none', async () => {
  await fc.assert(
    fc.asyncProperty(withInput(classes(1, 'wild')), async ([Class, input]) => {
      const whole = await checkRequest(Class, input);
      for (const name of Object.keys(formFields(Class, whole)).slice(0, 5)) {
        const issues = await checkFields(Class, input, [name]);
        if (whole.ok) expect(issues, show([name, input])).toEqual([]);
      }
    }),
    runs(300),
  );
});
