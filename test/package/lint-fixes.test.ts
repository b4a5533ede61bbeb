import { expect, it } from 'vitest';
import { compile } from './compile.js';
import { lint } from './lint.js';

const NO_METADATA = { emitDecoratorMetadata: false };
const SHARED = `
import { Param, registerHandlers } from 'param-mapper';
export class Line { @Param({ type: String }) sku!: string }
export class Card { @Param({ type: enumOf('card') }) readonly kind = 'card' }
export class Bank { @Param({ type: enumOf('bank') }) readonly kind = 'bank' }
export class Product { id = 0 }
export class Customer { id = 0 }
export enum Size { Small = 's', Medium = 'm', 'extra large' = 'xl' }
export const enum Level { Low, High }
enum Hidden { One }
export type Lines = Line[];
export type Sized = Size;
export type Secret = Hidden;
export const OPTIONAL = { optional: true } as const;
registerHandlers({ customer: () => new Customer(), product: { type: Product, load: () => new Product() } });
import { enumOf } from 'param-mapper';`;

const PRELUDE = `import { Constraint, enumOf, Fields, Filter, type JsonValue, mapOf, Param, recordOf, unionOf } from 'param-mapper';
import { Bank, Card, Customer, Level, Line, OPTIONAL, Product, type Secret, Size } from './shared.js';
class Base { @Param({ type: String, optional: true }) base?: string }
`;

/** What is written, and what the fix makes of it. With no second, it stays as it is. */
const MEMBERS = [
  [`@Param() a!: string`, `@Param({ type: String }) a!: string`],
  [`@Param('x') a?: bigint | null`, `@Param('x', { type: BigInt, optional: true, nullable: true }) a?: bigint | null`],
  [`@Param({}) a!: File`, `@Param({ type: File }) a!: File`],
  [`@Param() a!: 'a' | (string & {})`, `@Param({ type: String }) a!: 'a' | (string & {})`],
  [`@Param() a!: readonly Line[][]`, `@Param({ type: [[Line]] }) a!: readonly Line[][]`],
  [`@Param() a!: (Date | null)[]`, `@Param({ type: [Date], nullableItems: true }) a!: (Date | null)[]`],
  [`@Param() a = Size.Small`, `@Param({ type: enumOf(Size) }) a = Size.Small`],
  [
    `@Param() a!: Exclude<Size, Size.Medium>`,
    `@Param({ type: enumOf(Size.Small, Size['extra large']) }) a!: Exclude<Size, Size.Medium>`,
  ],
  [`@Param() a!: Level`, `@Param({ type: enumOf(Level.Low, Level.High) }) a!: Level`],
  [`@Param() a!: "it's" | -7`, `@Param({ type: enumOf('it\\'s', -7) }) a!: "it's" | -7`],
  [`@Param() a!: Record<string, number>`, `@Param({ type: recordOf(Number) }) a!: Record<string, number>`],
  [
    `@Param() a!: Partial<Record<'de' | 'fr', string>>`,
    `@Param({ type: recordOf(String, enumOf('de', 'fr')) }) a!: Partial<Record<'de' | 'fr', string>>`,
  ],
  [`@Param() a!: Record<string, unknown>`, `@Param({ type: recordOf('json') }) a!: Record<string, unknown>`],
  [`@Param() a!: JsonValue`, `@Param({ type: 'json', nullable: true }) a!: JsonValue`],
  [`@Param() a!: Map<Product, number>`, `@Param({ type: mapOf(Product, Number) }) a!: Map<Product, number>`],
  [`@Param() a!: Card | Bank`, `@Param({ type: unionOf('kind', { card: Card, bank: Bank }) }) a!: Card | Bank`],
  [`@Param() a!: Form[]`, `@Param({ type: [() => Form] }) a!: Form[]`],
  [
    `@Param() set a(text: string) {} get a() { return '' }`,
    `@Param({ type: String }) set a(text: string) {} get a() { return '' }`,
  ],
  [`@Filter('trim') a?: string`, `@Param({ type: String, optional: true }) @Filter('trim') a?: string`],
  [`@Fields('year', 'month') a!: Date`, `@Fields('year', 'month', { type: Date }) a!: Date`],
  [`@Param(OPTIONAL) a?: string`, `@Param({ ...OPTIONAL, type: String }) a?: string`],
  [
    `@Param({ ...OPTIONAL, type: String }) a!: string`,
    `@Param({ ...OPTIONAL, type: String, optional: false }) a!: string`,
  ],
  [`declare base: string`, `@Param({ optional: false }) declare base: string`],
  [`@Param({ type: 'integer' }) a!: number[]`, `@Param({ type: ['integer'] }) a!: number[]`],
  [`@Param({ type: 'integer', label: 'A' }) a!: string`, `@Param({ type: String, label: 'A' }) a!: string`],
  [`@Param({ type: 'day', optional: true }) a!: string`, `@Param({ type: 'day' }) a!: string`],
  [`@Param({ optional: true, type: 'day', nullable: true }) a!: string`, `@Param({ type: 'day' }) a!: string`],
  [`@Param({ optional: true, nullable: true }) a!: string`, `@Param({ type: String }) a!: string`],
  [`@Param({ label: 'A', optional: true }) a!: string`, `@Param({ label: 'A', type: String }) a!: string`],
  [`@Param('x', { nullable: true }) a = 5`, `@Param('x') a = 5`],
  [
    `@Param({ /* why */ label: 'A' /* so */ }) a!: string`,
    `@Param({ /* why */ label: 'A', type: String /* so */ }) a!: string`,
  ],
  [
    `@Param({\n  // why\n  optional: true,\n  label: 'A' // so\n}) a!: string | null`,
    `@Param({\n  // why\n  label: 'A', // so\n  type: String,\n  nullable: true,\n}) a!: string | null`,
  ],
  [
    `@Param({ type: 'integer' }) a!: number; @Param({ type: 'day' }) b!: string; @Param() c = true; @Param() d = new Line()`,
  ],
  [`@Param('customer') a!: Customer; @Param() customer!: Customer[]`],
];

const fileOf = (members) => `${PRELUDE}export class Form extends Base { ${members} }\n`;
const OURS = `import { Param } from 'param-mapper';\n`;
const many = (make) => Array.from({ length: 15 }, (_, n) => make(n)).join('');

const FILES = [
  [
    `${OURS}class File {}\nclass Form { @Param() a!: Blob }`,
    `${OURS}class File {}\nclass Form { @Param({ type: globalThis.File }) a!: Blob }`,
  ],
  [
    `${OURS}import { Line } from './barrel.js';\nclass Form { @Param() a!: Line }`,
    `${OURS}import { Line } from './barrel.js';\nimport { Line as Line2 } from './shared.js';\nclass Form { @Param({ type: Line2 }) a!: Line }`,
  ],
  [
    `${OURS}import type { Line, Lines, Size } from './shared.js';\nclass Form { @Param() a!: Lines; @Param() b!: Size }`,
    `import { Param, enumOf } from 'param-mapper';\nimport { Line, type Lines, Size } from './shared.js';\nclass Form { @Param({ type: [Line] }) a!: Lines; @Param({ type: enumOf(Size) }) b!: Size }`,
  ],
  [
    `${OURS}import { type Line as Row } from './shared.js';\nclass Form { @Param() a!: Row }`,
    `${OURS}import { Line as Row } from './shared.js';\nclass Form { @Param({ type: Row }) a!: Row }`,
  ],
  [
    `${OURS}import type { Lines } from './shared.js'; // why\nclass Line {}\nclass Form { @Param() a!: Lines }`,
    `${OURS}import type { Lines } from './shared.js'; // why\nimport { Line as Line2 } from './shared.js';\nclass Line {}\nclass Form { @Param({ type: [Line2] }) a!: Lines }`,
  ],
  [
    `import * as pm from "param-mapper";\nimport * as shared from "./shared.js";\nclass Form { @pm.Param() a!: shared.Size; @pm.Param() b!: "x" }`,
    `import * as pm from "param-mapper";\nimport * as shared from "./shared.js";\nclass Form { @pm.Param({ type: pm.enumOf(shared.Size) }) a!: shared.Size; @pm.Param({ type: pm.enumOf("x") }) b!: "x" }`,
  ],
  [
    `${OURS}import type { Rows } from './aliases.js';\nclass Form { @Param() a!: Rows }`,
    `${OURS}import type { Rows } from './aliases.js';\nimport { Line } from './shared.js';\nclass Form { @Param({ type: [Line] }) a!: Rows }`,
  ],
  [
    `${OURS}import type { ${many((n) => `E${n}, `)}} from './aliases.js';\nclass Form { ${many((n) => `@Param() a${n}!: E${n}; `)}}`,
    `import { Param, enumOf } from 'param-mapper';\nimport { ${many((n) => `E${n}, `)}} from './aliases.js';\nclass Form { ${many((n) => `@Param({ type: enumOf(E${n}) }) a${n}!: E${n}; `)}}`,
  ],
  [
    `import { Body } from '@nestjs/common';\nimport type { Line } from './shared.js';\nclass Orders { add(@Body() lines: Line[]) {} }`,
    `import { Body } from '@nestjs/common';\nimport { Line } from './shared.js';\nimport { Mapped } from 'param-mapper/nestjs';\nclass Orders { add(@Mapped([Line]) lines: Line[]) {} }`,
  ],
];

/** These are reported, but have no fix. */
const STUCK = [
  `@Param() a!: Secret`,
  `@Param() a!: Map<Line, string>`,
  `@Param({ type: String, optional: /* why */ true }) a!: string`,
  `@Param() a!: string & { brand: 1 }`,
  `@Param() a!: Customer`,
  `@Param() a!: [number, number]`,
  `@Param() a!: string | number`,
];

const cases = [...MEMBERS.map(([from, to = from]) => [fileOf(from), fileOf(to)]), ...FILES];
const files = {
  'shared.ts': SHARED,
  'aliases.ts': `import type { Line } from './shared.js'; export type Rows = Line[]; ${many((n) => `export enum E${n} { A, B } `)}`,
  'barrel.ts': `export type * from './shared.js';`,
  'hen.ts': `${OURS}import { Egg } from './egg.js'; export class Hen { @Param() eggs!: Egg[] }`,
  'egg.ts': `${OURS}import { Hen } from './hen.js'; export class Egg { @Param() hen?: Hen }`,
  ...Object.fromEntries(cases.map(([from], index) => [`${index}.ts`, from])),
};
const stuck = Object.fromEntries(STUCK.map((it, index) => [`stuck${index}.ts`, fileOf(it)]));
const results = await lint('lint-fixes', { ...files, ...stuck }, { options: NO_METADATA, fix: true });

it.each(cases.map(([from, to], index) => [from.replace(PRELUDE, ''), to, index]))('fixes %s', (_, to, index) => {
  expect(results[`${index}.ts`]).toEqual({ text: to, messages: [] });
});

it.each(STUCK.map((it, index) => [it, `stuck${index}.ts`]))('leaves %s to its author', (_, file) => {
  expect(results[file]).toMatchObject({
    text: stuck[file],
    messages: [{ ruleId: 'param-mapper/matching-declaration' }],
  });
});

it('defers a class that comes through a circular import', () => {
  expect(results['hen.ts'].text).toContain('{ type: [() => Egg] }');
  expect(results['egg.ts'].text).toContain('{ type: () => Hen, optional: true }');
});

it('writes what compiles', () => {
  const fixed = Object.fromEntries(Object.keys(files).map((file) => [file, results[file].text]));
  expect(compile('lint-fixed', fixed, { ...NO_METADATA, noEmit: true }).errors).toEqual([]);
});

it('with metadata, writes only what that does not say', async () => {
  const source = `${OURS}class Form { @Param() a!: string; @Param() b?: Date; @Param() c!: number | null }`;
  expect((await lint('lint-metadata', { 'one.ts': source }, { fix: true }))['one.ts'].text).toBe(
    `${OURS}class Form { @Param() a!: string; @Param({ optional: true }) b?: Date; @Param({ type: Number, nullable: true }) c!: number | null }`,
  );
});

it('offers, but does not make, the changes that only the author can decide', async () => {
  const source = `import { OnlyIf, Param } from 'param-mapper';\nclass Form { @Param() a!: string; @OnlyIf('a', 'x') b!: string; c!: string }`;
  const { text, messages } = (await lint('lint-offers', { 'one.ts': source }, { fix: true }))['one.ts'];
  const applied = ({ fix: { range, text } }) => source.slice(0, range[0]) + text + source.slice(range[1]);
  expect(text).toBe(source);
  expect(messages.flatMap(({ suggestions }) => suggestions.map(applied))).toEqual([
    source.replace('b!', 'b?'),
    source.replace('c!', '@Param() c!'),
  ]);
});

it('makes no fix that would stop the app, or refuse what its type allows', async () => {
  const files = {
    'order.ts': `${OURS}import type { Customer, Tier } from './customer.js';
      export class Order { @Param() customer!: Customer; @Param() tier!: Tier }`,
    'customer.ts': `${OURS}import { Order } from './order.js';
      export enum Tier { Gold } export class Customer { @Param() last!: Order }`,
    'ghost.d.ts': 'export declare enum Ghost { One, Two }',
    'page.ts': `${OURS}import type { Ghost } from './ghost.js'; class Page<T> { @Param() size = 1; declare rows: T[] }
      class Form { @Param() pages!: Page<string>[]; @Param() ghost!: Ghost }`,
    'route.ts': `import { Body } from '@nestjs/common'; import { Order } from './order.js';
      class Orders { add(@Body() a: Order[] = [], @Body() b: (Order | null)[]) {} }`,
  };
  const results = await lint('lint-unfixed', files, { fix: true });
  for (const file of ['order.ts', 'page.ts', 'route.ts'])
    expect([results[file].text, results[file].messages.length]).toEqual([files[file], 2]);
});
