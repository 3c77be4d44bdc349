import { spectrumOf } from '../../../control/index.ts';
import {
  type Matrix,
  eigenvalues,
  hypot,
  largest,
  moduli,
  range,
  unlessItBreaksDown,
  zeros,
} from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import { Groups, type Watch, groupPenalty } from '../../optimisation/index.ts';
import { assess } from '../h2/index.ts';
import { type PathProblem, type Solved, isSameShape } from '../path/index.ts';
import { alternatingOnLyapunov } from './admm.ts';
import { independentEquations } from './dependence.ts';
import { alternatingSplit, multipliersOutside, proximalLagrangianSplit } from './eliminated.ts';
import { newton } from './newton.ts';
import { type Design, type RowSparseProblem, type Task, startFrom } from './problem.ts';
import { semidefinite } from './sdp.ts';
import { guardAgainstSingularNoise } from './singular-noise.ts';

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
export function channelSolver(problem: RowSparseProblem, K: Matrix): ChannelSolver {
  const { plant, width, observations } = problem;
  const channels = Groups.rows(K.rows / width, K.columns * width);
  const start = { K, U: K.times(0), multipliers: zeros(observations.equations.length, 1) };
  const { startsSingular, hasCollapsed, fading } = guardAgainstSingularNoise(plant, K);

  const stabilises = (gain: Matrix): boolean =>
    spectrumOf(plant.A.minus(plant.B.times(gain)), false).isStable;
  // The two rows of a complex channel each have its norm.
  const perRow = (values: Float64Array): Float64Array =>
    values.map((value) => value / Math.sqrt(width));

  /** One run of an algorithm. If it ends at no stabilising gain, its start is the answer. */
  function run(algorithm: AlgorithmName, task: Task, from: Design): Solved<Design> {
    const first = startFrom(task, from);
    const ending = task.hasCollapsed(first.X)
      ? null
      : unlessItBreaksDown(() => ALGORITHMS[algorithm](task, first));
    const reached = ending && assess(task.plant, ending.at.K);
    if (!ending || !reached || reached.abscissa >= 0) {
      return { design: from, norms: perRow(channels.norms(first.Y)), converged: false };
    }
    const { K: gain, U, multipliers } = ending.at;
    const norms = perRow(channels.norms(gain.times(reached.X)));
    return {
      design: { K: gain, U, multipliers },
      norms,
      converged: ending.converged && !task.hasCollapsed(reached.X),
    };
  }

  return {
    start,
    requireConsistent: () =>
      void independentEquations({ ...problem, plant: fading.at(-1) ?? plant }, K),
    save: (design) => [design.K, design.U, design.multipliers],
    resume: ([gain, U, multipliers]) =>
      isSameShape(gain, K) && isSameShape(multipliers, start.multipliers) && stabilises(gain)
        ? { K: gain, U, multipliers }
        : undefined,
    solve(algorithm, from, prices, watch) {
      const task = { ...problem, g: groupPenalty(channels, perRow(prices)), watch, hasCollapsed };
      const direct = run(algorithm, task, from);
      // A first-order algorithm that fails is only slow, and would be as slow again.
      const isSecondOrder = algorithm === 'newton' || algorithm === 'sdp';
      if (direct.converged || fading.length === 0 || !(isSecondOrder || startsSingular))
        return direct;

      // The conic form needs no path to the edge, only a trace of noise to keep its gain stable.
      const answers = [direct];
      for (const noisier of algorithm === 'sdp' ? fading.slice(-2) : fading) {
        // Much added noise can contradict the observations, so a failure is not the end.
        const last = answers[answers.length - 1];
        const relaxed = { ...task, plant: noisier, hasCollapsed: () => false };
        answers.push(run(algorithm, relaxed, last.converged ? last.design : start));
      }
      const [coarser, finest] = answers.slice(-2);
      return coarser.converged && !finest.converged ? coarser : finest;
    },
  };
}
