import { describe, expect, test } from 'vitest';
import * as control from '../../core/control/index.ts';
import * as la from '../../core/linalg/index.ts';
import { expectComplexNear, expectNear, forSquares, inUnits, SQUARE } from '../linalg/samples.ts';
import { DYNAMICS, forPlants, rows, stabilised, TIMES } from './plants.ts';

const { complex } = la;

/** Expects AX + XB + C = 0, or AXB − X + C = 0, relative to the sizes of its terms. */
function expectSolves(A, B, C, X, discrete) {
  const [a, b, x] = [A, B, X].map(la.frobeniusNorm);
  const terms = discrete ? A.times(X).times(B).minus(X) : A.times(X).plus(X.times(B));
  expectNear(terms, C.times(-1), 1e-14, x * (discrete ? a * b + 1 : a + b));
}

describe.each(TIMES)('in %s time', (_, discrete) => {
  const solve = discrete ? control.dlyap : control.lyap;

  test('one Schur form solves the equation and its adjoint, stable or not', () => {
    forSquares(SQUARE.dense, (A, random) => {
      const form = new control.Lyapunov(A, { discrete });
      const general = random.normalMatrix(A.rows, A.rows);
      for (const Q of [general, general.symmetrised()]) {
        expectSolves(A, A.T, Q, form.solve(Q), discrete);
        expectSolves(A.T, A, Q, form.solveAdjoint(Q), discrete);
      }
      const X = form.solve(general.symmetrised());
      expect(X.data).toEqual(X.T.data);
      expect(form.isStable).toBe(discrete ? la.spectralRadius(A) < 1 : la.spectralAbscissa(A) < 0);
    });
  });

  test('so does a complex one', () => {
    const { adjoint, times, plus } = complex;
    forSquares(SQUARE.dense, (re, random) => {
      const draw = () => random.normalMatrix(re.rows, re.rows);
      const [A, general] = [re, draw()].map((part) => ({ re: part, im: draw() }));
      const form = new control.ComplexLyapunov(A, { discrete });
      const applied = (M, X) =>
        discrete
          ? complex.minus(X, times(times(M, X), adjoint(M)))
          : times(plus(times(M, X), times(X, adjoint(M))), -1);
      for (const Q of [general, complex.hermitianPart(general)]) {
        expectComplexNear(applied(A, form.solve(Q)), Q, 1e-11);
        expectComplexNear(applied(adjoint(A), form.solveAdjoint(Q)), Q, 1e-11);
      }
    });
  });

  test.each(Object.entries(DYNAMICS))('the covariance of a %s plant ignores units', (_, make) => {
    forPlants(make, ({ A: plant, B, units }) => {
      const [A, Q] = [stabilised(plant, discrete), la.gram(B)];
      const X = solve(A, Q);
      expectSolves(A, A.T, Q, X, discrete);
      const scaled = la.scaleBoth(Q, units, units);
      const other = control.stationaryCovariance(inUnits(A, units), scaled, discrete);
      expectNear(la.scaleBoth(other, la.reciprocals(units), la.reciprocals(units)), X, 1e-9);
    });
  });

  test('Sylvester equations of unequal sizes are solved', () => {
    const random = new la.Random(4);
    for (const [n, m] of [
      [0, 2],
      [1, 4],
      [7, 3],
    ]) {
      const [A, B, C] = [
        [n, n],
        [m, m],
        [n, m],
      ].map((size) => random.normalMatrix(...size));
      const X = discrete
        ? control.discreteSylvester(A, B, C)
        : control.sylvester(A, B, C.times(-1));
      expectSolves(A, B, C, X, discrete);
    }
  });

  test('an undamped mode leaves no unique solution, and no steady covariance', () => {
    const V = new la.Random(1).normalMatrix(2, 2);
    const A = V.times(rows([0, 1], [-1, 0])).times(la.inverse(V));
    expect(() => solve(A, la.identity(2))).toThrow(control.NoSolutionError);
    expect(() => control.stationaryCovariance(A, la.identity(2), discrete)).toThrow(/0 ± 1i/);
  });

  test('nor does a triple integrator whose eigenvalues rounding has split', () => {
    const Q = la.qr(new la.Random(2).normalMatrix(3, 3)).Q;
    const chain = la.shifted(DYNAMICS.chain(null, 3), discrete ? 1 : 0);
    expect(() => solve(Q.times(chain).times(Q.T), la.identity(3))).toThrow(/no unique solution/);
  });
});

test('rates that lie 1e20 apart are not taken for a singular equation', () => {
  const X = control.lyap(rows([-1e-10, 1], [0, -1e10]), la.identity(2));
  expect(X.get(0, 0) / 5e9).toBeCloseTo(1, 14);
  expect(X.get(1, 1) / 5e-11).toBeCloseTo(1, 14);
});

test('a delay line closed by a gain of rounding size is solved accurately', () => {
  const A = DYNAMICS.chain(null, 4).set(3, 0, 1e-17);
  const X = new control.Lyapunov(A, { discrete: true }).solve(la.identity(4));
  expectNear(X, la.diagonal([4, 3, 2, 1]), 1e-14);
});

test('the increment A − I keeps the digits that fast sampling takes from A', () => {
  const A = la.fromRows([
    [0, 1e3, 0],
    [0, 0, 1e3],
    [-1e-6, -3e-3, -3],
  ]);
  const [I, dt] = [la.identity(3), 1e-12];
  const fast = new control.Lyapunov(A.times(dt), { discrete: true, increment: true });
  expect(fast.isStable).toBe(true);
  for (const [found, wanted] of [
    [fast.solve(I.times(dt)), control.lyap(A, I)],
    [fast.solveAdjoint(I.times(dt)), control.lyap(A.T, I)],
  ]) {
    expectNear(found, wanted, 1e-7);
  }
});
