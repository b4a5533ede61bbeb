import type { PGlite } from '@electric-sql/pglite';
import { defineHandler } from 'param-mapper';
import { Customer, Product } from './database.js';

export const customerHandler = (db: PGlite) =>
  defineHandler({
    type: Customer,
    input: 'integer',
    async load(id) {
      const { rows } = await db.query<Customer>('SELECT * FROM customers WHERE id = $1::bigint', [id]);
      return rows[0] && Object.assign(new Customer(), rows[0]);
    },
    toParam: (customer) => customer.id ?? '',
  });

/** However many lines an order has, its products take one query. */
export const productHandler = (db: PGlite) =>
  defineHandler({
    type: Product,
    input: /^[A-Z]{3}-\d{1,4}$/,
    async loadMany(skus) {
      const { rows } = await db.query<Product>('SELECT * FROM products WHERE sku = ANY($1)', [skus]);
      return new Map(rows.map((row) => [row.sku, Object.assign(new Product(), row)]));
    },
    toParam: (product) => product.sku,
  });
