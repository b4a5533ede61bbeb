import { describe, expect, it } from 'vitest';
import { compile } from './compile.js';

const PRELUDE = `
import { checkRequest, Constraint, createMapper, defineHandler, enumOf, Fields, Filter, ge, intersectionOf, type JsonValue, lazy, mapOf, mapParam, recordOf, mapRequest, omitOf, Param, partialOf, pickOf, range, registerHandlers, RequiredIf, RequireSome, unionOf, type HandlerContext } from 'param-mapper';
import { split, trim } from 'param-mapper/filters';
import { toStandardSchema } from 'param-mapper/schema';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { ParamMapperModule } from 'param-mapper/nestjs';
import { Hono } from 'hono';
import { hc } from 'hono/client';
import { mapped } from 'param-mapper/hono';
import { mapped as inExpress } from 'param-mapper/express';
import express from 'express';
import { initTRPC } from '@trpc/server';
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { useForm } from 'react-hook-form';
import { FormApi } from '@tanstack/form-core';
import { type InputOf, type Mapper, type TypeSpec, type ValueOf } from 'param-mapper';
import * as v from 'valibot';
import * as z from 'zod';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(value: Actual, ...proof: Same<Actual, Expected> extends true ? [] : [never]) => void;
class Customer { id = 0 }
class Line { @Param() sku!: string; @Param() qty!: number }
class Card { @Param() number!: string }
enum Size { Small = 's', Large = 'l' }
enum Level { Low, High }
const customer = defineHandler({ type: Customer, input: 'integer', load: async (id) => (id ? new Customer() : undefined) });
class Loader { input = 'integer'; async loadMany(ids: number[]) { return new Map(ids.map((id) => [id, new Customer()])); } }
class Task { project!: Customer; title!: string; due?: Date; size!: Size; lines!: Line[]; save() {} }
type TaskInput = InputOf<Task, { project: number }>;
const task = { project: 1, title: 'a', size: 's' as const, lines: [] };
const schema = toStandardSchema<Task, TaskInput>(Task);
const client = hc<typeof app>('');
const app = new Hono().post('/:id', mapped<Task, TaskInput>(Task), (c) => c.json(c.req.valid('json').project.id)).get('/q', mapped<Line, InputOf<Line>>(Line), (c) => c.json(1));
const trpc = initTRPC.create();
const caller = trpc.router({ add: trpc.procedure.input(schema).mutation(({ input }) => input.project.id) }).createCaller({});
const typed = createMapper<{ tenant: string }>();
declare module 'param-mapper' {
  interface KnownHandlers { customer: Customer }
  interface KnownFilters { slug: true }
  interface KnownConstraints { even: true }
}`;

const property = (declaration) => `{ class Form { ${declaration} } }`;

const ACCEPTED = [
  `is<{ id: string; span: [string, string] }>()({} as InputOf<{ id: string & { brand: 1 }; span: [Date, Date] }>)`,
  `is<{ sku: string; qty: number; by: 1 } | { number: string; by: 1 }>()({} as InputOf<Line | Card, { by: 1 }>)`,
  `{ const run = <C extends object>(context: C) => createMapper<C>().mapRequest(Line, '', { context }); }`,
  `{ const all: Mapper[] = [{}].map(createMapper); const make: (options: object) => Mapper = createMapper; const other: typeof createMapper = (options) => createMapper(options); }`,
  `mapped(Line, { result: Math.random() > 0.5 })`,
  `is<{ title: string; due?: string; size: 's' | 'l'; lines: { sku: string; qty: number }[]; project: number }>()({} as TaskInput)`,
  `is<{ qty?: number; code: string }[]>()([] as InputOf<Line[], { sku: never; code: string; qty?: number }>)`,
  `is<{ a: string | number; b: Record<string, string | null>; c: JsonValue; d: File; e: unknown; f: [1, 2] }>()({} as InputOf<{ readonly a: bigint; b: Map<Customer, Date | null>; c: JsonValue; d: File; e: unknown; f: [1, 2] }>)`,
  `{ class Tree { kids!: Tree[]; at?: Date } const tree: InputOf<Tree | Card> = { kids: [{ kids: [], at: '' }] }; }`,
  `client[':id'].$post({ param: { id: '1' }, json: task }); client.q.$get({ query: { sku: 'a', qty: 1 } })`,
  `is<number>()(await caller.add(task)); useForm({ resolver: standardSchemaResolver(schema) }).register('lines.0.sku')`,
  `new FormApi({ defaultValues: task as TaskInput, validators: { onChange: schema } })`,
  `new Hono().patch('/', mapped<Task, Partial<TaskInput>>(Task, { partial: true }), (c) => (is<Partial<Task>>()(c.req.valid('json')), c.text('')))`,
  `new Hono().post('/', mapped([Line], { result: true, context: (c) => c.var }), (c) => (is<Line[] | undefined>()(c.req.valid('json').value), c.text('')))`,
  `express().patch('/', inExpress(Line, { partial: true }), (request) => is<Partial<Line>>()(request.body))`,
  `is<Line>()(await typed.mapRequest(Line, '', { context: { tenant: 'a' } })); is<Line[]>()(typed.mapRequestSync([Line], '', { context: { tenant: 'a' }, partial: false }))`,
  `is<Customer | undefined>()(await typed.mapParam('customer', '', { context: { tenant: 'a' } })); toStandardSchema(Line, { mapper: typed, context: {} })`,
  `is<Mapper>()(createMapper()); is<Mapper>()({} as ReturnType<typeof createMapper>)`,
  `{ const rangeOf = <T extends TypeSpec>(type: T) => { class Range { @Param({ type }) gte?: ValueOf<T>; @Fields('a', { type }) lte!: ValueOf<T>; @Param('in', { type: [type] }) among!: ValueOf<T>[] | null } return Range }; is<string | undefined>()(new (rangeOf('day'))().gte); }`,
  `is<Line>()(await mapRequest(Line, ''))`,
  `is<Line | Card>()(createMapper().mapRequestSync(unionOf('kind', { line: Line, card: () => Card }), {}))`,
  `{ const result = await checkRequest(Line, ''); if (result.ok) is<Line>()(result.value); else is<undefined>()(result.value); }`,
  `is<Line[]>()(await mapRequest([Line], '')); is<number[] | undefined>()((await checkRequest(['integer'], '')).value)`,
  `is<Line | Card>()(await mapRequest(unionOf('kind', { line: Line }, { otherwise: () => Card }), ''))`,
  `{ class Both extends intersectionOf(Line, Card) {} is<string>()(new Both().sku + new Both().number); }`,
  `{ let { status } = await checkRequest(Line, ''); if (status === 409) status = 422; const number: number = status; }`,
  `ParamMapperModule.forRoot({ context: (request) => request.user })`,
  `new Hono().post('/', async (c) => c.html('', (await checkRequest(Line, c)).status))`,
  `checkRequest(Line, '', { messages: (issue, label, context: { tenant: string }) => context.tenant + label + issue.code })`,
  `toStandardSchema([Line]) satisfies StandardSchemaV1<unknown, Line[]>`,
  `defineHandler({ input: 'json', load: (id) => (is<JsonValue>()(id), id) }); defineHandler({ input: 'unix_ms', load: (id) => (is<Date>()(id), id) })`,
  `is<Customer | undefined>()(await mapParam('customer', ''))`,
  `defineHandler({ input: 'integer', load: (id) => (is<number>()(id), id) })`,
  `defineHandler({ input: /x/, load: (id) => (is<string>()(id), id) })`,
  `defineHandler({ input: BigInt, loadMany: (ids) => (is<bigint[]>()(ids), new Map()) })`,
  `defineHandler({ load: (id, ctx: HandlerContext<{ user: string }>) => (is<string>()(id), ctx.context.user || ctx.fail('no')) })`,
  `defineHandler({ input: 'integer', fields: (name) => [name], load: ({ day }) => (is<number | undefined>()(day), day) })`,
  `registerHandlers({ customer, a: Loader, b: (id) => id, c: lazy(async () => ({ default: customer })), d: { input: 'hex' } })`,
  `is<{ qty?: number }>()({ ...new (partialOf(pickOf(Line, ['qty'])))() }); is<{ sku: string }>()({ ...new (omitOf(Line, ['qty']))() })`,
  `toStandardSchema(Line) satisfies StandardSchemaV1<unknown, Line> & StandardJSONSchemaV1`,
  `Param({ type: String }) satisfies PropertyDecorator; Filter('trim') satisfies PropertyDecorator & ClassDecorator`,
  `{ const wrap = (options: import('param-mapper').ParamOptions) => Param('a', options); class Form { @wrap({}) a!: string; @Param<{ optional: true }>({ optional: true }) b?: string; @Param() c: any; @Param() d: unknown } }`,
  `{ const pass = (...given: Parameters<typeof Param>) => Param(...given); pass('a', { optional: true }); Param<{ optional: true }>(undefined, { optional: true }); }`,
  `{ const all: ReturnType<typeof Param>[] = [Param(), Param('a'), Param({ type: String }), Param('a', { optional: true }), Param({ handler: customer })]; const one = all[0]!; class Form { @one a!: string } }`,
  `{ class Sizes { static enumOf = ['s'] as const } class Form { @Param({ type: Sizes }) a!: 's'; @Param({ type: undefined }) b!: string; @Param('c', { type: undefined }) c!: number } }`,
  `{ @Filter('uc', { only: /x/ }) @Constraint((it) => !!it) @RequireSome(1, 'a') class Form {} }`,
  ...[
    `@Param({ type: 'json' }) a!: unknown; @Param({ type: 'json' }) b!: JsonValue; @Param({ type: recordOf('json') }) c!: Record<string, unknown>`,
    `@Param({ type: recordOf([Line], /x/) }) a!: Record<string, Line[]>; @Param({ type: recordOf(Number, enumOf('a', 'b')) }) b!: { a?: number; b?: number }; @Param({ type: mapOf(Customer, 'integer') }) c!: Map<Customer, number>`,
    `@Param({ type: mapOf(Loader, 'integer') }) a!: Map<Customer, number>; @Param({ type: mapOf(customer, String) }) b!: Map<Customer, string>`,
    `@Param({ type: z.tuple([z.number()]), json: true }) a!: [number]; @Param({ type: [v.string()] }) b!: string[]; @Param({ type: [Line], skipBlank: true }) c!: Line[]`,
    `@Param({ type: 'day' }) @Constraint(ge(() => new Date())) a!: string; @Fields('hour', { type: 'time' }) b!: string; @Param({ type: 'unix_seconds' }) c!: Date`,
    `@Param('a') a!: string; @Param() b?: boolean; @Param() c = 5; @Param() private d!: number; @Param() e!: string & { brand: 1 }; @Param() f!: Date`,
    `@Param({ type: 'integer', nullable: true }) a!: number | null; @Param('b', { type: 'decimal' }) b?: string; @Param({ type: File }) c!: File`,
    `@Param({ type: enumOf(Size) }) a!: Size; @Param({ type: enumOf(Level) }) b!: Level; @Param({ type: enumOf('a', 'b') }) c!: 'a' | 'b'; @Param({ type: enumOf('a') }) d = 'a'`,
    `@Param({ type: [() => Line] }) a!: readonly Line[]; @Param({ type: [[Number]] }) b!: number[][]; @Param({ type: unionOf('k', { a: Line, b: Card }) }) c!: Line | Card`,
    `@Param({ handler: customer }) a!: Customer; @Param({ handler: 'customer' }) b?: Customer; @Param({ handler: Loader }) c!: Customer; @Param({ handler: (id: string) => id.length }) d!: number`,
    `@Param({ handler: [customer] }) a!: Customer[]; @Param({ handler: 'customer', type: [Customer] }) b!: Customer[]; @Param({ handler: lazy(async () => customer) }) c!: Customer`,
    `@Param({ handler: (id) => Number(id) }) a!: number; @Param({ handler: defineHandler({ input: 'hex' }) }) b!: number`,
    `@Fields('month', 'year') a!: Date; @Fields('sku', { type: Line, prefix: 'x' }) b!: Line; @RequiredIf('a', (it) => it > 1) c?: string`,
    `@Filter('trim', 'slug', trim, split(','), (text) => text) @Constraint('email', 'even', /x/, range(1, 2), (it) => !!it, z.string(), v.string(), { name: 'a', test: (it: string, ctx) => !!ctx.raw(it) }) a!: string`,
  ].map(property),
];

const MISFIT = /does not fit the property/;
const REJECTED = [
  [
    `client[':id'].$post({ param: { id: '1' }, json: { ...task, project: 'one' } })`,
    /'string' is not assignable to type 'number'/,
  ],
  [`client.q.$get({ query: { sku: 'a' } })`, /'qty' is missing/],
  [`caller.add({ ...task, size: 'm' })`, /"m"/],
  [`useForm({ resolver: standardSchemaResolver(schema) }).register('titel')`, /"titel"/],
  [`new FormApi({ defaultValues: { title: 7 }, validators: { onChange: schema } })`, /not assignable/],
  [
    `new Hono().patch('/', mapped(Line, { partial: true }), (c) => c.text(c.req.valid('json').sku.trim()))`,
    /possibly 'undefined'/,
  ],
  [`typed.mapRequest(Line, '')`, /needs the option context/],
  [`typed.mapParam('a', '')`, /needs the option context/],
  [`{ const { checkRequest } = typed; checkRequest(Line, '', { partial: true }); }`, /'context' is missing/],
  [`typed.mapRequest(Line, '', { context: { tennant: 'a' } })`, /Did you mean to write 'tenant'/],
  [
    `{ const of = <T extends TypeSpec>(type: T) => { class Range { @Param({ type }) gte?: string } }; }`,
    /Holds<string/,
  ],
  [`Param({ handler: customer, optinal: true })`, /NoSuchOption<"optinal">/],
  [`Fields('a', { type: Date, prefx: 'a' })`, /NoSuchOption<"prefx">/],
  ...[
    `@Param({ type: 'json' }) a!: Line`,
    `@Param({ type: 'day' }) a!: Date`,
    `@Param({ type: 'unix_ms' }) a!: number`,
    `@Param({ type: recordOf(String) }) a!: Record<string, number>`,
    `@Param({ type: recordOf(String, enumOf('a', 'b')) }) a!: Record<'a' | 'b', string>`,
    `@Param({ type: mapOf('integer', String) }) a!: Map<string, string>`,
    `@Param({ type: mapOf(Loader, String) }) a!: Map<Line, string>`,
    `@Param({ type: z.string() }) a!: number`,
  ].map((declaration) => [property(declaration), MISFIT]),
  [`(await checkRequest(Line, '')).value.sku`, /possibly 'undefined'/],
  [`defineHandler({ input: 'integer', load: (id: string) => id })`, /'number' is not assignable to type 'string'/],
  [`{ const options = { type: Number, optinal: true }; Param(options); }`, /optinal/],
  [`{ const options = { optional: true, optinal: true }; Param('a', options); }`, /optinal/],
  [`Param({ type: Number, optional: 'yes' })`, /'string' is not assignable/],
  [`pickOf(Line, ['price'])`, /"price"/],
  [`mapRequest(Line, '', { unknown: 'strip' })`, /"strip"/],
  ...[
    [`@Param({ type: Number }) a!: string`, MISFIT],
    [`@Param('a', { type: [String] }) a!: string`, MISFIT],
    [`@Param({ type: String }) a!: Size`, MISFIT],
    [`@Param({ type: enumOf('a', 'c') }) a!: 'a' | 'b'`, MISFIT],
    [`@Param({ type: () => Card }) a!: Line`, MISFIT],
    [`@Param({ handler: customer }) a!: Line`, MISFIT],
    [`@Param({ handler: customer }) a!: Customer[]`, MISFIT],
    [`@Param({ handler: 'customer' }) a!: string`, MISFIT],
    [`@Param({ handler: Loader }) a!: string`, MISFIT],
    [`@Fields('year', { type: Date }) a!: string`, MISFIT],
    [`@Param() a!: Size`, /needs \{ type: enumOf/],
    [`@Param('size') a!: Size`, /needs \{ type: enumOf/],
    [`@Param('a', { optional: true }) a?: 'a' | 'b'`, /needs \{ type: enumOf/],
    [`@Param() a!: Level`, /needs \{ type: enumOf/],
    [`@Param({ optional: true }) a?: 'a' | 'b'`, /needs \{ type: enumOf/],
    [`@Param({ type: 'interger' }) a!: number`, /"interger"/],
    [`@Param({ optinal: true }) a!: number`, /optinal/],
    [`@Param({ type: Number, optinal: true }) a!: number`, /optinal/],
    [`@Param({ handler: 'custmer' }) a!: Customer`, /"custmer"/],
    [`@Filter('trimm') a!: string`, /"trimm"/],
    [`@Constraint('emial') a!: string`, /"emial"/],
  ].map(([declaration, message]) => [property(declaration), message]),
];

describe.each([
  ['legacy', true],
  ['standard', false],
])('with %s decorators, tsc', (name, isLegacy) => {
  const cases = [...ACCEPTED, ...REJECTED.map(([code]) => code)];
  const source = [PRELUDE.replaceAll('\n', ' '), ...cases.map((code) => `${code};`)].join('\n');
  const { errors } = compile(
    `types-${name}`,
    { 'cases.ts': source },
    { experimentalDecorators: isLegacy, emitDecoratorMetadata: isLegacy, noEmit: true },
  );
  const errorsAt = (line) =>
    errors
      .filter((error) => (error.line ?? 0) === line)
      .map(({ message }) => message)
      .join('\n');

  it('accepts the prelude', () => expect(errorsAt(0)).toBe(''));
  it.each(ACCEPTED)('accepts %s', (code) => expect(errorsAt(cases.indexOf(code) + 1)).toBe(''));
  it.each(REJECTED)('rejects %s', (code, message) => expect(errorsAt(cases.indexOf(code) + 1)).toMatch(message));
});
