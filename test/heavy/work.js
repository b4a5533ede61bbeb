// Requests that come close to the work limit, or pass it, by one kind of work each. Each entry begins with its status.
import { Transform } from 'class-transformer';
import { Equals, IsNumberString, IsString, registerDecorator, ValidateIf } from 'class-validator';
import { after, Constraint, or, Param, recordOf, unionOf } from 'param-mapper';
import * as z from 'zod';
import { FORM, post } from './requests.js';
import { batched, beside, classWith, grid, holding, json, nest, optional, parts, times, wide } from './requests.js';

/** That many items, as a list of lists. */
const rows = (count, item, rest = '') =>
  json(`{${rest}"x":[${times(count / 5000, (row) => `[${times(5000, (at) => item(row * 5000 + at))}]`)}]}`);

/** Ten thousand rows that another parser has read, so that no limit on params has met them. */
const table = (columns, cell, more) => ({
  x: times(10_000, (row) => ({
    ...more,
    ...Object.fromEntries(times(columns, (at) => [`p${at}`, cell(row * columns + at)])),
  })),
});

const afterLoad = { name: 'after_load', needs: ['y'], test: () => true };
const waitingBoxes = (count) => holding([[wide(count, [Param({ type: 'checkbox' }), Constraint(async () => true)])]]);
const waitingRule = (target, propertyName) =>
  registerDecorator({ target: target.constructor, propertyName, validator: { validate: async () => true } });

/** A class with fields, each of which takes room in every instance. */
const withFields = (count) => new Function(`return class { ${times(count, (at) => `p${at};`).join('')} }`)();

const Chain = classWith({ a: optional(() => Chain) });
const Failing = classWith({ v: Param({ type: String }), a: optional(() => Failing) });
const Waiting = classWith({ a: optional(() => Waiting), h: batched });
const Either = unionOf('op', { and: () => And, or: () => Or });
const [And, Or] = times(2, () => classWith({ a: optional(() => Either), b: optional(() => Either) }));
const asSent = Transform(({ value }) => value);

export const AT_THE_LIMIT = {
  'a load in each row': [200, () => [holding([[classWith({ h: batched })]]), grid((at) => ({ h: `${at}` }))]],
  'a list with a load in each row': [
    200,
    () => [holding([[holding([classWith({ h: batched })])]]), grid((at) => ({ x: [{ h: `${at}` }] }))],
  ],
  'as many waiting values as are allowed': [200, () => [waitingBoxes(24), rows(10_000, () => '{}')]],
  'more waiting values than are allowed': [413, () => [waitingBoxes(400), grid(() => ({}))]],
  "as many waiting rules of class-validator's as are allowed": [
    200,
    () => [holding([[wide(13, [Param({ type: 'checkbox' }), waitingRule])]]), rows(10_000, () => '{}')],
  ],
  'as many waiting objects as are allowed': [
    200,
    () => [holding([[Waiting]]), rows(15_000, (at) => nest('a', 28).replace('{}', `{"h":"${at}"}`))],
  ],
  'as many loads as are allowed': [200, () => [holding([wide(24, batched)]), table(24, String)]],
  'as many loads of one id as are allowed': [200, () => [holding([wide(24, batched)]), table(24, () => '1')]],
  'as many single loads as are allowed': [
    200,
    () => [holding([wide(24, Param({ handler: async (id) => id }))]), table(24, String)],
  ],
  'as many loads with a waiting rule as are allowed': [
    200,
    () => [holding([wide(13, [batched, Constraint(async () => true)])]), table(13, String)],
  ],
  'as many waiting alternatives as are allowed': [
    200,
    () => [holding([wide(17, [optional(String), Constraint(or(async () => true, 'email'))])]), table(17, String)],
  ],
  'as many rules that wait for a sibling as are allowed': [
    200,
    () => [
      holding([wide(19, [optional(String), Constraint(afterLoad)], classWith({ y: batched }))]),
      table(19, String, { y: '1' }),
    ],
  ],
  'absent properties under a condition, in rows that wait': [
    200,
    () => {
      const conditional = [Param({ type: String }), ValidateIf(({ h }) => h === 'a'), IsString()];
      return [holding([[wide(20, conditional, classWith({ h: batched }))]]), grid(() => ({ h: '1' }))];
    },
  ],
  "more issues of class-validator's than are allowed": [
    413,
    () => [holding([[wide(20, [Param({ type: 'checkbox' }), Equals(true)])]]), grid(() => ({}))],
  ],
  'as many plain values as are allowed': [
    200,
    () => [holding([[wide(175, optional(String), withFields(175))]]), grid(() => ({}))],
  ],
  'as many plain objects as are allowed': [200, () => [holding([[Chain]]), rows(15_000, () => nest('a', 29))]],
  'as many failing objects as are allowed': [400, () => [holding([[Failing]]), rows(15_000, () => nest('a', 29))]],
  'as many failing values as are allowed': [
    400,
    () => [holding([[wide(150, Param({ type: String }))]]), grid(() => ({}))],
  ],
  'as many free-form objects as are allowed': [200, () => [holding([['json']]), rows(15_000, () => nest('a', 29))]],
  'as many keys of their own as are allowed': [
    200,
    () => [
      holding([['json']]),
      rows(15_000, (at) => nest('@', 29).replaceAll('@', (_, to) => `_${(at * 29 + to / 5).toString(36).slice(0, 4)}`)),
    ],
  ],
  'as many deep records as are allowed': [
    200,
    () => [holding([[times(28, String).reduce((type) => recordOf(type), Number)]]), rows(15_000, () => nest('a', 27))],
  ],
  'as many deep names as the work limit allows': [
    200,
    () => [holding([[Chain]]), post(times(10_000, (at) => `x.0.${at}${'.a'.repeat(29)}=`).join('&'), FORM)],
  ],
  'as many number keys as are allowed': [200, () => [holding([['json']]), rows(15_000, () => nest('1000', 26))]],
  'as many objects under a transform as are allowed': [
    200,
    () => [holding([['json']], asSent), rows(10_000, () => nest('a', 29))],
  ],
  'records that are checked against a sibling': [
    200,
    () => [beside(recordOf(Number), Number, after('y')), rows(95_000, () => '{"a":2}', '"y":1,')],
  ],
  'as many records as are allowed': [
    200,
    () => [holding([[recordOf(recordOf(recordOf(Number)))]]), rows(95_000, () => '{"a":{"b":{"c":1}}}')],
  ],
  'blank objects that could be either class of a union': [
    200,
    () => [
      classWith({ x: Param({ type: [[Either]], skipBlank: true, optional: true }) }),
      rows(10_000, () => nest('a', 28)),
    ],
  ],
  'more issues of a schema than are allowed': [
    413,
    () => [holding([[z.object(Object.fromEntries(times(10, (at) => [`k${at}`, z.string()])))]]), grid(() => ({}))],
  ],
  'numbers whose text is judged': [
    200,
    () => [holding([[classWith({ n: [Param({ type: Number }), IsNumberString()] })]]), grid(() => ({ n: '1' }))],
  ],
  'as many files as there may be params': [
    200,
    () => [holding([[File]]), parts(99_000, (at) => `name="x[${at % 10}]"; filename="a"`, 'a')],
  ],
};
