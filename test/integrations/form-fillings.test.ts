import * as api from 'param-mapper';
import { formFields } from 'param-mapper/forms';
import { describe, expect, it } from 'vitest';
import { holding, outcome } from '../support/outcome.js';
import { postedBack } from '../support/posted-back.js';

const { checkRequest, oneOf, Param } = api;
const valuesOf = (fields) => Object.fromEntries(Object.values(fields).map(({ name, value }) => [name, value]));

class Line {
  @Param({ handler: { input: 'int32', key: 'id', load: (id) => ({ id }) } }) product;
  @Param({ type: 'integer' }) qty = 1;
}
class Order {
  @Param({ type: String }) note = 'none';
  @Param({ type: 'checkbox' }) isGift = true;
  @Param({ type: [Line], skipBlank: true }) lines = [];
}

describe('a spare row', () => {
  it('shows its default only as a placeholder, so that it is still blank when it comes back', async () => {
    const fields = formFields(Order);
    expect(fields['lines[0].qty']).toMatchObject({ value: '', attributes: { placeholder: '1' } });
    expect(await outcome(Order, postedBack(fields))).toEqual({ note: 'none', isGift: true, lines: [] });
  });

  it('comes as often as is asked for, however often the form is refused', async () => {
    const first = formFields(Order, new URLSearchParams('lines[3].product=x'), { spareRows: 2 });
    const second = formFields(Order, await checkRequest(Order, postedBack(first)), { spareRows: 2 });
    for (const fields of [first, second])
      expect(Object.entries(valuesOf(fields)).filter(([name]) => name.endsWith('qty'))).toEqual([
        ['lines[3].qty', '1'],
        ['lines[4].qty', ''],
        ['lines[5].qty', ''],
      ]);
    expect(Object.keys(formFields(Order, undefined, { spareRows: 0 }))).toEqual(['note', 'isGift']);
  });

  it('cannot be asked for where it would be refused', () => {
    expect(() => formFields(holding([Line]), undefined, { spareRows: 1 })).toThrow('no list would ignore them');
    expect(() => formFields(Order, undefined, { spareRows: -1 })).toThrow('no whole number');
  });
});

it('shows a default beside a filling, but not for a blank, a box that was not ticked, or a partial form', async () => {
  const shown = async (query, options?) => formFields(Order, await checkRequest(Order, query, options));
  const { note, isGift } = await shown('');
  expect([note.value, isGift.attributes.checked]).toEqual(['none', undefined]);
  expect([(await shown('note=')).note.value, (await shown('', { partial: true })).note.value]).toEqual(['', '']);
});

it('shows the default of the class that the tag of a union names', () => {
  const withDefault = (x) =>
    class extends holding(Number) {
      x = x;
    };
  const union = api.unionOf('kind', { a: withDefault(1), b: withDefault(2) });
  expect(['kind=b', ''].map((it) => formFields(union, new URLSearchParams(it)).x.value)).toEqual(['2', '']);
});

describe('a stored record', () => {
  it('fills the form, with loaded rows or their ids', () => {
    const record = {
      id: 5,
      isGift: false,
      lines: [
        { product: { id: 7 }, qty: 2 },
        { product: 8, qty: '3' },
      ],
    };
    expect(valuesOf(formFields(Order, record))).toEqual({
      note: 'none',
      isGift: 'true',
      'lines[0].product': '7',
      'lines[0].qty': '2',
      'lines[1].product': '8',
      'lines[1].qty': '3',
    });
    expect(valuesOf(formFields([Line], record.lines))).toMatchObject({ '[1].product': '8' });
  });

  it('shows what is empty as empty, whatever the default', () => {
    class Settings {
      @Param({ type: [String] }) notify = ['email'];
      @Param({ type: String }) note = 'none';
      @Param({ type: [Line] }) lines = [];
    }
    const record = { notify: [], note: null, lines: [] };
    expect(valuesOf(formFields(Settings, record))).toEqual({
      notify: [],
      note: '',
      'lines[0].product': '',
      'lines[0].qty': '',
    });
    expect(valuesOf(formFields(Settings, new URLSearchParams()))).toMatchObject({
      notify: [],
      note: 'none',
      'lines[0].qty': '',
    });
  });

  it("may hold an id for a handler with toParam, and a number for a decimal in the form's locale", () => {
    const handler = { input: 'int32', load: (id) => ({ id }), toParam: ({ id }) => id };
    expect(formFields(holding(Object, { handler }), { x: 7 }).x.value).toBe('7');
    const [asNumber, asText] = [1.125, '1.125'].map(
      (x) => formFields(holding('decimal'), { x }, { locale: 'de' }).x.value,
    );
    expect(asNumber).toBe(asText);
  });

  it('is refused if a value could only be shown as nonsense, and so are other sources', () => {
    expect(() => formFields(holding('day'), { x: new Date(0) })).toThrow('Holder.x is stored as a Date');
    expect(() => formFields(Order, new FormData())).toThrow('takes a result, a URLSearchParams or a stored record');
  });
});

it('asks for a box that must be ticked, in words and in the browser', async () => {
  const Terms = holding('checkbox', {}, oneOf(true));
  expect(formFields(Terms, await checkRequest(Terms, '')).x).toMatchObject({
    errors: ['X must be checked.'],
    attributes: { required: true },
  });
  const others = [formFields(holding('checkbox')), formFields(Terms, undefined, { partial: true })];
  expect(others.map(({ x }) => x.attributes.required)).toEqual([undefined, undefined]);
});

it.each([
  [/^(.)\1/, /(.)\1$/],
  [/^(?<c>.)\k<c>/, /(?<c>.)\k<c>$/],
  [/^[(]?(?:x)?(?<c>.)\1/, /(?<=.)(.)\1$/],
])('keeps the backreferences of %o and %o apart in one pattern', (...patterns) => {
  const joined = new RegExp(`^(?:${formFields(holding(String, {}, ...patterns)).x.attributes.pattern})$`, 'v');
  expect(['aabb', 'aabc', 'abcc'].map((text) => joined.test(text))).toEqual([true, false, false]);
});
