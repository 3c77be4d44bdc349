import { describe, expect, test } from 'vitest';
import * as la from '../../core/linalg/index.ts';
import { expectComplexNear, expectNear, forSquares, inUnits, spread, SQUARE } from './samples.ts';

const { complex } = la;
const twoByTwo = (...entries) => new la.Matrix(2, 2, Float64Array.from(entries));

describe('the exponential', () => {
  test('of a symmetric matrix is that of its eigenvalues', () => {
    forSquares(SQUARE.dense, (M) => {
      const A = M.symmetrised().times(3);
      expectNear(la.expm(A), la.symmetricFunction(A, Math.exp), 1e-12);
    });
  });

  test('does not depend on units', () => {
    forSquares(SQUARE.dense, (A, random) => {
      const units = spread(random, A.rows, 24);
      expectNear(inUnits(la.expm(inUnits(A, units)), la.reciprocals(units)), la.expm(A), 1e-12);
    });
  });

  test('keeps a slow mode beside one that is 1e14 times faster', () => {
    const slow = Math.exp(-1);
    expectNear(la.expm(twoByTwo(-1, 0, 1e14, -1e14)), twoByTwo(slow, 0, slow, 0));
  });

  test('keeps its digits when it has decayed', () => {
    expectNear(
      la.expm(twoByTwo(-300, 1, 0, -300)),
      twoByTwo(1, 1, 0, 1).times(Math.exp(-300)),
      1e-12,
    );
  });

  test('of a large nilpotent matrix is exact', () => {
    expectNear(la.expm(twoByTwo(0, 1e30, 0, 0)), twoByTwo(1, 1e30, 0, 1), 1e-15);
  });

  test('says when it overflows', () => {
    expect(() => la.expm(la.diagonal([1000]))).toThrow(/too large/);
  });
});

test.each(['dense', 'defective', 'cyclic'])('a %s matrix has a root and a logarithm', (kind) => {
  forSquares(SQUARE[kind], (re, random) => {
    const A = { re, im: random.normalMatrix(re.rows, re.rows) };
    for (const [M, root, logarithm] of [
      [complex.fromReal(re), la.sqrtm(re), la.logm(re)],
      [A, complex.sqrtm(A), complex.logm(A)],
    ]) {
      expectComplexNear(complex.times(root, root), M, 1e-12);
      expectComplexNear(complex.expm(logarithm), M, 1e-11);
    }
  });
});

test('the principal values are taken, and are real where they can be', () => {
  const logarithm = la.logm(la.expm(twoByTwo(0, -3, 3, 0)));
  expectNear(logarithm.re, twoByTwo(0, -3, 3, 0));
  expect(la.maxAbs(logarithm.im)).toBe(0);
  expectNear(la.sqrtm(la.diagonal([-4, 9])).im, la.diagonal([2, 0]));
  expect(() => la.sqrtm(twoByTwo(0, 1, 0, 0))).toThrow(/no principal square root/);
  expect(() => la.logm(la.zeros(2))).toThrow(/no logarithm/);
});
