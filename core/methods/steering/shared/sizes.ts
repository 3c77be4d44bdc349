// The sizes to expect of a steering design, from which its units are chosen.
import { congruence, diagonalOf, range, smallest, sum } from '../../../linalg/index.ts';
import { type Units, chooseUnits } from '../../units/index.ts';
import { type Guess, guessGains } from './guess.ts';
import { type SteeringProblem, mayDither } from './problem.ts';

/** A target looser than this many times the uncontrolled variance says nothing of sizes. */
const LOOSE = 100;

/**
 * An input's unit moves the state by one unit, unless that costs more than a guessed design does:
 * a feeble input that the design can do without must not set the size of the cost.
 */
export function sizeUp(problem: SteeringProblem): { units: Units; guess: Guess } {
  const { N, m, A, B, Q, R } = problem;
  const evidence = { A, B, Q, R, steps: N, variances: expectedVariances(problem) };
  const byPush = chooseUnits(evidence);
  const prices = byPush.input.map((unit, j) => unit * unit * sum(R.map((step) => step.get(j, j))));
  const stateCost = sum(
    Q.map((step) => sum(diagonalOf(step).map((q, i) => q * byPush.state[i] ** 2))),
  );
  const cheapest = stateCost + m * smallest(prices);

  const guess = guessGains(problem, { ...byPush, cost: cheapest });
  const cost = Math.min(byPush.cost, Math.max(cheapest, guess.cost || 0));
  const input = byPush.input.map((unit, j) => unit * Math.min(1, Math.sqrt(cost / prices[j])));
  return { units: { ...byPush, input, cost }, guess };
}

/** The target's; without one, those that the start and the noise bring, or else the mean's square. */
function expectedVariances(problem: SteeringProblem): number[] {
  const { N, n, A, noise, mu0, muN, Sigma0, SigmaN } = problem;
  let reached = Sigma0.plus(noise[0]);
  const spread = diagonalOf(reached);
  // Within n steps, uncertainty gets to every state that it ever does.
  for (let k = 0; k < Math.min(n, N) && spread.includes(0); k++) {
    reached = congruence(A[k], reached).plus(noise[k]);
    for (let i = 0; i < n; i++) spread[i] ||= reached.get(i, i);
  }
  return range(n).map((i) => {
    const natural = spread[i] + sum(noise.map((step) => step.get(i, i)));
    const target = SigmaN?.get(i, i);
    if (target !== undefined && (mayDither(problem) || natural === 0)) return target;
    if (natural > 0) return Math.min(target ?? natural, LOOSE * natural);
    return Math.max(mu0.data[i] ** 2, muN.data[i] ** 2 || 0);
  });
}
