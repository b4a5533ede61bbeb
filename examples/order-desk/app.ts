import { PGlite } from '@electric-sql/pglite';
import { type INestApplication, Module } from '@nestjs/common';
import { APP_FILTER, NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { ParamMapperModule } from 'param-mapper/nestjs';
import { onDisk } from 'param-mapper/node';
import { openDatabase } from '../shop/database.js';
import { ApiController } from './api.controller.js';
import { FormController } from './form.controller.js';
import { CustomerHandler, ProductHandler, UnusedEmail } from './handlers.js';
import { languageOf } from './languages.js';
import { Orders } from './orders.js';
import { PagesController } from './pages.controller.js';
import { MissingPage } from './pages.js';

@Module({
  imports: [
    ParamMapperModule.forRoot({
      enforce: true,
      // A file that is too large is then dropped alone, and the rest of the form is still read.
      uploads: onDisk(),
      perRequest: (request) => ({ messages: languageOf(request).messages, locale: languageOf(request).tag }),
    }),
  ],
  controllers: [FormController, PagesController, ApiController],
  providers: [
    { provide: PGlite, useFactory: openDatabase },
    Orders,
    CustomerHandler,
    ProductHandler,
    UnusedEmail,
    { provide: APP_FILTER, useClass: MissingPage },
  ],
})
class OrderDeskModule {}

export async function createOrderDesk(): Promise<INestApplication> {
  // With no body parser, param-mapper reads each body itself, uploads too.
  const app = await NestFactory.create(OrderDeskModule, { bodyParser: false, logger: ['error', 'warn'] });
  SwaggerModule.setup(
    'docs',
    app,
    SwaggerModule.createDocument(app, new DocumentBuilder().setTitle('Order desk').build()),
  );
  return app;
}
