import { Controller, Get, Post, Put } from '@nestjs/common';
import { Mapped } from 'param-mapper/nestjs';
import { OrderChange, OrderForm, OrderRoute } from './forms.js';
import { type Order, Orders } from './orders.js';

/** Only the pages have a use for the revision. */
const shown = ({ revision: _revision, ...order }: Order) => order;

@Controller('api/orders')
export class ApiController {
  constructor(private readonly orders: Orders) {}

  @Get()
  async list() {
    return (await this.orders.all()).map(shown);
  }

  @Get(':id')
  show(@Mapped() { order }: OrderRoute) {
    return shown(order);
  }

  @Post()
  create(@Mapped() form: OrderForm) {
    return this.save(form);
  }

  @Put(':id')
  replace(@Mapped() change: OrderChange) {
    return this.save(change);
  }

  private async save(form: OrderForm) {
    const order = await this.orders.load(await this.orders.save(form));
    return order && shown(order);
  }
}
