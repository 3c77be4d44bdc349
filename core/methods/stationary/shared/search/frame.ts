import {
  type Matrix,
  diagonal,
  frobeniusNorm,
  range,
  requireCholesky,
  scaleRows,
  semidefiniteFactor,
  smallest,
  sum,
} from '../../../../linalg/index.ts';
import { pushes } from '../../../units/index.ts';
import { strictlyStable } from '../disk.ts';
import { axesOf } from './axes.ts';
import { type Goals, isUncertain } from './goals.ts';

/** A guess at the answer: the bound is near T T', and the state feedback near K. */
export interface Frame {
  T: Matrix;
  K: Matrix;
}

/** An input is idle below this share of what moves the state as fast as it decays. */
const IDLE_INPUT = 1e-3;

/**
 * The goals for x = T x̂ and u = −K x + inputs·û, with time in units of 1/rate. A is therefore
 * the loop that the frame's K closes. If the frame is a good guess, all of this is near 1 in size.
 */
export interface Scaled extends Frame, Pick<Goals, 'A' | 'B' | 'M' | 'N' | 'output' | 'disk'> {
  /** A factor of the noise. */
  G: Matrix;
  /** Each of these has an inner product of at most 1 with the bound. */
  limits: Matrix[];
  /** The inverse of T. */
  whiten: Matrix;
  inputs: Matrix;
  rate: number;
  /** One over the root of each axis's rate of decay. */
  weights: Float64Array;
  /** Upper triangular: the effort is |price·u|², in units of `costUnit`. */
  price: Matrix;
  costUnit: number;
  /** The effort of the cheapest input when idle. A cost below it need not be told from zero. */
  idleCost: number;
}

/** If `isPriced`, no input's unit costs more than the frame's gain does. */
export function scaleGoals(goals: Goals, frame: Frame, { isPriced = true } = {}): Scaled {
  const { R, limits } = goals;
  const { K } = frame;
  const disk = strictlyStable(goals.disk);
  const loop = goals.A.minus(goals.B.times(K));
  const { T, whiten, rates } = axesOf(frame.T, loop, disk);
  const rate = disk.discrete ? 1 : Math.exp(sum(rates.map(Math.log)) / rates.length);
  const weights = rates.map((own) => Math.sqrt(rate / own));

  const B = whiten.times(goals.B);
  const byPush = pushes(B, rates).map((push) => 1 / push);
  const leastPrice = smallest(byPush.map((unit, j) => R.get(j, j) * unit ** 2));
  const idleCost = leastPrice < Infinity ? IDLE_INPUT ** 2 * leastPrice : 1;
  const root = requireCholesky(R).T;
  const costUnit = Math.max(frobeniusNorm(root.times(K).times(T)) ** 2, idleCost);
  const inputs = diagonal(
    byPush.map((unit, j) => {
      const byPrice = Math.sqrt(costUnit / R.get(j, j));
      return isPriced || unit === Infinity ? Math.min(unit, byPrice) : unit;
    }),
  );

  const [M, N] = [whiten.times(goals.M).times(1 / rate), goals.N.times(T)];
  const [pushed, sensed] = [M, N.T].map((side) => frobeniusNorm(scaleRows(side, weights)));
  const even = isUncertain(goals) ? Math.sqrt(sensed / pushed) : 1;
  return {
    T,
    K,
    A: whiten.times(loop.times(T)).times(1 / rate),
    B: B.times(inputs).times(1 / rate),
    G: whiten.times(semidefiniteFactor(goals.noise)).times(rate ** -0.5),
    M: M.times(even),
    N: N.times(1 / even),
    output: goals.output.times(T).times(rate ** -0.5),
    disk: { ...disk, center: disk.center / rate, radius: disk.radius / rate },
    limits: range(T.rows)
      .filter((i) => limits.data[i] < Infinity)
      .map((i) => T.select([i], null).times(limits.data[i] ** -0.5))
      .map((row) => row.transposedTimes(row)),
    whiten,
    inputs,
    rate,
    weights,
    price: root.times(costUnit ** -0.5),
    costUnit,
    idleCost,
  };
}
