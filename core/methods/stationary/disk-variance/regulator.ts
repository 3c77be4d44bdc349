import { dare, dlyap } from '../../../control/index.ts';
import {
  type Matrix,
  congruence,
  diagonal,
  diagonalOf,
  generalisedSymmetricEigenvalues,
  largest,
  range,
  scaleRows,
  shifted,
  smallest,
  unlessItBreaksDown,
  vectorNorm,
} from '../../../linalg/index.ts';
import type { Context } from '../../declaration/index.ts';
import { rateOf } from '../shared/disk.ts';
import { attempt } from '../shared/judge.ts';
import { strictlyStable } from '../shared/search/frame.ts';
import type { Certified, Goals } from '../shared/search/goals.ts';
import { roughVariances } from '../shared/search/guesses.ts';

const ROUNDS = 12;
/** The first weight on each state, against the effort that moves it by its own deviation. */
const FIRST_WEIGHT = 1e-6;
const WEIGHT_GROWTH = 10;
/** The share of its variance that is pretended to drive each state, to make the bound definite. */
const FLOOR = 1e-6;

/**
 * A design in O(n³): the regulator of ((A − cI)/r, B/r), whose poles lie in the disk. Its state
 * weights start near 0, for little effort, and grow on each state whose bound is over its limit.
 */
export function regulatorDesign(
  goals: Goals,
  accepts: (design: Certified) => boolean,
  { progress }: Pick<Context, 'progress'>,
): Certified | undefined {
  const { B, R, disk, limits } = goals;
  const variances = roughVariances(goals);
  const push = scaleRows(
    B,
    variances.map((variance) => variance ** -0.5 / disk.radius),
  );
  const unit = smallest(
    range(B.columns).map((j) => R.get(j, j) / vectorNorm(push.getColumn(j)) ** 2),
  );
  let weights = variances.map(
    (variance) => (FIRST_WEIGHT * (unit < Infinity ? unit : 1)) / variance,
  );

  for (let round = 1; round <= ROUNDS; round++) {
    progress({ stage: 'Weighing the states', iteration: round });
    const design = attempt(() => regulate(goals, weights, variances));
    if (design && accepts(design)) return design;
    const bound = design && diagonalOf(design.SigmaBound);
    const isOver = range(B.rows).map((i) => bound !== undefined && bound[i] > limits.data[i]);
    // If no limit is at fault, rounding is, and heavier weights keep the poles off the rim.
    const growsAll = !isOver.includes(true);
    weights = weights.map((weight, i) => (growsAll || isOver[i] ? WEIGHT_GROWTH * weight : weight));
  }
  return undefined;
}

/** The loop's Lyapunov matrix for the disk is a bound; it is then shrunk until it only just is one. */
function regulate(
  { A, B, R, noise, disk }: Goals,
  weights: number[],
  variances: number[],
): Certified {
  const { center, radius, discrete } = strictlyStable(disk);
  const inRadii = (M: Matrix): Matrix => shifted(M, -center).times(1 / radius);
  const { K } = dare({ A: inRadii(A), B: B.times(1 / radius), Q: diagonal(weights), R });
  const loop = A.minus(B.times(K));
  const rate = rateOf(disk);
  const forcing = noise.times(1 / rate).plus(diagonal(variances), FLOOR);
  const X = dlyap(inRadii(loop), forcing.times((rate / radius) ** 2));
  const decay = discrete ? X.minus(congruence(loop, X)) : loop.times(X).symmetrised().times(-2);
  const needed = unlessItBreaksDown(() => largest(generalisedSymmetricEigenvalues(noise, decay)));
  return { K, SigmaBound: X.times(needed || 1) };
}
