// Changes that come after a class, a mapper or a request has been used.
import { Transform } from 'class-transformer';
import { MaxLength } from 'class-validator';
import { checkRequest, Constraint, createMapper, Dto, Filter, mapRequest, maxLength, Param } from 'param-mapper';
import { expect, it } from 'vitest';
import { FORM, outcome, post } from '../support/outcome.js';
import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';

it.each([
  ['@Constraint', Constraint(maxLength(1)), ['x:max_length']],
  ['@Filter', Filter('uc'), { x: 'AB' }],
  ['@MaxLength', MaxLength(1), ['x:maxLength']],
  ['@Transform', Transform(() => 'c'), { x: 'c' }],
  ['@Dto', ({ constructor }) => Dto({ unknown: 'reject' })(constructor), ['y:unknown']],
])('%s acts though it is added to a parent after first use', async (_, decorate, expected) => {
  class Parent {
    @Param() x!: string;
  }
  class Child extends Parent {}
  expect(await outcome(Child, 'x=ab&y=1')).toEqual({ x: 'ab' });
  decorate(Parent.prototype, 'x');
  expect(await outcome(Child, 'x=ab&y=1')).toEqual(expected);
});

it("a second mapper's bodyBytes holds for a body that the first has read", async () => {
  class Note {
    @Param() x!: string;
  }
  const request = Object.assign(new IncomingMessage(new Socket()), {
    url: '/',
    headers: { 'content-type': FORM, 'content-length': '12' },
  });
  request.push('x=0123456789');
  request.push(null);
  expect((await checkRequest(Note, request)).ok).toBe(true);
  const { status, issues } = await createMapper({ limits: { bodyBytes: 10 } }).checkRequest(Note, request);
  expect([status, issues[0].message, issues[0].details]).toEqual([
    413,
    'The request is larger than 10 bytes.',
    { limit: 'bodyBytes', max: 10 },
  ]);
});

it('a partial request leaves out a default behind an accessor, until it is set', async () => {
  class Settings {
    #theme = 'light';
    @Param({ type: String })
    get theme() {
      return this.#theme;
    }
    set theme(theme) {
      this.#theme = theme;
    }
    @Param() size: number = 1;
  }
  const change = await mapRequest(Settings, post('size=2', FORM), { partial: true });
  expect([change.theme, { ...change }]).toEqual([undefined, { size: 2 }]);
  change.theme = 'dark';
  expect(change.theme).toBe('dark');
  expect((await mapRequest(Settings, 'size=2')).theme).toBe('light');
});
