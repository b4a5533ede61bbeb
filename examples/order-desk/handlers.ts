import { PGlite } from '@electric-sql/pglite';
import { Injectable } from '@nestjs/common';
import type { HandlerContext } from 'param-mapper';
import { Customer, Product } from '../shop/database.js';
import { customerHandler, productHandler } from '../shop/handlers.js';

// The shop's handlers as Nest providers, so that the database is injected.

@Injectable()
export class CustomerHandler {
  readonly input = 'integer';

  constructor(private readonly db: PGlite) {}

  async load(id: number, ctx: HandlerContext): Promise<Customer | null | undefined> {
    // A chosen customer wins over the fields for a new one, so what was typed there would be lost.
    const isAlsoNew = ['new_name', 'new_email'].some((name) => ctx.raw(name)?.trim());
    if (isAlsoNew) ctx.fail('chosen_and_new');
    return customerHandler(this.db).load!(id, ctx);
  }

  toParam(customer: Customer): number | string {
    return customer.id ?? '';
  }
}

@Injectable()
export class ProductHandler {
  readonly input = /^[A-Z]{3}-\d{1,4}$/;

  constructor(private readonly db: PGlite) {}

  async loadMany(skus: string[], ctx: HandlerContext): Promise<ReadonlyMap<string, Product | null | undefined>> {
    return productHandler(this.db).loadMany!(skus, ctx);
  }

  toParam(product: Product): string {
    return product.sku;
  }
}

@Injectable()
export class UnusedEmail {
  readonly name = 'unused';

  constructor(private readonly db: PGlite) {}

  async test(email: string): Promise<boolean> {
    const { rows } = await this.db.query('SELECT 1 FROM customers WHERE email = $1', [email]);
    return rows.length === 0;
  }
}
