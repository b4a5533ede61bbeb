import {
  Body,
  Controller,
  Get,
  Headers,
  Module,
  Param as Route,
  ParseArrayPipe,
  Patch,
  Post,
  Query,
} from '@nestjs/common';
import { RouterModule } from '@nestjs/core';
import {
  ApiBody,
  ApiHideProperty,
  ApiOkResponse,
  ApiProperty,
  ApiSchema,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { Type } from 'class-transformer';
import { ValidateNested } from 'class-validator';
import openapiTS, { astToString } from 'openapi-typescript';
import { checkRequest, Constraint, Param, recordOf } from 'param-mapper';
import { Mapped, ParamMapperModule } from 'param-mapper/nestjs';
import { toJsonSchema } from 'param-mapper/schema';
import { describe, expect, inject, it } from 'vitest';
import { compile } from '../../package/compile.js';
import { holding } from '../../support/outcome.js';
import { sendJson } from '../../support/servers.js';
import { createApp } from './app.js';

class Line {
  @Param({ type: 'integer' }) qty = 1;
  @Param({ type: [() => Line], optional: true }) parts?: Line[];
}
@ApiSchema({ name: 'NewOrder', description: 'An order.' })
class Order {
  @Param({ handler: { input: 'integer', load: (id) => id } }) shop;
  @Param('due_at') due!: Date;
  @Param({ type: Date, nullable: true, optional: true }) paid?: Date | null;
  @Param({ type: 'time' }) at!: string;
  @Param({ type: 'month' }) billed!: string;
  @Param({ type: 'decimal' }) total!: string;
  @ApiProperty({ example: 'ann@example.org' }) @Constraint('email') email!: string;
  @Param({ type: [Line] }) lines!: Line[];
  @Param({ type: recordOf(Number), optional: true }) sizes?: Record<string, number>;
  @ApiHideProperty() @Param({ optional: true }) internal?: string;
}
class Note {
  @ApiProperty() @Param('note_text') text!: string;
  @Param() at: Date = new Date(0);
}
class Upload {
  @Param({ type: File }) file!: File;
}
class Key {
  @ApiProperty() @Param('key') secret!: string;
}
class Count {
  @ApiProperty() @Param('quantity') qty!: number;
}
class Cart {
  @ApiProperty() @ValidateNested() @Type(() => Count) count!: Count;
}

@Controller()
class Orders {
  @Post('orders') create(@Mapped() _order: Order) {}
  @Patch('orders') change(@Mapped({ partial: true }) _order: Order) {}
  @Post('lines') lines(@Mapped([Line]) _lines: Line[]) {}
  @Post('notes') @ApiOkResponse({ type: Note }) note(@Body() _note: Note) {}
  @Get('notes') find(@Query() _note: Note) {}
  @Post('named') @ApiBody({ type: Note }) named(@Body() _note: Note) {}
  @Post('keys/:key') keys(@Route() _route: Key, @Headers() _headers: Key) {}
  @Post('carts') @ApiOkResponse({ type: Cart }) cart(@Body() _cart: Cart) {}
  @Get('lines') some(@Query('l', new ParseArrayPipe({ items: Line, optional: true })) _lines: Line[]) {}
  @Post('uploads') upload(@Mapped() _upload: Upload) {}
}
@Module({ controllers: [Orders] })
class Shop {}

const CLIENT = `
import type { components, paths } from './api.js';
type Same<A, B> = [A, B] extends [B, A] ? (unknown extends A ? false : true) : false;
type Order = components['schemas']['NewOrder'];
type Create = paths['/shops/{shop}/orders']['post'];
export const facts: true[] = [
  true as Same<Order['due_at'], string>,
  true as Same<Order['paid'], string | null | undefined>,
  true as Same<Order['email'], string>,
  true as Same<Order['total'], string | number>,
  true as Same<Order['sizes'], Record<string, number> | undefined>,
  true as Same<Order['lines'], components['schemas']['Line'][]>,
  true as Same<components['schemas']['PartialNewOrder']['due_at'], string | undefined>,
  true as Same<Create['requestBody']['content']['application/json'], Order>,
  true as Same<Create['parameters']['path'], { shop: number }>,
  true as Same<Create['responses'][400 | 404]['content']['application/json']['issues'][number]['param'], string>,
  true as Same<paths['/shops/{shop}/lines']['post']['requestBody']['content'], { 'application/json': components['schemas']['Line'][] }>,
  true as Same<keyof paths['/shops/{shop}/uploads']['post']['requestBody']['content'], 'multipart/form-data'>,
  true as Same<components['schemas']['Note'], { text: string; at: string }>,
  true as Same<components['schemas']['NoteInput'], { note_text: string; at?: string }>,
  true as Same<paths['/shops/{shop}/notes']['get']['parameters']['query'], { note_text: string; at?: string }>,
  true as Same<paths['/shops/{shop}/named']['post']['requestBody']['content']['application/json'], components['schemas']['NoteInput']>,
  true as Same<paths['/shops/{shop}/keys/{key}']['post']['parameters']['header'], { key: string }>,
  true as Same<keyof paths['/shops/{shop}/keys/{key}']['post']['parameters']['path'], 'shop' | 'key'>,
  true as Same<paths['/shops/{shop}/carts']['post']['requestBody']['content']['application/json'], { count: { quantity: number } }>,
  true as Same<components['schemas']['Cart'], { count: { qty: number } }>,
  true as Same<paths['/shops/{shop}/lines']['get']['parameters']['query'], { l?: components['schemas']['Line'][] } | undefined>,
];`;

describe.each(['3.0.0', '3.1.0'])('an OpenAPI %s document', (version) => {
  async function start() {
    const app = await createApp('Express', {
      imports: [ParamMapperModule.forRoot(), Shop, RouterModule.register([{ path: 'shops/:shop', module: Shop }])],
    });
    const config = { ...new DocumentBuilder().build(), openapi: version };
    return { app, document: JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, config))) };
  }

  it('is valid, and gives a client with named and typed models', async () => {
    const { document } = await start();
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    expect(JSON.stringify(document)).not.toMatch(/definitions|\$defs|x-param-mapper/);
    const { description, properties } = document.components.schemas.NewOrder;
    // In NestJS 11, @ApiHideProperty does nothing without the compiler plugin.
    expect([description, 'internal' in properties]).toEqual(['An order.', inject('nestVersion') === '^11']);
    const files = { 'api.ts': astToString(await openapiTS(document)), 'client.ts': CLIENT };
    expect(compile(`client-${version}-${process.env.VITEST_POOL_ID}`, files).errors).toEqual([]);
  });

  it('has examples that the API takes', async () => {
    const { app, document } = await start();
    const { properties, required } = document.components.schemas.NewOrder;
    const example = Object.fromEntries(
      required.map((name) => [name, properties[name].example ?? properties[name].examples?.[0] ?? [{}]]),
    );
    await app.listen(0, '127.0.0.1');
    expect((await sendJson(`${await app.getUrl()}/shops/1/orders`, example)).status).toBe(201);
  });
});

it.each([
  ['email', ['a@bücher.example', "o'hara+x@example.org"], 'a'],
  ['url', ['https://bücher.example/ü', 'https://example.org/a|b?c[]=1#d#e', 'http://[::1]/'], 'example.org'],
])('has a schema for %s that refuses nothing that we take', async (name, taken, refused) => {
  const Dto = holding(String, {}, name);
  const validate = addFormats(new Ajv()).compile(toJsonSchema(Dto));
  for (const x of [...taken, refused])
    expect([validate({ x }), (await checkRequest(Dto, { x })).ok], x).toEqual([x !== refused, x !== refused]);
});
