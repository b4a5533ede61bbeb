// A promise that rejects with no listener ends a Node process.
import { plainToInstance, Transform, Type } from 'class-transformer';
import { MaxDate, MinDate, registerDecorator, ValidateIf } from 'class-validator';
import { Constraint, createMapper, DefinitionError, Filter, ge, Param, RequiredIf } from 'param-mapper';
import { expect, it } from 'vitest';
import * as z from 'zod';
import * as z3 from 'zod/v3';

let calls = 0;
const down = async () => {
  calls++;
  await null;
  throw new Error('down');
};

function classWith(...decorators) {
  class Form {
    @Param() y!: string;
  }
  for (const decorate of decorators) decorate(Form.prototype, 'x');
  return Form;
}

/** How a call ends, and the rejections that nobody heard. */
async function endOf(call) {
  const unheard = [];
  const others = process.rawListeners('unhandledRejection');
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', (reason) => unheard.push(reason));
  calls = 0;
  const end = await (async () => call())().catch((error) => error);
  await new Promise((resolve) => setTimeout(resolve, 5));
  process.removeAllListeners('unhandledRejection');
  for (const listener of others) process.on('unhandledRejection', listener);
  return { end, unheard };
}

const text = Param({ type: String });
const theirRule = (target, propertyName) =>
  registerDecorator({ target: target.constructor, propertyName, validator: { validate: down } });
const { checkRequest, checkRequestSync } = createMapper();

it.each([
  ['a handler', [Param({ handler: down })]],
  ['a batch', [Param({ handler: { loadMany: down } })]],
  ['a constraint', [text, Constraint(down)]],
  ["a rule of class-validator's", [text, theirRule]],
  ['a refinement of Zod', [Param({ type: z.string().refine(down) })]],
  ['a refinement of Zod 3', [text, Constraint(z3.string().refine(down))]],
])('%s that rejects is called once, and the call rejects', async (_, decorators) => {
  const { end, unheard } = await endOf(() => checkRequest(classWith(...decorators), 'x=1&y=1'));
  expect([end.message, calls, unheard]).toEqual(['down', 1, []]);
});

it.each([
  ['a bound', [Param({ type: Number }), Constraint(ge(down))], 'x=1&y=1'],
  ['a @MinDate', [Param({ type: Date }), MinDate(down)], 'x=2027-03-05&y=1'],
  ['a @MaxDate', [Param({ type: Date }), MaxDate(() => down())], 'x=2027-03-05&y=1'],
  ['a filter', [text, Filter(down)], 'x=1&y=1'],
  ['a transform', [text, Transform(down)], 'x=1&y=1'],
  ['a batch that gives a list', [Param({ handler: { loadMany: (ids) => ids.map(down) } })], 'x=1&y=1'],
  ['a condition', [text, RequiredIf('y', down)], 'y=1'],
  ['a type', [Param({ type: down })], 'y=1'],
  ["a handler's fields", [Param({ handler: { fields: down } })], 'y=1'],
])('a promise from %s is a mistake, and is heard', async (_, decorators, source) => {
  const { end, unheard } = await endOf(() => checkRequest(classWith(...decorators), source));
  expect(end).toBeInstanceOf(DefinitionError);
  expect(unheard).toEqual([]);
});

it('a promise from a transform deep within another is heard', async () => {
  class Leaf {
    @Param() @Transform(down) name!: string;
  }
  class Branch {
    @Param() @Type(() => Leaf) leaf!: Leaf;
  }
  const Form = classWith(
    Param({ type: Branch }),
    Transform(({ value }) => plainToInstance(Branch, value)),
  );
  const { end, unheard } = await endOf(() => checkRequest(Form, { x: { leaf: { name: 'a' } }, y: '1' }));
  expect([calls, end.ok ?? false, unheard]).toEqual([1, false, []]);
});

it('a promise from a @ValidateIf is heard', async () => {
  const { unheard } = await endOf(() => checkRequest(classWith(text, ValidateIf(down)), 'x=1&y=1'));
  expect([calls > 0, unheard]).toEqual([true, []]);
});

it.each([[Param({ handler: () => down() })], [Param({ type: z.string().refine(down) })]])(
  'a promise that a sync call refuses is heard',
  async (param) => {
    const { end, unheard } = await endOf(() => checkRequestSync(classWith(param), 'x=1&y=1'));
    expect(end).toBeInstanceOf(DefinitionError);
    expect(unheard).toEqual([]);
  },
);

it('a handler is heard wherever the work runs out', async () => {
  const statuses = new Set();
  for (let work = 0; work < 120; work += 4) {
    const Form = classWith(Param({ handler: async (_, ctx) => (await null, ctx.fail('expired')) }));
    const { end, unheard } = await endOf(() => createMapper({ limits: { work } }).checkRequest(Form, 'x=1&y=1'));
    expect(unheard).toEqual([]);
    statuses.add(end.status);
  }
  expect([...statuses]).toEqual([413, 400]);
});
