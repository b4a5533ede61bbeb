import { setTimeout as sleep } from 'node:timers/promises';
import { Type } from 'class-transformer';
import * as cv from 'class-validator';
import { checkRequest, checkRequestSync, Constraint, maxLength, Param, partialOf, pickOf } from 'param-mapper';
import { expect, it } from 'vitest';
import { outcome } from '../support/outcome.js';

@cv.ValidatorConstraint({ name: 'unused', async: true })
class Unused {
  validate = (text) => sleep(5, text !== 'taken');
  defaultMessage = ({ value }) => `${value.toUpperCase()} is taken`;
}
class Line {
  @cv.IsInt() @cv.Min(1) qty!: number;
}
class Order {
  @cv.MinLength(3) @cv.Validate(Unused) user!: string;
  @Param('e-mail')
  @Constraint(maxLength(9))
  @cv.IsEmail({}, { message: '$value is no good for $property of $target' })
  email!: string;
  @cv.IsOptional() @cv.Max(9) size?: number;
  @cv.ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  @Param({ type: [String], optional: true }) @cv.ArrayMaxSize(3) @cv.Length(2, 3, { each: true }) tags?: string[];
}
const good = { user: 'free', 'e-mail': 'a@b.org', lines: [{ qty: '1' }] };

it('maps what its decorators are on, and runs them on converted values', async () =>
  expect(await outcome(Order, { ...good, size: '3', admin: true })).toEqual({
    user: 'free',
    email: 'a@b.org',
    size: 3,
    lines: [{ qty: 1 }],
  }));

it('gives ordinary issues, in declaration order, with no value', async () => {
  const { issues } = await checkRequest(Order, {
    user: 'taken',
    'e-mail': 'hunter2',
    size: 10,
    lines: { 4: { qty: 0 } },
    tags: ['ab', '', 'c'],
  });
  expect(issues.map(({ param, code, message }) => [param, code, message])).toEqual([
    ['user', 'unused', 'THE VALUE is taken'],
    ['e-mail', 'isEmail', 'the value is no good for e-mail of Order'],
    ['size', 'max', 'size must not be greater than 9'],
    ['lines[4].qty', 'min', 'lines[4].qty must not be less than 1'],
    ['tags[2]', 'isLength', 'tags[2] must be longer than or equal to 2 and shorter than or equal to 3 characters'],
  ]);
});

it.each([
  [{ user: 'a' }, ['user:minLength']],
  [{ user: '' }, ['user:required']],
  [{ 'e-mail': 'much too long' }, ['e-mail:max_length']],
  [{ tags: ['a', 'b', 'c', 'd'] }, ['tags:arrayMaxSize']],
])("stops at a property's first issue: %j", async (change, issues) =>
  expect(await outcome(Order, { ...good, ...change })).toEqual(issues),
);

it('follows partial, derived and inherited classes', async () => {
  class Big extends pickOf(Order, ['size']) {
    @cv.Max(99) size?: number;
  }
  expect(await outcome(partialOf(Order), { size: 10 })).toEqual(['size:max']);
  expect([await outcome(Big, 'size=50'), await outcome(Big, 'size=500'), await outcome(Big, '')]).toEqual([
    { size: 50 },
    ['size:max'],
    {},
  ]);
});

it('lets @ValidateIf say whether a property is needed, in a sync call too', () => {
  class Contact {
    @Param() byMail!: boolean;
    @cv.ValidateIf((it) => it.byMail) @cv.IsDefined() @cv.IsEmail() email?: string;
    @cv.Min(5, { validateIf: (it) => it.byMail }) copies: number = 1;
  }
  const codes = (query) => checkRequestSync(Contact, query).issues.map(({ code }) => code);
  expect(['byMail=n', 'byMail=n&email=x&copies=1', 'byMail=y', 'byMail=y&email=x&copies=1'].map(codes)).toEqual([
    [],
    [],
    ['required'],
    ['isEmail', 'min'],
  ]);
});

it('loses no rule to null, to a bare @ValidateIf, or to a failed sibling', async () => {
  class Form {
    @Param() line!: Line;
    @cv.ValidateIf((it) => it.line.qty > 1) @cv.ValidateNested() more?: Line;
    @Param({ nullable: true, optional: true }) @cv.IsNotEmpty() name?: string;
    @Param({ nullable: true, optional: true }) @cv.IsEmail() email?: string;
  }
  expect(await outcome(Form, 'line.qty=1&email=')).toEqual({ line: { qty: 1 }, email: null });
  expect(await outcome(Form, 'line.qty=2&name=')).toEqual(['more:required', 'name:isNotEmpty']);
  expect(await outcome(Form, { line: {}, email: '\ud800@a.org' })).toEqual(['line.qty:required', 'email:malformed']);
});

it("passes a validator's exception through", async () => {
  class Form {
    @cv.ValidateIf((it) => it.nothing.there) @cv.IsInt() x!: number;
  }
  await expect(checkRequest(Form, 'x=1')).rejects.toThrow(TypeError);
});

it('falls back to a plain message where one cannot be made without the value', async () => {
  class Form {
    @cv.Max(1, { message: ({ value }) => `${value.toFixed(0)} is too much` }) x!: number;
  }
  expect((await checkRequest(Form, 'x=77')).issues[0].message).toBe('x is not valid.');
});

it.each([
  [cv.IsString({ groups: ['a'] }), /groups, which are not supported/],
  [cv.ValidatePromise(), /never a promise/],
])('case %# is refused', async (decorator, message) => {
  class Form {
    @decorator x!: string;
  }
  await expect(checkRequest(Form, '')).rejects.toThrow(message);
});
