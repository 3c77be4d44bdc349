import { expect } from 'vitest';
import * as la from '../../core/linalg/index.ts';

const SIZES = [0, 1, 2, 3, 4, 5, 7, 9, 17, 35];

/** Numbers spread evenly, on a logarithmic scale, over so many decades around 1. */
export function spread(random, count, decades) {
  return la.range(count).map(() => 10 ** (decades * (random.uniform() - 0.5)));
}

export function orthogonal(random, n) {
  return la.qr(random.normalMatrix(n, n)).Q;
}

/** The same dynamics in other units: D A D⁻¹. */
export function inUnits(A, units) {
  return la.scaleBoth(A, units, la.reciprocals(units));
}

export const RECTANGULAR = {
  dense: (random, m, n) => random.normalMatrix(m, n),
  zero: (random, m, n) => la.zeros(m, n),
  ones: (random, m, n) => la.ones(m, n),
  'rank-deficient': (random, m, n) =>
    random.normalMatrix(m, n >> 1).times(random.normalMatrix(n >> 1, n)),
  'badly scaled': (random, m, n) =>
    la.scaleBoth(random.normalMatrix(m, n), spread(random, m, 16), spread(random, n, 16)),
  'sparse signs': (random, m, n) =>
    la.tabulate(m, n, () => (random.uniform() < 0.6 ? 0 : Math.sign(random.normal()))),
  huge: (random, m, n) => random.normalMatrix(m, n).times(1e160),
  tiny: (random, m, n) => random.normalMatrix(m, n).times(1e-170),
};

export const SQUARE = {
  ...RECTANGULAR,
  defective: (random, n) => {
    const Q = orthogonal(random, n);
    return Q.times(la.tabulate(n, n, (i, j) => Number(j === i || j === i + 1))).times(Q.T);
  },
  cyclic: (random, n) => la.tabulate(n, n, (i, j) => Number(i === (j + 1) % n)),
  skew: (random, n) => {
    const M = random.normalMatrix(n, n);
    return M.minus(M.T);
  },
};

/** Calls `check(A, random)` on seeded square matrices of every size in SIZES. */
export function forSquares(make, check) {
  for (const n of SIZES) {
    for (let seed = 0; seed < (n < 10 ? 6 : 1); seed++) {
      const random = new la.Random(100 * n + seed);
      check(make(random, n, n), random);
    }
  }
}

/** Calls `check(A, random)` on seeded tall, wide, square and empty matrices. */
export function forRectangles(make, check) {
  const random = new la.Random(1);
  const sizes = [0, 1, 2, 5, 18];
  for (const m of sizes) for (const n of sizes) check(make(random, m, n), random);
}

/** Expects ‖actual − expected‖ ≤ tolerance · scale, entry by entry. */
export function expectNear(actual, expected, tolerance = 1e-13, scale = la.maxAbs(expected)) {
  expect(actual.shape).toBe(expected.shape);
  expect(la.maxAbs(actual.minus(expected))).toBeLessThanOrEqual(tolerance * scale);
}

export function expectOrthonormal(Q) {
  expectNear(Q.T.times(Q), la.identity(Q.columns));
}

export function expectComplexNear(actual, expected, tolerance = 1e-13, scale = undefined) {
  const size = scale ?? la.complex.frobeniusNorm(expected);
  expectNear(actual.re, expected.re, tolerance, size);
  expectNear(actual.im, expected.im, tolerance, size);
}

export function expectSameValues(actual, expected, tolerance = 1e-13) {
  expectNear(
    la.fromRows([actual.re, actual.im]),
    la.fromRows([expected.re, expected.im]),
    tolerance,
  );
}

export function expectEigenpairs(A, { values, vectors }) {
  const { times, frobeniusNorm, abs, mapParts } = la.complex;
  const peaks = values.re.map((_, j) => la.maxAbs(abs(vectors).select(null, [j])));
  const V = mapParts(vectors, (part) => la.scaleColumns(part, la.reciprocals(peaks)));
  const diagonal = { re: la.diagonal(values.re), im: la.diagonal(values.im) };
  expectComplexNear(times(A, V), times(V, diagonal), 1e-12, frobeniusNorm(A));
}
