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
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { DECAY, DISK, OPTIMALITY, poleChecks } from '../shared/checks.ts';
import { demandedDecay } from '../shared/disk.ts';
import { requireStable } from '../shared/judge.ts';
import { varianceCheck } from '../shared/limits.ts';
import { type ClosedLoop, closeLoop, extremeSamples, perturbed } from './closed-loop.ts';
import type { Design, DynamicController, RobustProblem } from './problem.ts';

/** Peak gains within this share of each other are not told apart, unless the limit lies between them. */
const ALIKE = 1e-4;

const ROBUST_DISK = defineCheck(
  'robustDisk',
  CHECK_LIMITS.peakRatio,
  'The uncertainty gain. At most 1, it proves the disk for every F.',
);
const HINF = defineCheck(
  'hinf',
  CHECK_LIMITS.certifiedRatio,
  'The largest ratio of the peak gain to maxHinf, over the sampled plants.',
);
const VARIANCE = defineCheck(
  'variance',
  CHECK_LIMITS.varianceRatio,
  'The largest ratio of a variance to its limit, over the sampled plants.',
);
const BOUND = defineCheck(
  'bound',
  CHECK_LIMITS.varianceRatio,
  'The largest ratio of the covariance to SigmaBound, over the sampled plants.',
);
const EFFORT = defineCheck(
  'effort',
  CHECK_LIMITS.varianceRatio,
  'The largest ratio of the effort to cost, over the sampled plants.',
);

export const CHECKS = [ROBUST_DISK, DISK, DECAY, HINF, VARIANCE, BOUND, EFFORT, OPTIMALITY];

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
  const efforts = covariances.map((S) => Math.max(price.inner(S), 0));
  const Sigmas = covariances.map(plantPart);
  const peaks = risingPeaks(problem, loop, level < Infinity ? loops : [loop.A]);
  const [SigmaBound, cost] = [plantPart(bound), price.inner(bound)];
  const worstVariance = limits.data.map((_, i) => largest(Sigmas.map((S) => S.get(i, i))));
  const uncertaintyGain = gainSeenByUncertainty(loop, spectra[0], problem);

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
      ROBUST_DISK.judge(uncertaintyGain),
      ...poleChecks(spectra, disk),
      HINF.judge(largest(peaks) / level),
      varianceCheck(VARIANCE, worstVariance, problem),
      BOUND.judge(
        largest(Sigmas.flatMap((S) => [...generalisedSymmetricEigenvalues(S, SigmaBound)])),
      ),
      EFFORT.judge(shareOfCost(largest(efforts), cost)),
    ],
  };
}

/** Rounding can make the cost negative, and then it bounds nothing. */
function shareOfCost(effort: number, cost: number): number {
  if (cost > 0) return effort / cost;
  return cost === 0 && effort === 0 ? 0 : Infinity;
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
 * tolerance of the checks on the poles, since an optimum may leave on it a pole that F does not reach.
 */
function gainSeenByUncertainty(
  { A, M, N }: ClosedLoop,
  poles: ComplexVector,
  { disk }: RobustProblem,
): number {
  if (M.columns === 0) return 0;
  const beyond = (hair: number): number => {
    const shrink = 1 / (disk.radius * (1 + hair));
    const inRadii = shifted(A, -disk.center).times(shrink);
    return hinfnorm({ A: inRadii, B: M.times(shrink), C: N, dt: 1 }).norm;
  };
  const onRim = beyond(0);
  const mostRadii = CHECK_LIMITS.certifiedRatio.at();
  if (onRim <= mostRadii) return onRim;
  const mostDecay = CHECK_LIMITS.lostDecay.at() * demandedDecay(poles, disk);
  return beyond(Math.min(mostRadii - 1, mostDecay / disk.radius));
}
