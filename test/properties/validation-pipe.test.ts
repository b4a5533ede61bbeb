// `strict: 'json'` beside Nest's own pipe, on classes that have only class-validator's and class-transformer's decorators.
import { ValidationPipe } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import { checkRequest, Dto } from 'param-mapper';
import { expect, it, vi } from 'vitest';
import { runs, show, TIMEOUT } from './runs.js';

vi.setConfig({ testTimeout: TIMEOUT });

const each = { each: true };
const UUID = '3f2b8c1e-9a4d-4c7e-8b1a-5d6e7f809a1b';
const own = (validate) => v.ValidateBy({ name: 'own', validator: { validate } });

/** The declared type, the decorators, valid values, and defaults that may or may not be valid. */
const KINDS = [
  [String, () => [v.IsString()], ['a', ' a ', ' '], ['d', '']],
  [String, () => [v.IsString(), v.IsNotEmpty()], ['a'], ['d', '']],
  [String, () => [v.IsNotEmpty()], ['a'], [null]],
  [String, () => [v.IsDefined()], ['a'], [null]],
  [String, () => [v.Allow()], ['a'], ['d']],
  [String, () => [v.IsEmpty()], [''], ['d']],
  [String, () => [v.NotEquals('b')], ['a'], ['b']],
  [String, () => [v.IsEmail()], ['a@example.org'], ['d']],
  [String, () => [v.IsUUID()], [UUID.toUpperCase()], [UUID]],
  [String, () => [v.IsMongoId()], ['65a1f0c2e4b0a1b2c3d4e5f6'], []],
  [String, () => [v.IsDateString()], ['2027-03-05T09:30:00Z'], []],
  [String, () => [v.IsUrl({ require_tld: false })], ['localhost'], []],
  [String, () => [v.MaxLength(2)], ['ab'], ['abc']],
  [String, () => [v.IsEnum({ a: 'a', b: 'b' })], ['a'], ['b', 'c']],
  [String, () => [own(async (it) => it !== null)], ['a'], []],
  [String, () => [Transform(({ value }) => value?.trim()), v.IsString()], [' a '], []],
  [String, () => [Transform(({ value }) => (value === '' ? null : value)), v.IsString()], ['a'], []],
  [Object, () => [v.IsString()], ['a'], [null]],
  [Object, () => [v.IsIn(['a', 1, null])], ['a', 1], [null]],
  [Object, () => [v.IsObject()], [{}, { a: [null, ''] }], [{}]],
  [Object, () => [v.IsNotEmpty()], [0, [], { a: 1 }], []],
  [Number, () => [v.IsInt(), v.Min(1)], [1, 1e21], [5, 0]],
  [Number, () => [v.IsNumber()], [0, -1.5, 6e23], [1]],
  [Object, () => [v.IsInt()], [7], [null]],
  [Boolean, () => [v.IsBoolean()], [true, false], [false]],
  [Date, () => [Type(() => Date), v.IsDate()], ['2027-03-05', '2027-03-05T09:30:00.250+01:00'], [new Date(0)]],
  [Array, () => [v.IsArray(), v.IsString(each)], [[], ['', 'a', ' ']], [[], [1]]],
  [Array, () => [v.ArrayNotEmpty(), v.IsInt(each)], [[1, 2]], [[], [1]]],
  [Array, () => [v.IsArray()], [[null, '', {}]], [[]]],
];

const conditions = [
  () => [],
  () => [],
  () => [v.IsOptional()],
  () => [v.IsOptional()],
  () => [v.ValidateIf((_, value) => value !== undefined)],
  () => [v.ValidateIf((_, value) => value !== null)],
];

/** A class twice over: as it is, and moved to us. */
function classes(depth) {
  const plain = fc.constantFrom(...KINDS).map(([type, rules, values, defaults]) => ({
    type: () => type,
    rules,
    valid: fc.constantFrom(...values),
    defaults: defaults.map((it) => () => structuredClone(it)),
  }));
  const nested = () =>
    fc.tuple(classes(depth - 1), fc.boolean(), fc.boolean()).map(([{ twins, body }, isList, isNeeded]) => ({
      type: (twin) => (isList ? Array : twins[twin]),
      rules: (twin) => [
        v.ValidateNested(),
        Type(() => twins[twin]),
        ...(isNeeded ? [isList ? v.IsArray() : v.IsDefined()] : []),
      ],
      valid: isList ? fc.array(body, { maxLength: 2 }) : body,
      defaults: [(twin) => (isList ? [] : new twins[twin]())],
    }));
  const property = (depth ? fc.oneof({ weight: 3, arbitrary: plain }, nested()) : plain).chain((kind) =>
    fc.record({
      kind: fc.constant(kind),
      condition: fc.constantFrom(...conditions),
      initial: fc.constantFrom(undefined, undefined, ...kind.defaults),
    }),
  );
  return fc.dictionary(fc.constantFrom('a', 'b', 'c'), property, { minKeys: 1 }).map((properties) => {
    const entries = Object.entries(properties);
    const twins = [0, 1].map((twin) => {
      class Generated {
        constructor() {
          for (const [key, { initial }] of entries) this[key] = initial?.(twin);
        }
      }
      for (const [key, { kind, condition }] of entries)
        Reflect.decorate(
          [...condition(), ...kind.rules(twin), Reflect.metadata('design:type', kind.type(twin))],
          Generated.prototype,
          key,
        );
      return Generated;
    });
    Dto()(twins[1]);
    const sent = ({ kind }) => fc.oneof({ weight: 4, arbitrary: kind.valid }, fc.constantFrom(null, ''));
    const body = fc.record(
      { ...Object.fromEntries(entries.map(([key, it]) => [key, sent(it)])), extra: fc.constant(1) },
      { requiredKeys: [], noNullPrototype: true },
    );
    const text = entries
      .map(([key, { kind, condition, initial }]) => `${key}: ${condition} ${kind.rules} = ${show(initial?.(0))}`)
      .join('; ');
    return { twins, body, [fc.toStringMethod]: () => text };
  });
}

const pipe = new ValidationPipe({ whitelist: true, transform: true });
const asData = (value) =>
  JSON.stringify(value, (_, it) =>
    it?.constructor?.name === 'Generated'
      ? Object.entries(it)
          .filter(([, member]) => member !== undefined)
          .sort()
      : it,
  );

it('gives the verdict and the values of ValidationPipe', async () => {
  const verdicts = { true: 0, false: 0 };
  const cases = classes(1).chain((it) =>
    fc.tuple(fc.constant(it), fc.array(it.body, { minLength: 10, maxLength: 10 })),
  );
  await fc.assert(
    fc.asyncProperty(cases, async ([{ twins }, bodies]) => {
      for (const body of bodies) {
        const theirs = await pipe
          .transform(structuredClone(body), { type: 'body', metatype: twins[0] })
          .catch(() => undefined);
        const ours = await checkRequest(twins[1], body, { strict: 'json' });
        expect(asData(ours.value), show([body, ours.issues])).toBe(asData(theirs));
        verdicts[ours.ok]++;
      }
    }),
    runs(400),
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(1000);
});
