import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coordinateIn } from '../../src/sources/numbers.js';

test('a decimal of any length is the number that JavaScript reads', () => {
  const decimal = fc.stringMatching(/^-?\d{1,8}(\.\d{0,12})?$/);
  fc.assert(
    fc.property(decimal, (text) => Object.is(coordinateIn(text), Number(text))),
    { seed: 1, numRuns: 5000 },
  );
  expect(['', '-', '.', '1.2.3', '1-2'].map(coordinateIn)).toEqual(Array(5).fill(NaN));
});
