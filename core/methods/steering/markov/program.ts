import { Affine, Program, type Solution, congruent, total } from '../../../conic/index.ts';
import {
  type Matrix,
  congruence,
  identity,
  maxAbs,
  requireCholesky,
  solveLower,
  symmetricFunction,
  zeros,
} from '../../../linalg/index.ts';
import type { SteeringController } from '../shared/controller.ts';
import { MeanModel, type Setting } from '../shared/mean-model.ts';
import type { Row } from '../shared/problem.ts';
import type { Frame } from './frames.ts';

/** Eigenvalues below these, in the frames' units, are what an interior point leaves of a zero. */
const NO_SPREAD = 1e-12;
const NO_DITHER = 1e-6;

/**
 * The Markov form, without the chance constraints. M_k is the joint covariance of the state and
 * the input at step k, in that step's frame:
 *
 *     minimise Σ tr(Q Sigma_k) + tr(R Y_k),   M_k = [Sigma_k, −U_k'; −U_k, Y_k] ⪰ 0,
 *     Sigma_{k+1} = [A B] M_k [A B]' + noise_k,   Sigma_N ⪯ SigmaN.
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

  constructor(
    private readonly setting: Setting,
    private readonly frames: readonly Frame[],
    { meanMoves, elastic }: { meanMoves: boolean; elastic: boolean },
  ) {
    const { program } = this;
    const { Q, R, budget } = setting.problem;
    this.slack = elastic ? program.nonnegative() : Affine.from(0);
    this.mean = new MeanModel(program, setting, meanMoves);
    this.M = frames.map(({ state }) => program.semidefinite(state.columns));

    frames.forEach(({ T, inverseT }, k) => {
      const Sigma = this.M[k].block(0, 0, T.columns, T.columns);
      program.requireEqual(Sigma, k === 0 ? identity(T.columns) : this.after(k - 1, inverseT));
    });
    this.requireTarget(elastic);

    const effort = total(frames.map(({ input }, k) => this.M[k].inner(congruence(input.T, R[k]))));
    const running = total(frames.map(({ state }, k) => this.M[k].inner(congruence(state.T, Q[k]))));
    this.cost = { linear: effort.plus(running), squares: this.mean.costRoots() };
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
    const { m, exact } = this.setting.problem;
    const dither: Matrix[] = [];
    const K = this.frames.map(({ T, inverseT, input }, k) => {
      const r = T.columns;
      const M = solution.value(this.M[k]);
      const Sigma = M.block(0, 0, r, r);
      const least = NO_SPREAD * Math.max(maxAbs(Sigma), 1e-3);
      const cross = M.block(r, 0, m, r);
      const gain = cross.times(
        symmetricFunction(Sigma, (value) => (value > least ? 1 / value : 0)),
      );
      const S = input.block(0, r, m, m);
      // Under a bound, dropping the dither shrinks every covariance and the cost.
      const unexplained = exact ? M.block(r, r, m, m).minus(gain.times(cross.T)) : zeros(m);
      dither.push(exact ? congruence(S, symmetricFunction(unexplained, keepDither)) : unexplained);
      return input.block(0, 0, m, r).plus(S.times(gain)).times(inverseT).times(-1);
    });
    return { v: this.mean.inputs(solution), K, dither };
  }

  /** L Sigma_{k+1} L' */
  private after(k: number, L: Matrix): Affine {
    const { noise } = this.setting.problem;
    return congruent(L.times(this.frames[k].next), this.M[k]).plus(congruence(L, noise[k]));
  }

  /** Each inequality has a slack matrix of its own, which keeps M_{N−1} a plain variable. */
  private requireTarget(elastic: boolean): void {
    const { program } = this;
    const { N, n, SigmaN, exact } = this.setting.problem;
    if (!SigmaN) return;
    const I = identity(n);
    const excess = this.after(N - 1, solveLower(requireCholesky(SigmaN), I)).minus(I);
    if (exact && !elastic) {
      program.requireEqual(excess, 0);
      return;
    }
    for (const side of exact ? [1, -1] : [1]) {
      program.requireEqual(excess.times(side).plus(program.semidefinite(n)), this.slack.times(I));
    }
  }
}

function keepDither(eigenvalue: number): number {
  return eigenvalue > NO_DITHER ? eigenvalue : 0;
}
