import { Body, Controller, Get, Patch, Post } from '@nestjs/common';
import * as nest from '@nestjs/common';
import { ApiExtraModels, ApiProperty, ApiQuery, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import * as swagger from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Constraint, Fields, gt, Param, range, unionOf } from 'param-mapper';
import { Mapped, ParamMapperModule } from 'param-mapper/nestjs';
import { expect, it } from 'vitest';
import { controllerOf, createApp } from './app.js';

class Category {
  @Param() name!: string;
  @Param({ type: () => Category, nullable: true, optional: true }) parent;
}
class Order {
  @Param({ handler: 'shop' }) shop;
  @ApiProperty({ description: 'Before tax', type: String })
  @Param('unit_price', { nullable: true })
  @Constraint(gt(0))
  price!: number;
  @Fields('month', 'year') due!: Date;
  @Param({ type: Category }) category;
  @Param({ from: 'query' }) dryRun: boolean = false;
  @Param('x-trace', { from: 'header' }) trace!: string;
  @Param({ from: 'cookie', optional: true }) session?: string;
}
class Search {
  @Param({ type: 'integer' }) @Constraint(range(1, 9)) page = 1;
  @Param({ type: [String] }) tags!: string[];
  @Param({ type: Category, optional: true }) within;
}
class Upload {
  @Param({ type: [File] }) files!: File[];
}
class Other {}
const either = unionOf('kind', { search: Search, upload: Upload });

@ApiExtraModels(Other)
@Controller('shops/:shop')
class Orders {
  @Post('orders') create(@Mapped() _order: Order) {}
  @Patch('orders') change(@Mapped({ partial: true }) _order: Order) {}
  @Post('uploads') upload(@Mapped(either) _form) {}
}
@Controller()
class Searches {
  @Get('search') @ApiQuery({ name: 'tags', description: 'Mine', type: String }) search(@Mapped() _search: Search) {}
  @Get('either') either(@Mapped(either) _form) {}
  @Post('plain') plain(@Body() _search: Search) {}
}

async function documentOf(metadata) {
  const app = await createApp('Express', metadata);
  const make = () => JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())));
  const document = make();
  expect(make()).toEqual(document);
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  return document;
}

const summary = ({ parameters }) => parameters.map((it) => `${it.in} ${it.name}${it.required ? '!' : ''}`);

it("shows each route's params and body under the request's names, with their rules", async () => {
  const handlers = {
    shop: class {
      input = 'integer';
    },
  };
  const { paths, components } = await documentOf({
    controllers: [Orders, Searches],
    imports: [ParamMapperModule.forRoot({ handlers })],
  });
  const { post, patch } = paths['/shops/{shop}/orders'];
  expect(summary(post)).toEqual(['path shop!', 'query dryRun', 'header x-trace!', 'cookie session']);
  expect(post.parameters[0].schema).toEqual({ type: 'integer' });
  const modelOf = ({ $ref }) => components.schemas[$ref.split('/').at(-1)];
  const bodyOf = ({ requestBody }, type = 'application/json') => requestBody.content[type].schema;
  expect(modelOf(bodyOf(post))).toMatchObject({
    required: ['unit_price', 'month', 'year', 'category'],
    properties: {
      unit_price: { description: 'Before tax', type: 'number', nullable: true, minimum: 0, exclusiveMinimum: true },
      month: { maximum: 12 },
    },
  });
  const categoryIn = (operation) => modelOf(modelOf(bodyOf(operation)).properties.category);
  expect([categoryIn(post).required, categoryIn(patch).required, Object.keys(categoryIn(post).properties)]).toEqual([
    ['name'],
    undefined,
    ['name', 'parent'],
  ]);
  const upload = bodyOf(paths['/shops/{shop}/uploads'].post, 'multipart/form-data');
  expect(modelOf(upload.oneOf[1]).properties.files.items.format).toBe('binary');
  expect(modelOf(bodyOf(paths['/plain'].post)).required).toEqual(['tags']);
});

it('needs no module, and gives way to ApiQuery', async () => {
  const { paths } = await documentOf({ controllers: [Searches] });
  expect(paths['/search'].get.parameters).toMatchObject([
    { name: 'tags', description: 'Mine' },
    { name: 'page', in: 'query', required: false, schema: { type: 'integer', minimum: 1, maximum: 9, default: 1 } },
    { name: 'within', style: 'deepObject' },
  ]);
  expect(summary(paths['/either'].get)).toEqual([
    'query kind!',
    'query page',
    'query tags',
    'query within',
    'query files',
  ]);
});

it.runIf(swagger.ApiWebhook)('describes a webhook, and leaves no mark of its own', async () => {
  const hook = controllerOf([[Body(), Category]], { onMethod: [swagger.ApiWebhook('changed')] });
  const app = await createApp('Express', { controllers: [hook] });
  const document = SwaggerModule.createDocument(app, new DocumentBuilder().setOpenAPIVersion('3.1.0').build());
  expect(JSON.stringify(document)).not.toContain('x-param-mapper');
  const { $ref } = document.webhooks.changed.post.requestBody.content['application/json'].schema;
  expect(document.components.schemas[$ref.split('/').at(-1)].required).toEqual(['name']);
});

it.runIf(nest.Cookies)('shows the params of @Cookies() as cookies', async () => {
  class Settings {
    @Param() theme!: string;
  }
  const { paths } = await documentOf({ controllers: [controllerOf([[nest.Cookies(), Settings]])] });
  expect(summary(paths['/'].post)).toEqual(['cookie theme!']);
});
