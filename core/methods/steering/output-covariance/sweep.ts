import {
  type Matrix,
  cholesky,
  diagonalOf,
  identity,
  isFinite,
  scaleBoth,
  solveCholesky,
  symmetricFunction,
  zeros,
} from '../../../linalg/index.ts';
import { addCorner, copyInto, multiply, symmetrise } from '../shared/in-place.ts';
import type { Stage } from './stages.ts';
import { type Layout, type Weights, inner } from './weights.ts';

/** What the regulator for one choice of weights achieves. */
export interface Sweep {
  weights: Weights;
  /** The limited covariances, scaled so that each limit is the identity. */
  Y: Weights;
  cost: number;
  /** g = cost + Σ tr(Λ (Y − I)), a lower bound on the optimum. */
  dual: number;
}

/** The latest sweep at one step. */
export interface Gain {
  /** [I; −K] */
  J: Matrix;
  /** The Cholesky factor of M. */
  factor: Matrix;
  /** The covariance of the state's estimate. */
  P: Matrix;
}

/** Eigenvalues of M below this, at a unit diagonal, count as zero where control is free. */
const SINGULAR = 1e-13;

/**
 * The regulator for weights Λ on the limits, and its covariances:
 *
 *     T = blkdiag(Q, R) + F'ΛF + [A B]' S [A B],   M = T_uu,   K = M⁻¹T_ux,   S ← J'T J
 *     Z = J P J',   Y = F Z F',   P ← [A B] Z [A B]' + news
 *
 * It is the inner loop of both algorithms, so it works in place: `gains` holds the last sweep only.
 */
export class Sweeper {
  readonly gains: Gain[];
  private readonly n: number;
  private readonly m: number;
  private readonly square: Matrix;
  private readonly joint: Matrix;
  private readonly wide: Matrix;
  private readonly tall: Matrix;

  constructor(
    readonly stages: readonly Stage[],
    readonly layout: Layout,
  ) {
    const { rows: n, columns } = stages[0].AB;
    this.n = n;
    this.m = columns - n;
    this.gains = stages.map(() => {
      const J = zeros(columns, n).setBlock(0, 0, identity(n));
      return { J, factor: zeros(0), P: zeros(n) };
    });
    this.square = zeros(n);
    this.joint = zeros(columns);
    this.wide = zeros(n, columns);
    this.tall = zeros(columns, n);
  }

  /**
   * Nothing, if the regulator's cost has no minimum or overflows. `dither` adds input noise of
   * covariance dither · M⁻¹, which is the gradient of dither · log det M.
   */
  run(weights: Weights, dither = 0): Sweep | undefined {
    if (this.backward(weights, false) === undefined) return undefined;
    const Y = new Float64Array(weights.length);
    const cost = this.forward(Y, dither);
    const excess = inner(weights, Y) - inner(weights, this.layout.identity);
    const dual = cost + excess - dither * this.m * this.stages.length;
    return Number.isFinite(dual) ? { weights, Y, cost, dual } : undefined;
  }

  /**
   * The least Σ tr(Λ Y) when control costs nothing. It comes from S alone: such control may let the
   * unweighted states grow until Y is lost in rounding. It spoils `gains`.
   */
  leastWithFreeControl(weights: Weights): number | undefined {
    return this.backward(weights, true);
  }

  /** The gains of the last sweep, at steps 0 to N − 1. */
  get K(): Matrix[] {
    const { n, m } = this;
    return this.gains.slice(0, -1).map(({ J }) => J.block(n, 0, m, n).map((entry) => 0 - entry));
  }

  /** Sets the gains. Where control is free, it also sums the weighted variances. */
  private backward(weights: Weights, free: boolean): number | undefined {
    const { n, m, square: S, joint: T, wide, tall } = this;
    S.data.fill(0);
    const [M, coupling] = [zeros(m), zeros(m, n)];
    let least = 0;
    for (let k = this.stages.length - 1; k >= 0; k--) {
      const stage = this.stages[k];
      const gain = this.gains[k];
      multiply(T, stage.AB, multiply(wide, S, stage.AB), 'left');
      if (!free) addCorner(T, stage.base);
      addWeights(T, stage, weights);
      copyInto(M, T, n, n);
      const factor = free ? M : cholesky(M);
      if (!factor || !isFinite(M)) return undefined;
      copyInto(coupling, T, n);
      const K = free ? looseInverse(M).times(coupling) : solveCholesky(factor, coupling);
      for (let i = 0; i < m * n; i++) gain.J.data[n * n + i] = -K.data[i];
      gain.factor = factor;
      symmetrise(multiply(S, gain.J, multiply(tall, T, gain.J), 'left'));
      if (free) least += S.inner(stage.news) + weightedError(stage, weights);
    }
    return least;
  }

  /** Fills Y, and gives the cost. */
  private forward(Y: Weights, dither: number): number {
    const { n, m, square: next, joint: Z, wide, tall } = this;
    next.data.fill(0);
    let cost = 0;
    this.stages.forEach((stage, k) => {
      const { J, P, factor } = this.gains[k];
      for (let i = 0; i < n * n; i++) P.data[i] = next.data[i] + stage.news.data[i];
      multiply(Z, multiply(tall, J, P), J, 'right');
      if (dither > 0) addCorner(Z, solveCholesky(factor, identity(m)).times(dither), n);
      symmetrise(multiply(next, multiply(wide, stage.AB, Z), stage.AB, 'right'));
      addCorner(Z, stage.error);
      readLimited(Y, stage, Z);
      cost += stage.base.inner(Z);
    });
    return cost;
  }
}

/** T ← T + F'ΛF */
function addWeights(
  { rows: size, data: T }: Matrix,
  { F, pairs, at }: Stage,
  weights: Weights,
): void {
  for (let c = 0; c < pairs.length; c++) {
    const [a, b] = pairs[c];
    const weight = weights[at + c] * (a === b ? 0.5 : Math.SQRT1_2);
    for (let i = 0; i < size; i++) {
      const left = weight * F.data[a * size + i];
      if (left === 0) continue;
      for (let j = 0; j < size; j++) {
        const term = left * F.data[b * size + j];
        T[i * size + j] += term;
        T[j * size + i] += term;
      }
    }
  }
}

/** Writes the limited entries of F Z F'. */
function readLimited(Y: Weights, { F, pairs, at }: Stage, { rows: size, data: Z }: Matrix): void {
  for (let c = 0; c < pairs.length; c++) {
    const [a, b] = pairs[c];
    let total = 0;
    for (let i = 0; i < size; i++) {
      const left = F.data[a * size + i];
      if (left === 0) continue;
      for (let j = 0; j < size; j++) total += left * Z[i * size + j] * F.data[b * size + j];
    }
    Y[at + c] = a === b ? total : Math.SQRT2 * total;
  }
}

function weightedError(stage: Stage, weights: Weights): number {
  const { error, AB } = stage;
  const weight = zeros(AB.columns);
  addWeights(weight, stage, weights);
  return weight.block(0, 0, error.rows, error.rows).inner(error);
}

/** A generalised inverse of a semidefinite matrix, whatever the units of its rows. */
function looseInverse(M: Matrix): Matrix {
  const scales = diagonalOf(M).map((entry) => (entry > 0 ? 1 / Math.sqrt(entry) : 0));
  const invert = (value: number): number => (value > SINGULAR ? 1 / value : 0);
  return scaleBoth(symmetricFunction(scaleBoth(M, scales, scales), invert), scales, scales);
}
