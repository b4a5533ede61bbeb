import { Controller, Get, Post, Put } from '@nestjs/common';
import { Mapped } from 'param-mapper/nestjs';
import { OrderForm } from './forms.js';
import { type Order, OrderRoute, Orders } from './orders.js';

@Controller('api/orders')
export class ApiController {
  constructor(private readonly orders: Orders) {}

  @Get()
  list(): Promise<Order[]> {
    return this.orders.all();
  }

  @Get(':id')
  show(@Mapped() { order }: OrderRoute): Order {
    return order;
  }

  @Post()
  async create(@Mapped() form: OrderForm): Promise<Order | undefined> {
    return this.orders.load(await this.orders.save(form));
  }

  @Put(':id')
  async replace(@Mapped() { order }: OrderRoute, @Mapped() form: OrderForm): Promise<Order | undefined> {
    return this.orders.load(await this.orders.save(form, order.id));
  }
}
