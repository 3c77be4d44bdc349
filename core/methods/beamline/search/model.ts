import { Matrix, gemm, semidefiniteFactor, zeros } from '../../../linalg/index.ts';
import { type Figures, type OpenLoopProblem, kappaOf } from '../shared/problem.ts';

/** The plant under one input sequence. */
export interface Trial {
  /** The inputs, listed step by step and scaled to [0, 1] by their ranges. */
  z: Float64Array;
  cost: number;
  spot: Matrix;
}

/** Where a local search ended, and the figures on its way there. */
export interface Run {
  z: Float64Array;
  history: Figures[];
  converged: boolean;
}

export function figuresOf({ cost, spot }: Trial): Figures {
  return { cost, kappa: kappaOf(spot) };
}

export function endOf({ history }: Run): Figures {
  return history[history.length - 1];
}

function dot(a: Float64Array, b: Float64Array, count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += a[i] * b[i];
  return total;
}

/**
 * The cost and the spot, with exact derivatives. With Sigma = L L', the cloud Z = [L mu; 0 1] steps
 * by Z ← [f g] Z and costs tr(Z'QZ), which rounding cannot make negative. One backward sweep of the
 * costate Λ ← f'Λ + QZ then gives the slope in every input: 2 ⟨d[f g]/du, Λ Z'⟩ + 2 R u.
 */
export class Model {
  /** The scaled `u0`. */
  readonly start: Float64Array;
  /** Of Sigma0. No input can raise it. */
  readonly rank: number;
  private readonly ranges: Float64Array;
  private readonly hasQ: boolean;
  // The latest trial's inputs, maps, clouds and weighted clouds, by step.
  private latest?: Trial;
  private u: number[][] = [];
  private maps: Matrix[] = [];
  private slopes?: (readonly Matrix[])[];
  private readonly Z: Float64Array[];
  private readonly QZ: Float64Array[];
  /** C L at the end, with a column of zeros for the mean. */
  private readonly CL: Matrix;
  private readonly scratch: Float64Array[];

  constructor(private readonly problem: OpenLoopProblem) {
    const { C, Q, mu0, Sigma0, uMin, uMax, u0 } = problem;
    const L = semidefiniteFactor(Sigma0);
    const [n, width] = [L.rows, L.columns + 1];
    this.rank = L.columns;
    this.ranges = uMax.minus(uMin).data;
    this.start = u0.minus(uMin).data.map((offset, i) => offset / (this.ranges[i] || 1));
    this.hasQ = Q.data.some(Boolean);

    const first = zeros(n + 1, width).setBlock(0, 0, L);
    first.setBlock(0, this.rank, mu0).set(n, this.rank, 1);
    this.Z = Array.from({ length: u0.rows + 1 }, () => first.data.slice());
    this.QZ = this.Z.map(() => new Float64Array(n * width));
    this.CL = zeros(C.rows, width);
    this.scratch = Array.from({ length: 3 }, () => new Float64Array((n + 1) * (n + 1)));
  }

  /** A row per step. The bounds and the start are met exactly. */
  inputs(z: Float64Array): Matrix {
    const { uMin, uMax, u0 } = this.problem;
    const u = u0.copy();
    for (let i = 0; i < z.length; i++) {
      if (z[i] === this.start[i]) continue;
      const inside = uMin.data[i] + Math.max(z[i], 0) * this.ranges[i];
      u.data[i] = z[i] >= 1 ? uMax.data[i] : Math.min(inside, uMax.data[i]);
    }
    return u;
  }

  /** The nearest scaled inputs within the bounds. */
  scaled(u: readonly number[]): Float64Array {
    const low = this.problem.uMin.data;
    return this.ranges.map(
      (range, i) => Math.min(Math.max(u[i] - low[i], 0), range) / (range || 1),
    );
  }

  at(z: Float64Array): Trial {
    const { plant, C, Q, R, QN } = this.problem;
    const { Z, QZ, CL } = this;
    const [N, n, width] = [Z.length - 1, C.columns, CL.columns];
    const inputs = this.inputs(z);
    this.u = inputs.to2DArray();
    this.maps = this.u.map((u, t) => plant.map(t, u));
    this.slopes = undefined;

    let cost = inputs.times(R).inner(inputs);
    for (let t = 0; t <= N; t++) {
      if (t < N) gemm(n, width, n + 1, this.maps[t].data, Z[t], Z[t + 1]);
      if (t < N && !this.hasQ) continue;
      gemm(n, width, n, (t < N ? Q : QN).data, Z[t], QZ[t]);
      cost += dot(Z[t], QZ[t], n * width);
    }
    gemm(C.rows, width, n, C.data, Z[N], CL.data);
    for (let i = 0; i < C.rows; i++) CL.set(i, this.rank, 0);
    const spot = CL.timesTransposed(CL);
    return (this.latest = { z, cost: Number.isFinite(cost) ? Math.max(cost, 0) : Infinity, spot });
  }

  /** The slope of weight · cost + tr(Y spot) in the inputs, a row per step. Y is symmetric. */
  inputGradient(trial: Trial, weight: number, Y?: Matrix): Matrix {
    if (trial !== this.latest) this.at(trial.z);
    this.latest = trial;
    const { plant, C, R } = this.problem;
    const { Z, QZ, CL, u, maps } = this;
    const [N, n, m, width] = [maps.length, C.columns, R.rows, CL.columns];
    const slopes = (this.slopes ??= u.map((input, t) => plant.slopes(t, input)));
    const gradient = zeros(N, m);
    const [, , outer] = this.scratch;
    let [costate, earlier] = this.scratch;

    if (Y) gemm(n, width, C.rows, C.data, Y.times(CL).data, costate, 'left');
    else costate.fill(0);
    for (let t = N - 1; t >= 0; t--) {
      const weighted = QZ[t + 1];
      for (let i = 0; i < weighted.length; i++) costate[i] += weight * weighted[i];
      gemm(n, n + 1, width, costate, Z[t], outer, 'right');
      for (let i = 0; i < m; i++) {
        let half = dot(slopes[t][i].data, outer, n * (n + 1));
        for (let j = 0; j < m; j++) half += weight * R.get(i, j) * u[t][j];
        gradient.set(t, i, 2 * half);
      }
      gemm(n + 1, width, n, maps[t].data, costate, earlier, 'left');
      [costate, earlier] = [earlier, costate];
    }
    return gradient;
  }

  /** The same slope in z. */
  gradient(trial: Trial, weight: number, Y?: Matrix): Float64Array {
    const { data } = this.inputGradient(trial, weight, Y);
    for (let i = 0; i < data.length; i++) data[i] *= this.ranges[i];
    return data;
  }

  /** The slope of the spot in each input, listed step by step: in u, or in z if `scaled`. */
  spotSlopes(trial: Trial, scaled: boolean): Matrix[] {
    const r = trial.spot.rows;
    const slopes = Array.from(trial.z, () => new Matrix(r, r));
    for (let i = 0; i < r; i++) {
      for (let j = 0; j <= i; j++) {
        const half = zeros(r).set(i, j, 0.5);
        const Y = half.plus(half.T);
        const entries = scaled ? this.gradient(trial, 0, Y) : this.inputGradient(trial, 0, Y).data;
        slopes.forEach((slope, k) => slope.set(i, j, entries[k]).set(j, i, entries[k]));
      }
    }
    return slopes;
  }
}
