import {
  Constraint,
  type ConstraintContext,
  count,
  Fields,
  fileSize,
  fileType,
  Filter,
  maxLength,
  Param,
  range,
  RequiredWith,
} from 'param-mapper';
import { Customer, Product } from '../shop/database.js';
import { CustomerHandler, ProductHandler, UnusedEmail } from './handlers.js';
import { type Order, Orders } from './orders.js';

// The examples are for /docs. They choose a customer that exists, so the fields for a new one are blank.
@Filter('trim')
export class NewCustomer {
  @Param({ type: 'printable', label: 'Name', example: '' }) @Constraint(maxLength(80)) name!: string;
  @Param({ label: 'Email', example: '' }) @Filter('lc') @Constraint('email', UnusedEmail) email!: string;
}

export class Line {
  @Param({ handler: ProductHandler, label: 'Product', example: 'TEA-1' }) product!: Product;
  @Param({ type: 'integer', label: 'Quantity', example: 3 }) @Constraint(range(1, 999)) quantity!: number;
}

/** The desk keeps its days in UTC. An order whose day has passed may keep that day, so that it can still be edited. */
const notPast = {
  name: 'past',
  test: (day: Date, { current }: ConstraintContext) =>
    +day >= new Date().setUTCHours(0, 0, 0, 0) || +day === +current?.delivery,
};
const NEXT_YEAR = { delivery_day: 1, delivery_month: 6, delivery_year: new Date().getFullYear() + 1 };

/** What the API takes. */
@Filter('trim')
export class OrderForm {
  @Param({ handler: CustomerHandler, label: 'Customer', example: 1 })
  @Fields('name', 'email', { prefix: 'new_', type: NewCustomer })
  customer!: Customer;

  @Fields('day', 'month', 'year', { prefix: 'delivery_', label: 'Delivery date', example: NEXT_YEAR })
  @Constraint(notPast)
  delivery!: Date;

  // The form may have empty rows, which skipBlank drops.
  @Param({ type: [Line], skipBlank: true })
  @Constraint(count(1))
  lines!: Line[];

  @Param({ type: 'checkbox', label: 'Gift wrap' })
  gift!: boolean;

  @Param({ type: 'printable', optional: true, label: 'Note', example: 'Please ring twice' })
  @Filter('newlines')
  @Constraint(maxLength(200))
  note?: string;

  @Param({ type: File, optional: true, label: 'Purchase order', example: '' })
  @Constraint(fileSize(1_000_000), fileType('application/pdf', 'image/png', 'image/jpeg'))
  attachment?: File;
}

const THE_ORDER = { handler: Orders, from: 'route', label: 'The order', example: 1 } as const;

export class OrderRoute {
  @Param('id', THE_ORDER) order!: Order;
}

export class OrderChange extends OrderForm {
  @Param('id', { ...THE_ORDER, current: true }) order!: Order;
}

/** What the page for a new order sends. */
export class NewOrderPage extends OrderForm {
  /** Each page has its own, so that a double click saves only once. */
  @Param({ type: 'uuid' }) revision!: string;

  /** A page cannot fill a file input. So a form that is shown again names its file, and asks for it until this is unticked. */
  @Param({ optional: true }) lostFile?: string;
  @RequiredWith('lostFile') declare attachment?: File;
}

const isLatest = {
  name: 'outdated',
  status: 409,
  test: (revision: string, { current }: ConstraintContext) => revision === current.revision,
};

export class EditOrderPage extends NewOrderPage {
  @Param('id', { ...THE_ORDER, current: true }) order!: Order;

  /** The revision that the page showed. If there is a newer one, saving would undo it. */
  @Param({ type: 'uuid' }) @Constraint(isLatest) basedOn!: string;
}

/** The buttons that add and remove rows send the form with one of these in its address. */
export class RowChange {
  @Param({ type: 'checkbox', from: 'query' }) add!: boolean;
  @Param({ type: 'integer', from: 'query', optional: true }) remove?: number;
}

/** A control that is checked as soon as the clerk leaves it. */
export class OneField {
  @Param({ from: 'route' }) @Constraint(/^(?:new_email|note|lines\[\d{1,4}]\.quantity)$/) name!: string;
}

export const toForm = ({ customer, delivery, gift, note, lines }: Order): OrderForm =>
  Object.assign(new OrderForm(), {
    customer,
    delivery,
    gift,
    note,
    lines: lines.map((line) => Object.assign(new Line(), line)),
  });
