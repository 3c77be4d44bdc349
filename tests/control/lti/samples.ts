import { expect } from 'vitest';
import * as lti from '../../../core/control/lti/index.ts';
import * as la from '../../../core/linalg/index.ts';
import { orthogonal, spread } from '../../linalg/samples.ts';

export const tf = (numerator, denominator, dt = 0) =>
  lti.transferModel([[lti.fromPolynomials(numerator, denominator)]], dt);

/** A root is a number, or [re, im] for a conjugate pair. */
const rootsOf = (roots) =>
  lti.withConjugates(
    roots.map((root) => (root.length ? { re: root[0], im: root[1] } : lti.real(root))),
  );

export const zpk = (zeros, poles, k, dt = 0) =>
  lti.transferModel(
    [[lti.fromFactored({ zeros: rootsOf(zeros), poles: rootsOf(poles), k })]],
    dt,
    'zpk',
  );

export const gain = (k) => lti.staticModel(la.row([k]));

export function randomModel(random, n, p, m, { direct = false, dt = 0 } = {}) {
  const M = random.normalMatrix(n, n);
  const A = dt
    ? M.times(0.9 / (la.spectralRadius(M) || 1))
    : la.shifted(M, n ? -la.spectralAbscissa(M) - 0.3 : 0);
  const D = random.normalMatrix(p, m).times(Number(direct));
  return lti.stateModel({ A, B: random.normalMatrix(n, m), C: random.normalMatrix(p, n), D }, dt);
}

/** The same model with no zero entry left in its matrices, and its states in mixed units. */
export function disguised(random, model, decades = 0) {
  const system = lti.realisation(model);
  const n = system.A.rows;
  const [Q, units] = [orthogonal(random, n), spread(random, n, decades)];
  const moved = lti.projected(
    system,
    la.scaleRows(Q, units),
    la.scaleColumns(Q.T, la.reciprocals(units)),
  );
  return lti.stateModel(moved, model.dt);
}

const POINTS = [
  { re: 0.3, im: 0.8 },
  { re: 1.7, im: -2.1 },
  { re: 0.05, im: 0.11 },
];

export const valueOf = (model, point) => lti.responseOf(model).atPoint(point);

/** `expected` is a model, or gives the value at a point. */
export function expectResponse(model, expected, tolerance = 1e-9) {
  for (const point of POINTS) {
    const wanted = typeof expected === 'function' ? expected(point) : valueOf(expected, point);
    const error = la.complex.frobeniusNorm(la.complex.minus(valueOf(model, point), wanted));
    expect(error).toBeLessThanOrEqual(tolerance * la.complex.frobeniusNorm(wanted));
  }
}

export function expectRoots(actual, expected, tolerance = 1e-10) {
  const wanted = lti.sortedRoots(rootsOf(expected));
  expect(actual).toHaveLength(wanted.length);
  lti.sortedRoots(actual).forEach((root, i) => {
    expect(lti.distance(root, wanted[i])).toBeLessThanOrEqual(tolerance * lti.modulus(wanted[i]));
  });
}

export function expectClose(actual, expected, tolerance = 1e-10) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * Math.abs(expected));
}
