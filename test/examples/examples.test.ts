import { createMapper, Param } from 'param-mapper';
import { configure, isExtractableDeeply, isExtractableIsa, unextractable } from 'param-mapper/testing';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';

import { Customer, openDatabase, Product } from '../../examples/shop/database.js';
import { customerHandler, productHandler } from '../../examples/shop/handlers.js';

describe("the shop's handlers", () => {
  let db;
  beforeAll(async () => {
    db = await openDatabase();
    configure({ handlers: { customer: customerHandler(db), product: productHandler(db) } });
  });
  afterAll(() => db.close());

  it('load what exists, and refuse the rest', async () => {
    await expect(isExtractableIsa('1', Customer, 'customer')).resolves.toBeUndefined();
    await isExtractableDeeply('TEA-1', { sku: 'TEA-1', name: 'Assam tea, 1 kg', price: '24.50' }, 'product');
    for (const id of ['99', '1 OR 1=1', '9007199254740991']) await unextractable(id, 'customer');
    await unextractable("TEA-1'", 'product');
  });

  it('make one query for the products of 1,000 lines, at any depth', async () => {
    await db.exec("INSERT INTO products SELECT 'GEN-' || n, 'Item', 1 FROM generate_series(0, 999) n");
    class Line {
      @Param() product!: Product;
    }
    class Parcel {
      @Param({ type: [Line] }) lines!: Line[];
    }
    class Order {
      @Param({ type: [Parcel] }) parcels!: Parcel[];
      @Param() sample!: Product;
    }
    const parcels = Array.from({ length: 10 }, (_, p) => ({
      lines: Array.from({ length: 100 }, (_, n) => ({ product: `GEN-${p * 100 + n}` })),
    }));
    const query = vi.spyOn(db, 'query');
    const order = await createMapper(configure()).mapRequest(Order, { parcels, sample: 'TEA-1' });
    expect(query).toHaveBeenCalledTimes(1);
    expect([order.parcels[9].lines[99].product.sku, order.sample.sku]).toEqual(['GEN-999', 'TEA-1']);
  });
});
