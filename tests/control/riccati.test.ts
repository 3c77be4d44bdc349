import { describe, expect, test } from 'vitest';
import * as control from '../../core/control/index.ts';
import * as la from '../../core/linalg/index.ts';
import { expectNear, inUnits, orthogonal } from '../linalg/samples.ts';
import { DYNAMICS, forPlants, rows, stabilised, TIMES } from './plants.ts';

const one = la.identity(1);

function expectStabilising({ A, B, Q, R }, { X, K }, discrete) {
  const F = A.minus(B.times(K));
  const cost = Q.plus(la.congruence(K.T, R));
  const change = discrete ? la.congruence(F.T, X).minus(X) : F.T.times(X).plus(X.times(F));
  const size = la.frobeniusNorm(A) + la.frobeniusNorm(B) * la.frobeniusNorm(K);
  expectNear(
    change,
    cost.times(-1),
    1e-14,
    la.frobeniusNorm(X) * (discrete ? 1 + size ** 2 : size),
  );
  const BtX = B.T.times(X);
  const curvature = discrete ? R.plus(BtX.times(B)) : R;
  const terms = la.frobeniusNorm(B) * la.frobeniusNorm(X) * (discrete ? size : 1);
  expectNear(curvature.times(K), discrete ? BtX.times(A) : BtX, 1e-14, terms);
  expect(control.spectrumOf(F, discrete).isStable).toBe(true);
  expect(X.data).toEqual(X.T.data);
}

describe.each(TIMES)('in %s time', (_, discrete) => {
  const solve = discrete ? control.dare : control.care;
  const unstable = (A) => (discrete ? A.times(1.3 / (la.spectralRadius(A) || 1)) : A);
  const boundary = discrete ? 1 : 0;

  describe.each(Object.entries(DYNAMICS))('a %s plant', (_, make) => {
    test('is stabilised, for cheap and dear control and in any units', () => {
      forPlants(make, ({ random, n, m, A, B, units, inputUnits }) => {
        const R = la.identity(m).times(10 ** (12 * (random.uniform() - 0.5)));
        const problem = { A: unstable(A), B, Q: la.gram(random.normalMatrix(n, 2)), R };
        const solution = solve(problem);
        expectStabilising(problem, solution, discrete);
        const back = la.reciprocals(units);
        const { X } = solve({
          A: inUnits(problem.A, units),
          B: la.scaleBoth(B, units, inputUnits),
          Q: la.scaleBoth(problem.Q, back, back),
          R: la.scaleBoth(R, inputUnits, inputUnits),
        });
        expectNear(la.scaleBoth(X, units, units), solution.X, 1e-8);
      });
    });

    test('has the same gain with a descriptor matrix and a cross term', () => {
      forPlants(make, ({ random, n, m, A: plant, B, units }) => {
        const A = unstable(plant);
        const E = la.scaleRows(orthogonal(random, n), units);
        const [Q, R, shift] = [la.identity(n), la.identity(m), random.normalMatrix(m, n)];
        // Writing u = v + shift·x changes the plant and the cost, and moves the gain by the shift.
        const { K } = solve({
          A: E.times(A.plus(B.times(shift))),
          B: E.times(B),
          Q: Q.plus(la.gram(shift.T)),
          S: shift.T,
          R,
          E,
        });
        expectNear(K.minus(shift), solve({ A, B, Q, R }).K, 1e-6);
      });
    });

    test('is left alone if it is stable and Q is zero', () => {
      forPlants(make, ({ n, m, A, B }) => {
        const { X } = solve({ A: stabilised(A, discrete), B, Q: la.zeros(n), R: la.identity(m) });
        expect(la.maxAbs(X)).toBe(0);
      });
    });

    test('is refused with an unstable mode out of reach, in any coordinates', () => {
      forPlants(make, ({ random, n, m, A, B }) => {
        const F = la.blockDiagonal([A.times(1 / (la.maxAbs(A) || 1)), rows([2])]);
        const U = orthogonal(random, n + 1);
        const problem = {
          A: U.times(F.setBlock(0, n, random.normalMatrix(n, 1))).times(U.T),
          B: U.times(la.stack([B, la.zeros(1, m)])),
          Q: la.identity(n + 1),
          R: la.identity(m),
        };
        expect(() => solve(problem)).toThrow(/pole at 2 is not stable, and no input can move it/);
      });
    });
  });

  test.each([1, 2, 3])('%d integrators that Q ignores leave no stabilising solution', (count) => {
    const n = count + 1;
    const problem = {
      A: la.shifted(DYNAMICS.chain(null, n), boundary),
      B: la.identity(n).select(null, [count]),
      Q: la.zeros(n).set(count, count, 1),
      R: one,
    };
    expect(() => solve(problem)).toThrow(control.NoSolutionError);
  });

  test('an unstable mode that Q ignores is mirrored', () => {
    const { poles } = solve({ A: rows([2]), B: one, Q: rows([0]), R: one });
    expect(poles.re[0]).toBeCloseTo(discrete ? 0.5 : -2, 14);
  });

  test('a filter names the pole that no sensor sees', () => {
    const problem = { A: la.diagonal([3, 0.5]), C: rows([0, 1]), V: one, dt: boundary };
    expect(() => control.kalman(problem)).toThrow(/pole at 3 .* no sensor can see it/);
  });
});

test('a barely controllable mode gets its huge cost to full accuracy', () => {
  const b = 1e-9;
  const { X } = control.care({ A: la.diagonal([1, -2]), B: rows([b], [0]), Q: la.ones(2), R: one });
  expect((X.get(0, 0) * b * b) / (1 + Math.hypot(1, b))).toBeCloseTo(1, 14);
});

test('a pole that the weights barely move off the axis is still stabilised', () => {
  const q = 1e-20;
  const { poles } = control.care({
    A: rows([0, 1], [-1, 0]),
    B: la.identity(2),
    Q: la.diagonal([q, q]),
    R: la.identity(2),
  });
  expect(poles.re[0] / -Math.sqrt(q)).toBeCloseTo(1, 10);
});

test('an indefinite R gives the game solution, and too strong an opponent none', () => {
  const game = (level) => ({ A: one, B: rows([1, 1]), Q: one, R: la.diagonal([1, -level]) });
  expect(control.care(game(4)).X.get(0, 0)).toBeCloseTo((1 + Math.sqrt(1.75)) / 0.75, 14);
  expect(() => control.care(game(0.25))).toThrow(/imaginary axis/);
});

test('free control in discrete time is deadbeat', () => {
  const problem = {
    A: rows([2, -1], [1, 0]),
    B: rows([1], [0]),
    Q: la.diagonal([0, 1]),
    R: rows([0]),
  };
  expectNear(control.dare(problem).K, rows([2, -1]), 1e-14);
});

test('sizes that do not fit are named', () => {
  expect(() => control.care({ A: la.identity(2), B: one, Q: one, R: one })).toThrow(
    /B must be 2×1/,
  );
});
