import { runInThisContext } from 'node:vm';
import { parse } from 'fast-querystring';
import { parse as parseNested } from 'picoquery';

const mapValues = (record, map) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
const twinsIn = (fields) => Object.entries(fields).flatMap(([key, field]) => (field.as ? [[key, field.as]] : []));

/** Builds a shape with one function for each kind of field. */
const builder = (kinds) =>
  function build(field) {
    return kinds[field.kind](field, build);
  };

/** The peers take objects, so other sources go through the quickest parser first. picoquery nests only on plain brackets. */
export const PARSERS = {
  query: parse,
  rows: (text) => parseNested(text.replaceAll('%5B', '[').replaceAll('%5D', ']'), { nestingSyntax: 'index' }),
  request: ({ body }) => body,
  bytes: ({ body }) => JSON.parse(body.toString()),
};

/** A class with declared fields, as a compiler emits it, under these decorators. */
export function classWith(decorators) {
  // Unlike `new Function`, this also works where code generation is barred.
  const Class = runInThisContext(`(class { ${Object.keys(decorators).join('; ')} }) // ${Math.random()}`);
  for (const [key, list] of Object.entries(decorators)) Reflect.decorate(list, Class.prototype, key);
  return Class;
}

export async function ourClassMaker() {
  const { Constraint, enumOf, Filter, ge, length, Param, range, sameAs } = await import('param-mapper');
  const build = builder({
    text: ({ min, max, isTrimmed }) => [String, Constraint(length(min, max)), ...(isTrimmed ? [Filter('trim')] : [])],
    like: ({ pattern, isFolded }) => [String, Constraint(pattern), ...(isFolded ? [Filter('trim', 'lc')] : [])],
    same: ({ as }) => [String, Constraint(sameAs(as))],
    whole: ({ min, max }) => ['integer', Constraint(range(min, max))],
    amount: () => [Number, Constraint(ge(0))],
    choice: ({ values }) => [enumOf(...values)],
    flag: () => [Boolean],
    day: () => [Date],
    list: ({ item }, inner) => inner(item).map((part, index) => (index ? part : [part])),
    object: ({ fields }, inner) => [
      classWith(
        mapValues(fields, (field) => inner(field).map((part, index) => (index ? part : Param({ type: part })))),
      ),
    ],
  });
  return (shape) => build(shape)[0];
}

export async function validatorClassMaker() {
  await import('reflect-metadata');
  const { Transform, Type } = await import('class-transformer');
  const cv = await import('class-validator');
  const rewrite = (change) => Transform(({ value }) => change(value));
  const classOf = ({ fields }) => classWith(mapValues(fields, (field) => build(field)));
  const build = builder({
    text: ({ min, max, isTrimmed }) => [cv.Length(min, max), ...(isTrimmed ? [rewrite((it) => it.trim())] : [])],
    like: ({ pattern, isFolded }) => [
      cv.Matches(pattern),
      ...(isFolded ? [rewrite((it) => it.trim().toLowerCase())] : []),
    ],
    same: ({ as }) => [
      cv.ValidateBy({ name: 'same', validator: { validate: (value, args) => value === args.object[as] } }),
    ],
    whole: ({ min, max, isText }) => [cv.IsInt(), cv.Min(min), cv.Max(max), ...(isText ? [Type(() => Number)] : [])],
    amount: ({ isText }) => [cv.Min(0), ...(isText ? [Type(() => Number)] : [])],
    choice: ({ values }) => [cv.IsIn(values)],
    flag: ({ isText }) => [
      cv.IsBoolean(),
      ...(isText ? [rewrite((it) => (it === 'true' || it === 'false' ? it === 'true' : it))] : []),
    ],
    day: () => [Type(() => Date), cv.IsDate()],
    list: ({ item }, inner) => (item.fields ? inner(item) : [cv.Length(item.min, item.max, { each: true })]),
    object(shape) {
      const Class = classOf(shape);
      return [Type(() => Class), cv.ValidateNested()];
    },
  });
  return classOf;
}

async function ours(call, options) {
  const classOf = await ourClassMaker();
  const check = (await import('param-mapper')).createMapper(options)[call];
  return {
    isAsync: call === 'checkRequest',
    readsRequests: true,
    make(shape) {
      const Class = classOf(shape);
      return (input) => check(Class, input);
    },
    read: (result) => result.value ?? result.issues.map(({ path, message }) => message && path[0]),
  };
}

/** Each gives `make`, which builds a shape's function, and `read`, which gives its value or reads its faults. */
export const CONTENDERS = {
  'param-mapper': () => ours('checkRequestSync'),
  'param-mapper, awaited': () => ours('checkRequest'),
  'param-mapper, interpreted': () => ours('checkRequestSync', { compile: false }),

  async 'class-validator'() {
    const classOf = await validatorClassMaker();
    const [{ plainToInstance }, { validateSync }] = [
      await import('class-transformer'),
      await import('class-validator'),
    ];
    const check = (Class) => (input) => {
      const value = plainToInstance(Class, input);
      const errors = validateSync(value, { whitelist: true });
      return errors.length ? errors.map(({ property }) => property) : value;
    };
    return { make: (shape) => check(classOf(shape)), read: (result) => result };
  },

  async 'Zod, compiled'() {
    const z = await import('zod');
    const build = builder({
      text: ({ min, max, isTrimmed }) => (isTrimmed ? z.string().trim() : z.string()).min(min).max(max),
      like: ({ pattern, isFolded }) => (isFolded ? z.string().trim().toLowerCase() : z.string()).regex(pattern),
      same: () => z.string(),
      whole: ({ min, max, isText }) => (isText ? z.coerce.number().int() : z.int()).min(min).max(max),
      amount: ({ isText }) => (isText ? z.coerce.number() : z.number()).min(0),
      choice: ({ values }) => z.enum(values),
      flag: ({ isText }) => (isText ? z.stringbool() : z.boolean()),
      day: () => z.iso.date().transform((day) => new Date(day)),
      list: ({ item }, inner) => z.array(inner(item)),
      object: ({ fields }, inner) =>
        twinsIn(fields).reduce(
          (schema, [a, b]) => schema.refine((it) => it[a] === it[b], { path: [a] }),
          z.object(mapValues(fields, (it) => inner(it))),
        ),
    });
    return {
      make(shape) {
        const schema = z.compile(build(shape));
        return (input) => schema.safeParse(input);
      },
      read: (result) => result.data ?? result.error.issues.map(({ path, message }) => message && path[0]),
    };
  },

  async Valibot() {
    const v = await import('valibot');
    const build = builder({
      text: ({ min, max, isTrimmed }) =>
        v.pipe(v.string(), ...(isTrimmed ? [v.trim()] : []), v.minLength(min), v.maxLength(max)),
      like: ({ pattern, isFolded }) =>
        v.pipe(v.string(), ...(isFolded ? [v.trim(), v.toLowerCase()] : []), v.regex(pattern)),
      same: () => v.string(),
      whole: ({ min, max, isText }) =>
        v.pipe(
          ...(isText ? [v.string(), v.transform(Number)] : [v.number()]),
          v.integer(),
          v.minValue(min),
          v.maxValue(max),
        ),
      amount: ({ isText }) => v.pipe(...(isText ? [v.string(), v.toNumber()] : [v.number()]), v.minValue(0)),
      choice: ({ values }) => v.picklist(values),
      flag: ({ isText }) =>
        isText
          ? v.pipe(
              v.picklist(['true', 'false']),
              v.transform((it) => it === 'true'),
            )
          : v.boolean(),
      day: () =>
        v.pipe(
          v.string(),
          v.isoDate(),
          v.transform((day) => new Date(day)),
        ),
      list: ({ item }, inner) => v.array(inner(item)),
      object: ({ fields }, inner) =>
        twinsIn(fields).reduce(
          (schema, [a, b]) =>
            v.pipe(
              schema,
              v.forward(
                v.check((it) => it[a] === it[b]),
                [a],
              ),
            ),
          v.object(mapValues(fields, (it) => inner(it))),
        ),
    });
    return {
      make(shape) {
        const schema = build(shape);
        return (input) => v.safeParse(schema, input);
      },
      read: (result) =>
        result.success ? result.output : result.issues.map(({ path, message }) => message && path[0].key),
    };
  },

  async ArkType() {
    const { type } = await import('arktype');
    const piped = (isPiped, change, schema) => (isPiped ? type('string').pipe(change).to(schema) : type(schema));
    const build = builder({
      text: ({ min, max, isTrimmed }) => piped(isTrimmed, (it) => it.trim(), `${min} <= string <= ${max}`),
      like: ({ pattern, isFolded }) => piped(isFolded, (it) => it.trim().toLowerCase(), pattern),
      same: () => type('string'),
      whole: ({ min, max, isText }) => piped(isText, Number, `${min} <= number.integer <= ${max}`),
      amount: ({ isText }) => (isText ? type('string.numeric.parse').to('number >= 0') : type('number >= 0')),
      choice: ({ values }) => type.enumerated(...values),
      flag: ({ isText }) => (isText ? type("'true' | 'false'").pipe((it) => it === 'true') : type('boolean')),
      day: () => type(/^\d{4}-\d{2}-\d{2}$/).pipe((day) => new Date(day)),
      list: ({ item }, inner) => inner(item).array(),
      object: ({ fields }, inner) =>
        twinsIn(fields).reduce(
          (schema, [a, b]) => schema.narrow((it) => it[a] === it[b]),
          type({ '+': 'delete', ...mapValues(fields, (it) => inner(it)) }),
        ),
    });
    return {
      make: (shape) => build(shape),
      read: (result) =>
        result instanceof type.errors ? [...result].map(({ path, message }) => message && path[0]) : result,
    };
  },

  async Sury() {
    const S = await import('sury');
    const spelt = (isText, schema) => (isText ? S.string.with(S.to, schema) : schema);
    const build = builder({
      text: ({ min, max, isTrimmed }) =>
        (isTrimmed ? S.string.with(S.trim) : S.string).with(S.minLength, min).with(S.maxLength, max),
      like({ pattern, isFolded }) {
        const schema = S.string.with(S.pattern, pattern);
        return isFolded ? S.string.with(S.to, schema, (text) => text.trim().toLowerCase()) : schema;
      },
      same: () => S.string,
      whole: ({ min, max, isText }) => spelt(isText, S.int32.with(S.gte, min).with(S.lte, max)),
      amount: ({ isText }) => spelt(isText, S.number.with(S.gte, 0)),
      choice: ({ values }) => S.union(values),
      flag: ({ isText }) => spelt(isText, S.boolean),
      day: () => S.isoDate.with(S.to, S.date, (day) => new Date(day)),
      list: ({ item }, inner) => S.array(inner(item)),
      object: ({ fields }, inner) =>
        twinsIn(fields).reduce(
          (schema, [a, b]) => schema.with(S.refine, (it) => it[a] === it[b]),
          S.schema(mapValues(fields, (it) => inner(it))),
        ),
    });
    // It stops at the first fault, which is less work than the others do.
    return { make: (shape) => S.parseAsResult(build(shape)), read: (result) => result.value, sitsOut: 'invalid' };
  },

  async VineJS() {
    const { default: vine } = await import('@vinejs/vine');
    const build = builder({
      text: ({ min, max, isTrimmed }) =>
        (isTrimmed ? vine.string().trim() : vine.string()).minLength(min).maxLength(max),
      like: ({ pattern, isFolded }) => (isFolded ? vine.string().trim().toLowerCase() : vine.string()).regex(pattern),
      same: ({ as }) => vine.string().sameAs(as),
      whole: ({ min, max }) => vine.number().withoutDecimals().range([min, max]),
      amount: () => vine.number().min(0),
      choice: ({ values }) => vine.enum(values),
      flag: () => vine.boolean(),
      day: () =>
        vine
          .string()
          .regex(/^\d{4}-\d{2}-\d{2}$/)
          .transform((day) => new Date(day)),
      list: ({ item }, inner) => vine.array(inner(item)),
      object: ({ fields }, inner) => vine.object(mapValues(fields, (it) => inner(it))),
    });
    return {
      isAsync: true,
      make(shape) {
        const validator = vine.compile(build(shape));
        return (input) => validator.tryValidate(input);
      },
      read: ([error, value]) => value ?? error.messages.map(({ field }) => field),
    };
  },
};
