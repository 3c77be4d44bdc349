import { expect, test } from 'vitest';
import * as control from '../../core/control/index.ts';
import * as la from '../../core/linalg/index.ts';
import { expectNear, expectSameValues, inUnits, orthogonal } from '../linalg/samples.ts';
import { DYNAMICS, forPlants, rows } from './plants.ts';

const real = (re) => ({ re, im: re.map(() => 0) });

/** n poles in conjugate pairs, and a real one if n is odd. */
function pairs(n, spacing) {
  const re = la.range(n).map((k) => -1 - spacing * (k >> 1));
  return { re, im: re.map((_, k) => (k % 2 ? -1 : Number(k + 1 < n))) };
}

test.each(['dense', 'chain', 'lightly damped'])(
  'a %s plant takes any poles, in any units',
  (kind) => {
    forPlants(DYNAMICS[kind], ({ n, m, A, B: dense, units, inputUnits }) => {
      // A chain is driven from its end: a weak link there would make any gain too sensitive.
      const B = kind === 'chain' ? la.tabulate(n, m, (i, j) => Number(i === n - 1 - 2 * j)) : dense;
      const scaled = [inUnits(A, units), la.scaleBoth(B, units, inputUnits)];
      const repeated = [pairs(n, 0), real(Array(n).fill(-2)), real(Array(n).fill(0))];
      for (const poles of [pairs(n, 0.5), ...repeated]) {
        const achieved = la.eigenvalues(
          scaled[0].minus(scaled[1].times(control.place(...scaled, poles).K)),
        );
        expect(control.polynomialMismatch(achieved, poles, la.spectralRadius(A))).toBeLessThan(
          1e-6,
        );
      }
    });
  },
);

test('a chain of integrators gets the coefficients of the polynomial as its gain', () => {
  const B = la.column([0, 0, 0, 1]);
  const { K } = control.place(DYNAMICS.chain(null, 4), B, real([-1000, -1000, -1000, -1000]));
  expectNear(la.scaleColumns(K, [1e-12, 1e-9, 1e-6, 1e-3]), rows([1, 4, 6, 4]), 1e-12);
});

test('with an input for every state, the eigenvectors are orthogonal', () => {
  const A = new la.Random(3).normalMatrix(5, 5);
  const F = A.minus(control.place(A, la.identity(5), pairs(5, 1)).K);
  expectNear(F.times(F.T), F.T.times(F), 1e-10);
});

test('inputs that repeat each other count as one', () => {
  const { poles } = control.place(rows([0, 1], [0, 0]), rows([0, 0], [1, 2]), real([-1, -2]));
  expectSameValues(poles, real([-2, -1]));
});

test('a pole out of reach must be among the wanted ones', () => {
  forPlants(DYNAMICS.dense, ({ random, n, m, A, B }) => {
    const U = orthogonal(random, n + 1);
    const F = la.blockDiagonal([A, rows([-7])]).setBlock(0, n, random.normalMatrix(n, 1));
    const plant = [U.times(F).times(U.T), U.times(la.stack([B, la.zeros(1, m)]))];
    const { re, im } = pairs(n, 0.5);
    const including = (last) => ({ re: [...re, last], im: [...im, 0] });
    expect(control.place(...plant, including(-7)).mismatch).toBeLessThan(1e-7);
    expect(() => control.place(...plant, including(-8))).toThrow(/move the pole at -7/);
  });
});

test('controllability does not depend on units', () => {
  const A = inUnits(DYNAMICS.chain(null, 3), [1e-12, 1e9, 1]);
  expect(control.uncontrollablePoles(A, la.column([0, 0, 1])).re).toEqual([]);
  expect(control.uncontrollablePoles(la.shifted(A, 5), la.column([0, 1, 0])).re).toEqual([5]);
});

test('the mismatch sees a wrong pole, but not the splitting of a repeated one', () => {
  const wanted = real([-4, -4]);
  expect(control.polynomialMismatch(real([-4 - 1e-7, -4 + 1e-7]), wanted, 1)).toBeLessThan(1e-12);
  expect(control.polynomialMismatch(real([-4.0001, -4]), wanted, 1)).toBeGreaterThan(1e-5);
});
