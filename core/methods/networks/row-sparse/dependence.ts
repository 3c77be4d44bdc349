// Along the Lyapunov equation a residual ⟨M, X⟩ - d is affine in Y, with the gradient -2 B'P, where
// F'P + P F + M = 0. Where a combination of residuals has no gradient, no feedback can move it.
import { Lyapunov } from '../../../control/index.ts';
import { type Matrix, diagonalOf, frobeniusNorm, largest } from '../../../linalg/index.ts';
import { CHECK_LIMITS } from '../../declaration/index.ts';
import { accumulate } from '../../optimisation/index.ts';
import { chooseUnits, toUnits } from '../../units/index.ts';
import { assess } from '../h2/index.ts';
import { type Equation, equationMatrix, residualsOf } from './observations.ts';
import type { RowSparseProblem } from './problem.ts';

/** What is left of a sum, against its terms, when they cancel exactly. */
const CANCELLED = 1e-12;

/** An equation, less multiples of the pivots so far. */
interface Combination {
  equation: Equation;
  M: Matrix;
  gradient: Matrix;
  residual: number;
  /** The sums of the sizes of the multiples, and of the terms of M. */
  multiples: number;
  terms: number;
}

export interface Dependence {
  /** The equations that do not follow from the rest. */
  independent: Equation[];
  /** Whether one that does follow is unmet by more than the tolerances of its parts. */
  isContradictory: boolean;
}

function eliminate(from: Combination, pivot: Combination): void {
  const share = from.gradient.inner(pivot.gradient) / pivot.gradient.inner(pivot.gradient);
  accumulate(from.gradient, pivot.gradient, -share);
  accumulate(from.M, pivot.M, -share);
  from.residual -= share * pivot.residual;
  from.multiples += Math.abs(share) * pivot.multiples;
  from.terms += Math.abs(share) * pivot.terms;
}

/** Gram–Schmidt with pivoting on the gradients. K is any stabilising gain. */
export function dependenceOf({ plant, observations }: RowSparseProblem, K: Matrix): Dependence {
  const { X, rate } = assess(plant, K);
  const F = plant.A.minus(plant.B.times(K));
  const units = chooseUnits({ A: [F], B: [plant.B], variances: diagonalOf(X), rate });
  const loop = new Lyapunov(toUnits(units, 'dynamics', F));
  const B = toUnits(units, 'actuation', plant.B);
  const C = toUnits(units, 'stateRows', observations.C);

  // A small gradient may be no more than a weak input. So it is found afresh, and must cancel.
  const isUnmoved = ({ M, terms }: Combination): boolean => {
    if (frobeniusNorm(M) <= CANCELLED * terms) return true;
    const P = loop.solveAdjoint(M);
    return frobeniusNorm(B.transposedTimes(P)) <= CANCELLED * frobeniusNorm(P);
  };

  const residuals = residualsOf(observations, X).data;
  const rest = observations.equations.map((equation, l): Combination => {
    const M = equationMatrix(C, equation);
    const gradient = B.transposedTimes(loop.solveAdjoint(M));
    return { equation, M, gradient, residual: residuals[l], multiples: 1, terms: frobeniusNorm(M) };
  });
  const independent: Equation[] = [];
  let isContradictory = false;
  while (rest.length > 0) {
    const sizes = rest.map(({ gradient }) => frobeniusNorm(gradient));
    const [pivot] = rest.splice(sizes.indexOf(largest(sizes)), 1);
    if (isUnmoved(pivot)) {
      const tolerance = CHECK_LIMITS.conicExcess.at() + CANCELLED * pivot.terms;
      isContradictory ||= Math.abs(pivot.residual) > tolerance * pivot.multiples;
    } else {
      independent.push(pivot.equation);
      if (largest(sizes) > 0) for (const other of rest) eliminate(other, pivot);
    }
  }
  return { independent, isContradictory };
}
