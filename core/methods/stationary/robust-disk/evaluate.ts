import {
  FrequencyResponse,
  hinfnorm,
  levelCrossings,
  stationaryCovariance,
} from '../../../control/index.ts';
import {
  type ComplexVector,
  type Matrix,
  congruence,
  diagonalOf,
  eigenvalues,
  generalisedSymmetricEigenvalues,
  gram,
  largest,
  shifted,
  zeros,
} from '../../../linalg/index.ts';
import { type Check, atMost } from '../../declaration/index.ts';
import { farthest } from '../shared/disk.ts';
import { TOLERANCE, requireStable } from '../shared/judge.ts';
import { type ClosedLoop, closeLoop, extremeSamples, perturbed } from './closed-loop.ts';
import type { Design, DynamicController, RobustProblem } from './problem.ts';

/** Peak gains within this share of each other are not told apart, unless the limit lies between them. */
const ALIKE = 1e-4;

export interface RobustResult {
  K?: Matrix;
  controller?: DynamicController;
  poles: ComplexVector;
  Sigma: Matrix;
  variance: Float64Array;
  worstVariance: Float64Array;
  hinf: number;
  effort: number;
  SigmaBound: Matrix;
  cost: number;
  uncertaintyGain: number;
  stateFeedbackCost?: number;
}

/** The results and the checks, from the controller alone. */
export function evaluate(
  problem: RobustProblem,
  { law, bound }: Design,
): RobustResult & { checks: Check[] } {
  const { disk, limits, level, R } = problem;
  const plantPart = (S: Matrix): Matrix => S.block(0, 0, limits.size, limits.size);
  const loop = closeLoop(problem, law);
  const loops = [loop.A, ...extremeSamples(loop).map((F) => perturbed(loop, F))];
  const spectra = loops.map((A) => eigenvalues(A));
  for (const poles of spectra) requireStable(poles, disk);

  const price = congruence(loop.gain.T, R);
  const covariances = loops.map((A) => stationaryCovariance(A, gram(loop.G), disk.discrete));
  const efforts = covariances.map((S) => price.inner(S));
  const Sigmas = covariances.map(plantPart);
  const peaks = risingPeaks(problem, loop, level < Infinity ? loops : [loop.A]);
  const [SigmaBound, cost] = [plantPart(bound), price.inner(bound)];
  const worstVariance = limits.data.map((_, i) => largest(Sigmas.map((S) => S.get(i, i))));
  const uncertaintyGain = gainSeenByUncertainty(loop, problem);

  const worst = (name: string, ratios: Iterable<number>): Check =>
    atMost(name, largest(ratios), 1 + TOLERANCE);
  const ratios = {
    disk: spectra.map((poles) => farthest(poles, disk)),
    hinf: peaks.map((peak) => peak / level),
    variance: worstVariance.map((variance, i) => variance / limits.data[i]),
    bound: Sigmas.map((S) => largest(generalisedSymmetricEigenvalues(S, SigmaBound))),
    effort: efforts.map((effort) => (effort > 0 ? effort / cost : 0)),
  };
  return {
    ...law,
    poles: spectra[0],
    Sigma: Sigmas[0],
    variance: diagonalOf(Sigmas[0]),
    worstVariance,
    hinf: peaks[0],
    effort: efforts[0],
    SigmaBound,
    cost,
    uncertaintyGain,
    checks: [
      atMost('robustDisk', uncertaintyGain, 1 + 10 * TOLERANCE),
      ...Object.entries(ratios).map(([name, values]) => worst(name, values)),
    ],
  };
}

/**
 * The peak gain of the first loop, and of each later one that may exceed those before it. One
 * eigenvalue problem shows that a gain stays below a level, where finding its peak takes many.
 */
function risingPeaks(
  { dt, level }: RobustProblem,
  { G, Cz }: ClosedLoop,
  loops: readonly Matrix[],
): number[] {
  if (G.size === 0) return [0];
  const peaks: number[] = [];
  for (const A of loops) {
    const system = { A, B: G, C: Cz, D: zeros(Cz.rows, G.columns), dt };
    const ceiling = Math.min((1 + ALIKE) * largest(peaks), level);
    const staysBelow =
      ceiling > 0 &&
      levelCrossings(system, ceiling).length === 0 &&
      (dt === 0 || new FrequencyResponse(system).gain(0) < ceiling);
    if (!staysBelow) peaks.push(hinfnorm(system).norm);
  }
  return peaks;
}

/**
 * The peak of |N (sI − A)⁻¹ M| round the rim of the disk. By the small gain theorem, no F of norm
 * below its reciprocal can take a pole across the rim. If that fails, the rim is moved out by the
 * tolerance of the disk check, since an
 * optimum may leave on it a pole that F does not reach.
 */
function gainSeenByUncertainty({ A, M, N }: ClosedLoop, { disk }: RobustProblem): number {
  if (M.columns === 0) return 0;
  const beyond = (hair: number): number => {
    const shrink = 1 / (disk.radius * (1 + hair));
    const inRadii = shifted(A, -disk.center).times(shrink);
    return hinfnorm({ A: inRadii, B: M.times(shrink), C: N, dt: 1 }).norm;
  };
  const onRim = beyond(0);
  return onRim <= 1 + TOLERANCE ? onRim : beyond(TOLERANCE);
}
