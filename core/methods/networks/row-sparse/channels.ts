import { spectrumOf } from '../../../control/index.ts';
import {
  type Matrix,
  cholesky,
  diagonal,
  diagonalOf,
  eigenvalues,
  frobeniusNorm,
  hypot,
  largest,
  moduli,
  range,
  zeros,
} from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import { Groups, type Watch, groupPenalty } from '../../optimisation/index.ts';
import { type Plant, assess } from '../h2/index.ts';
import { type PathProblem, type Solved, isSameShape } from '../path/index.ts';
import { alternatingOnLyapunov } from './admm.ts';
import { independentEquations } from './dependence.ts';
import { alternatingSplit, multipliersOutside, proximalLagrangianSplit } from './eliminated.ts';
import { newton } from './newton.ts';
import { type Design, type RowSparseProblem, startFrom } from './problem.ts';
import { semidefinite } from './sdp.ts';

const ALGORITHMS = {
  newton,
  sdp: semidefinite,
  lyapunovAdmm: alternatingOnLyapunov,
  proximalGradient: multipliersOutside,
  mm: multipliersOutside,
  pal: proximalLagrangianSplit,
  admm: alternatingSplit,
};

export type AlgorithmName = keyof typeof ALGORITHMS;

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

/** The share of each state's variance that is added as noise when X would be singular. */
const TRACE_OF_NOISE = 1e-9;

/** The algorithms need X > 0, so a mode that the noise misses gets a trace of its own. */
function withEveryModeExcited(plant: Plant, K: Matrix): Plant {
  const { X, abscissa } = assess(plant, K);
  const widest = largest(diagonalOf(X)) || 1;
  const variances = diagonalOf(X).map((variance) =>
    variance > 1e-15 * widest ? variance : widest,
  );
  if (cholesky(X.plus(diagonal(variances), -TRACE_OF_NOISE))) return plant;
  const rate = Math.max(-abscissa, frobeniusNorm(plant.V) / widest);
  return { ...plant, V: plant.V.plus(diagonal(variances), TRACE_OF_NOISE * rate) };
}

/** The rows of K that belong to the listed channels. */
export function rowsOf(channels: readonly number[], width: number): number[] {
  return channels.flatMap((channel) => range(width).map((k) => channel * width + k));
}

/** The gain with zeros between the given rows. */
export function scatterRows(part: Matrix, rows: readonly number[], height: number): Matrix {
  const K = zeros(height, part.columns);
  rows.forEach((row, k) => K.setBlock(row, 0, part.block(k, 0, 1, part.columns)));
  return K;
}

export interface ChannelSolver extends Required<
  Omit<PathProblem<Design, never>, 'report' | 'solve'>
> {
  solve: (
    algorithm: AlgorithmName,
    from: Design,
    prices: Float64Array,
    watch: Watch,
  ) => Solved<Design>;
  /** Refuses observations that contradict the Lyapunov equation itself, or each other. */
  requireConsistent: () => void;
}

/** Solves the problem at any prices, beginning with the stabilising gain K. */
export function channelSolver(given: RowSparseProblem, K: Matrix): ChannelSolver {
  const problem = { ...given, plant: withEveryModeExcited(given.plant, K) };
  const { plant, width, observations } = problem;
  const channels = Groups.rows(K.rows / width, K.columns * width);
  const start = { K, U: K.times(0), multipliers: zeros(observations.equations.length, 1) };
  const stabilises = (gain: Matrix): boolean =>
    spectrumOf(plant.A.minus(plant.B.times(gain)), false).isStable;
  // The two rows of a complex channel each have its norm.
  const perRow = (values: Float64Array): Float64Array =>
    values.map((value) => value / Math.sqrt(width));

  return {
    start,
    requireConsistent: () => void independentEquations(problem, K),
    save: (design) => [design.K, design.U, design.multipliers],
    resume: ([gain, U, multipliers]) =>
      isSameShape(gain, K) && isSameShape(multipliers, start.multipliers) && stabilises(gain)
        ? { K: gain, U, multipliers }
        : undefined,
    solve(algorithm, from, prices, watch) {
      const task = { ...problem, g: groupPenalty(channels, perRow(prices)), watch };
      const { at, converged } = ALGORITHMS[algorithm](task, startFrom(task, from));
      const reached = assess(plant, at.K);
      const isStable = reached.abscissa < 0;
      const [design, { X }] = isStable ? [at, reached] : [from, assess(plant, from.K)];
      return {
        design,
        norms: perRow(channels.norms(design.K.times(X))),
        converged: converged && isStable,
      };
    },
  };
}
