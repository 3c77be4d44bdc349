import { SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import * as la from '../../core/linalg/index.ts';
import {
  expectNear,
  expectOrthonormal,
  forRectangles,
  forSquares,
  RECTANGULAR,
  spread,
  SQUARE,
} from './samples.ts';

describe.each(Object.entries(RECTANGULAR))('a %s matrix', (_, make) => {
  test('is Q R, in every variant', () => {
    forRectangles(make, (A) => {
      for (const options of [{}, { thin: true }, { pivot: true }]) {
        const { Q, R, order } = la.qr(A, options);
        expectOrthonormal(Q);
        expectNear(Q.times(R), A.select(null, order));
        expect(la.maxAbs(R.map((value, i, j) => (i > j ? value : 0)))).toBe(0);
      }
    });
  });

  test("is U Σ V'", () => {
    forRectangles(make, (A) => {
      const { U, values, V } = la.svd(A);
      expectOrthonormal(U);
      expectOrthonormal(V);
      expectNear(la.scaleColumns(U, values).times(V.T), A);
      expect([...values]).toEqual([...values].sort((a, b) => b - a));
      expectNear(la.column(la.singularValues(A)), la.column(values));
    });
  });

  test('has a range, a null space and a polar form that fit it', () => {
    forRectangles(make, (A) => {
      const range = la.orthonormalRange(A);
      const kernel = la.nullSpace(A);
      expect(range.columns + kernel.columns).toBe(A.columns);
      expectNear(range.times(range.T.times(A)), A);
      expectNear(A.times(kernel), la.zeros(A.rows, kernel.columns), 1e-13, la.maxAbs(A));
      const { U, P } = la.polar(A);
      expectNear(U.times(P), A);
    });
  });
});

test.each(Object.entries(SQUARE))(
  'the symmetric part of a %s matrix is diagonalised',
  (_, make) => {
    forSquares(make, (M) => {
      const A = M.symmetrised();
      const { values, vectors } = la.symmetricEigen(A);
      expectOrthonormal(vectors);
      expectNear(la.scaleColumns(vectors, values).times(vectors.T), A);
      expectNear(la.column(la.symmetricEigenvalues(A)), la.column(values.toSorted()));
    });
  },
);

test('singular values agree with those of ml-matrix', () => {
  const A = new la.Random(3).normalMatrix(12, 7);
  const { diagonal } = new SingularValueDecomposition(A.to2DArray());
  expectNear(la.column(la.singularValues(A)), la.column(diagonal));
});

test('least squares gives the shortest solution of a rank-deficient system', () => {
  const A = la.ones(3, 2);
  expect(la.rank(A)).toBe(1);
  expectNear(la.leastSquares(A, la.column([1, 2, 6])), la.column([1.5, 1.5]));
  expectNear(la.pseudoInverse(A), la.ones(2, 3).times(1 / 6));
});

describe('linear systems', () => {
  test('are solved whatever the units of their rows and columns', () => {
    forSquares(SQUARE.dense, (core, random) => {
      const n = core.rows;
      const [rows, columns] = [spread(random, n, 40), spread(random, n, 4)];
      const A = la.scaleBoth(core, rows, columns);
      for (const width of [1, 6]) {
        const X = random.normalMatrix(n, width);
        const B = la.scaleRows(core.times(X), rows);
        expectNear(la.scaleRows(la.solve(A, B), columns), X, 1e-10);
        expectNear(new la.LU(core).solveTransposed(core.T.times(X)), X, 1e-10);
      }
    });
  });

  test('are refused when singular, also if rounding hides it', () => {
    const A = la.tabulate(3, 3, (i, j) => (3 * i + j + 1) / 10);
    expect(() => la.inverse(A)).toThrow(la.NumericalError);
    expect(() => la.inverse(la.zeros(2))).toThrow(/singular/);
  });

  test('have a determinant and a condition estimate', () => {
    expect(la.determinant(la.tabulate(2, 2, (i, j) => 2 * i + j + 1))).toBeCloseTo(-2, 14);
    expect(la.determinant(la.diagonal([1e200, 1e200, 1e-300])) / 1e100).toBeCloseTo(1, 14);
    forSquares(SQUARE.dense, (A) => {
      if (A.rows === 0) return;
      const ratio = new la.LU(A).rcond * la.oneNorm(A) * la.oneNorm(la.inverse(A));
      expect(ratio).toBeGreaterThan(0.999);
      expect(ratio).toBeLessThan(4);
    });
  });
});

describe('positive definite matrices', () => {
  test('have a Cholesky factor that solves systems', () => {
    forSquares(SQUARE.dense, (M, random) => {
      const A = la.shifted(M.times(M.T), 1);
      const L = la.cholesky(A);
      expectNear(L.times(L.T), A);
      const X = random.normalMatrix(A.rows, 5);
      expectNear(la.solvePositiveDefinite(A, A.times(X)), X, 1e-12);
      expect(la.logDeterminant(A)).toBeCloseTo(Math.log(la.determinant(A)), 10);
      const root = la.symmetricRoot(A);
      expectNear(root.times(root), A);
      const { values, vectors } = la.generalisedSymmetricEigen(M.symmetrised(), A);
      expectNear(la.scaleColumns(A.times(vectors), values), M.symmetrised().times(vectors), 1e-12);
    });
  });

  test.each([-1, 0, NaN, Infinity])('do not have %d on the diagonal', (entry) => {
    for (const n of [2, 30])
      expect(la.cholesky(la.identity(n).set(n - 1, n - 1, entry))).toBeNull();
  });
});

test('the rank of a semidefinite factor does not depend on units', () => {
  const random = new la.Random(5);
  const units = [1e-9, 1, 1e9, 0, 1e3];
  const G = la.scaleRows(random.normalMatrix(5, 3), units);
  const F = la.semidefiniteFactor(G.times(G.T));
  expect(F.columns).toBe(3);
  const weights = units.map((unit) => 1 / (unit || 1));
  const unscaled = (M) => la.scaleBoth(M.times(M.T), weights, weights);
  expectNear(unscaled(F), unscaled(G));
  expect(la.semidefiniteFactor(la.zeros(3)).shape).toBe('3×0');
});

test.each([NaN, Infinity])('%d is refused by name', (entry) => {
  const A = la.identity(3).set(1, 2, entry);
  for (const routine of [la.symmetricEigen, la.svd, la.singularValues, la.qr, la.inverse]) {
    expect(() => routine(A)).toThrow(/NaN or Inf/);
  }
});
