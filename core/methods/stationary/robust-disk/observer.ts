// Dynamic controllers in O(n³): a regulator acts on the estimate of a Kalman filter, both designed
// for the plant in radii. The estimate and its error are then uncorrelated in the certificate,
//
//     [V + Σ, V; V, V],   where Σ bounds the error, and the innovations drive V.
import { dare } from '../../../control/index.ts';
import {
  type Matrix,
  blocks,
  cholesky,
  congruence,
  diagonal,
  diagonalOf,
  range,
  zeros,
} from '../../../linalg/index.ts';
import type { Context } from '../../declaration/index.ts';
import { gapOf, strictlyStable } from '../shared/disk.ts';
import { attempt } from '../shared/judge.ts';
import {
  type Certificate,
  type Certifier,
  PRETENDED,
  definiteBound,
  inRadii,
  stateCertifier,
} from '../shared/search/certificate.ts';
import type { Frame } from '../shared/search/frame.ts';
import { nominal } from '../shared/search/goals.ts';
import { type Regulator, bestRegulator, roughRegulator } from '../shared/search/regulator.ts';
import type { Design, RobustProblem } from './problem.ts';

/** Sensor noise is pretended, as a share of each reading's variance, in steps down to the least. */
const SENSOR_NOISE = { step: 30, least: 1e-8 };
/** A filter will do if its variances and cost are within this factor of the sharpest filter's. */
const NEAR_SHARPEST = { frame: 1.1, design: 1.01 };
/** How many ever gentler filters are tried for a design that survives rounding. */
const MOST_FILTERS = 4;

/** Also a guess at the estimate: its error is near E E', and the observer's gain near L. */
export interface DynamicFrame extends Frame {
  E: Matrix;
  L: Matrix;
}

interface Filter {
  L: Matrix;
  error: Matrix;
  certify: Certifier;
}

export function observerFrame(problem: RobustProblem): DynamicFrame | undefined {
  for (const { L, error, certify } of filters(problem, 'frame')) {
    const regulator = roughRegulator(problem, certify);
    const [T, E] = [regulator && cholesky(regulator.SigmaBound), cholesky(error)];
    if (T && E && regulator) return { T, K: regulator.K, E, L };
  }
  return undefined;
}

/** For a plant without uncertainty. */
export function observerDesign(
  problem: RobustProblem,
  accepts: (design: Design) => boolean,
  context: Pick<Context, 'progress'>,
): Design | undefined {
  const { A, B, C } = problem;
  for (const { L, error, certify } of filters(problem, 'design')) {
    const designOf = ({ K, SigmaBound }: Regulator): Design => {
      const V = SigmaBound.minus(error);
      const loop = A.minus(B.times(K)).minus(L.times(C));
      const controller = { A: loop, B: L, C: K, D: zeros(B.columns, C.rows) };
      const bound = blocks([
        [SigmaBound, V],
        [V, V],
      ]);
      return { law: { controller }, bound };
    };
    const best = bestRegulator(problem, certify, (found) => accepts(designOf(found)), context);
    if (best) return designOf(best);
  }
  return undefined;
}

/** The gentlest filter that does nearly as well as the sharpest, and then gentler ones. */
function filters(problem: RobustProblem, purpose: keyof typeof PRETENDED): Filter[] {
  const measured = roughRegulator(problem, stateCertifier(problem, PRETENDED[purpose]));
  if (!measured) return [];
  const disk = strictlyStable(problem.disk);
  const { step, least } = SENSOR_NOISE;
  // With the most noise, the filter is no faster than the disk demands.
  const count = Math.ceil(Math.log(disk.radius / gapOf(disk) / least) / Math.log(step));
  const tried = range(Math.max(count, 1)).flatMap(
    (k) =>
      attempt(() => {
        const filter = kalmanFilter(problem, measured, least * step ** k, PRETENDED[purpose]);
        const { SigmaBound, cost } = filter.certify(measured.K);
        return [{ ...filter, figures: [cost, ...diagonalOf(SigmaBound)] }];
      }) ?? [],
  );
  const first = tried.findLastIndex(({ figures }) =>
    figures.every((figure, i) => figure <= NEAR_SHARPEST[purpose] * tried[0].figures[i]),
  );
  return tried.slice(Math.max(first, 0)).slice(0, MOST_FILTERS);
}

function kalmanFilter(
  problem: RobustProblem,
  { SigmaBound, forcing }: Certificate,
  share: number,
  pretended: number,
): Filter {
  const { A, B, C, R } = problem;
  const disk = strictlyStable(problem.disk);
  const sensorNoise = diagonal(diagonalOf(congruence(C, SigmaBound))).times(share);
  const { X: error, K: dual } = dare({ A: inRadii(A, disk).T, B: C.T, Q: forcing, R: sensorNoise });
  const innovations = congruence(dual.T, congruence(C, error).plus(sensorNoise));
  // The forcing already holds what the uncertainty adds.
  const certain = { ...problem, ...nominal(A.rows) };
  const certify: Certifier = (K) => {
    const estimate = definiteBound(certain, A.minus(B.times(K)), innovations, pretended);
    const V = estimate.SigmaBound;
    return { ...estimate, SigmaBound: V.plus(error), cost: congruence(K.T, R).inner(V) };
  };
  return { L: dual.T.times(disk.radius), error, certify };
}
