// Designs in O(n³). The regulator of ((A − cI)/r, B/r) has its poles in the disk, and the Lyapunov
// matrix of its loop is a certificate. Weights on the states are the multipliers of their limits.
import { dare } from '../../../../control/index.ts';
import { diagonal, diagonalOf, largest, smallest } from '../../../../linalg/index.ts';
import type { Context } from '../../../declaration/index.ts';
import { pushes } from '../../../units/index.ts';
import { gapOf, strictlyStable } from '../disk.ts';
import { attempt } from '../judge.ts';
import { type Certificate, type Certifier, inRadii } from './certificate.ts';
import type { Certified, Goals } from './goals.ts';
import { unitsOf } from './units.ts';

/** The least weights, as a share of the cost. They keep the poles off the rim. */
const PULL = 1e-3;
/** First weights that turn out this many times the least have shaped their regulator. */
const TOO_HEAVY = 30;
/** By how much the weights grow when rounding defeats the Riccati equation. */
const RESCUE = 1e3;
/** A bound is steered to this share of its limit. */
const AIM = 0.98;
/** A weight is multiplied by a power of the ratio of a bound to its aim, and at most by `factor`. */
const STEP = { power: 2, growth: 1.5, mostPower: 100, factor: 1e3 };
const ROUNDS = { guess: 12, design: 40 };
/** A guess will do once its bound is within this factor of the limits. */
const NEAR_LIMITS = 10;
/** A round counts as progress if it lowers the excess, or the cost, to this share. */
const PROGRESS = 0.97;
const PATIENCE = { guess: 3, design: 8 };

export interface Regulator extends Certified, Certificate {
  /** The largest ratio of a bound to its limit. */
  excess: number;
}

/** Weights that add the share PULL to a cost, or to that of moving the state at the disk's decay. */
function leastWeights({ B, R, disk }: Goals, sizes: Float64Array, cost: number): Float64Array {
  const gap = gapOf(strictlyStable(disk));
  const prices = pushes(B, sizes.map(Math.sqrt)).map((push, j) => R.get(j, j) * (gap / push) ** 2);
  const scale = Math.max(cost, smallest(prices));
  return sizes.map((size) => (PULL * (scale < Infinity ? scale : 1)) / (size * sizes.length));
}

/** One regulator a round. A weight grows while its bound is over the limit, and falls back while under. */
function* regulators(goals: Goals, certify: Certifier, rounds: number): Generator<Regulator> {
  const { R, limits } = goals;
  const disk = strictlyStable(goals.disk);
  const plant = { A: inRadii(goals.A, disk), B: goals.B.times(1 / disk.radius), R };
  const rough = unitsOf(goals).state.map((unit) => unit ** 2);
  let weights = leastWeights(goals, rough, 0);
  let firstCost: number | undefined;
  let ratios = weights.map(() => 1);
  let powers = weights.map(() => STEP.power);

  for (let round = 1; round <= rounds; round++) {
    const Q = diagonal(weights);
    const design = attempt(() => {
      const { K } = dare({ ...plant, Q });
      return { K, ...certify(K) };
    });
    if (!design) {
      weights = weights.map((weight) => RESCUE * weight);
      continue;
    }
    const variances = diagonalOf(design.SigmaBound);
    const shares = variances.map((variance, i) => Math.max(variance, 0) / limits.data[i]);
    const least = leastWeights(goals, design.sizes, firstCost ?? design.cost);
    const isFirst = firstCost === undefined;
    firstCost ??= design.cost;
    if (isFirst && weights.some((weight, i) => weight > TOO_HEAVY * least[i])) {
      // The rough sizes were too small, so this regulator only tells the true ones.
      weights = least;
      continue;
    }
    yield { ...design, excess: largest(shares) };

    const before = ratios;
    ratios = shares.map((share) => share / AIM);
    powers = powers.map((power, i) => {
      const hasTurned = ratios[i] > 1 !== before[i] > 1;
      return hasTurned ? Math.max(power / 2, 1) : Math.min(STEP.growth * power, STEP.mostPower);
    });
    weights = weights.map((weight, i) => {
      const factor = Math.min(Math.max(ratios[i] ** powers[i], 1 / STEP.factor), STEP.factor);
      return Math.max(factor * weight, least[i]);
    });
  }
}

/** The gentlest regulator that is near its limits, or else the nearest. */
export function roughRegulator(goals: Goals, certify: Certifier): Regulator | undefined {
  let [best, idle]: [Regulator | undefined, number] = [undefined, 0];
  for (const design of regulators(goals, certify, ROUNDS.guess)) {
    if (design.excess <= NEAR_LIMITS) return design;
    if (design.excess < PROGRESS * (best?.excess ?? Infinity)) [best, idle] = [design, 0];
    else if (++idle > PATIENCE.guess) break;
  }
  return best;
}

/** The cheapest regulator that is accepted. One whose bound is within the limits comes first. */
export function bestRegulator(
  goals: Goals,
  certify: Certifier,
  accepts: (design: Regulator) => boolean,
  { progress }: Pick<Context, 'progress'>,
): Regulator | undefined {
  const met: Regulator[] = [];
  let [cheapest, idle] = [Infinity, 0];
  for (const design of regulators(goals, certify, ROUNDS.design)) {
    progress({ stage: 'Weighing the states', iteration: met.push(design) });
    if (design.excess <= 1 && design.cost < PROGRESS * cheapest)
      [cheapest, idle] = [design.cost, 0];
    else if (cheapest < Infinity && ++idle > PATIENCE.design) break;
    if (met.length === 1 && design.excess <= 1) break;
  }
  const isOver = ({ excess }: Regulator): number => Number(excess > 1);
  return met.sort((a, b) => isOver(a) - isOver(b) || a.cost - b.cost).find(accepts);
}
