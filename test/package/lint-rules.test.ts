import parser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import { describe, expect, it } from 'vitest';
import plugin from '../../dist/eslint.js';
import { compile } from './compile.js';
import { lint } from './lint.js';

const SHARED = `
import { applyDecorators } from '@nestjs/common';
import { registerDecorator } from 'class-validator';
import { Constraint, createMapper, defineHandler, maxLength, Param, type ParamOptions, registerHandlers } from 'param-mapper';
export { Param as In } from 'param-mapper';
export class Line { @Param() sku!: string; @Param() qty!: number }
export class Customer { id = 0 }
export class Product { id = 0 }
export interface Owner { id: number }
export enum Size { Small = 's', Large = 'l' }
export type Maybe<T> = T | null;
export type Lines = Line[];
export type Change = Partial<Line>;
export const OPTIONAL = { optional: true } as const;
export const customers = defineHandler({ input: 'integer', load: () => new Customer() });
registerHandlers({ owner: (id) => ({ id }), product: { type: Product, load: () => new Product() } });
export const typed = createMapper<{ tenant: string }>();
export const Email = (options: ParamOptions = {}) => applyDecorators(Param({ type: String, ...options }) as PropertyDecorator, Constraint('email'));
export function Short(): PropertyDecorator { return (target, key) => { Constraint(maxLength(9))(target, key); }; }
export const Note = Param({ type: String, optional: true });
export function Either(isOptional: boolean): PropertyDecorator { if (isOptional) return Param({ optional: true }) as never; return Param() as never; }
export const IsEven = (): PropertyDecorator => (target, key) => registerDecorator({ target: target.constructor, propertyName: String(key), validator: { validate: (it) => it % 2 === 0 } });`;

const PRELUDE = `
import { Body, Param as RouteParam, ParseArrayPipe, Query, UsePipes, ValidationPipe } from '@nestjs/common';
import { ApiProperty, PartialType, PickType } from '@nestjs/swagger';
import { Exclude, Expose, Type } from 'class-transformer';
import { IsArray, IsInt, IsOptional, IsString, ValidateIf } from 'class-validator';
import * as pm from 'param-mapper';
import { AllowIf, checkRequest, Constraint, count, defineHandler, distinct, Dto, enumOf, Fields, fileSize, Filter, ge, type JsonValue, mapRequest, maxLength, notBefore, omitOf, oneOf, OnlyIf, or, Param, partialOf, range, recordOf, RequiredIf, RequiredWith, RequireSome, RequireTogether, type Result, sameAs, type TypeSpec, type ValueOf } from 'param-mapper';
import { mapped } from 'param-mapper/hono';
import { Mapped } from 'param-mapper/nestjs';
import { toStandardSchema } from 'param-mapper/schema';
import { Column } from 'typeorm';
import { Compiled, Paging } from 'built-on-ours';
import { type Change, Customer, customers, Either, Email, In, IsEven, Line, type Lines, type Maybe, Note, OPTIONAL, type Owner, Product, Short, Size, typed } from './shared.js';
import type { Line as LineType } from './shared.js';
declare function save(line: Line): void; declare function patch(line: Partial<Line>): void;
const partly = { partial: true };`.replaceAll('\n', ' ');

const form = (members) => `class Form { ${members} }`;
const route = (parameters) => `class Orders { take(${parameters}) {} }`;
const PARTIAL = `await mapRequest(Line, '', { partial: true })`;

const REPORTED = {
  'matching-declaration': [
    [form(`@Param({ optional: true }) a!: string`), /may be absent/],
    [form(`@Param(OPTIONAL) a!: string`), /may be absent/],
    [form(`@In('b', { ...OPTIONAL, label: 'A' }) private a!: string`), /may be absent/],
    [form(`@pm.Param({ nullable: true }) a!: string`), /may be null, but/],
    [form(`@Param() b!: string; @RequiredIf('b', 'x') a!: string`), /Beside @RequiredIf/],
    [form(`@Param() b!: string; @RequiredWith('b') a!: string`), /Beside @RequiredWith/],
    [form(`@Param() b!: string; @OnlyIf('b', 'x') a!: string`), /Beside @OnlyIf/],
    [form(`@AllowIf(() => true) a!: string`), /Beside @AllowIf/],
    [form(`@Param() @IsOptional() a!: string`), /Beside @IsOptional/],
    [`@RequireSome(1, 'a', 'b') ${form(`@Param() a!: string; @Param() b?: string`)}`, /Beside @RequireSome/],
    [`@RequireTogether('sku', 'qty') class Form extends pm.pickOf(Line, ['sku', 'qty']) {}`, /It is inherited/, 2],
    [`class Form extends partialOf(Line) { @Param() declare sku: string }`, /Its class is partial/],
    [
      `class Base { @Param({ optional: true }) a?: string } class Form extends Base { declare a: string }`,
      /may be absent/,
    ],
    [form(`@Param() a?: string`), /must send it/],
    [`class Form extends Paging { @Param() a?: string }`, /must send it/],
    [form(`@Param() a?: string = [''].at(1)`), /must send it/],
    [form(`@Param({ optional: true }) a!: string; constructor(a?: string) { if (a) this.a = a }`), /may be absent/],
    [form(`@Param() @IsArray() a!: number[]`), /not known at run time/],
    [form(`@Filter('trim') @IsString() a!: Size`), /not known at run time/],
    [form(`@Filter('trim') a?: string`), /must send it/],
    [form(`@Email() a?: string`), /must send it/],
    [form(`@Email({ optional: true }) a!: string`), /may be absent/],
    [form(`@Note a!: string`), /may be absent/],
    [form(`@Param({ type: Date }) a!: Maybe<Date>`), /Write nullable/],
    [form(`@Param({ type: [Number] }) a!: (number | null)[]`), /Write nullableItems/],
    [form(`@Param({ type: [Number], nullableItems: true }) a!: number[]`), /Remove nullableItems/],
    [form(`@Param() a!: Lines`), /not known at run time/],
    [form(`@Param() a!: LineType`), /not known at run time/],
    [form(`@Param() a!: Owner`), /a class, a handler, or a Standard Schema/],
    [form(`@Param() a!: Customer[]`), /on the properties of Customer/],
    [form(`@Param() private a!: Size`), /not known at run time/],
    [form(`@Param({ type: Number }) private a!: string`), /does not give string/],
    [`class Form<T> { @Param() a!: T[] }`, /state it in each subclass/],
    [`class Page<T> { @Param() a!: T[] } class Form extends Page<Line> {}`, /a holds Line\[\].*It is inherited/],
  ],
  'no-unmapped-property': [
    [form(`@Param() a!: string; b!: string`), /b has no decorator/],
    [form(`@Param() a!: string; @ApiProperty() b?: string`), /b has no decorator/],
    [`class Form extends partialOf(Line) { b!: string }`, /b has no decorator/],
    [`class Form extends Paging { @Param() a!: string; b!: string }`, /b has no decorator/],
    [
      `class Base { b!: string } class Form extends Base { @Param() a!: string } class Sub extends Form {}`,
      /inherited b has no/,
    ],
    [`@Dto() ${form(`@IsString() a!: string; b!: string`)}`, /b has no decorator/],
  ],
  'known-names': [
    [form(`@Param() a!: string; @Constraint(sameAs('A')) b!: string`), /no mapped property 'A'. It has: a, b/],
    [form(`@Param('x') a!: Date; @Constraint(or({ ...notBefore('x'), message: '' })) b!: Date`), /'x'/],
    [form(`@RequiredIf('x', 1) a?: string`), /'x'/],
    [form(`@OnlyIf('x', 1) a?: string`), /'x'/],
    [form(`@Param() b!: string; @RequiredWith('b', 'x') a?: string`), /'x'/],
    [`@RequireSome({ max: 1 }, 'a', 'x') ${form(`@Param() a?: string`)}`, /'x'/],
    [`const rule = { name: 'r', needs: ['x'], test: () => true }; ${form(`@Constraint(rule) a!: string`)}`, /'x'/],
    [`class Loads { needs = ['x']; load() { return '' } } ${form(`@Param({ handler: Loads }) a!: string`)}`, /'x'/],
    [form(`@Param({ handler: defineHandler({ needs: ['x'], load: (id) => id }) }) a!: string`), /'x'/],
    [form(`@Param({ type: [Line] }) @Constraint(distinct('skew')) a!: Line[]`), /Line has no mapped property 'skew'/],
    [
      `class Row { @Constraint(sameAs('../x')) a!: string } ${form(`@Param({ type: [Row] }) b!: Row[]`)}`,
      /Form has no/,
    ],
    [`class Form extends omitOf(Line, ['sku']) { @RequiredWith('sku') a?: string }`, /'sku'/],
    [`@Filter('trim', { only: /_id$/ }) ${form(`@Param() a!: string`)}`, /never acts/],
    [`@Constraint('email', { only: /mail/ }) class Form extends Line {}`, /never acts/],
  ],
  'fitting-constraints': [
    [form(`@Constraint(maxLength(3)) a!: number`), /use range/],
    [form(`@Param({ type: ['integer'] }) @Constraint(maxLength(3)) a!: number[]`), /use count/],
    [form(`@Constraint(range(1, 3)) a!: string`), /cannot judge a, which holds string/],
    [form(`@Param({ type: 'day' }) @Constraint(ge(1)) a!: string`), /cannot judge/],
    [form(`@Constraint('email') a!: Date`), /cannot judge/],
    [form(`@Constraint(/x/) a!: boolean`), /cannot judge/],
    [form(`@Constraint(oneOf('1', '2')) a!: number`), /cannot judge/],
    [form(`@Constraint(or('email', fileSize(9))) a!: string`), /cannot judge/],
    [form(`@Constraint(count(1)) a!: string`), /is for a list/],
    [form(`@Constraint(maxLength(3)) a!: Line`), /cannot judge/],
    [form(`@Param({ handler: customers }) @Constraint(maxLength(3)) a!: Customer`), /cannot judge/],
    [form(`@Param({ handler: (id: string) => id.length }) @Constraint(maxLength(3)) a!: number`), /cannot judge/],
    [form(`@Constraint((text: string) => !!text) a!: number`), /cannot judge/],
    [form(`@Short() a!: number`), /cannot judge/],
    [form(`@Constraint(range(9, 1)) a!: number`), /the lowest first/],
  ],
  'checked-arguments': [
    ...['Line[]', 'Lines', 'readonly Line[]', 'Array<Line>'].map((type) => [
      route(`@Body() a: ${type}`),
      /@Mapped\(\[Line]\)/,
    ]),
    ...[
      'Partial<Line>',
      'Change',
      'Readonly<Line>',
      'Line | undefined',
      'LineType',
      'Record<string, Line>',
      '{ lines: Line[] }',
    ].map((type) => [route(`@Body() a: ${type}`), /Nothing checks this argument/]),
    [route(`@Query(new ValidationPipe()) a: Partial<Line>`), /Nothing checks/],
    [route(`@Body('lines') a: Line[]`), /Nothing checks/],
    [`class Orders<T extends Line> { take(@Body() a: T) {} }`, /Nothing checks/],
    [route(`@Mapped() a: Line[]`), /Name it/],
    [route(`@Mapped(Line) a: Line[]`), /gives Line, which/],
    [route(`@Mapped([Line]) a: Customer[]`), /gives Line\[], which/],
  ],
  'partial-result': [
    `save(${PARTIAL})`,
    `const line: Line = ${PARTIAL}`,
    `const line = ${PARTIAL}; save(line)`,
    `const line = ${PARTIAL}; save({ ...line, qty: 1 })`,
    `let line; line = ${PARTIAL}; line['sku'].trim()`,
    `const line = ${PARTIAL}; line.sku.trim()`,
    `const line = ${PARTIAL}; if (line.qty) line.sku.trim()`,
    `const { qty } = await mapRequest(Line, '', partly); qty + 1`,
    `const get = () => mapRequest(Line, '', { partial: true })`,
    `async function get(): Promise<Line> { return mapRequest(Line, '', { partial: true }) }`,
    `mapRequest(Line, '', { partial: true }).then((line) => save(line))`,
    `mapRequest(Line, '', { partial: true }).then(save)`,
    `const result = await checkRequest(Line, '', { partial: true }); if (result.ok) save(result.value)`,
    `const { mapRequestSync: map } = pm.createMapper(); save(map(Line, '', { partial: true }))`,
    `save(await typed.mapRequest(Line, '', { partial: true, context: { tenant: '' } }))`,
    `toStandardSchema(Line, { partial: true })`,
    route(`@Mapped({ partial: true }) a: Line`),
    route(`@Mapped(Line, { partial: true, result: true }) a: Result<Line>`),
  ].map((code) => [code, /takes it for a whole one/]),
  'required-context': [
    [`mapped(Line, { mapper: typed })`, /give it the option context/],
    [`mapped(Line, { mapper: typed, context: async () => ({ tennant: '' }) })`, /but is given { tennant/],
    [`mapped(Line, { mapper: typed, context: () => ({ tenant: '', usr: '' }) })`, /usr/],
    [`mapped(Line, { mapper: typed, context: () => [{ tenant: '' }].at(0) })`, /undefined/],
    [`toStandardSchema(Line, { mapper: typed })`, /context or getContext/],
  ],
};

const RIGHT = [
  form(
    `@Param() a!: string; @Param() b = 5; @Param() c?: number = 5; @Param({ optional: true }) d = 'x'; @Param() e!: Line; @Param() f!: Date`,
  ),
  form(
    `@Param({ type: 'checkbox' }) a?: boolean; @Param({ type: 'integer' }) b!: number; @Param({ type: 'day', nullable: true }) c!: Maybe<string>`,
  ),
  form(
    `@Param({ type: enumOf('a') }) a!: string; @Param({ type: 'json' }) b!: JsonValue; @Param({ type: 'json', optional: true }) c: unknown; @Param({ type: recordOf('json') }) d!: Record<string, JsonValue>`,
  ),
  form(
    `@Param() owner!: Owner; @Param('owner') b!: Owner[]; @Param({ handler: customers }) c!: Customer; @Param() d!: Product`,
  ),
  form(`@Param() b!: string; @OnlyIf('b', 'x') a?: string; @AllowIf(() => true) c = 0; @RequiredWith('b') d?: string`),
  form(
    `@Param({ optional: Math.random() > 0.5 }) a?: string; @Either(true) b?: string; @Either(false) c!: string; @Compiled() d?: string[]`,
  ),
  form(
    `@Email() a!: string; @Email({ optional: true }) b?: string; @Note c?: string; @Short() d!: string; @IsEven() e?: number`,
  ),
  form(
    `@Param() a!: string; @IsOptional() @IsString() b?: string | null; @Type(() => Line) c!: Line[]; @Expose() d!: string; @Exclude() e!: string`,
  ),
  form(
    `@Param() @IsOptional() a?: string; @Filter('trim') @IsArray() @IsString({ each: true }) b!: string[]; @Param() @ValidateIf(() => true) c?: string`,
  ),
  form(
    `@Param() a!: string; private b!: string; static c: string; declare d: string; e = new Date(); #f = 1; g!: () => void; get h() { return this.#f } i() {} @Column() j!: number; k: string; constructor() { this.k = '' }`,
  ),
  form(`@Fields('day', 'month', 'year', { optional: true }) a?: Date; @Param() set b(value: string) {}`),
  form(
    `@Param({ type: 'day' }) @Constraint(ge(() => new Date()), range('2027-01-01', '2028-01-01')) a!: string; @Param({ type: 'decimal' }) @Constraint(ge(0)) b!: string`,
  ),
  form(
    `@Param({ type: [Line] }) @Constraint(count(1), distinct('sku'), { name: 'n', wholeList: true, test: (all: Line[]) => !!all }) a!: Line[]; @Param({ type: enumOf(Size) }) @Constraint(oneOf(Size.Small)) b!: Size`,
  ),
  form(
    `@Param({ handler: (id: string) => id }) @Constraint(ge('2027-01-01'), maxLength(10)) a!: string; @Param({ type: [String] }) @Constraint((it: string) => !!it) b!: string[]`,
  ),
  `class Form { a!: string; b?: number }`,
  `const line = ${PARTIAL}; save({ ...line, sku: '', qty: 1 })`,
  `class Row extends Line { id!: number } defineHandler({ type: Row, load: () => new Row() })`,
  `type Sku = string & { brand: 1 }; ${form(`@Param() a!: Sku`)}`,
  `class Form { @IsInt() a!: number; b!: string }`,
  `class Form extends partialOf(Line) { @Param({ optional: false }) declare sku: string; @Constraint(ge(1)) declare qty?: number }`,
  `class Form extends PartialType(PickType(Line, ['sku'])) { @RequiredWith('sku') a?: string }`,
  `const Paged = <Base extends new (...args: any[]) => object>(base: Base) => { class Page extends base { @Param() page = 1 } return Page }; class Form extends Paged(Line) { @RequiredWith('page', 'sku') a?: string }`,
  `function rangeOf<T extends TypeSpec>(type: T) { class Range { @Param({ type, optional: true }) gte?: ValueOf<T> } return Range } class Days extends rangeOf('day') {}`,
  `abstract class Page<T> { @Param() a!: T[] } class Form extends Page<Line> { @Param({ type: [Line] }) declare a: Line[] }`,
  `@Filter('trim', { only: /_id$/ }) class Base { @Param() a!: string } class Form extends partialOf(Base) {}`,
  `@Filter('trim', { only: /_id$/ }) ${form(`@Param() userId!: string`)}`,
  `@Filter('trim', { only: /^x_day$/ }) ${form(`@Fields('day', 'month', 'year', { prefix: 'x_' }) a!: Date`)}`,
  `class Base { @RequiredWith('b') a?: string } class Form extends Base { @Param() b!: string }`,
  `class Row { @Constraint(sameAs('../x')) a!: string } ${form(`@Param() x!: string; @Param() b!: Row`)}`,
  route(`@Body() a: Line, @Query('q') q: string, @RouteParam() b: Record<string, string>, @Body() c: Owner`),
  route(`@Body(new ParseArrayPipe({ items: Line })) a: Line[], @Mapped([Line]) b: Line[], @Mapped() c: Line`),
  route(`@Mapped(Line, { partial: true }) a: Partial<Line>, @Mapped(Line, { result: true }) b: Result<Line>`),
  `class Orders { @UsePipes(new ParseArrayPipe({ items: Line })) take(@Body() a: Line[]) {} }`,
  `const line: Partial<Line> = ${PARTIAL}; patch(${PARTIAL}); Object.assign(new Line(), ${PARTIAL})`,
  `const line = ${PARTIAL}; if (line.sku !== undefined) line.sku.trim(); line.qty?.toFixed(); console.log(line); save({ ...new Line(), ...line })`,
  `const { sku = '', ...rest } = ${PARTIAL}; sku.trim(); patch(rest)`,
  `const result = await checkRequest(Line, '', { partial: true }); console.log(result.issues); if (result.ok) patch(result.value)`,
  `class Form extends partialOf(Line) {} const get = () => mapRequest(Form, '', { partial: true }); save(await mapRequest(Line, '', { partial: false }))`,
  `mapped(Line, { mapper: typed, context: () => ({ tenant: '' }) }); toStandardSchema(Line, { mapper: typed, context: { tenant: '' } }); mapped(Line, { mapper: pm.createMapper() })`,
];

const wrong = Object.entries(REPORTED).flatMap(([rule, cases]) => cases.map((it) => [rule, ...it]));
const cases = [...wrong.map(([, code]) => code), ...RIGHT];
const sources = { 'shared.ts': SHARED, 'cases.ts': [PRELUDE, ...cases.map((code) => `{ ${code} }`)].join('\n') };
const files = {
  ...sources,
  'node_modules/built-on-ours/package.json': '{ "name": "built-on-ours", "peerDependencies": { "param-mapper": "*" } }',
  'node_modules/built-on-ours/index.d.ts':
    'export declare const Compiled: () => PropertyDecorator; export declare class Paging { page?: number }',
};
const results = await lint('lint-rules', files);
const messagesFor = (code) => results['cases.ts'].messages.filter(({ line }) => line === cases.indexOf(code) + 2);

it('each of these compiles, so that only the plugin can tell', () => {
  expect(compile('lint-rules-compiled', files, { noEmit: true }).errors).toEqual([]);
});

describe.each(Object.keys(REPORTED))('%s', (rule) => {
  it.each(REPORTED[rule])('reports %s', (code, message, ...[times]) => {
    const expected = { ruleId: `param-mapper/${rule}`, message: expect.stringMatching(message) };
    expect(messagesFor(code)).toMatchObject(Array(typeof times === 'number' ? times : 1).fill(expected));
  });
});

it.each(RIGHT)('raises no alarm for %s', (code) => expect(messagesFor(code).map(({ message }) => message)).toEqual([]));

it("raises none for an app's own decorators", () => expect(results['shared.ts'].messages).toEqual([]));

const ONE = {
  'one.ts': `import { Param } from 'param-mapper'; class Form { @Param() a!: string; b = 1; readonly c = 1 }`,
};
const rulesOf = ({ 'one.ts': { messages } }) => messages.map(({ ruleId }) => ruleId.split('/')[1]);

it.each([
  ['no metadata', { options: { emitDecoratorMetadata: false } }, ['matching-declaration']],
  ['standard decorators', { options: { experimentalDecorators: false } }, ['matching-declaration']],
  [
    'metadata: false',
    { rules: { 'param-mapper/matching-declaration': [2, { metadata: false }] } },
    ['matching-declaration'],
  ],
  [
    'withDefaults',
    { rules: { 'param-mapper/no-unmapped-property': [2, { withDefaults: true }] } },
    ['no-unmapped-property'],
  ],
])('asks for more with %s', async (name, settings, expected) => {
  expect(rulesOf(await lint(`lint-${name.replace(/\W/g, '')}`, ONE, settings))).toEqual(expected);
});

it('says nothing of null where types do not', async () => {
  const source = `import { Param } from 'param-mapper'; class Form { @Param({ nullable: true, optional: true }) a: string | null }`;
  expect(rulesOf(await lint('lint-loose', { 'one.ts': source }, { options: { strict: false } }))).toEqual([]);
});

it('stops, and says why, where there is no type information', () => {
  const config = [plugin.configs.recommended, { languageOptions: { parser } }];
  expect(() => new Linter().verify('class A {}', config, 'a.ts')).toThrow(/projectService/);
});
