import { Controller, Get, Post, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import type { Result } from 'param-mapper';
import { formFields, toParams } from 'param-mapper/forms';
import { Mapped } from 'param-mapper/nestjs';
import { OrderForm } from './forms.js';
import { languageOf } from './languages.js';
import { OrderRoute, Orders, toForm } from './orders.js';
import { sendPage } from './pages.js';

/** Adds empty rows after the lines that there are. */
function withSpareRows(params: URLSearchParams, used: number): URLSearchParams {
  for (const row of [used, used + 1]) params.append(`lines[${row}].product`, '');
  return params;
}

@ApiExcludeController()
@Controller()
export class PagesController {
  constructor(private readonly orders: Orders) {}

  @Get()
  async list(@Res() response: Response): Promise<void> {
    sendPage(response, 'list', { orders: await this.orders.all() });
  }

  @Get('orders/new')
  blank(@Res() response: Response): Promise<void> {
    return this.sendForm(response, withSpareRows(new URLSearchParams(), 0));
  }

  @Post('orders/new')
  create(@Mapped(OrderForm, { result: true }) result: Result<OrderForm>, @Res() response: Response): Promise<void> {
    return this.save(result, response);
  }

  @Get('orders/:id/edit')
  edit(@Mapped() { order }: OrderRoute, @Res() response: Response): Promise<void> {
    return this.sendForm(response, withSpareRows(toParams(toForm(order)), order.lines.length), order.id);
  }

  @Post('orders/:id/edit')
  update(
    @Mapped() { order }: OrderRoute,
    @Mapped(OrderForm, { result: true }) result: Result<OrderForm>,
    @Res() response: Response,
  ): Promise<void> {
    return this.save(result, response, order.id);
  }

  private async save(result: Result<OrderForm>, response: Response, id?: number): Promise<void> {
    if (!result.ok) return this.sendForm(response.status(result.status), result, id);
    await this.orders.save(result.value, id);
    response.redirect(303, '/');
  }

  private async sendForm(response: Response, filling: Result<OrderForm> | URLSearchParams, id?: number): Promise<void> {
    const refusal = filling instanceof URLSearchParams ? undefined : filling;
    sendPage(response, 'form', {
      id,
      issues: refusal?.issues ?? [],
      // A page cannot fill a file input, so a good file in a refused form has to be chosen again.
      lostFile: refusal?.valid.attachment?.name,
      fields: formFields(OrderForm, filling, { messages: languageOf(response.req).messages }),
      ...(await this.orders.choices()),
    });
  }
}
