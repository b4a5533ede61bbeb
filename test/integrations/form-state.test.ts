// What a form library hands to a Standard Schema. `package/docs.test.ts` drives the real one in a browser.
import { enumOf, Fields, Param, recordOf } from 'param-mapper';
import { toStandardSchema } from 'param-mapper/schema';
import { expect, it } from 'vitest';
import { holding } from '../support/outcome.js';

const file = new File(['a'], 'a.txt');
const fileList = (...files) => ({ [Symbol.toStringTag]: 'FileList', [Symbol.iterator]: () => files.values() });
const optional = { optional: true };

function validated(Class, state, options?) {
  const { value, issues } = toStandardSchema(Class, options)['~standard'].validate(state);
  return issues?.map(({ path, code }) => [...path, code]) ?? value;
}

it.each([
  [holding(File, optional), fileList(), {}],
  [holding(File), fileList(), [['x', 'required']]],
  [holding(File), fileList(file), { x: file }],
  [holding([File]), fileList(file, file), { x: [file, file] }],
  [holding([String], optional), false, {}],
  [holding([String]), false, [['x', 'required']]],
  [holding([String]), ['a', false], { x: ['a'] }],
  [holding([Boolean]), [true, false], { x: [true, false] }],
  [holding(recordOf(String)), { a: 'on', b: false }, { x: { a: 'on' } }],
  [holding(String), false, [['x', 'type']]],
  [holding(enumOf('yes'), optional), false, {}],
  [holding(enumOf('yes', 'no'), optional), false, [['x', 'type']]],
  [holding(['integer']), [1, false, 3], [['x', 1, 'type']]],
  [holding([holding(String)], optional), false, [['x', 0, 'type']]],
  [holding(Number, optional), NaN, [['x', 'type']]],
  [holding([holding(File, optional)]), [{ x: fileList() }], { x: [{}] }],
])('case %# gives %2$o', (Class, x, expected) => expect(validated(Class, Object.freeze({ x }))).toEqual(expected));

it('reads a state that is an instance, as from default values', () => {
  const Photo = holding(File, optional);
  const state = { x: Object.assign(new Photo(), { x: fileList(file) }) };
  expect(validated(holding(Photo), state)).toEqual({ x: { x: file } });
});

it('takes false for no list under strict', () =>
  expect(validated(holding([String], optional), { x: false }, { strict: true })).toEqual([['x', 0, 'type']]));

it("leads an issue's path to the input, whatever the property is called", () => {
  class Line {
    @Param('unit_price') price!: number;
  }
  class Order {
    @Param('order_lines', { type: [Line] }) lines!: Line[];
    @Fields('month', 'year', { prefix: 'due_' }) due!: Date;
  }
  expect(validated(Order, { order_lines: [{ unit_price: 'x' }], due_month: '3' })).toEqual([
    ['order_lines', 0, 'unit_price', 'type'],
    ['due_year', 'required'],
  ]);
});
