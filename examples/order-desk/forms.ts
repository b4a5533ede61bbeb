import { Constraint, count, Fields, fileSize, fileType, Filter, ge, maxLength, Param, range } from 'param-mapper';
import { Customer, Product } from '../shop/database.js';
import { CustomerHandler, ProductHandler, UnusedEmail } from './handlers.js';

@Filter('trim')
export class NewCustomer {
  @Param({ type: 'printable', label: 'Name' }) @Constraint(maxLength(80)) name!: string;
  @Param({ label: 'Email' }) @Filter('lc') @Constraint('email', UnusedEmail) email!: string;
}

export class Line {
  @Param({ handler: ProductHandler, label: 'Product' }) product!: Product;
  @Param({ type: 'integer', label: 'Quantity' }) @Constraint(range(1, 999)) quantity!: number;
}

/** The desk keeps its days in UTC. */
const today = (): Date => new Date(new Date().setUTCHours(0, 0, 0, 0));

@Filter('trim')
export class OrderForm {
  @Param({ handler: CustomerHandler, label: 'Customer' })
  @Fields('name', 'email', { prefix: 'new_', type: NewCustomer })
  customer!: Customer;

  @Fields('day', 'month', 'year', { prefix: 'delivery_', label: 'Delivery date' })
  @Constraint(ge(today))
  delivery!: Date;

  // The form has spare rows, which skipBlank drops.
  @Param({ type: [Line], skipBlank: true })
  @Constraint(count(1))
  lines!: Line[];

  @Param({ type: 'checkbox', label: 'Gift wrap' })
  gift!: boolean;

  @Param({ type: 'printable', optional: true, label: 'Note' })
  @Constraint(maxLength(200))
  note?: string;

  @Param({ type: File, optional: true, label: 'Purchase order' })
  @Constraint(fileSize(1_000_000), fileType('application/pdf', 'image/png', 'image/jpeg'))
  attachment?: File;
}
