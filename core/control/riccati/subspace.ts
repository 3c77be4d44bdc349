import {
  blockDiagonal,
  blocks,
  identity,
  LU,
  orthogonalComplement,
  qz,
  qzEigenvalues,
  range,
  reorderQz,
  reorderSchur,
  schur,
  schurEigenvalues,
  stack,
  zeros,
  type ComplexVector,
  type Matrix,
} from '../../linalg/index.ts';
import { stabilityMargin } from '../spectrum.ts';
import type { Equation } from './problem.ts';

/** The columns of [states; adjoints] are orthonormal and span those of [I; XE]. */
export interface StableSubspace {
  states: Matrix;
  adjoints: Matrix;
  /** All 2n eigenvalues: the closed loop's poles and their mirror images. */
  values: ComplexVector;
}

/** Laub's method (1979): the ordered Schur form of the Hamiltonian. For continuous time, E = I. */
export function hamiltonianSubspace({ A, B, Q, R, S }: Equation): StableSubspace {
  const weight = new LU(R);
  const cross = weight.solve(S.T);
  const F = A.minus(B.times(cross));
  const form = schur(
    blocks([
      [F, B.times(weight.solve(B.T)).times(-1)],
      [S.times(cross).minus(Q), F.T.times(-1)],
    ]),
  );
  const values = schurEigenvalues(form.T);
  return leadingColumns(reorderSchur(form, stableHalf(values, false)).U, values);
}

/**
 * Van Dooren's method (1981), which inverts none of A, E and R: the optimality conditions in the
 * state, its adjoint and the input are a pencil M − λN, from which the input is projected out.
 */
export function pencilSubspace({ A, B, Q, R, S, E, discrete }: Equation): StableSubspace {
  const [n, m] = [A.rows, B.columns];
  const descriptor = E ?? identity(n);
  const M = blocks([
    [A, zeros(n)],
    [Q.times(-1), discrete ? descriptor.T : A.T.times(-1)],
    [S.T, discrete ? zeros(m, n) : B.T],
  ]);
  const N = blockDiagonal([
    descriptor,
    discrete ? stack([A.T, B.T.times(-1)]) : stack([descriptor.T, zeros(m, n)]),
  ]);
  const withoutInput = orthogonalComplement(stack([B, S.times(-1), R])).T;
  const form = qz(withoutInput.times(M), withoutInput.times(N), { left: false });
  const values = qzEigenvalues(form);
  return leadingColumns(reorderQz(form, stableHalf(values, discrete)).Z, values);
}

/** X = adjoints (E states)⁻¹. Throws a `NumericalError` if the subspace is not of that form. */
export function solutionFrom({ states, adjoints }: StableSubspace, E: Matrix | null): Matrix {
  return new LU(E ? E.times(states) : states).solveTransposed(adjoints.T).symmetrised();
}

/** The more stable half is taken, wherever rounding has put eigenvalues near the boundary. */
function stableHalf({ re, im }: ComplexVector, discrete: boolean): boolean[] {
  const margins = re.map((real, i) =>
    Number.isFinite(real) ? stabilityMargin(real, im[i], discrete) : -Number.MAX_VALUE,
  );
  const ranked = range(re.length).sort((i, j) => margins[j] - margins[i]);
  const selected = re.map(() => false);
  for (const i of ranked.slice(0, re.length / 2)) selected[i] = true;
  return selected;
}

function leadingColumns(Z: Matrix, values: ComplexVector): StableSubspace {
  const n = Z.rows / 2;
  return { states: Z.block(0, 0, n, n), adjoints: Z.block(n, 0, n, n), values };
}
