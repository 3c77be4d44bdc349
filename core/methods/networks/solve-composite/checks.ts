import { frobeniusNorm } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { type Penalty, type PrimalDual, sampleAt } from '../../optimisation/index.ts';
import type { Problem, Units } from './problem.ts';

const stationarity = defineCheck(
  'stationarity',
  CHECK_LIMITS.optimalityResidual,
  "|∇f + T'y|, over the larger of |∇f| at the answer and at the default start.",
);
const subgradient = defineCheck(
  'subgradient',
  CHECK_LIMITS.optimalityResidual,
  'How far a proximal step from Tx along y moves, or z lies from Tx, over |z|.',
);

export const CHECKS = [stationarity, subgradient];

/** The least that a norm counts for as a denominator, in the problem's own units. */
const FLOOR = 1e-3;

/** The two conditions that make x optimal, since the problem is convex. */
export function checkOptimality(
  { f, origin, T }: Problem,
  g: Penalty,
  { x, z, y }: PrimalDual,
  units: Units,
): Check[] {
  const { gradient } = sampleAt(f, x);
  const steepest = Math.max(
    frobeniusNorm(gradient),
    frobeniusNorm(sampleAt(f, origin).gradient),
    (FLOOR * units.cost) / units.x,
  );
  const length = Math.max(frobeniusNorm(z), FLOOR * units.z);
  const step = length / Math.max(frobeniusNorm(y), (FLOOR * units.cost) / units.z);
  const image = T.apply(x);
  const moved = image.minus(g.prox(image.plus(y, step), step));
  return [
    stationarity.judge(frobeniusNorm(gradient.plus(T.adjoint(y))) / steepest),
    subgradient.judge(Math.max(frobeniusNorm(moved), frobeniusNorm(image.minus(z))) / length),
  ];
}
