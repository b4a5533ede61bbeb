// Random classes with bare decorators are fixed, and compiled with no metadata. What they take must then be their type.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkRequestSync } from '../../dist/index.js';
import { compile } from './compile.js';
import { lint } from './lint.js';

const SEED = process.env.FUZZ_SECONDS ? Date.now() : 26;
const CLASSES = 60;

const ENUMS = `export enum Size { Small = 's', Large = 'l' } export enum Level { Low = 1, High = 2 }
export type Maybe<T> = T | null; export type Id = string;`;

/** A type has its source text, the JSON of values that fit it, and a test of whether a mapped value does. */
const leaf = (text, sent, fits) => fc.constant({ text, sent, fits });
const choice = (text, ...values) => leaf(text, fc.constantFrom(...values), (it) => values.includes(it));
const LEAVES = [
  leaf('string', fc.stringMatching(/^[a-z ]{0,5}$/), (it) => typeof it === 'string'),
  leaf('Id', fc.constant('7'), (it) => typeof it === 'string'),
  leaf('number', fc.constantFrom(0, -7, 1.5), (it) => typeof it === 'number'),
  leaf('bigint', fc.constant('9007199254740993'), (it) => typeof it === 'bigint'),
  leaf('boolean', fc.boolean(), (it) => typeof it === 'boolean'),
  leaf('Date', fc.constant('2027-03-05T09:30:00.000Z'), (it) => it instanceof Date),
  choice('Size', 's', 'l'),
  choice('Level', 1, 2),
  choice('Size.Small', 's'),
  choice(`('a' | 'b' | 3)`, 'a', 'b', 3),
];

const isRecord = (it) => !!it && Object.getPrototypeOf(it) === Object.prototype;
const KEYS = fc.constantFrom('x', 'y');
const orNull = ({ text, sent, fits }, isAlias) => ({
  text: isAlias ? `Maybe<${text}>` : `(${text} | null)`,
  sent: fc.option(sent, { freq: 3 }),
  fits: (it) => it === null || fits(it),
});
const AROUND = {
  list: ({ text, sent, fits }) => ({
    text: `${text}[]`,
    sent: fc.array(sent, { maxLength: 2 }),
    fits: (it) => Array.isArray(it) && it.every(fits),
  }),
  record: ({ text, sent, fits }) => ({
    text: `Record<string, ${text}>`,
    sent: fc.dictionary(KEYS, sent, { noNullPrototype: true }),
    fits: (it) => isRecord(it) && Object.values(it).every(fits),
  }),
  map: ({ text, sent, fits }) => ({
    text: `Map<string, ${text}>`,
    sent: fc.dictionary(KEYS, sent, { noNullPrototype: true }),
    fits: (it) => it instanceof Map && [...it.values()].every(fits),
  }),
};

const JUNK = fc.constantFrom(
  undefined,
  null,
  '',
  'zz',
  's',
  7,
  1,
  true,
  [],
  [null],
  ['zz'],
  [[7]],
  {},
  { x: null },
  { x: 7 },
);

function classOf(name, parent, own) {
  const properties = [...(parent?.properties ?? []), ...own];
  const members = own.map(({ key, isOptional, text }) => `@Param() ${key}${isOptional ? '?' : '!'}: ${text};`);
  const requiredKeys = properties.filter((it) => !it.isOptional).map(({ key }) => key);
  const model = (sentOf) => Object.fromEntries(properties.map((it) => [it.key, sentOf(it)]));
  return {
    text: name,
    properties,
    source: `export class ${name} ${parent ? `extends ${parent.text} ` : ''}{\n${members.join('\n')}\n}`,
    sent: fc.record(
      model(({ sent }) => sent),
      { requiredKeys, noNullPrototype: true },
    ),
    spoilt: fc.record(
      model(({ sent }) => fc.oneof({ arbitrary: sent, weight: 3 }, JUNK)),
      { noNullPrototype: true },
    ),
    fits: (it) =>
      it?.constructor.name === name &&
      properties.every(({ key, isOptional, fits }) => (it[key] === undefined ? isOptional : fits(it[key]))),
  };
}

function randomClass(index, earlier) {
  const inner = earlier.length ? [fc.constantFrom(...earlier.slice(0, 8))] : [];
  const maybeNull = (type) =>
    fc.tuple(type, fc.constantFrom(0, 0, 1, 2)).map(([it, how]) => (how ? orNull(it, how > 1) : it));
  const levels = fc.array(fc.constantFrom(...Object.values(AROUND)), { maxLength: 2 });
  const nested = fc.tuple(maybeNull(fc.oneof(...LEAVES, ...inner, ...inner)), levels);
  const type = maybeNull(nested.map(([item, around]) => around.reduce((it, wrap) => wrap(it), item)));
  const properties = fc.array(fc.tuple(type, fc.boolean()), { minLength: 1, maxLength: 4 });
  const parent = fc.option(inner[0] ?? fc.constant(null), { freq: 2 });
  const [[drawn, base]] = fc.sample(fc.tuple(properties, parent), { seed: SEED + index, numRuns: 1 });
  return classOf(
    `C${index}`,
    base,
    drawn.map(([it, isOptional], at) => ({ ...it, key: `p${index}_${at}`, isOptional })),
  );
}

const classes = [];
for (let index = 0; index < CLASSES; index++) classes.push(randomClass(index, classes));

/** The first few, which the others hold and extend, are in a file of their own. */
const HEAD = `import { Param } from 'param-mapper';\nimport type { Id, Level, Maybe, Size } from './enums.js';\n`;
const [first, rest] = [classes.slice(0, 8), classes.slice(8)];
const sourceOf = (some) => some.map(({ source }) => source).join('\n');
const files = {
  'enums.ts': ENUMS,
  'first.ts': HEAD + sourceOf(first),
  'rest.ts': `${HEAD}import { ${first.map(({ text }) => text)} } from './first.js';\nexport * from './first.js';\n${sourceOf(rest)}`,
};
const options = { emitDecoratorMetadata: false };
const results = await lint('lint-random', files, { options, fix: true });
const fixed = Object.fromEntries(Object.entries(results).map(([file, { text }]) => [file, text]));

it('one fix leaves nothing to report', () =>
  expect(Object.values(results).flatMap(({ messages }) => messages)).toEqual([]));

it.each([
  ['legacy', true],
  ['standard', false],
])(
  `with %s decorators, each class takes what fits its type, and gives nothing else (seed ${SEED})`,
  async (name, isLegacy) => {
    const { folder, errors } = compile(`lint-random-${name}`, fixed, { ...options, experimentalDecorators: isLegacy });
    expect(errors).toEqual([]);
    const compiled = await import(join(folder, 'rest.js'));
    const verdicts = new Set();
    for (const { text, sent, spoilt, fits, source } of classes) {
      for (const input of fc.sample(sent, { seed: SEED, numRuns: 20 })) {
        const { issues, value } = checkRequestSync(compiled[text], input, { strict: 'json' });
        expect({ issues, fits: fits(value) }, `${source}\n${JSON.stringify(input)}`).toEqual({
          issues: [],
          fits: true,
        });
      }
      for (const input of fc.sample(spoilt, { seed: SEED, numRuns: 30 })) {
        for (const strict of [false, 'json']) {
          const { ok, value } = checkRequestSync(compiled[text], input, { strict });
          verdicts.add(ok);
          expect(!ok || fits(value), `${source}\n${JSON.stringify(input)}`).toBe(true);
        }
      }
    }
    expect(verdicts.size).toBe(2);
  },
);
