// dx/dt = f(u) x + g(u), seen every h seconds, with u held in between.
import { type Matrix, NumericalError, blocks, expm, stack, zeros } from '../../../linalg/index.ts';
import { partsOf } from '../shared/evaluate.ts';
import type { StepMaps } from '../shared/problem.ts';

/** The integral of exp(X (1 − s)) E exp(Y s) from 0 to 1, by Van Loan's block exponential (1978). */
function convolved(X: Matrix, E: Matrix, Y: Matrix): Matrix {
  const n = X.rows;
  return expm(
    blocks([
      [X, E],
      [zeros(n), Y],
    ]),
  ).block(0, n, n, n);
}

/**
 * An entrywise bound on exp(F + Δ) − exp(F) for all |Δ| ≤ E. With M the matrix F with its couplings
 * made positive, it is exp(M + E) − exp(M). It is wide where F turns far in one step.
 */
function widestChange(F: Matrix, E: Matrix): Matrix {
  const M = F.map((entry, i, j) => (i === j ? entry : Math.abs(entry)));
  try {
    return convolved(M.plus(E), E, M).map(Math.abs);
  } catch (error) {
    if (error instanceof NumericalError) return E.map(() => Infinity);
    throw error;
  }
}

/** The exact step is the top of exp(h [f g; 0 0]), and its slopes are that exponential's derivatives. */
export function heldOver(rates: StepMaps, h: number): StepMaps {
  const squared = (map: Matrix): Matrix => stack([map.times(h), zeros(1, map.columns)]);
  const top = (square: Matrix): Matrix => square.block(0, 0, square.rows - 1, square.columns);
  const { isLinear, spread } = rates;
  return {
    isLinear,
    map: (t, u) => top(expm(squared(rates.map(t, u)))),
    slopes(t, u) {
      const X = squared(rates.map(t, u));
      return rates.slopes(t, u).map((slope) => top(convolved(X, squared(slope), X)));
    },
    spread:
      spread &&
      ((t, u, radii) =>
        widestChange(partsOf(rates.map(t, u)).f.times(h), spread(t, u, radii).times(h))),
  };
}
