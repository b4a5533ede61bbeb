import { type ArgumentsHost, BadRequestException, Catch, HttpException, NotFoundException } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { Eta } from 'eta';
import type { Response } from 'express';
import { languageOf } from './languages.js';

// From the project's root, where npm runs its scripts. Eta escapes whatever `<%= %>` prints.
const views = new Eta({ views: 'examples/order-desk/views', cache: true });

/** Answers with a page in the browser's language. */
export function sendPage(response: Response, view: string, data: object = {}): void {
  const { tag, say } = languageOf(response.req);
  response.vary('Accept-Language').send(views.render(view, { ...data, tag, say }));
}

/** A form shows its own issues, so outside the API these two can only mean a wrong address. */
@Catch(NotFoundException, BadRequestException)
export class MissingPage extends BaseExceptionFilter {
  override catch(exception: HttpException, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    if (response.req.path.startsWith('/api/')) super.catch(exception, host);
    else sendPage(response.status(404), 'missing');
  }
}
