// The model ⟨∇J, D⟩ + ⟨D, (H + σM) D⟩/2 + g(K + D), with the exact Hessian H and M D = 2 R̃ D X,
// minimised by an active-set method. It factorises, so bad conditioning does not slow it down.
// H need be definite only on the entries that are in use.
import {
  type Matrix,
  cholesky,
  column,
  range,
  smallest,
  solveCholesky,
  sum,
  tabulate,
  vectorNorm,
  zeros,
} from '../../../linalg/index.ts';
import { FORBIDDEN, type GroupPenalty, accumulate, halving } from '../../optimisation/index.ts';
import type { H2Sample } from '../h2/index.ts';
import { metricOf } from './model-step.ts';
import { withoutReversals } from './newton-step.ts';

const SWEEPS = 30;
/** A sweep that adds only this share to the fall is the last. */
const LAST_SHARE = 1e-3;

/** Z = K + D, with the gradient and the value there of the model's smooth part. */
interface Point {
  Z: Matrix;
  slope: Matrix;
  value: number;
}

export class ExactModel {
  /** The entries of each block. */
  private readonly members: number[][];
  private readonly X: Matrix;
  /** The columns of H, each computed when its entry first comes into use. */
  private readonly columns: Matrix[] = [];
  private damped: Matrix[] = [];
  private sigma = 0;

  constructor(
    private readonly at: H2Sample,
    private readonly g: GroupPenalty,
  ) {
    this.X = metricOf(at);
    this.members = range(g.groups.count).map(() => []);
    g.groups.labels.forEach((block, k) => block === FORBIDDEN || this.members[block].push(k));
  }

  /** The minimiser Z with its predicted fall, or `null` if σ is too small to make the model convex. */
  minimise(sigma: number): { Z: Matrix; fall: number } | null {
    [this.sigma, this.damped] = [sigma, []];
    const start = { Z: this.at.x, slope: this.at.gradient, value: 0 };
    let [point, fall] = [start, 0];
    for (let count = 0; count < SWEEPS; count++) {
      const swept = this.sweep(point);
      const next = swept && this.minimiseOnPattern(swept);
      if (next === null) return null;
      const before = fall;
      [point, fall] = [next, this.fallBetween(start, next)];
      if (fall - before <= LAST_SHARE * fall) break;
    }
    return { Z: point.Z, fall };
  }

  /** Column k of H + σM, in the shape of K. */
  private curvature(k: number): Matrix {
    if (this.damped[k]) return this.damped[k];
    const { x: K, inputPrice } = this.at;
    const [i, j] = [Math.floor(k / K.columns), k % K.columns];
    this.columns[k] ??= this.at.hessian(zeros(K.rows, K.columns).set(i, j, 1));
    const damping = (a: number, b: number): number => 2 * inputPrice.get(a, i) * this.X.get(j, b);
    this.damped[k] = this.columns[k].map((entry, a, b) => entry + this.sigma * damping(a, b));
    return this.damped[k];
  }

  private moveTo(from: Point, Z: Matrix): Point {
    const D = Z.minus(from.Z);
    const slope = from.slope.copy();
    D.data.forEach((change, k) => change === 0 || accumulate(slope, this.curvature(k), change));
    return { Z, slope, value: from.value + (from.slope.inner(D) + slope.inner(D)) / 2 };
  }

  private fallBetween(from: Point, to: Point): number {
    return from.value - to.value + (this.g.value(from.Z) - this.g.value(to.Z));
  }

  /** A proximal step on each block in turn, which brings in those that are worth their price. */
  private sweep(from: Point): Point | null {
    const [Z, slope] = [from.Z.copy(), from.slope.copy()];
    for (const [block, entries] of this.members.entries()) {
      const price = this.g.prices[block];
      const isIdle = entries.every((k) => Z.data[k] === 0);
      if (isIdle && vectorNorm(entries.map((k) => slope.data[k])) <= price) continue;
      const bend = sum(entries.map((k) => this.curvature(k).data[k]));
      if (!(bend > 0)) return null;
      const stepped = entries.map((k) => Z.data[k] - slope.data[k] / bend);
      const shrinkage = Math.max(0, 1 - price / (bend * vectorNorm(stepped)) || 0);
      entries.forEach((k, place) => {
        accumulate(slope, this.curvature(k), shrinkage * stepped[place] - Z.data[k]);
        Z.data[k] = shrinkage * stepped[place];
      });
    }
    return this.moveTo(from, Z);
  }

  /** The Newton step on the nonzero blocks, where the penalty is smooth. */
  private newtonStep({ Z, slope }: Point): Matrix | null {
    const { groups, prices } = this.g;
    const norms = groups.norms(Z);
    const used = range(Z.size).filter((k) => norms[groups.labels[k]] > 0);
    const unit = used.map((k) => Z.data[k] / norms[groups.labels[k]]);
    const hessian = tabulate(used.length, used.length, (a, b) => {
      const block = groups.labels[used[a]];
      const across = block === groups.labels[used[b]] ? Number(a === b) - unit[a] * unit[b] : 0;
      return this.curvature(used[a]).data[used[b]] + (across * prices[block]) / norms[block];
    });
    const factor = cholesky(hessian);
    if (factor === null) return null;
    const gradient = used.map((k, a) => slope.data[k] + prices[groups.labels[k]] * unit[a]);
    const step = solveCholesky(factor, column(gradient));
    const D = zeros(Z.rows, Z.columns);
    used.forEach((k, a) => (D.data[k] = -step.data[a]));
    return D;
  }

  /** Newton steps, each cut short where a block would reverse, until one is taken whole. */
  private minimiseOnPattern(from: Point): Point | null {
    const { groups, prices } = this.g;
    let point = from;
    for (let count = 0; count <= groups.count; count++) {
      const [last, D] = [point, this.newtonStep(point)];
      if (D === null) return null;
      const [squares, slants] = [groups.inner(last.Z, last.Z), groups.inner(last.Z, D)];
      const reaches = slants.map((slant, block) =>
        slant < 0 && prices[block] > 0 ? -squares[block] / slant : Infinity,
      );
      const reach = Math.min(smallest(reaches), 1);
      const ifLower = (Z: Matrix): Point | null => {
        const trial = this.moveTo(last, Z);
        return this.fallBetween(last, trial) >= 0 ? trial : null;
      };
      const stays = reaches.map((own) => Number(own > reach));
      // Dropping all that reverse saves many steps, when it works.
      const next =
        (reach < 1 ? ifLower(withoutReversals(this.g, last.Z, D, 1)) : null) ??
        ifLower(groups.scale(last.Z.plus(D, reach), stays));
      if (next === null)
        return halving((step) => ifLower(last.Z.plus(D, step)), 10, reach / 2) ?? last;
      if (reach === 1) return next;
      point = next;
    }
    return point;
  }
}
