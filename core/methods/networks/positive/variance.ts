// f = tr(C Pc C'), with A Pc + Pc A' + B B' = 0 and A' Po + Po A + C'C = 0 for the closed loop A.
import { Lyapunov } from '../../../control/index.ts';
import {
  type Matrix,
  column,
  congruence,
  gram,
  identity,
  range,
  scaleRows,
  zeros,
} from '../../../linalg/index.ts';
import { accumulate, lazy } from '../../optimisation/index.ts';
import type { Curved, Derivatives } from '../barrier/index.ts';
import { chooseShifts, resolvent } from './cayley.ts';
import { type PositiveSystem, closedLoop, columnProducts } from './system.ts';

/** One term of the series costs as much as this many columns of the exact Hessian. */
const COLUMNS_PER_SHIFT = 3;

/** The squared H2 norm at one x. One Schur form serves every Lyapunov equation. */
export class Variance implements Curved {
  readonly value: number;

  /** Pc in the Schur basis. */
  private readonly Y: Matrix;

  readonly Pc = lazy(() => congruence(this.form.basis.V, this.Y));

  private readonly Po = lazy(() => {
    const { V, dual } = this.form.basis;
    return congruence(dual, this.form.solveAdjointInBasis(gram(this.system.C.times(V).T)));
  });

  /** 2 Fx' diag(Pc Po) */
  readonly gradient = lazy(() =>
    this.system.Fx.transposedTimes(column(columnProducts(this.Pc(), this.Po()))).times(2),
  );

  readonly derivatives = lazy((): Derivatives => {
    const half = this.halfHessianBySeries() ?? this.halfHessian();
    return { gradient: this.gradient(), hessian: half.plus(half.T) };
  });

  /** `null` if the plant is unstable, where the trace would be finite but mean nothing. */
  static at(system: PositiveSystem, x: Matrix): Variance | null {
    const A = closedLoop(system, x);
    const form = new Lyapunov(A);
    const found = form.isStable ? new Variance(system, A, form) : null;
    return found && found.value > 0 && found.value < Infinity ? found : null;
  }

  private constructor(
    private readonly system: PositiveSystem,
    readonly A: Matrix,
    readonly form: Lyapunov,
  ) {
    const { V, dual } = form.basis;
    this.Y = form.solveInBasis(gram(dual.transposedTimes(system.B)));
    const CV = system.C.times(V);
    this.value = CV.times(this.Y).inner(CV);
  }

  /** Column k is 2 Fx' diag(P Po), where A P + P A' + D Pc + Pc D = 0 and D = diag(Fx e_k). */
  private halfHessian(): Matrix {
    const { Fx } = this.system;
    const { V, dual } = this.form.basis;
    const [VY, VPo, Vt] = [V.times(this.Y), V.transposedTimes(this.Po()), V.T];
    const J = zeros(Fx.columns, Fx.rows);
    for (let k = 0; k < Fx.columns; k++) {
      const D = Fx.getColumn(k);
      const touched = range(Fx.rows).filter((i) => D[i] !== 0);
      const DVY = scaleRows(
        VY.select(touched, null),
        touched.map((i) => D[i]),
      );
      const forcing = dual.select(touched, null).transposedTimes(DVY);
      const P = this.form.solveInBasis(forcing.plus(forcing.T));
      J.data.set(columnProducts(Vt, P.times(VPo)), k * Fx.rows);
    }
    return J.times(Fx).times(2);
  }

  /**
   * The same to about four digits, with all columns at once: each term Z of the series adds
   * (Po Z) ∘ (Z Pc) + (Po Z Pc) ∘ Z. Gives `null` where that would be no quicker.
   */
  private halfHessianBySeries(): Matrix | null {
    const { Fx } = this.system;
    const most = Fx.columns / COLUMNS_PER_SHIFT;
    const shifts = chooseShifts(this.form.poles, most);
    if (!shifts) return null;
    const total = zeros(Fx.rows);
    let left = identity(Fx.rows);
    for (let term = 0; term < 2 * most; term++) {
      const p = shifts[term % shifts.length];
      const Z = resolvent(this.A, p).times(left);
      const PoZ = this.Po().times(Z);
      accumulate(total, PoZ.timesEach(Z.times(this.Pc())), 4 * p);
      accumulate(total, PoZ.times(this.Pc()).timesEach(Z), 4 * p);
      left = left.plus(Z, -2 * p);
      if (left.inner(left) < 1e-4 * Fx.rows && term + 1 >= shifts.length) {
        return Fx.transposedTimes(total).times(Fx);
      }
    }
    return null;
  }
}
