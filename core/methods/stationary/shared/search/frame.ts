import {
  type Matrix,
  diagonal,
  frobeniusNorm,
  identity,
  range,
  requireCholesky,
  semidefiniteFactor,
  solveLower,
  vectorNorm,
} from '../../../../linalg/index.ts';
import { type Disk, rateOf, widestRadius } from '../disk.ts';
import { type Goals, isUncertain } from './goals.ts';

/** A guess at the answer: the bound is near T T', and the state feedback near K. */
export interface Frame {
  /** Lower triangular. */
  T: Matrix;
  K: Matrix;
}

/** A disk that touches the stability boundary gives up this share of its radius. */
const CLEARANCE = 1e-6;
/** A gap below this share of the radius is one that the checks cannot tell from none. */
const TOUCHING = 2e-9;
/** The least unit of effort, as a share of what moves the state by one radius. */
const LEAST_INPUT = 1e-3;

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
  /** Upper triangular: the effort is |price·u|², in units of `costUnit`. */
  price: Matrix;
  costUnit: number;
}

/** The disk, kept off the stability boundary so that its poles are strictly stable. */
export function strictlyStable(disk: Disk): Disk {
  const widest = widestRadius(disk);
  return disk.radius < (1 - TOUCHING) * widest
    ? disk
    : { ...disk, radius: (1 - CLEARANCE) * widest };
}

export function scaleGoals(goals: Goals, { T, K }: Frame): Scaled {
  const { rows: n, columns: m } = goals.B;
  const { center, radius, discrete } = strictlyStable(goals.disk);
  const rate = rateOf(goals.disk);
  const whiten = solveLower(T, identity(n));
  const push = whiten.times(goals.B).times(1 / rate);
  const inputs = diagonal(
    range(m).map((j) => radius / rate / (vectorNorm(push.getColumn(j)) || 1)),
  );
  const root = requireCholesky(goals.R).T;
  const inputUnit = Math.max(
    frobeniusNorm(root.times(K).times(T)),
    LEAST_INPUT * frobeniusNorm(root.times(inputs)),
  );
  const [M, N] = [whiten.times(goals.M).times(1 / rate), goals.N.times(T)];
  const even = isUncertain(goals) ? Math.sqrt(frobeniusNorm(N) / frobeniusNorm(M)) : 1;
  const loop = goals.A.minus(goals.B.times(K));
  const limits = range(n)
    .filter((i) => goals.limits.data[i] < Infinity)
    .map((i) => T.block(i, 0, 1, n).times(goals.limits.data[i] ** -0.5))
    .map((row) => row.transposedTimes(row));
  return {
    T,
    K,
    A: whiten.times(loop.times(T)).times(1 / rate),
    B: push.times(inputs),
    G: whiten.times(semidefiniteFactor(goals.noise)).times(rate ** -0.5),
    M: M.times(even),
    N: N.times(1 / even),
    output: goals.output.times(T).times(rate ** -0.5),
    disk: { center: center / rate, radius: radius / rate, discrete },
    limits,
    whiten,
    inputs,
    rate,
    price: root.times(1 / inputUnit),
    costUnit: inputUnit ** 2,
  };
}
