// Classes whose every rule leaves a trace, declared as plain data, so that a test can judge a result by that data alone.
import { Transform } from 'class-transformer';
import fc from 'fast-check';
import { Constraint, Filter, Param, recordOf, unionOf } from 'param-mapper';

const loaded = (id) => ({ loaded: id });
const HANDLERS = {
  sync: { input: 'integer', load: loaded },
  async: { input: 'integer', load: async (id) => loaded(id) },
  batched: { input: 'integer', loadMany: (ids) => new Map(ids.map((id) => [id, loaded(id)])) },
  'async and batched': { input: 'integer', loadMany: async (ids) => new Map(ids.map((id) => [id, loaded(id)])) },
};

/** What every constraint asks. It fails texts, numbers, loaded values, objects and lists alike. */
export function passes(value) {
  if (typeof value === 'string') return !value.startsWith('bad');
  if (typeof value === 'number') return value !== 7;
  if (Array.isArray(value)) return value.length !== 3;
  return 'loaded' in value ? value.loaded !== 7 : value.n !== 7;
}

const sometimes = (arbitrary, otherwise?) => fc.oneof(fc.constant(otherwise), arbitrary);

/** A property's declaration, with only the `kinds` of rule that are asked for. */
function property(depth, kinds) {
  const has = (kind) => (kinds.includes(kind) ? fc.boolean() : fc.constant(false));
  const timing = kinds.includes('constraints') ? sometimes(fc.constantFrom('sync', 'async')) : fc.constant(undefined);
  const leaves = [
    fc.record({ kind: fc.constant('text'), filter: has('filters'), transform: has('transforms') }),
    fc.record({ kind: fc.constant('number'), filter: has('filters') }),
    fc.record({ kind: fc.constant('loaded'), handler: fc.constantFrom(...Object.keys(HANDLERS)) }),
  ];
  const value = depth
    ? fc.oneof(...leaves, { weight: 2, arbitrary: declarations(depth - 1, kinds) })
    : fc.oneof(...leaves);
  return fc
    .record({
      value,
      lists: fc.constantFrom(0, 0, 1, 1, 2),
      onValue: timing,
      onList: timing,
      isRecord: fc.constantFrom(false, false, true),
    })
    .map((it) => ({ ...it, onList: it.lists || it.isRecord ? it.onList : undefined }));
}

/** A class's declaration. Each class also has a number `n`, by which constraints fail its instances. */
export const declarations = (depth, kinds) =>
  fc.record({
    kind: fc.constant('object'),
    isUnion: fc.boolean(),
    onClass: kinds.includes('constraints') ? sometimes(fc.constantFrom('sync', 'async')) : fc.constant(undefined),
    properties: fc.array(property(depth, kinds), { minLength: 1, maxLength: 3 }),
  });

/** Notes each value that it judges in the call's context, under `id`. */
const constraint = (id, timing, wholeList = false) =>
  Constraint({
    name: 'marked',
    wholeList,
    test(value, { context: judged }) {
      judged.push([id, value]);
      return timing === 'sync' ? passes(value) : Promise.resolve(passes(value));
    },
  });

/**
 * As transforms are usually written: for the declared type, leaving anything else to be refused later.
 * A blank item stays blank, since no filter acts on one.
 */
function marked(value, lists, isRecord = false) {
  if (isRecord)
    return typeof value === 'object'
      ? Object.fromEntries(Object.entries(value).map(([key, it]) => [key, marked(it, lists)]))
      : value;
  if (lists && Array.isArray(value)) return value.map((item) => marked(item, lists - 1));
  return typeof value === 'string' && value !== '' ? `${value}~t` : value;
}

export function typeOf({ properties, onClass, isUnion }, id = '') {
  class Marked {}
  Param({ type: Number })(Marked.prototype, 'n');
  properties.forEach(({ value, lists, isRecord, onValue, onList }, index) => {
    const own = `${id}.p${index}`;
    const item = { text: () => String, number: () => Number, loaded: () => Object, object: () => typeOf(value, own) };
    const type = Array.from({ length: lists }).reduce((inner) => [inner], item[value.kind]());
    const decorators = [
      Param({ type: isRecord ? recordOf(type) : type, ...(value.handler && { handler: HANDLERS[value.handler] }) }),
      value.filter && Filter(value.kind === 'text' ? (text) => `${text}~f` : 'pos_decimal'),
      value.transform && Transform((params) => marked(params.value, lists, isRecord)),
      onValue && constraint(`${own} value`, onValue),
      onList && constraint(`${own} list`, onList, true),
    ];
    for (const decorate of decorators.filter(Boolean)) decorate(Marked.prototype, `p${index}`);
  });
  if (onClass) constraint(`${id} class`, onClass)(Marked);
  return isUnion ? unionOf('kind', { one: Marked }) : Marked;
}

const seldom = (usual, ...odd) => fc.oneof({ weight: 12, arbitrary: usual }, fc.constantFrom(...odd));
const small = seldom(fc.integer({ min: 1, max: 3 }), 7);

/** Input in the declared shape, of which some values break a rule. */
export function inputFor(value, lists = 0) {
  if (lists)
    return seldom(fc.constantFrom(1, 2), 3).chain((length) =>
      fc.array(inputFor(value, lists - 1), { minLength: length, maxLength: length }),
    );
  if (value.kind === 'text') return seldom(fc.constantFrom('a', 'b'), 'bad');
  if (value.kind === 'number') return fc.oneof({ weight: 4, arbitrary: small }, fc.constant(-5));
  if (value.kind === 'loaded') return small;
  const properties = value.properties.map((it, index) => {
    const input = inputFor(it.value, it.lists);
    return [`p${index}`, it.isRecord ? fc.record({ k: input, 5: input }, { noNullPrototype: true }) : input];
  });
  return fc.record(
    { kind: fc.constant('one'), n: small, ...Object.fromEntries(properties) },
    { noNullPrototype: true },
  );
}

const BENDS = [
  (it) => [it],
  (it) => [it, it],
  (it) => ({ 0: it }),
  (it) => ({ 5: it }),
  (it) => [it, ''],
  (it) => (typeof it === 'object' ? JSON.stringify(it) : it),
];

/** The data, with some of its values wrapped in lists, indexed, repeated or written as JSON text, up to three times over. */
export function bent(data, isTop = true) {
  let inner = fc.constant(data);
  if (Array.isArray(data)) inner = fc.tuple(...data.map((item) => bent(item, false)));
  else if (typeof data === 'object') {
    const entries = Object.entries(data).map(([key, value]) => [
      key,
      /^(kind|n)$/.test(key) ? fc.constant(value) : bent(value, false),
    ]);
    inner = fc.record(Object.fromEntries(entries), { noNullPrototype: true });
  }
  if (isTop) return inner;
  const bends = fc.oneof(
    { weight: 4, arbitrary: fc.constant([]) },
    fc.array(fc.constantFrom(...BENDS), { minLength: 1, maxLength: 3 }),
  );
  return fc.tuple(inner, bends).map(([value, chosen]) => chosen.reduce((it, bend) => bend(it), value));
}
