import { randomUUID } from 'node:crypto';
import { Controller, Get, Post, Req, Res } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { createMapper, type Result } from 'param-mapper';
import { checkFields, formFields, toParams } from 'param-mapper/forms';
import { Mapped } from 'param-mapper/nestjs';
import { EditOrderPage, NewOrderPage, OneField, OrderForm, OrderRoute, RowChange, toForm } from './forms.js';
import { languageOf } from './languages.js';
import { type Order, Orders } from './orders.js';
import { sendPage } from './pages.js';

/** Removes a row, or adds an empty one after the others. */
function withRows({ submitted }: Result<OrderForm>, { add, remove }: RowChange): URLSearchParams {
  const params = new URLSearchParams(submitted as Record<string, string>);
  const rowOf = (name: string): number => Number(/^lines\[(\d+)]/.exec(name)?.[1] ?? -1);
  const kept = new URLSearchParams([...params].filter(([name]) => rowOf(name) !== remove));
  if (add) kept.append(`lines[${Math.max(-1, ...[...params.keys()].map(rowOf)) + 1}].product`, '');
  return kept;
}

@ApiExcludeController()
@Controller('orders')
export class FormController {
  /** It takes its handlers from Nest, as the module's own mapper does. */
  private readonly mapper = createMapper({ resolve: (type) => this.moduleRef.get(type) });

  constructor(
    private readonly orders: Orders,
    private readonly moduleRef: ModuleRef,
  ) {}

  @Get('new')
  blank(@Res() response: Response): Promise<void> {
    return this.sendForm(response, new URLSearchParams('lines[0].product=&lines[1].product='));
  }

  @Post('new')
  create(
    @Mapped(NewOrderPage, { result: true }) result: Result<NewOrderPage>,
    @Mapped() rows: RowChange,
    @Res() response: Response,
  ): Promise<void> {
    return this.answer(response, result, rows);
  }

  @Get(':id/edit')
  edit(@Mapped() { order }: OrderRoute, @Res() response: Response): Promise<void> {
    return this.sendForm(response, toParams(toForm(order)), { order, basedOn: order.revision });
  }

  @Post(':id/edit')
  update(
    @Mapped() { order }: OrderRoute,
    @Mapped(EditOrderPage, { result: true }) result: Result<EditOrderPage>,
    @Mapped() rows: RowChange,
    @Res() response: Response,
  ): Promise<void> {
    return this.answer(response, result, rows, order);
  }

  /** The page's script asks this for the messages of one control. */
  @Post('check/:name')
  async check(@Mapped() { name }: OneField, @Req() request: Request): Promise<string[]> {
    const { messages } = languageOf(request);
    const issues = await checkFields(OrderForm, request, [name], { mapper: this.mapper, messages });
    return issues.map(({ message }) => message);
  }

  private async answer(
    response: Response,
    result: Result<NewOrderPage>,
    rows: RowChange,
    order?: Order,
  ): Promise<void> {
    const { revision, attachment } = result.valid;
    const { say } = languageOf(response.req);
    const refusedFile = result.invalid.includes('attachment') ? say('(the file was refused)') : undefined;
    const { basedOn, lostFile } = result.submitted;
    const page = { order, basedOn, lostFile: attachment?.name ?? refusedFile ?? lostFile };
    if (rows.add || rows.remove !== undefined) return this.sendForm(response, withRows(result, rows), page);

    // This comes first, since the second of two clicks may be refused for the new customer that the first has made.
    const earlier = await this.orders.savedAs(revision);
    const sent = JSON.stringify([result.submitted, attachment?.name, attachment?.size]);
    if (earlier?.sent === sent) return response.redirect(303, `/orders/${earlier.id}?saved=true`);
    if (earlier) {
      const message = say('This form was saved before you changed it. To change that order, edit it from the list.');
      return this.sendForm(response.status(409), result, { ...page, issues: [{ param: '', message }] });
    }
    if (!result.ok) return this.sendForm(response.status(result.status), result, { ...page, issues: result.issues });
    response.redirect(303, `/orders/${await this.orders.save(result.value, sent)}?saved=true`);
  }

  private async sendForm(response: Response, filling: Result<OrderForm> | URLSearchParams, page = {}): Promise<void> {
    const { messages } = languageOf(response.req);
    const fields = formFields(NewOrderPage, filling, { messages });
    sendPage(response, 'form', {
      issues: [],
      ...page,
      fields,
      revision: randomUUID(),
      ...(await this.orders.choices()),
    });
  }
}
