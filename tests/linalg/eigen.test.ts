import { describe, expect, test } from 'vitest';
import * as la from '../../core/linalg/index.ts';
import {
  expectComplexNear,
  expectEigenpairs,
  expectNear,
  expectOrthonormal,
  expectSameValues,
  forSquares,
  inUnits,
  SQUARE,
} from './samples.ts';

const { complex } = la;

function expectQuasiTriangular(T, bandwidth = 1) {
  expect(la.maxAbs(T.map((value, i, j) => (i > j + bandwidth ? value : 0)))).toBe(0);
  for (let i = 2; i < T.rows; i++) expect(T.get(i, i - 1) && T.get(i - 1, i - 2)).toBeFalsy();
}

function expectSchurOf(A, { U, T }) {
  expectOrthonormal(U);
  expectNear(U.times(T).times(U.T), A, 2e-13);
  expectQuasiTriangular(T);
  for (let i = 1; i < T.rows; i++) {
    if (T.get(i, i - 1) === 0) continue;
    expect(T.get(i, i)).toBe(T.get(i - 1, i - 1));
    expect(Math.sign(T.get(i, i - 1))).toBe(-Math.sign(T.get(i - 1, i)));
  }
}

function expectQzOf(A, B, { S, T, Q, Z }) {
  expectOrthonormal(Q);
  expectOrthonormal(Z);
  expectNear(Q.times(S).times(Z.T), A, 1e-12);
  expectNear(Q.times(T).times(Z.T), B, 1e-12);
  expectQuasiTriangular(S);
  expectQuasiTriangular(T, 0);
}

describe.each(Object.entries(SQUARE))('a %s matrix', (_, make) => {
  test('is balanced without rounding', () => {
    forSquares(make, (A) => {
      const { matrix, order, scales } = la.balance(A);
      expectNear(inUnits(matrix, scales), A.select(order, order), 0);
    });
  });

  test('has Hessenberg, real Schur and complex Schur forms', () => {
    forSquares(make, (A) => {
      const { Q, H } = la.hessenberg(A);
      expectNear(Q.times(H).times(Q.T), A);
      const form = la.schur(A);
      expectSchurOf(A, form);
      const { U, T } = complex.fromRealSchur(form);
      expectComplexNear(complex.times(U, T), complex.times(complex.fromReal(A), U));
      expectQuasiTriangular(complex.abs(T), 0);
    });
  });

  test('has eigenvectors, right to rounding in its balanced units', () => {
    forSquares(make, (A) => {
      const { matrix, order, scales } = la.balance(A);
      const { values, vectors } = la.eigen(A);
      const scaled = complex.mapParts(vectors, (part) =>
        la.scaleRows(part.select(order, null), la.reciprocals(scales)),
      );
      expectEigenpairs(complex.fromReal(matrix), { values, vectors: scaled });
      expect(complex.frobeniusNorm(vectors) ** 2).toBeCloseTo(A.rows, 10);
    });
  });

  test.each(['dense', 'rank-deficient', 'sparse signs'])('makes a pencil with a %s one', (kind) => {
    forSquares(make, (A, random) => {
      const B = SQUARE[kind](random, A.rows, A.rows);
      expectQzOf(A, B, la.qz(A, B));
    });
  });
});

test('reordering brings the chosen eigenvalues to the top', () => {
  const expectStableFirst = (before, after) => {
    const count = before.re.filter((re) => re < 0).length;
    expect(after.re.map((re) => re < 0)).toEqual(before.re.map((_, i) => i < count));
  };
  forSquares(SQUARE.dense, (A, random) => {
    const form = la.schur(A);
    const values = la.schurEigenvalues(form.T);
    const sorted = la.reorderSchur(
      form,
      values.re.map((re) => re < 0),
    );
    expectSchurOf(A, sorted);
    expectStableFirst(values, la.schurEigenvalues(sorted.T));

    const B = random.normalMatrix(A.rows, A.rows);
    const pair = la.qz(A, B);
    const ratios = la.qzEigenvalues(pair);
    const sortedPair = la.reorderQz(
      pair,
      ratios.re.map((re) => re < 0),
    );
    expectQzOf(A, B, sortedPair);
    expectStableFirst(ratios, la.qzEigenvalues(sortedPair));
  });
});

test('generalised eigenvalues are those of B⁻¹A, and infinite where B is singular', () => {
  forSquares(SQUARE.dense, (A, random) => {
    const B = random.normalMatrix(A.rows, A.rows);
    expectSameValues(la.generalisedEigenvalues(B.times(A), B), la.eigenvalues(A), 1e-9);
  });
  const values = la.generalisedEigenvalues(la.diagonal([1, 2, 3]), la.diagonal([0, 1, -1]));
  expect(values).toEqual({ re: [-3, 2, Infinity], im: [0, 0, 0] });
});

describe('matrices that defeat an iteration without caps, odd shifts or balancing', () => {
  test('a lossless ladder', () => {
    const A = la.tabulate(3, 3, (i, j) => (Math.abs(i - j) === 1 ? (i === 1 ? 1 : -1) : 0));
    expectSameValues(la.eigenvalues(A), { re: [0, 0, 0], im: [-Math.SQRT2, 0, Math.SQRT2] });
  });

  test('sparse matrices of signs', () => {
    const random = new la.Random(7);
    for (let trial = 0; trial < 3000; trial++) {
      const A = SQUARE['sparse signs'](random, 4, 4);
      const { U, T } = la.schur(A);
      expect(la.maxAbs(U.times(T).times(U.T).minus(A))).toBeLessThan(1e-13);
    }
  });

  test('entries that span the whole range of numbers', () => {
    const random = new la.Random(9);
    for (let trial = 0; trial < 300; trial++) {
      const A = la.tabulate(5, 5, () => random.normal() * 10 ** (500 * (random.uniform() - 0.5)));
      const B = SQUARE['sparse signs'](random, 5, 5);
      expectSchurOf(A, la.schur(A));
      expectQzOf(A, B, la.qz(A, B));
      expect(la.eigenvalues(A).re.every(Number.isFinite)).toBe(true);
    }
  });

  const A = new la.Random(11).normalMatrix(6, 6);
  const values = la.eigenvalues(A);

  test.each([1e160, 1e-170])('entries near %d', (size) => {
    const { re, im } = la.eigenvalues(A.times(size));
    expectSameValues({ re: re.map((x) => x / size), im: im.map((x) => x / size) }, values);
  });

  test.each([3, 6, 9, 12, 60])('units that span %d decades', (decades) => {
    const units = la.range(6).map((i) => 10 ** ((decades * i) / 5));
    expectSameValues(la.eigenvalues(inUnits(A, units)), values);
  });

  test.each([NaN, Infinity])('an entry of %d', (entry) => {
    const broken = A.copy().set(2, 3, entry);
    for (const routine of [la.eigenvalues, la.eigen, la.schur, la.expm, la.sqrtm, la.logm]) {
      expect(() => routine(broken)).toThrow(/NaN or Inf/);
    }
  });
});

test('a slow subsystem keeps its digits beside a fast one that it drives', () => {
  const random = new la.Random(2);
  const slow = random.normalMatrix(3, 3).times(1e-9);
  const fast = la.shifted(random.normalMatrix(3, 3), -5).times(1e9);
  const A = la.blockDiagonal([slow, fast]).setBlock(3, 0, la.ones(3));
  const mixed = [0, 3, 1, 4, 2, 5];
  const { re, im } = la.eigenvalues(A.select(mixed, mixed));
  expectSameValues(la.sortEigenvalues({ re: re.slice(3), im: im.slice(3) }), la.eigenvalues(slow));
});
