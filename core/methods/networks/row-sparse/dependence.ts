import { Lyapunov } from '../../../control/index.ts';
import {
  type Matrix,
  diagonal,
  diagonalOf,
  frobeniusNorm,
  largest,
  reciprocals,
  scaleBoth,
  scaleRows,
  vectorNorm,
} from '../../../linalg/index.ts';
import { type Refusal, infeasible } from '../../declaration/index.ts';
import { accumulate } from '../../optimisation/index.ts';
import { type Equation, equationMatrix, residualsOf } from './observations.ts';
import type { RowSparseProblem } from './problem.ts';

/** An equation that feedback moves this much less than the others counts as unmoved. */
const UNMOVED = 1e-11;
/** The mismatch that an unmoved equation may keep. */
const SLACK = 1e-5;

export function unreachableData(): Refusal {
  return infeasible('No feedback through B reproduces the observed entries.', 'observed');
}

/**
 * Along the Lyapunov equation each residual is affine in Y. Gram–Schmidt with pivoting on their
 * gradients finds the equations that follow from the rest, and drops them. If one of those is
 * unmet, the data are infeasible. K is any stabilising gain.
 */
export function independentEquations(
  { plant, observations }: RowSparseProblem,
  K: Matrix,
): Equation[] {
  const { A, B, V } = plant;
  const loop = new Lyapunov(A.minus(B.times(K)));
  const X = loop.solve(V);
  const deviations = diagonalOf(X).map(Math.sqrt);
  const reach = scaleRows(B, reciprocals(deviations))
    .T.to2DArray()
    .map((input) => vectorNorm(input) || 1);
  const gradientOf = (M: Matrix): Matrix =>
    scaleBoth(B.transposedTimes(loop.solveAdjoint(M)), reciprocals(reach), deviations);

  const residuals = residualsOf(observations, X).data;
  const rest = observations.equations.map((equation, l) => ({
    equation,
    gradient: gradientOf(equationMatrix(observations.C, equation)),
    residual: residuals[l],
  }));
  const sizesOf = (): number[] => rest.map(({ gradient }) => frobeniusNorm(gradient));
  const typical = frobeniusNorm(gradientOf(diagonal(reciprocals(diagonalOf(X))))) / X.rows;
  const least = UNMOVED * Math.max(typical, largest(sizesOf()));

  const kept: Equation[] = [];
  for (let sizes = sizesOf(); largest(sizes) > least; sizes = sizesOf()) {
    const [pivot] = rest.splice(sizes.indexOf(largest(sizes)), 1);
    kept.push(pivot.equation);
    for (const other of rest) {
      const share = other.gradient.inner(pivot.gradient) / largest(sizes) ** 2;
      accumulate(other.gradient, pivot.gradient, -share);
      other.residual -= share * pivot.residual;
    }
  }
  if (rest.some(({ residual }) => Math.abs(residual) > SLACK)) throw unreachableData();
  return kept;
}
