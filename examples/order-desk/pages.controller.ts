import { Controller, Get, NotFoundException, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { Param } from 'param-mapper';
import { Mapped } from 'param-mapper/nestjs';
import { OrderRoute } from './forms.js';
import { Orders } from './orders.js';
import { sendPage } from './pages.js';

class OrderPage extends OrderRoute {
  @Param({ type: 'checkbox' }) saved!: boolean;
}

@ApiExcludeController()
@Controller()
export class PagesController {
  constructor(private readonly orders: Orders) {}

  @Get()
  async list(@Res() response: Response): Promise<void> {
    sendPage(response, 'list', { orders: await this.orders.all() });
  }

  @Get('orders/:id')
  show(@Mapped() page: OrderPage, @Res() response: Response): void {
    sendPage(response, 'order', page);
  }

  @Get('orders/:id/attachment')
  async download(@Mapped() { order }: OrderRoute, @Res() response: Response): Promise<void> {
    const file = await this.orders.attachmentOf(order);
    if (!file) throw new NotFoundException();
    response.attachment(file.name).type(file.type).send(Buffer.from(file.bytes));
  }
}
