// Classes whose rules read siblings and outer objects, over so few values that records often pass, and changes often do not.
import fc from 'fast-check';
import * as api from 'param-mapper';

const { Param } = api;

/** These decorators remember how they were written, so that a class which fails can be read. */
const [AllowIf, Constraint, OnlyIf, RequiredIf, RequiredWith, RequireSome, RequireTogether] =
  'AllowIf Constraint OnlyIf RequiredIf RequiredWith RequireSome RequireTogether'
    .split(' ')
    .map((name) => (...args) => {
      const written = args.map((it) => (it.needs || it.by ? `${it.name} ${it.needs ?? it.by}` : fc.stringify(it)));
      return Object.assign(api[name](...args), { text: `@${name}(${written})` });
    });
const textOf = (decorators) => decorators.map(({ text }) => `${text} `).join('');

const digit = fc.integer({ min: 0, max: 3 });
const some = (choices, maxLength) => fc.subarray(choices, { maxLength: Math.min(maxLength, choices.length) });
const unlike = (key) => ({ name: 'unlike', needs: [key], test: async (n, { values }) => n !== values[key] });

function rulesOn(siblings) {
  return siblings.flatMap((key) => [
    Constraint(api.notBefore(key)),
    Constraint(unlike(key)),
    Constraint({ name: 'many', needs: [key], testMany: (all, { values }) => all.map((n) => n + values[key] !== 3) }),
  ]);
}

const presenceOn = (siblings) =>
  siblings.flatMap((key) => [RequiredIf(key, 1), RequiredWith(key), OnlyIf(key, (n) => n > 0)]);

/** A row is found only under certain values of its sibling. */
const rowsBy = (key) => ({
  input: 'int32',
  key: 'id',
  needs: [key],
  loadMany: async (ids, { values }) => ids.filter((id) => id !== values[key]).map((id) => ({ id })),
});

// Each kind has its options, its whole input and a change to it. `merge` lays a change over an input, as the manual says.
const replaced = (_stored, change) => change;
const leaf = (options, input, text = 'integer') => ({ text, options, input, change: input, merge: replaced });

function merged(stored, change, mergeAt) {
  const entries = Object.entries({ ...stored, ...change }).filter(([, value]) => value !== null);
  return Object.fromEntries(
    entries.map(([key, value]) => [key, key in change ? mergeAt(key)(stored[key], value) : value]),
  );
}

const listOf = (item) =>
  leaf({ type: [item.options.type] }, fc.array(item.input, { minLength: 1, maxLength: 2 }), `[${item.text}]`);

const recordOf = (item) => ({
  text: `recordOf(${item.text})`,
  options: { type: api.recordOf(item.options.type) },
  input: fc.dictionary(fc.constantFrom('k', 'l'), item.input, { noNullPrototype: true }),
  change: fc.dictionary(fc.constantFrom('k', 'l'), fc.option(item.change), { noNullPrototype: true }),
  merge: (stored, change) => merged(stored ?? {}, change, () => item.merge),
});

function unionOf(one, two) {
  const variants = { one, two };
  const tagged = (part) =>
    fc.oneof(...Object.entries(variants).map(([kind, it]) => it[part].map((data) => ({ ...data, kind }))));
  for (const { options } of [one, two]) Param({ type: String })(options.type.prototype, 'kind');
  return {
    text: `${one.text} | ${two.text}`,
    options: { type: api.unionOf('kind', { one: one.options.type, two: two.options.type }) },
    input: tagged('input'),
    change: tagged('change'),
    merge: (stored, change) => variants[change.kind].merge(stored?.kind === change.kind ? stored : undefined, change),
  };
}

function kinds(depth, siblings, outer, isGuarded) {
  const number = leaf({ type: 'integer' }, digit);
  const ruled = (kind) => some(rulesOn(siblings), 1).map((rules) => ({ ...kind, rules }));
  const plain = [ruled(number), ruled(listOf(number)), ruled(recordOf(number))];
  const loaded = fc.constantFrom(...siblings).map((key) => leaf({ handler: rowsBy(key) }, digit, `loaded by ${key}`));
  if (!depth) return fc.oneof(...plain, loaded);
  const inner = objects(depth - 1, ['../a', ...outer.map((key) => `../${key}`)], isGuarded);
  const rows = inner.map((row) => ({ ...listOf(row), rules: [Constraint(api.distinct('a'))] }));
  return fc.oneof(
    ...plain,
    loaded,
    inner,
    inner,
    rows,
    inner.map(recordOf),
    fc.tuple(inner, inner).map((it) => unionOf(...it)),
  );
}

/** A class with the numbers `a` and `b`, and a `c` of any kind. `outer` are the keys that it can name above itself. */
export function objects(depth, outer = [], isGuarded = false) {
  const guards = isGuarded ? [AllowIf(({ context }) => context.isAdmin)] : [];
  const property = (kind, siblings) =>
    fc.record({ kind, optional: fc.boolean(), presence: some(presenceOn(siblings), 1), guards: some(guards, 1) });
  const number = (siblings) =>
    some(rulesOn(siblings), 1).map((rules) => ({ ...leaf({ type: 'integer' }, digit), rules }));
  const onClass = [
    RequireTogether('a', 'b'),
    RequireSome(1, 'b', 'c'),
    RequireSome({ min: 1, max: 1 }, 'b', 'c'),
    Constraint(({ a, b }) => a + b !== 3),
    ...outer.map((key) =>
      Constraint({ name: 'outer', needs: [key], test: ({ b }, { values }) => b + values[key] !== 2 }),
    ),
  ];
  const siblings = ['a', 'b', ...outer];
  return fc
    .record({
      a: property(number(outer), outer),
      b: property(number(['a', ...outer]), ['a', ...outer]),
      c: property(kinds(depth, siblings, outer, isGuarded), siblings),
      rules: some(onClass, 1),
    })
    .map(({ rules, ...properties }) => {
      class Generated {}
      for (const [key, { kind, optional, presence, guards }] of Object.entries(properties)) {
        for (const decorate of [Param({ ...kind.options, optional }), ...(kind.rules ?? []), ...presence, ...guards])
          decorate(Generated.prototype, key);
      }
      for (const decorate of rules) decorate(Generated);
      const each = (make) => Object.fromEntries(Object.entries(properties).map(([key, { kind }]) => [key, make(kind)]));
      const needed = Object.keys(properties).filter((key) => !properties[key].optional);
      const members = Object.entries(properties).map(
        ([key, { kind, optional, presence, guards }]) =>
          `${textOf([...(kind.rules ?? []), ...presence, ...guards])}${key}${optional ? '?' : ''}: ${kind.text}`,
      );
      const text = `${textOf(rules)}{ ${members.join('; ')} }`;
      return {
        text,
        [fc.toStringMethod]: () => text,
        options: { type: Generated },
        input: fc.record(
          each(({ input }) => input),
          { requiredKeys: needed, noNullPrototype: true },
        ),
        change: fc.record(
          each(({ change }) => fc.option(change)),
          { requiredKeys: [], noNullPrototype: true },
        ),
        // With nothing stored, an object is taken as it is sent.
        merge: (stored, change) =>
          stored ? merged(stored, change, (key) => properties[key]?.kind.merge ?? replaced) : change,
      };
    });
}

/** A record as the JSON that maps to it. */
export const asInput = (record) => JSON.parse(JSON.stringify(record, (_, value) => value?.id ?? value));
