import {
  congruence,
  diagonalOf,
  range,
  scaleRows,
  sum,
  vectorNorm,
} from '../../../linalg/index.ts';
import type { Matrix } from '../../../linalg/index.ts';
import { type Row, type SteeringProblem, mayDither } from './problem.ts';

/** Sizes that count as 1, so that nothing depends on the user's units. */
export interface Units {
  state: number[];
  input: number[];
  /** Of the expected cost, and of that plus any price on the distance to the target. */
  cost: number;
  objective: number;
}

/** A target looser than this many times the uncontrolled variance says nothing of sizes. */
const LOOSE = 100;

export function chooseUnits(problem: SteeringProblem): Units {
  const { N, m, B, Q, R, SigmaN, softWeight = 0 } = problem;
  const state = stateUnits(problem);
  const strengths = [...new Set(B)].map((step) => pushes(step, state));
  const input = range(m).map((j) => {
    const strongest = strengths.reduce((most, push) => Math.max(most, push[j]), 0);
    return strongest > 0 ? 1 / (strongest * Math.sqrt(N)) : 1;
  });
  const price = (weight: Matrix, units: number[]): number =>
    sum(units.map((unit, i) => weight.get(i, i) * unit * unit));
  const cost = sum(range(N).map((k) => price(Q[k], state) + price(R[k], input)));
  return { state, input, cost, objective: cost + softWeight * (SigmaN?.trace() ?? 0) };
}

/** How far a unit of each input moves the state, measured in these units. */
export function pushes(B: Matrix, stateUnits: readonly number[]): number[] {
  const scaled = scaleRows(
    B,
    stateUnits.map((unit) => 1 / unit),
  );
  return range(B.columns).map((j) => vectorNorm(scaled.getColumn(j)));
}

/** The size of a'x, or of a'u, that counts as 1. */
export function rowUnit({ on, normal }: Row, units: Units): number {
  return vectorNorm(normal.data.map((entry, i) => entry * units[on][i])) || 1;
}

/** The target's deviations; without one, those that the start and the noise bring. */
function stateUnits(problem: SteeringProblem): number[] {
  const { N, n, A, noise, mu0, muN, Sigma0, SigmaN } = problem;
  let reached = Sigma0.plus(noise[0]);
  const spread = diagonalOf(reached);
  // Within n steps, uncertainty gets to every state that it ever does.
  for (let k = 0; k < Math.min(n, N); k++) {
    reached = congruence(A[k], reached).plus(noise[k]);
    for (let i = 0; i < n; i++) spread[i] ||= reached.get(i, i);
  }
  return range(n).map((i) => {
    const natural = spread[i] + sum(noise.map((step) => step.get(i, i)));
    const target = SigmaN?.get(i, i);
    if (target !== undefined && (mayDither(problem) || natural === 0)) return Math.sqrt(target);
    if (natural > 0)
      return Math.sqrt(target === undefined ? natural : Math.min(target, LOOSE * natural));
    return Math.max(Math.abs(mu0.data[i]), Math.abs(muN.data[i]) || 0) || 1;
  });
}
