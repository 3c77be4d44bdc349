// What a quasi-Newton search has learnt of the Hessian, in a form that can leave entries out.
import { type Matrix, cholesky, identity, solveCholesky, zeros } from '../../../linalg/index.ts';
import { type Secant, searchDirection } from '../../optimisation/index.ts';

export interface Curvature {
  /** The Newton step in the `free` entries, and a step downhill in the others. */
  direction(gradient: Matrix, free: readonly number[]): Matrix;
  /** Takes in a step s, and the change t of the gradient over it. */
  learn(s: Matrix, t: Matrix): void;
  forget(): void;
}

/** With more variables than this, factoring a dense Hessian costs more than it saves. */
const MOST_DENSE = 150;
const MEMORY = 20;

export function curvatureFor(size: number): Curvature {
  return size <= MOST_DENSE ? new DenseBfgs(size) : new LimitedBfgs();
}

function withEntries(whole: Matrix, places: readonly number[], part: Matrix, factor = 1): Matrix {
  places.forEach((place, k) => (whole.data[place] = factor * part.data[k]));
  return whole;
}

/** BFGS with Powell's damping, which keeps H definite where the function is not convex. */
class DenseBfgs implements Curvature {
  private H: Matrix;

  constructor(private readonly size: number) {
    this.H = identity(size);
  }

  direction(gradient: Matrix, free: readonly number[]): Matrix {
    const L = cholesky(this.H.select(free, free));
    if (!L) {
      this.forget();
      return gradient.times(-1);
    }
    const downhill = gradient.map((slope, i) => -slope / this.H.get(i, i));
    return withEntries(downhill, free, solveCholesky(L, gradient.select(free, null)), -1);
  }

  learn(s: Matrix, t: Matrix): void {
    const { size, H } = this;
    const Hs = H.times(s);
    const [expected, found] = [s.inner(Hs), s.inner(t)];
    const blend = found < 0.2 * expected ? (0.8 * expected) / (expected - found) : 1;
    const y = Hs.plus(t.minus(Hs), blend);
    const curvature = s.inner(y);
    if (!(curvature > 0 && expected > 0)) {
      this.forget();
      return;
    }
    for (let i = 0; i < size; i++) {
      const [gain, loss] = [y.data[i] / curvature, Hs.data[i] / expected];
      for (let j = 0; j < size; j++) H.data[i * size + j] += gain * y.data[j] - loss * Hs.data[j];
    }
  }

  forget(): void {
    this.H = identity(this.size);
  }
}

/** L-BFGS on the free entries of the latest secants. Its work grows linearly with the horizon. */
class LimitedBfgs implements Curvature {
  private steps: { s: Matrix; t: Matrix }[] = [];
  /** The steps in the entries that were last free, kept while those stay the same. */
  private secants: Secant[] = [];
  private free: readonly number[] = [];

  direction(gradient: Matrix, free: readonly number[]): Matrix {
    if (free.length !== this.free.length || free.some((place, k) => place !== this.free[k])) {
      this.free = free;
      this.secants = [];
      for (const { s, t } of this.steps) this.restrict(s, t);
    }
    const step = searchDirection(gradient.select(free, null), this.secants);
    // An entry that is held at a bound stays there.
    return withEntries(zeros(gradient.rows, 1), free, step);
  }

  learn(s: Matrix, t: Matrix): void {
    if (this.steps.push({ s, t }) > MEMORY) this.steps.shift();
    this.restrict(s, t);
  }

  forget(): void {
    this.steps = [];
    this.secants = [];
  }

  private restrict(step: Matrix, change: Matrix): void {
    const [s, t] = [step.select(this.free, null), change.select(this.free, null)];
    const curvature = s.inner(t);
    if (!(curvature > 1e-10 * Math.sqrt(s.inner(s) * t.inner(t)))) return;
    if (this.secants.push({ s, t, curvature }) > MEMORY) this.secants.shift();
  }
}
