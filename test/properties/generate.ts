import { Transform } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import * as api from 'param-mapper';
import { split } from 'param-mapper/filters';
import * as z from 'zod';
import { isLucky } from './runs.js';

const {
  AllowIf,
  Constraint,
  Dto,
  enumOf,
  Fields,
  Filter,
  OnlyIf,
  Param,
  RequiredIf,
  RequiredWith,
  RequireSome,
  RequireTogether,
  unionOf,
} = api;

const KEYS = ['a', 'b', 'c', 'toString', 'd-"\\'];
const text = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 5 }).filter((it) => !!it.trim());
const days = fc.integer({ min: 0, max: 40_000 }).map((day) => new Date(day * 86_400_000));
const lookup = {
  input: 'integer',
  loadMany: async (ids) => new Map(ids.filter((id) => id !== 9).map((id) => [id, { id }])),
  toParam: ({ id }) => id,
};

const keyed = {
  ...lookup,
  input: 'int32',
  key: 'id',
  batchSize: 2,
  loadMany: async (ids) => ids.map((id) => ({ id })),
};

/** For each type: its options, its canonical JSON input, and the constraints that fit it. */
export const SCALARS = [
  [{ type: String }, text, [api.length(2, 4), /^[a-z]{2}$/i, api.not(api.oneOf('a')), api.or('zip', api.maxLength(3))]],
  [{ type: Number }, fc.double({ min: -1e6, max: 1e6, noNaN: true }).map((n) => n + 0), [api.gt(0), api.range(-5, 5)]],
  [{ type: Number, locale: 'de' }, fc.integer({ min: -9999, max: 9999 }).map((n) => n / 4), []],
  [{ type: 'integer' }, fc.integer({ min: -9, max: 9 }), [api.le(3), api.all(api.ge(0), api.lt(5))]],
  [{ type: BigInt }, fc.bigInt().map(String), []],
  [{ type: 'decimal' }, fc.integer().map((n) => (n / 100).toFixed(2)), []],
  [{ type: 'hex' }, fc.nat().map((n) => n.toString(16)), []],
  [{ type: Boolean }, fc.boolean(), [api.oneOf(true)]],
  [{ type: 'checkbox' }, fc.boolean(), []],
  [
    { type: Date },
    fc
      .oneof(days, fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }))
      .map((it) => it.toISOString()),
    [],
  ],
  [{ type: 'day' }, days.map((it) => it.toISOString().slice(0, 10)), []],
  [{ type: 'month' }, days.map((it) => it.toISOString().slice(0, 7)), []],
  [{ type: 'time' }, fc.nat(86_399).map((second) => new Date(second * 1000).toISOString().slice(11, 19)), []],
  [{ type: 'unix_seconds' }, fc.integer().map((n) => n / 1000), []],
  [{ type: 'unix_ms' }, fc.integer(), []],
  [{ type: enumOf('a', 'B', 3) }, fc.constantFrom('a', 'B', 3), []],
  [{ handler: lookup }, fc.nat(8), []],
  [{ handler: keyed }, fc.nat(8), []],
  [{ type: 'int32' }, fc.integer(), [api.ge(0)]],
  [{ type: 'int64' }, fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(String), []],
  [{ type: 'uuid' }, fc.uuid(), []],
  [{ type: 'object_id' }, fc.stringMatching(/^[0-9a-f]{24}$/), []],
];

/** For each kind of record: what makes its type, and its keys. */
export const RECORDS = [
  [(type) => api.recordOf(type), ['a', 'é b', 'a.b', '0', '907', 'constructor']],
  [(type) => api.recordOf(type, enumOf('en', 'de')), ['en', 'de']],
  [(type) => api.mapOf('integer', type), ['1', '20', '3']],
];

/** Free-form data that a form can hold too. */
const texts = fc.oneof(
  text,
  fc.record(
    { a: text, b: fc.array(fc.record({ c: text }, { noNullPrototype: true }), { minLength: 1, maxLength: 2 }) },
    { noNullPrototype: true },
  ),
);

function classOf(properties, classDecorators = []) {
  class Generated {
    constructor() {
      for (const { key, initial } of properties) if (initial !== undefined) this[key] = initial;
    }
  }
  for (const { key, decorators } of properties) for (const decorator of decorators) decorator(Generated.prototype, key);
  for (const decorator of classDecorators) decorator(Generated);
  return Generated;
}

const maybe = (...choices) => fc.option(fc.constantFrom(...choices), { nil: undefined, freq: 2 });
const rarely = (...choices) => fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, fc.constantFrom(...choices));
const listed = (options) => (options.handler ? { handler: [options.handler] } : { ...options, type: [options.type] });

/** A kind of value: its options, its canonical input, and its constraints. */
function kinds(depth, style) {
  const scalar = fc.constantFrom(...SCALARS).chain(([options, input, constraints]) =>
    (style !== 'plain' && constraints.length ? maybe(...constraints) : fc.constant(undefined)).map((constraint) => ({
      options,
      input,
      constraint,
      isScalar: true,
    })),
  );
  const nested = () =>
    fc.tuple(classes(depth - 1, style), fc.boolean()).map(([{ Class, input }, isUnion]) =>
      isUnion
        ? {
            isClass: true,
            options: { type: unionOf('kind', { one: Class }) },
            input: input.map((it) => ({ ...it, kind: 'one' })),
          }
        : { isClass: true, options: { type: Class }, input },
    );
  const single = depth ? fc.oneof({ weight: 3, arbitrary: scalar }, nested()) : scalar;
  const list = single.map((item) => ({
    ...item,
    isList: true,
    options: listed(item.options),
    input: fc.array(item.input, { minLength: 1, maxLength: 3 }),
  }));
  const record = fc.tuple(single, fc.constantFrom(...RECORDS)).map(([item, [typeOf, keys]]) => ({
    ...item,
    isScalar: false,
    isRecord: true,
    options: { ...item.options, type: typeOf(item.options.type ?? Object) },
    input: fc.dictionary(fc.constantFrom(...keys), item.input, { minKeys: 1, maxKeys: 3, noNullPrototype: true }),
  }));
  const freeForm = fc.constantFrom('json', z.unknown()).map((type) => ({ options: { type }, input: texts }));
  return fc.oneof({ weight: 6, arbitrary: single }, { weight: 2, arbitrary: list }, record, freeForm);
}

/** One of class-validator's kind that waits, and reads the instance. */
const theirAsyncRule = (target, propertyName) =>
  v.registerDecorator({
    target: target.constructor,
    propertyName,
    validator: { validate: async (value, { object }) => isLucky([value, object.a]) },
  });

const TRANSFORMS = [
  Transform(({ value }) => value),
  Transform(({ value, obj, key }) => obj[key] ?? value),
  Transform(({ value }) => (typeof value === 'string' ? value.trim() : structuredClone(value))),
];

/** What class-validator and class-transformer can add to any property. */
const theirs = (isList, isClass = false) =>
  fc
    .tuple(
      (isClass ? maybe : rarely)(...TRANSFORMS),
      rarely(v.IsNotEmpty(), v.NotEquals(1), v.MaxLength(3, { each: isList }), v.IsNotIn(['a']), theirAsyncRule),
      rarely(
        v.IsOptional(),
        v.ValidateIf((object) => object.a !== 1),
        v.ValidateIf((_, value) => value !== null),
      ),
    )
    .map((chosen) => chosen.filter(Boolean));

/** Rules that make canonical input fail, or that JSON Schema and `toParams` cannot follow. */
function extras({ isScalar, isList, isRecord, isClass, options }, siblings) {
  const toSiblings = siblings.flatMap((key) => [
    Constraint({ name: 'later', needs: [key], test: async (_, { values }) => !!values[key] }),
    RequiredWith(key),
    RequiredIf(key, (value) => value === true),
  ]);
  // A gate waits for its sibling's checks, which must not lead back to it. So it has a sibling of its own.
  const gates = [AllowIf(({ name }) => isLucky(name)), AllowIf(async () => true), OnlyIf('gate', isLucky)];
  return fc.record({
    decorators: fc.subarray(
      [
        Constraint((value) => value !== 1),
        Constraint(async (value) => value !== 'a'),
        ...(isScalar ? [] : [Constraint(isLucky), Constraint(async (value) => isLucky(value))]),
        Constraint({ name: 'many', status: 409, testMany: async (values) => values.map(isLucky) }),
        Constraint({
          name: 'why',
          test: (value, ctx) => isLucky(value) || ctx.fail('why', '{n}', { at: [0, 'a'], details: { n: 1 } }),
        }),
        ...toSiblings,
        ...gates,
        ...(isScalar ? [Filter('trim'), Filter('uc', 'alphanum'), Filter('integer')] : []),
        ...(isRecord ? [Constraint(api.count(2))] : []),
        ...(isList
          ? [Constraint(api.count(2)), ...(isScalar ? [Constraint(api.distinct()), Filter(split(','))] : [])]
          : []),
      ],
      { maxLength: 2 },
    ),
    foreign: theirs(!!isList, isClass),
    more: fc.record({
      nullable: rarely(true),
      keepBlank: rarely(true),
      secret: rarely(true),
      json: rarely(true),
      aliases: rarely(['extra'], ['A', 'b.a']),
      nullableItems: isList || isRecord ? rarely(true) : fc.constant(undefined),
      skipBlank: isClass ? maybe(true) : fc.constant(undefined),
    }),
    initial: options.type === String ? rarely('default') : fc.constant(undefined),
  });
}

/** How a class holds itself: the type around it, and the input around its own. */
const LOOPS = [
  [(self) => self, (it) => it],
  [(self) => [self], (it) => [it]],
  [(self) => api.recordOf(self), (it) => ({ k: it })],
];

/** A property `self` that holds its own class, or a union of that. */
export function loops(style) {
  const isWild = style === 'wild';
  const unions = [
    undefined,
    (self) => ({ one: self }),
    ...(isWild ? [(self, twin) => ({ one: self, two: twin })] : []),
  ];
  return fc
    .record({
      loop: fc.constantFrom(...LOOPS),
      variants: fc.constantFrom(...unions),
      skipBlank: isWild ? fc.boolean() : fc.constant(false),
      foreign: isWild ? theirs(false) : fc.constant([]),
    })
    .map(({ loop: [typeAround, inputAround], variants, skipBlank, foreign }) => ({
      added(Base) {
        class Class extends Base {}
        class Twin extends Class {}
        const type = typeAround(
          variants
            ? unionOf(
                'kind',
                variants(
                  () => Class,
                  () => Twin,
                ),
              )
            : () => Class,
        );
        for (const decorate of [Param({ type, optional: true, skipBlank }), ...foreign])
          decorate(Class.prototype, 'self');
        return Class;
      },
      around: (outer, inner, isTagged = true) => ({
        ...outer,
        self: inputAround(variants && isTagged ? { ...inner, kind: 'one' } : inner),
      }),
    }));
}

/** Some of these hold themselves. */
export const classes = (depth, style) =>
  fc
    .tuple(flatClasses(depth, style), fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, loops(style)))
    .map(([{ Class, input }, loop]) => {
      if (!loop) return { Class, input };
      const Looped = loop.added(Class);
      const levels = fc.array(input, { minLength: 1, maxLength: 3 });
      return { Class: Looped, input: levels.map((all) => all.reduce((inner, outer) => loop.around(outer, inner))) };
    });

/**
 * A class with a generator of its canonical input. The `plain` style accepts all of that input; `ruled` adds rules
 * that JSON Schema can state; `wild` adds anything.
 */
export function flatClasses(depth, style) {
  return fc.subarray(KEYS, { minLength: 1 }).chain((keys) => {
    const properties = keys.map((key, index) =>
      fc.tuple(kinds(depth, style), fc.boolean()).chain(([kind, isOptional]) =>
        (style === 'wild'
          ? extras(
              kind,
              keys.filter((it) => it !== key),
            )
          : fc.constant({ decorators: [] })
        ).map(({ decorators, foreign = [], more, initial }) => {
          const optional = isOptional && index > 0;
          const twin = style === 'wild' &&
            kind.isScalar &&
            !kind.isList && [Param({ ...kind.options, optional }), Constraint(api.sameAs(key))];
          return {
            key,
            initial,
            optional,
            twin,
            input: kind.input,
            decorators: [
              Param({ ...kind.options, ...more, optional }),
              ...(kind.constraint ? [Constraint(kind.constraint)] : []),
              ...decorators,
              ...foreign,
            ],
          };
        }),
      ),
    );
    const groups =
      keys.length > 1
        ? [
            RequireTogether(keys[0], keys[1]),
            RequireSome(1, keys[0], keys[1]),
            RequireSome({ max: 1 }, keys[0], keys[1]),
          ]
        : [];
    const onClass =
      style === 'wild'
        ? rarely(Filter('trim'), Dto({ unknown: 'reject' }), Dto({ strict: 'json' }), Constraint(isLucky), ...groups)
        : fc.constant(undefined);
    return fc.tuple(fc.tuple(...properties), onClass, rarely(true)).map(([declared, decorator, hasDate]) => {
      const date = hasDate ? [{ key: 'date', decorators: [Fields('year', 'month', { type: Date })] }] : [];
      const gate = style === 'wild' ? [{ key: 'gate', initial: 7, decorators: [Param({ type: 'integer' })] }] : [];
      const original = declared.find(({ twin }) => twin);
      if (original)
        declared = [
          { key: 'twin', input: original.input, optional: original.optional, decorators: original.twin },
          ...declared,
        ];
      const inputs = {
        ...Object.fromEntries(declared.map(({ key, input }) => [key, input])),
        ...(gate.length && { gate: fc.constantFrom(1, 22, 333) }),
        ...(hasDate && { year: fc.integer({ min: 1000, max: 9999 }), month: fc.integer({ min: 1, max: 12 }) }),
      };
      const requiredKeys = Object.keys(inputs).filter((key) => !declared.find((it) => it.key === key)?.optional);
      return {
        Class: classOf([...declared, ...date, ...gate], decorator ? [decorator] : []),
        input: fc.record(inputs, { requiredKeys, noNullPrototype: true }),
      };
    });
  });
}

export const examples = (style) =>
  classes(2, style).chain(({ Class, input }) => fc.record({ Class: fc.constant(Class), data: input }));
