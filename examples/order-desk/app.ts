import { PGlite } from '@electric-sql/pglite';
import { type INestApplication, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { ParamMapperModule } from 'param-mapper/nestjs';
import { openDatabase } from '../shop/database.js';
import { ApiController } from './api.controller.js';
import { CustomerHandler, ProductHandler, UnusedEmail } from './handlers.js';
import { Orders } from './orders.js';
import { PagesController } from './pages.controller.js';

@Module({
  imports: [ParamMapperModule.forRoot()],
  controllers: [PagesController, ApiController],
  providers: [{ provide: PGlite, useFactory: openDatabase }, Orders, CustomerHandler, ProductHandler, UnusedEmail],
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
