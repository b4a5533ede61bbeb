import { randomUUID } from 'node:crypto';
import { PGlite } from '@electric-sql/pglite';
import { ConflictException, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { Customer, Product } from '../shop/database.js';
import type { OrderForm } from './forms.js';

export interface Order extends Pick<OrderForm, 'customer' | 'delivery' | 'lines' | 'gift' | 'note'> {
  id: number;
  attachmentName: string | null;
  /** Each save gives it a new one. */
  revision: string;
}

type Saved = { id: number; sent: string | null };

const SELECT_ORDERS = `
  SELECT o.id, o.revision, to_json(c) AS customer, o.delivery, o.gift, o.note, o.attachment_name AS "attachmentName",
    (SELECT json_agg(json_build_object('product', p, 'quantity', l.quantity) ORDER BY l.id)
       FROM order_lines l JOIN (SELECT sku, name, price::text FROM products) p USING (sku)
      WHERE l.order_id = o.id) AS lines
  FROM orders o JOIN customers c ON c.id = o.customer_id`;

const UPDATE_ORDER = `
  UPDATE orders SET revision = $1, customer_id = $2, delivery = $3, gift = $4, note = $5,
    attachment_name = coalesce($6, attachment_name), attachment_type = coalesce($7, attachment_type),
    attachment = coalesce($8, attachment), sent = $9
  WHERE id = $10 AND revision = $11`;

/** The desk's storage. It is also the handler that loads an order from its id. */
@Injectable()
export class Orders implements OnModuleInit, OnModuleDestroy {
  readonly input = 'integer';

  constructor(private readonly db: PGlite) {}

  async onModuleInit(): Promise<void> {
    await this.db.exec(`
      CREATE TABLE orders (
        id serial PRIMARY KEY, revision uuid NOT NULL UNIQUE, customer_id int NOT NULL REFERENCES customers,
        delivery date NOT NULL, gift boolean NOT NULL, note text,
        attachment_name text, attachment_type text, attachment bytea, sent text);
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

  async attachmentOf({ id }: Order): Promise<{ name: string; type: string; bytes: Uint8Array } | undefined> {
    const sql = `SELECT attachment_name AS name, attachment_type AS type, attachment AS bytes
      FROM orders WHERE id = $1 AND attachment IS NOT NULL`;
    return (await this.db.query<{ name: string; type: string; bytes: Uint8Array }>(sql, [id])).rows[0];
  }

  /** The order that was last saved by the page with this `revision`, and what that page sent. */
  async savedAs(revision?: string, db: Pick<PGlite, 'query'> = this.db): Promise<Saved | undefined> {
    return (await db.query<Saved>('SELECT id, sent FROM orders WHERE revision = $1', [revision])).rows[0];
  }

  /** Saves a new order, or changes `order`, which keeps its attachment unless another is sent. It gives the id. */
  async save(form: OrderForm & { revision?: string; order?: Order }, sent?: string): Promise<number> {
    const { customer, delivery, gift, note, lines, attachment, order, revision = randomUUID() } = form;
    const bytes = attachment && new Uint8Array(await attachment.arrayBuffer());
    return this.db.transaction(async (tx) => {
      const idOf = async (sql: string, values: unknown[]): Promise<number> => {
        const [row] = (await tx.query<{ id: number }>(`${sql} RETURNING id`, values)).rows;
        if (!row) throw new ConflictException('The order was changed at this very moment. Please open it again.');
        return row.id;
      };
      const earlier = await this.savedAs(revision, tx);
      if (earlier) return earlier.id;

      const customerId =
        customer.id ??
        (await idOf('INSERT INTO customers (name, email) VALUES ($1, $2)', [customer.name, customer.email]));
      const values = [revision, customerId, delivery, gift, note, attachment?.name, attachment?.type, bytes, sent];
      const id = await (order
        ? idOf(UPDATE_ORDER, [...values, order.id, order.revision])
        : idOf('INSERT INTO orders VALUES (DEFAULT, $1, $2, $3, $4, $5, $6, $7, $8, $9)', values));

      await tx.query('DELETE FROM order_lines WHERE order_id = $1', [id]);
      for (const { product, quantity } of lines) {
        await tx.query('INSERT INTO order_lines VALUES (DEFAULT, $1, $2, $3)', [id, product.sku, quantity]);
      }
      return id;
    });
  }
}
