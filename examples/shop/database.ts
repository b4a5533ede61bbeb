import { PGlite } from '@electric-sql/pglite';

export class Customer {
  id?: number;
  name!: string;
  email!: string;
}

export class Product {
  sku!: string;
  name!: string;
  price!: string;
}

/** An embedded PostgreSQL, in memory, with a few customers and products in it. */
export async function openDatabase(): Promise<PGlite> {
  const db = new PGlite();
  await db.exec(`
    CREATE TABLE customers (id serial PRIMARY KEY, name text NOT NULL, email text NOT NULL UNIQUE);
    CREATE TABLE products (sku text PRIMARY KEY, name text NOT NULL, price numeric(8, 2) NOT NULL);
    INSERT INTO customers (name, email) VALUES
      ('Harbour Café', 'orders@harbour.example'),
      ('Hillside Bakery', 'office@hillside.example');
    INSERT INTO products VALUES
      ('TEA-1', 'Assam tea, 1 kg', 24.50),
      ('COF-1', 'Espresso beans, 1 kg', 31.00),
      ('CUP-6', 'Stoneware cups, set of 6', 42.00);
  `);
  return db;
}
