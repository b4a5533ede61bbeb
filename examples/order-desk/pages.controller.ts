import { Controller, Get, Post, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Eta } from 'eta';
import type { Response } from 'express';
import type { Result } from 'param-mapper';
import { formFields, toParams } from 'param-mapper/forms';
import { Mapped } from 'param-mapper/nestjs';
import { OrderForm } from './forms.js';
import { OrderRoute, Orders, toForm } from './orders.js';

// From the project's root, where npm runs its scripts. Eta escapes whatever `<%= %>` prints.
const views = new Eta({ views: 'examples/order-desk/views', cache: true });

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
  async list(): Promise<string> {
    return views.render('list', { orders: await this.orders.all() });
  }

  @Get('orders/new')
  blank(): Promise<string> {
    return this.form(withSpareRows(new URLSearchParams(), 0));
  }

  @Post('orders/new')
  create(@Mapped(OrderForm, { result: true }) result: Result<OrderForm>, @Res() response: Response): Promise<void> {
    return this.save(result, response);
  }

  @Get('orders/:id/edit')
  edit(@Mapped() { order }: OrderRoute): Promise<string> {
    return this.form(withSpareRows(toParams(toForm(order)), order.lines.length), order.id);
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
    if (result.ok) {
      await this.orders.save(result.value, id);
      response.redirect(303, '/');
    } else {
      response.status(result.status).send(await this.form(result, id));
    }
  }

  private async form(filling: Result<OrderForm> | URLSearchParams, id?: number): Promise<string> {
    const issues = filling instanceof URLSearchParams ? [] : filling.issues;
    return views.render('form', {
      id,
      issues,
      fields: formFields(OrderForm, filling),
      ...(await this.orders.choices()),
    });
  }
}
