import { DefinitionError, enumOf, Param } from 'param-mapper';
import { configure, isExtractable, isExtractableDeeply, isExtractableIsa, unextractable } from 'param-mapper/testing';
import { expect, it } from 'vitest';

class Customer {
  constructor(public id: number) {}
}
class Point {
  @Param() x!: number;
}
const options = {
  handlers: {
    customer: { type: Customer, input: 'integer', load: (id) => (id < 9 ? new Customer(id) : null) },
    span: { fields: (name) => [`${name}_from`, `${name}_to`], load: ({ from, to }) => `${from}-${to}` },
  },
};
configure(options);

it.each([
  () => isExtractable('12', 12, 'integer'),
  () => isExtractable('A', 'a', enumOf('a')),
  () => isExtractable('2027-01-01', new Date('2027-01-01'), Date),
  () => isExtractable('a', 'aa', (text) => text + text),
  () => isExtractable({ from: '1', span_to: '2' }, '1-2', 'span'),
  () => isExtractableDeeply('3', { id: 3 }, 'customer'),
  () => isExtractableDeeply(['1', '2'], [1, 2], [Number]),
  () => isExtractableDeeply({ x: '1' }, { x: 1 }, Point),
  () => isExtractableIsa('3', Customer, Customer),
  () => unextractable('x', 'customer'),
  () => unextractable('9', options.handlers.customer),
  () => unextractable('', String),
])('passes: %s', (assertion) => expect(assertion()).resolves.toBeUndefined());

it.each([
  [() => isExtractable('12', '12', 'integer', 'ids'), "ids: Expected '12' to give '12', but it gave 12."],
  [
    () => isExtractable('x', undefined, 'integer'),
    "Expected 'x' to give undefined, but it was refused: integer must be a whole number. (type)",
  ],
  [() => isExtractable('3', { id: 3 }, 'customer'), 'but it gave Customer { id: 3 }.'],
  [
    () => isExtractableDeeply('3', { id: '3' }, 'customer'),
    "Expected '3' to give { id: '3' }, but it gave Customer { id: 3 }.",
  ],
  [() => isExtractableDeeply('3', { id() {} }, 'customer'), 'but it gave Customer'],
  [
    () => isExtractableDeeply('a=1', new URLSearchParams('a=2'), (text) => new URLSearchParams(text)),
    'but it gave URLSearchParams',
  ],
  [() => isExtractableIsa('3', Point, 'customer'), 'to give an instance of Point, but it gave Customer'],
  [
    () => unextractable('3', 'customer', 'old ids'),
    "old ids: Expected '3' to be refused, but it gave Customer { id: 3 }.",
  ],
])('fails readably: %s', (assertion, message) =>
  expect(assertion()).rejects.toMatchObject({ name: 'AssertionError', message: expect.stringContaining(message) }),
);

it('fails on a misspelt name, in unextractable too', () =>
  expect(unextractable('x', 'custmer')).rejects.toThrow(DefinitionError));

it('returns its options', () => expect(configure()).toBe(options));
