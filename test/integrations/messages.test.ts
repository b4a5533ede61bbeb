import * as api from 'param-mapper';
import { de, en, es, fr, ja, messagesFor, pt, zh } from 'param-mapper/messages';
import { describe, expect, it } from 'vitest';
import { holding, post } from '../support/outcome.js';

const { checkRequest, Constraint, createMapper, enumOf, Fields, Param, range } = api;

const CATALOGUES = Object.entries({ de, es, fr, ja, pt, zh });

const placeholders = (text) => [...new Set([...text.matchAll(/\{(\w+)/g)].map(([, name]) => name))].sort();

const messagesOf = async (Class, source, options?) =>
  (await checkRequest(Class, source, options)).issues.map(({ message }) => message);

const file = new File(['text'], 'a.txt');

class Span {
  @Param({ type: 'day' }) from!: string;
  @Param({ type: 'day' }) @Constraint(api.after('from')) to!: string;
}

/** A class, what is sent, and the message in English and in German. */
const FAULTS = [
  [holding(Number), 'x=a', 'x must be a number.', 'x muss eine Zahl sein.'],
  [holding('integer'), 'x=1,234', 'x must be a whole number, written with no comma or point.'],
  [holding(Number), 'x=1,234', expect.stringContaining('thousands or a fraction')],
  [holding(Date), 'x=2027-02-30', 'x must be a date that exists.', 'x muss ein Datum sein, das es gibt.'],
  [holding(enumOf('s', 'm')), 'x=l', 'x must be one of: s, m.', 'x muss einer dieser Werte sein: s, m.'],
  [holding(String, {}, api.minLength(2)), 'x=a', 'x must have at least 2 characters.'],
  [holding(String, {}, api.maxLength(1)), 'x=ab', 'x must have at most 1 character.'],
  [holding([String], {}, api.count(2, 2)), 'x=a', 'x must have 2 items.'],
  [holding(Date, {}, api.ge(new Date('2027-01-01'))), 'x=2026-01-01', 'x must be 2027-01-01 or later.'],
  [holding(File, {}, api.fileSize(1)), { x: file }, 'x must be no larger than 1 byte.'],
  [
    holding(File, {}, api.fileSize(2 * 1024 * 1024)),
    { x: new File([new Uint8Array(3e6)], 'a') },
    'x must be no larger than 2 MB.',
  ],
  [holding(File, {}, api.fileType('application/pdf', 'image/*')), { x: file }, 'x must be a file of type PDF, image.'],
  [Span, 'from=2027-01-02&to=2027-01-01', '"to" must be later than "from".'],
  [holding(String), 'X=a', 'x is required. Names are case-sensitive, and the request has "X".'],
  [holding(api.recordOf(String, /a/)), 'x.b=1', 'The key of x.b must be in the expected format.'],
  [holding(String), () => post('{', 'application/json'), 'The request has a body that is not valid JSON.'],
];
const sent = (source) => (typeof source === 'function' ? source() : source);

it.each(FAULTS)('case %# says %2$s', async (Class, source, english, german) => {
  expect(await messagesOf(Class, sent(source))).toEqual([english]);
  expect(await messagesOf(Class, sent(source), { messages: en })).toEqual([english]);
  if (german) expect(await messagesOf(Class, sent(source), { messages: de })).toEqual([german]);
});

describe.each(CATALOGUES)('the catalogue %s', (_, catalogue) => {
  it('has every default message, with its placeholders and no other brace', () => {
    const shapeOf = (texts) => Object.fromEntries(Object.entries(texts).map(([key, it]) => [key, placeholders(it)]));
    expect(shapeOf(catalogue)).toEqual(shapeOf(en));
    const hasStrayBrace = (text) => /[{}]/.test(text.replace(/\{\w+(?::[^{}|]*\|[^{}|]*)?\}/g, ''));
    expect(Object.values(catalogue).filter(hasStrayBrace)).toEqual([]);
  });

  it('leaves no message in English', () =>
    expect(Object.keys(en).filter((key) => !key.startsWith('word:') && catalogue[key] === en[key])).toEqual([]));

  it.each(FAULTS)('changes only the message of case %#', async (Class, source) => {
    const [english] = (await checkRequest(Class, sent(source))).issues;
    const [translated] = (await checkRequest(Class, sent(source), { messages: catalogue })).issues;
    expect({ ...translated, message: english.message }).toEqual(english);
    expect(translated.message).not.toMatch(/[{}]|undefined|\b(?:must|The|characters|or later)\b/);
  });
});

describe('a catalogue of your own', () => {
  class Line {
    @Param({ label: 'Quantity' }) @Constraint(range(1, 9)) qty!: number;
  }
  class Order {
    @Param({ type: [Line] }) lines!: Line[];
  }

  it.each([
    [{ 'label:lines[0].qty': 'Erste', 'label:lines.qty': 'Menge' }, 'Erste is required.'],
    [{ 'label:lines.qty': 'Menge', 'label:qty': 'Zahl' }, 'Menge is required.'],
    [{ 'label:Quantity': 'Menge' }, 'Menge is required.'],
    [{ ...de, 'label:qty': 'Menge' }, 'Menge ist erforderlich.'],
    [{ ...de, required: 'Bitte {label} angeben.' }, 'Bitte Quantity angeben.'],
    [{ 'label:qty': '{label} $& {min}' }, '{label} $& {min} is required.'],
  ])('case %# gives %1$s', async (messages, expected) =>
    expect(await messagesOf(Order, 'lines[0][qty]=', { messages })).toEqual([expected]),
  );

  it('rewords one cause of a type issue, or all of them', async () => {
    const messages = { 'type:no_such_day': 'No such day.', type: 'Not a date.' };
    expect(await messagesOf(holding(Date), 'x=2027-02-30', { messages })).toEqual(['No such day.']);
    expect(await messagesOf(holding(Date), 'x=soon', { messages })).toEqual(['Not a date.']);
    expect(await messagesOf(holding(Date), 'x=soon', { messages: { ...de, type: 'Nein.' } })).toEqual(['Nein.']);
  });

  it('labels a sibling and the parts of a date', async () => {
    class Due {
      @Fields('day', 'month', 'year', { label: 'Frist' }) due!: Date;
    }
    const messages = { ...de, 'label:from': 'Anreise', 'label:to': 'Abreise' };
    expect((await messagesOf(Span, 'from=2027-01-02&to=2027-01-01', { messages }))[0]).toMatch(/Abreise.*Anreise/);
    expect(await messagesOf(Due, 'day=1&year=2027', { messages })).toEqual([expect.stringContaining('Monat')]);
  });

  it("wins over a constraint's own message, which a built-in catalogue leaves alone", async () => {
    const Own = holding(Number, {}, { ...range(1, 9), message: 'Pick {min} to {max}.' });
    expect(await messagesOf(Own, 'x=0', { messages: de })).toEqual(['Pick 1 to 9.']);
    expect(await messagesOf(Own, 'x=0', { messages: { ...de, range: '{min} bis {max}.' } })).toEqual(['1 bis 9.']);
  });

  it.each([[JSON.parse(JSON.stringify(de))], [{ ...en, ...JSON.parse(JSON.stringify(de)) }]])(
    'that is whole (%#) acts as a built-in one',
    async (messages) => {
      const Own = holding(Number, {}, { ...range(1, 9), message: 'Eigener Text.' });
      const Renamed = holding(String, {}, api.wordSet('a b'));
      expect(await messagesOf(Own, 'x=0', { messages })).toEqual(['Eigener Text.']);
      expect(await messagesOf(Renamed, 'x=c', { messages })).toEqual(['x muss einer dieser Werte sein: a, b.']);
    },
  );

  it('gives an unknown param no label', async () => {
    const options = { messages: { 'label:y': 'Why' }, unknown: 'reject' };
    expect(await messagesOf(holding(String), 'x=a&y=b', options)).toEqual(['y is not a known param.']);
  });

  it("falls back on the mapper's", async () => {
    const { issues } = await createMapper({ messages: de }).checkRequest(Span, 'from=x', {
      messages: { required: 'Fehlt.' },
    });
    expect(issues.map(({ message }) => message)).toEqual(['from muss ein Datum sein, etwa 2024-03-25.', 'Fehlt.']);
  });
});

it("gives a function the call's context", async () => {
  const messages = ({ code }, label, { name }) => `${name}: ${label} ${code}`;
  expect(await messagesOf(holding(String), '', { messages, context: { name: 'shop' } })).toEqual(['shop: x required']);
});

describe('messagesFor', () => {
  it.each([
    ['de', de],
    ['DE-ch', de],
    ['pt_BR', pt],
    ['zh-Hans-CN,zh;q=0.9', zh],
    ['en;q=0.5, fr;q=0.8', fr],
    ['nl, es;q=0.3', es],
    [['nl', 'ja'], ja],
    ['de;q=0, de-AT, fr;q=0.1', fr],
    ['en-US,en;q=0.9,de;q=0.8', undefined],
    ...['nl', '*', '', ';q=', 'constructor', '__proto__', null, undefined].map((header) => [header, undefined]),
  ])('picks for %j', (header, expected) => expect(messagesFor(header)).toBe(expected));

  it('picks among your own, by region where there is one', () => {
    const offered = { 'pt-PT': 'Portugal', 'pt-BR': 'Brazil', nl: 'Dutch' };
    expect(['pt-br', 'pt', 'nl-BE', 'de'].map((header) => messagesFor(header, offered))).toEqual([
      'Brazil',
      'Portugal',
      'Dutch',
      undefined,
    ]);
  });

  it.each([
    ['en-US', 'en-GB'],
    ['zh-TW', 'zh-Hant'],
    ['zh-CN', 'zh-Hans'],
    ['zh-!', 'zh-Hans'],
  ])('answers %s with the nearest, %s', (header, tag) =>
    expect(messagesFor(header, { 'en-GB': 'en-GB', 'zh-Hans': 'zh-Hans', 'zh-Hant': 'zh-Hant' })).toBe(tag),
  );

  it('never changes how a number is read', async () => {
    const result = await checkRequest(holding(Number), 'x=1,234', { messages: messagesFor('de') });
    expect(result.issues).toMatchObject([{ code: 'ambiguous' }]);
  });
});
