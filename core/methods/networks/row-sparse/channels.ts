import {
  type Matrix,
  eigenvalues,
  hypot,
  largest,
  moduli,
  range,
  zeros,
} from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import { Groups, type Watch, groupPenalty } from '../../optimisation/index.ts';
import { closedLoop } from '../h2/index.ts';
import { type PathProblem, type Solved, isSameShape } from '../path/index.ts';
import { type Bound, dualityGap, gapOf } from './checks.ts';
import type { Design, RowSparseProblem } from './problem.ts';
import { type AlgorithmName, searchWith } from './search.ts';
import { guardAgainstSingularNoise } from './singular-noise.ts';
import { rescale } from './units.ts';

/** Refuses an algorithm that eliminates X where the Lyapunov equation of A does not determine it. */
export function requireApplicable(algorithm: AlgorithmName, A: Matrix): void {
  if (['newton', 'sdp', 'lyapunovAdmm'].includes(algorithm)) return;
  const poles = eigenvalues(A);
  const { re, im } = poles;
  const nearness = 1e-9 * largest(moduli(poles));
  const isMirrored = (i: number): boolean =>
    re.some((_, j) => hypot(re[i] + re[j], im[i] - im[j]) <= nearness);
  if (!range(A.rows).some(isMirrored)) return;
  throw invalid(
    'algorithm',
    `The algorithm "${algorithm}" needs an A with no eigenvalue on the imaginary axis or mirrored in it. Use "newton" here.`,
  );
}

/** The rows of K that belong to the listed channels. */
export function rowsOf(channels: readonly number[], width: number): number[] {
  return channels.flatMap((channel) => range(width).map((k) => channel * width + k));
}

/** The size of each channel's gain. A channel can be in use with no Y, if the noise misses its states. */
export function gainNorms(K: Matrix, width = 1): Float64Array {
  return Groups.rows(K.rows / width, K.columns * width).norms(K);
}

/** The gain with zeros between the given rows. */
export function scatterRows(part: Matrix, rows: readonly number[], height: number): Matrix {
  const K = zeros(height, part.columns);
  rows.forEach((row, k) => K.setBlock(row, 0, part.block(k, 0, 1, part.columns)));
  return K;
}

/** A design, with the bound on the objective that it was found for. */
export type Bounded = Design & { bound?: Bound };

export interface ChannelSolver extends Required<
  Omit<PathProblem<Bounded, never>, 'report' | 'solve' | 'caveat' | 'isLast'>
> {
  solve: (
    algorithm: AlgorithmName,
    from: Design,
    prices: Float64Array,
    watch: Watch,
  ) => Solved<Bounded>;
}

/** Solves the problem at any prices, beginning with the stabilising gain K. */
export function channelSolver(given: RowSparseProblem, K: Matrix): ChannelSolver {
  const { plant, width, observations } = given;
  const channels = Groups.rows(K.rows / width, K.columns * width);
  const start = { K, U: K.times(0), multipliers: zeros(observations.equations.length, 1) };
  const units = rescale(given, K);
  const { problem } = units;
  const guard = guardAgainstSingularNoise(problem.plant, units.designIn(start).K);
  const search = searchWith(guard);
  // The two rows of a complex channel each have its norm.
  const normUnits = units.norms.map((unit) => unit / Math.sqrt(width));

  const stabilises = (gain: Matrix): boolean => closedLoop(plant, gain).isStable;

  return {
    start,
    save: (design) => [design.K, design.U, design.multipliers],
    resume: ([gain, U, multipliers]) =>
      isSameShape(gain, K) && isSameShape(multipliers, start.multipliers) && stabilises(gain)
        ? { K: gain, U, multipliers }
        : undefined,

    solve(algorithm, from, prices, watch) {
      const g = groupPenalty(
        channels,
        prices.map((price, c) => (price * normUnits[c]) / units.cost),
      );
      const task = { ...problem, g, watch, hasCollapsed: guard.hasCollapsed };
      const best = search(algorithm, task, units.designIn(from));
      const bound = { least: best.least * units.cost, negligible: best.negligible * units.cost };
      return {
        design: { ...units.designOut(best.design), bound },
        norms: best.norms.map((norm, c) => norm * normUnits[c]),
        converged: best.converged || dualityGap.judge(gapOf(best.objective, best)).passed,
      };
    },
  };
}
