import { expect, test } from 'vitest';
import * as la from '../../core/linalg/index.ts';

test('the normal distribution keeps its digits in the tail', () => {
  expect(la.normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 14);
  expect(la.normalTail(10) / 7.619853024160527e-24).toBeCloseTo(1, 12);
  expect(la.normalCdf(la.normalQuantile(1e-12)) / 1e-12).toBeCloseTo(1, 12);
});

test('random numbers follow from the seed and have the right moments', () => {
  const draw = (seed) => new la.Random(seed).normalMatrix(20000, 1);
  const x = draw(1);
  expect(draw(1).data).toEqual(x.data);
  expect(Math.abs(la.sum(x.data)) / x.rows).toBeLessThan(0.03);
  expect(Math.abs(x.inner(x) / x.rows - 1)).toBeLessThan(0.04);
  expect(Math.abs(x.inner(draw(2))) / x.rows).toBeLessThan(0.03);
});

test('the first numbers of neighbouring seeds are spread out', () => {
  const first = la.range(1000).map((seed) => new la.Random(seed).uniform());
  expect(Math.abs(la.sum(first) / first.length - 0.5)).toBeLessThan(0.04);
});
