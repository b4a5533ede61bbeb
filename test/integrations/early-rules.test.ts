// A rule of class-validator's on a property that a sibling needs has to run before the instance is complete.
import * as v from 'class-validator';
import { before, Dto, Param } from 'param-mapper';
import { expect, it } from 'vitest';
import { holding, outcome } from '../support/outcome.js';

it('keeps a bad value from a handler behind an accessor, though its message is a function', async () => {
  class Read {
    @v.IsUUID('4', { message: () => 'No.' }) tenant!: string;
    @Param({ handler: { needs: ['tenant'], load: () => expect.unreachable() } }) set doc(_value) {}
  }
  expect(await outcome(Read, 'tenant=no&doc=1')).toEqual(['tenant:isUuid']);
});

function wrapping({ object }) {
  try {
    return !!object.doc;
  } catch (cause) {
    throw new Error('The rule has failed.', { cause });
  }
}

it.each([
  ['wraps what is thrown', wrapping],
  ['sets the sibling', ({ object }) => (object.doc = '1')],
])('runs again if it %s', async (_, validate) => {
  class Read {
    @v.ValidateBy({ name: 'own', validator: { validate: (_value, args) => validate(args) } }) tenant!: string;
    @Param({ handler: { needs: ['tenant'], load: (id) => id } }) doc;
  }
  expect(await outcome(Read, 'tenant=a&doc=1')).toEqual({ tenant: 'a', doc: '1' });
});

it('shows a condition an undeclared param that it asks for with in', async () => {
  @Dto()
  class Flagged {
    @v.ValidateIf((object) => 'flag' in object) @v.MinLength(3) x!: string;
  }
  expect(await outcome(Flagged, 'flag=1&x=a')).toEqual(['x:minLength']);
});

it('names the mistake in a rule that is given no sibling or no condition', async () => {
  await expect(outcome(holding(Date, {}, before(new Date())), '')).rejects.toThrow(/takes a sibling's name/);
  const Class = holding(String);
  v.ValidateIf(true)(Class.prototype, 'x');
  await expect(outcome(Class, 'x=1')).rejects.toThrow(/@ValidateIf with no function/);
});
