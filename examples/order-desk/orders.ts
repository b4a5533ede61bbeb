import { PGlite } from '@electric-sql/pglite';
import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { Param } from 'param-mapper';
import type { Customer, Product } from '../shop/database.js';
import { Line, OrderForm } from './forms.js';

export interface Order extends Pick<OrderForm, 'customer' | 'delivery' | 'lines' | 'gift' | 'note'> {
  id: number;
  attachmentName: string | null;
}

const SELECT_ORDERS = `
  SELECT o.id, to_json(c) AS customer, o.delivery, o.gift, o.note, o.attachment_name AS "attachmentName",
    (SELECT json_agg(json_build_object('product', p, 'quantity', l.quantity) ORDER BY l.id)
       FROM order_lines l JOIN (SELECT sku, name, price::text FROM products) p USING (sku)
      WHERE l.order_id = o.id) AS lines
  FROM orders o JOIN customers c ON c.id = o.customer_id`;

/** The desk's storage. It is also the handler that loads an order from its id. */
@Injectable()
export class Orders implements OnModuleInit, OnModuleDestroy {
  readonly input = 'integer';

  constructor(private readonly db: PGlite) {}

  async onModuleInit(): Promise<void> {
    await this.db.exec(`
      CREATE TABLE orders (
        id serial PRIMARY KEY, customer_id int NOT NULL REFERENCES customers, delivery date NOT NULL,
        gift boolean NOT NULL, note text, attachment_name text, attachment bytea);
      CREATE TABLE order_lines (
        id serial PRIMARY KEY, order_id int NOT NULL REFERENCES orders, sku text NOT NULL REFERENCES products,
        quantity int NOT NULL);
    `);
  }

  onModuleDestroy(): Promise<void> {
    return this.db.close();
  }

  async load(id: number): Promise<Order | undefined> {
    return (await this.db.query<Order>(`${SELECT_ORDERS} WHERE o.id = $1::bigint`, [id])).rows[0];
  }

  async all(): Promise<Order[]> {
    return (await this.db.query<Order>(`${SELECT_ORDERS} ORDER BY o.id DESC`)).rows;
  }

  async choices(): Promise<{ customers: Customer[]; products: Product[] }> {
    const customers = await this.db.query<Customer>('SELECT * FROM customers ORDER BY name');
    const products = await this.db.query<Product>('SELECT * FROM products ORDER BY name');
    return { customers: customers.rows, products: products.rows };
  }

  /** Saves a new order, or the one with this `id`, which keeps its attachment unless another is sent. */
  async save({ customer, delivery, gift, note, lines, attachment }: OrderForm, id?: number): Promise<number> {
    const bytes = attachment && new Uint8Array(await attachment.arrayBuffer());
    return this.db.transaction(async (tx) => {
      const idOf = async (sql: string, values: unknown[]): Promise<number> =>
        (await tx.query<{ id: number }>(`${sql} RETURNING id`, values)).rows[0].id;
      const customerId =
        customer.id ??
        (await idOf('INSERT INTO customers (name, email) VALUES ($1, $2)', [customer.name, customer.email]));
      const values = [customerId, delivery, gift, note, attachment?.name, bytes];
      const orderId = await (id
        ? idOf(
            `UPDATE orders SET customer_id = $1, delivery = $2, gift = $3, note = $4,
               attachment_name = coalesce($5, attachment_name), attachment = coalesce($6, attachment) WHERE id = $7`,
            [...values, id],
          )
        : idOf('INSERT INTO orders VALUES (DEFAULT, $1, $2, $3, $4, $5, $6)', values));
      await tx.query('DELETE FROM order_lines WHERE order_id = $1', [orderId]);
      for (const { product, quantity } of lines) {
        await tx.query('INSERT INTO order_lines VALUES (DEFAULT, $1, $2, $3)', [orderId, product.sku, quantity]);
      }
      return orderId;
    });
  }
}

export class OrderRoute {
  @Param('id', { handler: Orders, from: 'route', label: 'The order' }) order!: Order;
}

export const toForm = ({ customer, delivery, gift, note, lines }: Order): OrderForm =>
  Object.assign(new OrderForm(), {
    customer,
    delivery,
    gift,
    note,
    lines: lines.map((line) => Object.assign(new Line(), line)),
  });
