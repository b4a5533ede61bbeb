// Whatever a class or a call does wrong is a DefinitionError.
import * as api from 'param-mapper';
import { replace, split } from 'param-mapper/filters';
import { expect, it } from 'vitest';
import { holding } from '../support/outcome.js';

const { checkRequest, Constraint, DefinitionError, Filter, Param } = api;

class Text {
  @Param() x!: string;
}
class Bytes {
  @Param() x!: Buffer;
}
class Frozen {
  @Param({ type: String }) x;
  constructor() {
    Object.freeze(this);
  }
}
function decorated(decorate) {
  const Class = holding(String);
  decorate(Class.prototype, 'x');
  return Class;
}
const check = (Class, options?) => checkRequest(Class, { x: 'a' }, options);
const failing = (more) => holding(String, {}, { name: 'no', test: () => false, ...more });

it.each([
  [() => check(Bytes), /Bytes\.x has (a|the) type/],
  [() => check(Frozen), /Frozen\.x cannot be set/],
  [() => check(failing({ message: () => 'no' })), /has a message that is not text/],
  [() => check(failing({ needs: 'y' })), /has a needs that is not a list/],
  [() => check(failing({ needs: null })), /has a needs that is not a list/],
  [() => check(holding(String, { label: 5 })), /has a label that is not text/],
  [() => check(holding(undefined, { handler: { load: 'customers' } })), /has a load that is not a function/],
  [
    () => check(holding(undefined, { handler: (_, ctx) => ctx.fail('no', () => 'text') })),
    /has a message that is not text/,
  ],
  [() => check(holding({ '~standard': { validate: () => true } })), /must answer with \{ value \} or \{ issues \}/],
  [() => check(decorated(Filter(class Trim {}))), /neither a name nor a function/],
  [() => decorated(Constraint), /@Constraint needs its brackets/],
  [() => Param()(undefined, 'x'), /must be applied to a class/],
  [() => check(Text, { route: Promise.resolve({}) }), /has a promise as its route/],
  [() => check(Text, { signal: new AbortController() }), /has a signal that is no AbortSignal/],
  [() => check(failing({}), { messages: { no: 5 } }), /has a message that is not text/],
  [() => check(Text, 'strict'), /needs an object as its options/],
  [() => api.mapParam(Text, {}), /takes a param's name first/],
  [() => api.checkRequestSync(Text, {}).messages({ format: 5 }), /has a format that is not text/],
  [() => api.registerHandlers(undefined), /registerHandlers\(\) has/],
  [() => api.oneOfBy('a', 'b'), /takes a function/],
  [() => api.wordSet(['a', 'b']), /takes its words as one text/],
  [() => api.minLength(Object.create(null)), /needs whole numbers/],
  [() => split(undefined), /takes text or a RegExp/],
  [() => replace(/a/g, () => 'b'), /takes its replacement as text/],
])('%s', async (attempt, message) => {
  const error = await (async () => attempt())().catch((it) => it);
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toMatch(message);
});
