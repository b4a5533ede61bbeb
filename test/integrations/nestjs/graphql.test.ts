import { ApolloDriver } from '@nestjs/apollo';
import { Body, ValidationPipe } from '@nestjs/common';
import * as gql from '@nestjs/graphql';
import { Exclude } from 'class-transformer';
import { IsArray, IsString } from 'class-validator';
import { createClient } from 'graphql-ws';
import { Constraint, Filter, omitOf, Param, range } from 'param-mapper';
import { ParamMapperModule } from 'param-mapper/nestjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { controllerOf, post, startApp } from './app.js';

const { Args, ArgsType, Field, GraphQLModule, InputType, Int, PartialType, Query, Resolver, Subscription } = gql;

@InputType()
class Item {
  @Field(() => Int) @Param({ type: 'integer' }) @Constraint(range(1, 9)) n!: number;
  @Field({ defaultValue: 'none' }) @Param() @Filter((text) => `${text}!`) note: string = 'none';
}
@InputType()
class Plain {
  @Field(() => [Item]) items!: Item[];
  @Field(() => Item, { nullable: true }) one?: Item | null;
}
@ArgsType()
class PlainArgs {
  @Field(() => Plain) plain!: Plain;
}
@InputType()
@Filter('trim')
class Mixed {
  @Field() @Param() title!: string;
  @Field({ nullable: true }) text?: string;
  @Field(() => Date, { nullable: true }) when?: Date;
  @Field(() => [Int], { nullable: 'itemsAndList' }) counts?: number[];
  @Field(() => Plain, { nullable: true }) plain?: Plain;
  @Field(() => [Item], { defaultValue: [] }) @IsArray() listed!: Item[];
  @Field({ nullable: true }) @Exclude() admin?: boolean;
}
@InputType()
class Untitled extends omitOf(Mixed, ['title', 'listed']) {
  @Field() title!: string;
  @Field() text!: string;
}
@InputType()
class ItemChange extends PartialType(Item) {}
@InputType()
class Memo {
  @Field(() => Int) @Param({ type: 'integer' }) n!: number;
  @Field({ defaultValue: 'none' }) text!: string;
  @Field({ defaultValue: 'none' }) @IsString() checked: string = 'none';
  @Field(() => Date) when!: Date;
}
@InputType()
class MemoChange extends PartialType(Memo) {}
@ArgsType()
class Paging {
  @Field(() => Int) @Param({ type: 'integer' }) page!: number;
}

const shown = (...values) => JSON.stringify(values);

@Resolver()
class Items {
  @Query(() => String) list(@Args('a', { type: () => [[Item]], nullable: 'itemsAndList' }) a: Item[][]) {
    return shown(a);
  }
  @Query(() => String) nullable(@Args('a', { type: () => Item, nullable: true }) a: Item | null) {
    return shown(a);
  }
  @Query(() => String) plain(@Args('a') a: Plain) {
    return shown(a);
  }
  @Query(() => String) plainArgs(@Args() a: PlainArgs) {
    return shown(a);
  }
  @Query(() => String) mixed(@Args('a') a: Mixed) {
    return shown(a, a.when instanceof Date);
  }
  @Query(() => String) untitled(@Args('a') a: Untitled) {
    return shown(a);
  }
  @Query(() => String) change(@Args('a', { type: () => [ItemChange] }) a: ItemChange[]) {
    return shown(a);
  }
  @Query(() => String) memo(@Args('a') a: MemoChange) {
    return shown(a);
  }
  @Query(() => String) notes(
    @Args('a', { type: () => [Item] }, { transform: (all) => all.map((it) => it.note) }) a: string[],
  ) {
    return shown(a);
  }
  @Query(() => String) search(@Args() paging: Paging, @Args('q') q: string) {
    return shown(paging, q);
  }
  @Subscription(() => String, { resolve: (it) => it }) async *watch(@Args('a') a: Item) {
    yield shown(a);
  }
}

async function start(options = {}, pipes = []) {
  const graphql = GraphQLModule.forRoot({
    driver: ApolloDriver,
    autoSchemaFile: true,
    subscriptions: { 'graphql-ws': true },
  });
  const imports = [ParamMapperModule.forRoot({ enforce: true, unknown: 'reject', ...options }), graphql];
  const metadata = { imports, providers: [Items], controllers: [controllerOf([[Body(), Paging]])] };
  const url = `${await startApp('Express', metadata, (app) => app.useGlobalPipes(...pipes))}/graphql`;
  async function ask(query, variables?) {
    const { data, errors } = await post(url, { query, variables });
    if (!errors) return JSON.parse(Object.values(data)[0]);
    return errors[0].extensions.issues?.map(({ param, code }) => `${param}:${code}`) ?? errors[0].message;
  }
  return { url, ask };
}

const ITEM = { n: 2, note: 'a!' };

describe.each([
  ['no pipe', () => []],
  ['a ValidationPipe', () => [new ValidationPipe({ transform: true })]],
])('on the Apollo driver, with %s', (_, pipes) => {
  it.each([
    ['list(a: [[$], null])', [[ITEM], null], '[0][0].n'],
    ['nullable(a: $)', ITEM, 'n'],
    ['plain(a: { items: [$] })', { items: [ITEM] }, 'items[0].n'],
    ['plain(a: { items: [], one: $ })', { items: [], one: ITEM }, 'one.n'],
    ['plainArgs(plain: { items: [$] })', { plain: { items: [ITEM] } }, 'plain.items[0].n'],
    ['mixed(a: { title: "t", plain: { items: [$] } })', { plain: { items: [ITEM] } }, 'plain.items[0].n'],
    ['mixed(a: { title: "t", listed: [$] })', { listed: [ITEM] }, 'listed[0].n'],
  ])('maps our class in %s', async (query, mapped, param) => {
    const { ask } = await start({}, pipes());
    const withN = (n) => `{ ${query.replace('$', `{ n: ${n}, note: "a" }`)} }`;
    expect((await ask(withN(2)))[0]).toMatchObject(mapped);
    expect(await ask(withN(99))).toEqual([`${param}:range`]);
  });

  it('leaves null and an absent argument as they are', async () => {
    const { ask } = await start({}, pipes());
    for (const query of ['{ list }', '{ nullable(a: null) }']) expect(await ask(query)).toEqual([null]);
  });
});

it('keeps a property that has only @Field, as GraphQL has parsed it', async () => {
  const { ask } = await start({ unknown: 'drop' });
  const when = '2027-03-05T09:30:00.000Z';
  expect(
    await ask(`{ mixed(a: { title: "t", text: " a ", when: "${when}", counts: [1, null], admin: true }) }`),
  ).toEqual([{ title: 't', text: 'a', when, counts: [1, null], listed: [] }, true]);
  expect((await ask('{ mixed(a: { title: "t", text: "", when: null }) }'))[0]).toMatchObject({ text: '', when: null });
  expect(await ask('{ untitled(a: { title: "t", text: "a" }) }')).toEqual([{ text: 'a' }]);
});

it("gives a PartialType none of the schema's defaults, but keeps the same value if it is sent", async () => {
  const { ask } = await start();
  const changes = [[{ n: 2 }, { note: 'none!' }]];
  expect(await ask('{ change(a: [{ n: 2 }, { note: "none" }]) }')).toEqual(changes);
  expect(await ask('query ($a: [ItemChange!]!) { change(a: $a) }', { a: [{ n: 2 }, { note: 'none' }] })).toEqual(
    changes,
  );
  expect(await ask('query ($note: String) { change(a: { n: 2, note: $note }) }')).toEqual([[{ n: 2 }]]);
  expect(await ask('query ($note: String = "b") { change(a: { note: $note }) }')).toEqual([[{ note: 'b!' }]]);
});

it("does the same for a PartialType's properties that have none of our decorators", async () => {
  const { ask } = await start();
  const when = '2027-03-05T09:30:00.000Z';
  expect(await ask('{ memo(a: {}) }')).toEqual([{}]);
  expect(await ask(`{ memo(a: { text: null, when: "${when}" }) }`)).toEqual([{ text: null, when }]);
});

it("maps a class that only the schema names before the argument's own pipe", async () => {
  const { ask } = await start();
  expect(await ask('{ notes(a: [{ n: 2, note: "a" }]) }')).toEqual([['a!']]);
  expect(await ask('{ notes(a: [{ n: 99 }]) }')).toEqual(['[0].n:range']);
});

it('does not take a sibling argument for an unknown param', async () => {
  expect(await (await start()).ask('{ search(page: 2, q: "tea") }')).toEqual([{ page: 2 }, 'tea']);
});

it("gives perRequest a subscription's headers", async () => {
  const { url } = await start({ perRequest: ({ headers }) => ({ messages: { range: headers.wording } }) });
  class WithHeaders extends WebSocket {
    constructor(address, protocols) {
      super(address, protocols, { headers: { wording: 'Too many.' } });
    }
  }
  const client = createClient({ url: url.replace('http', 'ws'), webSocketImpl: WithHeaders });
  onTestFinished(() => client.dispose());
  const first = async (n) =>
    (await client.iterate({ query: `subscription { watch(a: { n: ${n}, note: "a" }) }` }).next()).value;
  expect(await first(2)).toEqual({ data: { watch: shown(ITEM) } });
  expect(await first(99)).toMatchObject({ errors: [{ message: 'Too many.' }] });
});
