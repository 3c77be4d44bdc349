// Realisations in better coordinates, and of lower order.
import {
  LU,
  type Matrix,
  range,
  scaleColumns,
  semidefiniteFactor,
  shifted,
  truncatedSvd,
} from '../../linalg/index.ts';
import { ModelError } from './errors.ts';
import { gramian } from './norms.ts';
import { restPoint } from './roots.ts';
import { dual, projected, type StateSpace } from './state-space.ts';

export interface BalancedRealisation {
  /** Both of its Gramians are diag(hankel). States whose value is lost in rounding are left out. */
  system: StateSpace;
  /** The Hankel singular values, descending: one for each of the original states. */
  hankel: number[];
  /** The new states are T x, and x is `inverse` times them. */
  T: Matrix;
  inverse: Matrix;
}

/** By the square-root method (Laub, Heath, Paige and Ward, 1987), for a stable system. */
export function balancedRealisation(G: StateSpace, dt: number): BalancedRealisation {
  const reach = semidefiniteFactor(gramian(G, dt));
  const sight = semidefiniteFactor(gramian(dual(G), dt));
  const { U, values, V } = truncatedSvd(sight.T.times(reach));
  const weights = values.map((value) => 1 / Math.sqrt(value));
  const T = sight.times(scaleColumns(U, weights)).T;
  const inverse = reach.times(scaleColumns(V, weights));
  const hankel = range(G.A.rows).map((i) => values.at(i) ?? 0);
  return { system: projected(G, T, inverse), hankel, T, inverse };
}

/** The other states are dropped or, with `keepGain`, taken to be always at their steady values. */
export function withStatesKept(
  { A, B, C, D }: StateSpace,
  dt: number,
  kept: readonly number[],
  keepGain: boolean,
): StateSpace {
  const cut = { A: A.select(kept, kept), B: B.select(kept, null), C: C.select(null, kept), D };
  if (!keepGain) return cut;
  const gone = range(A.rows).filter((i) => !kept.includes(i));
  const steady = new LU(shifted(A.select(gone, gone), -restPoint(dt)));
  if (steady.isSingular) {
    throw new ModelError("The removed states have no steady value. Remove them with 'Truncate'.");
  }
  const [onStates, onInputs] = [
    steady.solve(A.select(gone, kept)),
    steady.solve(B.select(gone, null)),
  ];
  const [toStates, toOutputs] = [A.select(kept, gone), C.select(null, gone)];
  return {
    A: cut.A.minus(toStates.times(onStates)),
    B: cut.B.minus(toStates.times(onInputs)),
    C: cut.C.minus(toOutputs.times(onStates)),
    D: D.minus(toOutputs.times(onInputs)),
  };
}
