import { Constraint, Fields, fileSize, fileType, Filter, maxLength, Param, range, RequireTogether } from 'param-mapper';
import { Customer, Product } from '../shop/database.js';
import { CustomerHandler, ProductHandler, UnusedEmail } from './handlers.js';

@Filter('trim')
export class NewCustomer {
  @Param({ type: 'printable', label: 'Name' }) @Constraint(maxLength(80)) name!: string;
  @Param({ label: 'Email' }) @Filter('lc') @Constraint('email', UnusedEmail) email!: string;
}

/** Both or neither, so that the form can have spare rows. */
@RequireTogether('product', 'quantity')
export class Line {
  @Param({ handler: ProductHandler, label: 'Product' }) product?: Product;
  @Param({ type: 'integer', label: 'Quantity' }) @Constraint(range(1, 999)) quantity?: number;
}

const hasProduct = {
  name: 'has_product',
  message: 'An order needs at least one product.',
  wholeList: true,
  test: (lines: Line[]) => lines.some((line) => line.product),
};

@Filter('trim')
export class OrderForm {
  @Param({ handler: CustomerHandler, label: 'Customer' })
  @Fields('name', 'email', { prefix: 'new_', type: NewCustomer })
  customer!: Customer;

  @Fields('day', 'month', 'year', { prefix: 'delivery_', label: 'Delivery date' })
  delivery!: Date;

  @Param({ type: [Line] })
  @Constraint(hasProduct)
  lines!: Line[];

  @Param({ type: 'checkbox', label: 'Gift wrap' })
  gift!: boolean;

  @Param({ type: 'printable', optional: true })
  @Constraint(maxLength(200))
  note?: string;

  @Param({ type: File, optional: true, label: 'Purchase order' })
  @Constraint(fileSize(1_000_000), fileType('application/pdf', 'image/png', 'image/jpeg'))
  attachment?: File;
}
