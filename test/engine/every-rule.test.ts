import { Constraint, Param } from 'param-mapper';
import { describe, expect, it } from 'vitest';
import { holding, outcome } from '../support/outcome.js';

describe.each([
  ['a load', { load: async () => ({ stock: 3 }) }],
  ['a batch', { loadMany: (ids) => new Map(ids.map((id) => [id, { stock: 3 }])) }],
])('a constraint on an object that waits for %s', (_, handler) => {
  class Line {
    @Param({ handler: { input: 'integer', ...handler } }) product;
    @Param() qty!: number;
  }
  const inStock = { name: 'in_stock', test: ({ product, qty }) => qty <= product.stock };
  const line = (qty) => ({ product: 1, qty });

  it('judges it', async () => {
    expect(await outcome(holding(Line, {}, inStock), { x: line(9) })).toEqual(['x:in_stock']);
    expect(await outcome(holding(Line, {}, inStock), { x: line(3) })).toEqual({ x: { product: { stock: 3 }, qty: 3 } });
  });

  it('judges each item of a list', async () => {
    class Order {
      @Param({ type: [Line] }) @Constraint(inStock) lines!: Line[];
    }
    expect(await outcome(Order, { lines: [line(1), line(999)] })).toEqual(['lines[1]:in_stock']);
  });
});
