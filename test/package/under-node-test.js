// Half of these fail on purpose; programs.test.ts reads the outcome.
import { test } from 'node:test';
import { isExtractable, isExtractableDeeply, isExtractableIsa, unextractable } from 'param-mapper/testing';

for (const isRight of [true, false]) {
  test('isExtractable', () => isExtractable('12', isRight ? 12 : 13, 'integer'));
  test('isExtractableDeeply', () => isExtractableDeeply('1', isRight ? [1] : ['1'], [Number]));
  test('isExtractableIsa', () => isExtractableIsa('2027-01-01', isRight ? Date : Map, Date));
  test('unextractable', () => unextractable(isRight ? 'x' : '1', 'integer'));
}
