import { describe, expect, test } from 'vitest';
import * as la from '../../core/linalg/index.ts';
import {
  expectComplexNear,
  expectEigenpairs,
  expectNear,
  forRectangles,
  forSquares,
  RECTANGULAR,
  SQUARE,
} from './samples.ts';

const { complex } = la;
const { adjoint, identity, mapParts, times } = complex;

const complexOf = (make) => (random, m, n) => ({ re: make(random, m, n), im: make(random, m, n) });
const weighted = (A, values) => mapParts(A, (part) => la.scaleColumns(part, values));
const expectUnitary = (Q) => expectComplexNear(times(adjoint(Q), Q), identity(Q.re.columns));

test.each(Object.entries(RECTANGULAR))('a complex %s matrix has a QR and an SVD', (_, make) => {
  forRectangles(complexOf(make), (A) => {
    const { Q, R } = complex.qr(A);
    expectUnitary(Q);
    expectComplexNear(times(Q, R), A);
    const { U, values, V } = complex.svd(A);
    expectUnitary(U);
    expectUnitary(V);
    expectComplexNear(times(weighted(U, values), adjoint(V)), A);
  });
});

describe.each(Object.entries(SQUARE))('a complex %s matrix', (_, make) => {
  test('has a Schur form that can be reordered', () => {
    forSquares(complexOf(make), (A) => {
      const form = complex.schur(A);
      const values = complex.schurEigenvalues(form.T).re;
      const chosen = values.map((_, i) => i % 2 === 1);
      const { U, T } = complex.reorderSchur(form, chosen);
      expectUnitary(U);
      expectComplexNear(times(times(U, T), adjoint(U)), A);
      expect(la.maxAbs(complex.abs(T).map((value, i, j) => (i > j ? value : 0)))).toBe(0);
      const leading = values.filter((_, i) => chosen[i]);
      const moved = complex.schurEigenvalues(T).re.slice(0, leading.length);
      expectNear(la.column(moved), la.column(leading), 1e-16);
    });
  });

  test('has eigenvectors, and its Hermitian part orthonormal ones', () => {
    forSquares(complexOf(make), (A) => {
      expectEigenpairs(A, complex.eigen(A));
      const { values, vectors } = complex.hermitianEigen(A);
      expectUnitary(vectors);
      const rebuilt = times(weighted(vectors, values), adjoint(vectors));
      expectComplexNear(rebuilt, complex.hermitianPart(A));
    });
  });
});

test('complex systems are solved by LU, by Cholesky and by the pseudo-inverse', () => {
  const dense = complexOf(SQUARE.dense);
  forSquares(dense, (A, random) => {
    const X = dense(random, A.re.rows, 3);
    expectComplexNear(complex.solve(A, times(A, X)), X, 1e-11);
    expectComplexNear(times(complex.pseudoInverse(A), times(A, X)), X, 1e-11);
    const gram = complex.congruence(A, identity(A.re.rows));
    const L = complex.cholesky(gram);
    expectComplexNear(complex.solveCholesky(L, times(gram, X)), X, 1e-9);
    const { re, im } = complex.eigenvalues(A);
    const product = re.reduce((p, x, i) => complex.multiply(p, { re: x, im: im[i] }), {
      re: 1,
      im: 0,
    });
    const ratio = complex.divide(new complex.LU(A).determinant, product);
    expect(Math.hypot(ratio.re - 1, ratio.im)).toBeLessThan(1e-11);
  });
  expect(() => complex.inverse({ re: la.ones(2), im: la.ones(2) })).toThrow(/singular/);
  expect(complex.cholesky(times(identity(2), -1))).toBeNull();
});
