import {
  Affine,
  type Constraint,
  Program,
  type Solution,
  congruentTriangle,
  lowerTriangle,
  total,
} from '../../../conic/index.ts';
import {
  type Matrix,
  beside,
  cholesky,
  congruence,
  identity,
  maxAbs,
  requireCholesky,
  semidefiniteFactor,
  shifted,
  solveCholesky,
  solveLower,
  solveLowerTransposed,
  symmetricFunction,
  zeros,
} from '../../../linalg/index.ts';
import { basisOf } from '../shared/basis.ts';
import type { SteeringController } from '../shared/controller.ts';
import { MeanModel } from '../shared/mean-model.ts';
import type { Setting } from '../shared/setting.ts';
import { type Row, mayDither } from '../shared/problem.ts';
import type { Frame } from './frames.ts';

/** Eigenvalues below these, in the frames' units, are what an interior point leaves of a zero. */
const NO_SPREAD = 1e-12;
const NO_DITHER = 1e-6;

/**
 * The Markov form, without the chance constraints. M_k is the joint covariance of the state and
 * the input at step k, in that step's frame:
 *
 *     minimise Σ tr(Q Sigma_k) + tr(R Y_k),   M_k = [Sigma_k, −U_k'; −U_k, Y_k] ⪰ 0,
 *     Sigma_{k+1} = [A B] M_k [A B]' + noise_k,   Sigma_N ⪯ SigmaN or a price on the distance.
 *
 * An elastic program loosens every bound by a slack t ≥ 0, and so is always feasible.
 */
export class MarkovProgram {
  readonly program = new Program();
  readonly mean: MeanModel;
  readonly slack: Affine;
  /** The cost above that of the mean's plan. */
  readonly cost: { linear: Affine; squares: Affine[] };
  private readonly M: Affine[];
  /** That the whitened room under the target is semidefinite. */
  private underTarget?: Constraint;

  constructor(
    private readonly setting: Setting,
    private readonly frames: readonly Frame[],
    { meanMoves, elastic }: { meanMoves: boolean; elastic: boolean },
  ) {
    const { program } = this;
    const { Q, R, budget, SigmaN, softWeight } = setting.problem;
    this.slack = elastic ? program.nonnegative() : Affine.from(0);
    this.mean = new MeanModel(program, setting, meanMoves);
    this.M = frames.map(({ state }) => program.semidefinite(state.columns));

    frames.forEach(({ T, inverseT }, k) => {
      const Sigma = this.M[k].block(0, 0, T.columns, T.columns);
      const reached = k === 0 ? lowerTriangle(identity(T.columns)) : this.after(k - 1, inverseT);
      program.requireEqual(lowerTriangle(Sigma), reached);
    });
    if (SigmaN && !softWeight) this.requireTarget(SigmaN, elastic);

    const effort = total(frames.map(({ input }, k) => this.M[k].inner(congruence(input.T, R[k]))));
    const running = total(frames.map(({ state }, k) => this.M[k].inner(congruence(state.T, Q[k]))));
    const penalty = SigmaN && softWeight ? this.covarianceDistance(SigmaN).times(softWeight) : 0;
    this.cost = { linear: total([effort, running, penalty]), squares: this.mean.costRoots() };
    if (budget) {
      const meanShare = program.scalar();
      program.requireSquareAtMost(this.mean.effortRoots().times(1 / Math.sqrt(budget)), meanShare);
      program.requireAtMost(effort.times(1 / budget).plus(meanShare), this.slack.plus(1));
    }
  }

  /** a' Sigma_k a, or a' Y_k a */
  variance({ on, step, normal }: Row): Affine {
    if (step === this.frames.length) return this.after(step - 1, normal.T);
    const along = normal.T.times(this.frames[step][on]);
    return this.M[step].inner(along.T.times(along));
  }

  /** K_k = U_k Sigma_k⁺ and dither_k = Y_k − K_k Sigma_k K_k' */
  controller(solution: Solution): SteeringController {
    const { problem } = this.setting;
    const dither: Matrix[] = [];
    const K = this.frames.map(({ T, inverseT, input }, k) => {
      const r = T.columns;
      const count = input.columns - r;
      const M = solution.value(this.M[k]);
      const cross = M.block(r, 0, count, r);
      const gain = regression(cross, M.block(0, 0, r, r));
      const S = input.block(0, r, input.rows, count);
      if (mayDither(problem)) {
        const unexplained = M.block(r, r, count, count).minus(gain.timesTransposed(cross));
        dither.push(congruence(S, symmetricFunction(unexplained, keepDither)));
      } else {
        dither.push(zeros(problem.m));
      }
      return input.block(0, 0, input.rows, r).plus(S.times(gain)).times(inverseT).times(-1);
    });
    return { v: this.mean.inputs(solution), K, dither };
  }

  /** V, where V V' is the price of a target that is a bound. */
  targetPrice(solution: Solution): Matrix {
    const { n, SigmaN } = this.setting.problem;
    if (!SigmaN || !this.underTarget) return zeros(n, 0);
    const whitened = semidefiniteFactor(solution.dual(this.underTarget));
    return solveLowerTransposed(requireCholesky(SigmaN), whitened);
  }

  /** The lower triangle of L Sigma_{k+1} L'. */
  private after(k: number, L: Matrix): Affine {
    const { noise } = this.setting.problem;
    const carried = congruentTriangle(L.times(this.frames[k].next), this.M[k]);
    return carried.plus(lowerTriangle(congruence(L, noise[k])));
  }

  /**
   * The least E‖x − y‖² over all joint laws of x ~ N(0, Sigma_N) and y ~ N(0, SigmaN), which is
   * tr(Sigma_N + SigmaN) − 2 tr (SigmaN^½ Sigma_N SigmaN^½)^½.
   */
  private covarianceDistance(SigmaN: Matrix): Affine {
    const { N, n, noise } = this.setting.problem;
    const { next } = this.frames[N - 1];
    const { T, inverseT } = basisOf(next.times(next.T).plus(noise[N - 1]));
    const r = T.columns;
    const joint = this.program.semidefinite(r + n);
    this.program.requireEqual(lowerTriangle(joint.block(0, 0, r, r)), this.after(N - 1, inverseT));
    this.program.requireEqual(joint.block(r, r, n, n), identity(n));
    const difference = beside([T, requireCholesky(SigmaN).times(-1)]);
    return joint.inner(difference.T.times(difference));
  }

  /** Each inequality has a slack matrix of its own, which keeps M_{N−1} a plain variable. */
  private requireTarget(SigmaN: Matrix, elastic: boolean): void {
    const { program } = this;
    const { N, n, exact } = this.setting.problem;
    const I = identity(n);
    const excess = this.after(N - 1, solveLower(requireCholesky(SigmaN), I)).minus(
      lowerTriangle(I),
    );
    if (exact && !elastic) {
      program.requireEqual(excess, 0);
      return;
    }
    for (const side of exact ? [1, -1] : [1]) {
      const spare = program.symmetric(n);
      this.underTarget = program.requireSemidefinite(spare);
      const room = this.slack.times(I).minus(spare);
      program.requireEqual(excess.times(side), lowerTriangle(room));
    }
  }
}

/** cross · Sigma⁺ */
function regression(cross: Matrix, Sigma: Matrix): Matrix {
  const least = NO_SPREAD * Math.max(maxAbs(Sigma), 1e-3);
  const factor = cholesky(shifted(Sigma, -least)) && cholesky(Sigma);
  if (factor) return solveCholesky(factor, cross.T).T;
  return cross.times(symmetricFunction(Sigma, (value) => (value > least ? 1 / value : 0)));
}

function keepDither(eigenvalue: number): number {
  return eigenvalue > NO_DITHER ? eigenvalue : 0;
}
