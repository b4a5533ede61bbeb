import { checkRequest, Constraint, enumOf, Fields, mapRequest, Param, sameAs } from 'param-mapper';
import { formFields, toParams } from 'param-mapper/forms';
import { de } from 'param-mapper/messages';
import { describe, expect, it, onTestFinished } from 'vitest';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { holding } from '../support/outcome.js';

class Row {
  @Param() what!: string;
}
class Profile {
  @Param() fullName!: string;
  @Param('again') @Constraint(sameAs('fullName')) nameAgain!: string;
  @Param({ type: [Row] }) rows!: Row[];
  @Fields('day', 'month', 'year', { prefix: 'born_' }) born!: Date;
}

const shown = (fields) =>
  Object.values(fields).flatMap(({ label, errors }) => errors.map((error) => `${label} | ${error}`));

describe('an error', () => {
  const sent = 'fullName=A&again=B&rows[0].what=&born_day=1&born_year=1990';

  it('names its control by the label beside it, while the issue keeps the param', async () => {
    const result = await checkRequest(Profile, sent);
    expect(shown(formFields(Profile, result))).toEqual([
      'Name again | Name again must be the same as Full name.',
      'What | What is required.',
      'Month | Month is required.',
    ]);
    expect(result.issues[1].message).toBe('rows[0].what is required.');
  });

  it('is in the language of the call, as the label is', async () => {
    const messages = { ...de, 'label:rows.what': 'Was' };
    const expected = ['Was | Was ist erforderlich.', 'Monat | Monat ist erforderlich.'];
    expect(shown(formFields(Profile, await checkRequest(Profile, sent, { messages }))).slice(1)).toEqual(expected);
    expect(formFields(Profile, undefined, { messages })['rows[0].what'].label).toBe('Was');
  });

  it('stays as a function has worded it, which is asked once', async () => {
    const labels = [];
    const messages = ({ param }, label) => (labels.push(label), param === 'again' ? `${label}?` : undefined);
    const fields = formFields(Profile, await checkRequest(Profile, sent, { messages }));
    expect(shown(fields).slice(0, 2)).toEqual(['Name again | again?', 'What | What is required.']);
    expect(labels).toEqual(['again', 'rows[0].what', 'born_month']);
  });

  it('stays as the app has changed or added it', async () => {
    const result = await checkRequest(Profile, sent);
    result.issues[1].message = 'Say what.';
    result.issues.push({ code: 'taken', path: [], param: 'fullName', message: 'Taken.', details: {} });
    expect(shown(formFields(Profile, result))).toEqual(
      expect.arrayContaining(['What | Say what.', 'Full name | Taken.']),
    );
  });
});

describe('an option', () => {
  enum Priority {
    VeryLow,
    TOP_MOST,
  }

  it.each([
    [enumOf('in_progress', 'onHold', 'SHIPPED', 'ON_HOLD'), ['In progress', 'On hold', 'Shipped', 'On hold']],
    [enumOf('xl', 'en-GB', 'EUR', 'iPhone', 'SHA256', 3), ['xl', 'en-GB', 'EUR', 'iPhone', 'SHA256', '3']],
    [enumOf('usd', 'eur'), ['usd', 'eur']],
    [enumOf('us-east-1', 'local'), ['us-east-1', 'local']],
    [enumOf({ US: 'United States', Apple: 'iOS' }), ['United States', 'iOS']],
    [enumOf({ NEW: 'n', DONE: 'd', IN_PROGRESS: 'p' }), ['New', 'Done', 'In progress']],
    [enumOf({ A4: 4, A5: 5 }), ['A4', 'A5']],
    [enumOf(Priority), ['Very low', 'Top most']],
    [Boolean, ['Yes', 'No']],
    [Boolean, ['Ja', 'Nein'], de],
    [enumOf('a', 'b'), ['Eins', 'Zwei'], { 'option:x.a': 'Eins', 'option:a': 'Other', 'option:b': 'Zwei' }],
  ])('case %# has the labels %1$j', (type, labels, messages?) =>
    expect(formFields(holding(type), undefined, { messages }).x.options.map(({ label }) => label)).toEqual(labels),
  );
});

describe('a Date', () => {
  const Meeting = holding(Date);
  const controlFor = async (x, options?) => {
    const { value, attributes } = formFields(Meeting, toParams(await mapRequest(Meeting, { x }), options), options).x;
    return { ...attributes, value };
  };

  it('has a date input while it has no time', async () =>
    expect(await controlFor('2027-03-05')).toMatchObject({ type: 'date', value: '2027-03-05' }));

  it.skipIf(!chromiumPath)('with a time comes back unchanged from a datetime-local input', async () => {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    for (const instant of ['2027-03-05T09:30:00Z', '2027-07-05T23:30:15Z', '2027-03-05T09:30:15.250Z']) {
      for (const options of [{}, { timeZone: 'Europe/Oslo' }]) {
        const input = await page.evaluate(
          (attributes) => {
            const element = document.createElement('input');
            for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
            return { type: element.type, isValid: element.checkValidity(), x: element.value };
          },
          await controlFor(instant, options),
        );
        expect(input).toMatchObject({ type: 'datetime-local', isValid: true });
        expect((await mapRequest(Meeting, input, options)).x).toEqual(new Date(instant));
      }
    }
  });
});
