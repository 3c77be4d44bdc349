import {
  balance,
  complex,
  congruence,
  inverseOrder,
  isFinite,
  isSymmetric,
  Matrix,
  NumericalError,
  reciprocals,
  requireFinite,
  scaleRows,
  schur,
  schurEigenvalues,
  shifted,
  solveSchurSylvester,
  type Balanced,
  type ComplexMatrix,
} from '../linalg/index.ts';
import { Spectrum } from './spectrum.ts';
import { requireShape } from './system.ts';

/** A = V T V⁻¹, with T upper triangular or quasi-triangular. `dual` is the adjoint of V⁻¹. */
export interface SchurBasis<M = Matrix> {
  T: M;
  V: M;
  dual: M;
}

export interface LyapunovOptions {
  discrete?: boolean;
  /** If false, the states keep their units, so that V is orthogonal and equals its dual. */
  scale?: boolean;
}

export interface RealLyapunovOptions extends LyapunovOptions {
  /**
   * In discrete time, the matrix that is given is A − I. Under fast sampling A itself has lost the
   * digits that tell its poles from 1, and this form keeps them (Middleton and Goodwin, 1986).
   */
  increment?: boolean;
}

/** With every pole this far inside the unit circle, adding I to the increment loses little. */
const AMPLE_MARGIN = 0.01;

/**
 * One balanced Schur form of A, which gives its poles and its stability and then solves Lyapunov
 * equations in A and in A' for a few matrix products each. A need not be stable: a solve throws a
 * `NoSolutionError` only if the solution is not unique.
 */
export class Lyapunov extends Spectrum {
  readonly basis: SchurBasis;
  /** The Schur form of the matrix that was given: T, or T − I. */
  private readonly form: Matrix;
  private readonly isIncrement: boolean;
  private flipped?: Matrix;

  constructor(A: Matrix, options: RealLyapunovOptions = {}) {
    const { discrete = false, scale, increment = false } = options;
    const isIncrement = discrete && increment;
    const balanced = balance(A, balancingFloor({ discrete: discrete && !increment, scale }));
    const { U, T: form } = schur(balanced.matrix);
    const T = isIncrement ? shifted(form, 1) : form;
    const blockNorms = balanced.blockNorms.map((norm) => norm + Number(isIncrement));
    super(schurEigenvalues(T), blockNorms, discrete);
    this.basis = basisOf(U, T, balanced);
    this.form = form;
    this.isIncrement = isIncrement;
  }

  /** The X of AX + XA' + Q = 0, or of AXA' − X + Q = 0. Exactly symmetric if Q is, to rounding. */
  solve(Q: Matrix): Matrix {
    return throughBasis(Q, this.basis.dual, this.basis.V, (C) => this.solveInBasis(C));
  }

  /** The X of A'X + XA + Q = 0, or of A'XA − X + Q = 0. */
  solveAdjoint(Q: Matrix): Matrix {
    return throughBasis(Q, this.basis.V, this.basis.dual, (C) => this.solveAdjointInBasis(C));
  }

  /** As `solve`, with T for A. For C = dual' Q dual, the result Y gives X = V Y V'. */
  solveInBasis(C: Matrix): Matrix {
    return this.substitute(this.form, C);
  }

  /** As `solveAdjoint`, with T for A. For C = V' Q V, the result Y gives X = dual Y dual'. */
  solveAdjointInBasis(C: Matrix): Matrix {
    this.flipped ??= reversed(this.form.T);
    return reversed(this.substitute(this.flipped, reversed(C)));
  }

  /** The X of AX + XB' + C = 0, or of AXB' − X + C = 0, where `other` holds B. */
  solveSylvester(other: Lyapunov, C: Matrix): Matrix {
    const [left, right] = [this.basis, other.basis];
    requireShape('The right side', C, left.T.rows, right.T.rows);
    requireFinite(C);
    this.requireApartFrom(other);
    const kind = { discrete: this.discrete, symmetric: false };
    const Y = solveSchurSylvester(left.T, right.T, left.dual.T.times(C).times(right.dual), kind);
    return inRange(left.V.times(Y).times(right.V.T));
  }

  private substitute(form: Matrix, C: Matrix): Matrix {
    requireShape('The right side', C, form.rows, form.rows);
    this.requireUnique();
    const T = this.isIncrement ? shifted(form, 1) : form;
    const kind = { discrete: this.discrete, symmetric: isSymmetric(C) };
    const Y = solveSchurSylvester(T, T, C, kind);
    if (!this.isIncrement || this.margin > AMPLE_MARGIN) return Y;

    // One step of refinement, with T Y T' − Y written in the increment, where nothing cancels.
    const change = form.times(Y);
    const residual = C.plus(change).plus(Y.plus(change).timesTransposed(form));
    return Y.plus(
      solveSchurSylvester(T, T, kind.symmetric ? residual.symmetrised() : residual, kind),
    );
  }
}

/** As `Lyapunov`, for a complex A, with the conjugate transpose in place of the transpose. */
export class ComplexLyapunov extends Spectrum {
  readonly basis: SchurBasis<ComplexMatrix>;
  private flipped?: ComplexMatrix;

  constructor(A: ComplexMatrix, options: LyapunovOptions = {}) {
    const balanced = complex.balance(A, balancingFloor(options));
    const { U, T } = complex.schur(balanced.matrix);
    super(complex.schurEigenvalues(T), balanced.blockNorms, options.discrete ?? false);
    const [re, im] = [basisOf(U.re, T.re, balanced), basisOf(U.im, T.im, balanced)];
    this.basis = { T, V: { re: re.V, im: im.V }, dual: { re: re.dual, im: im.dual } };
  }

  /** The X of AX + XA* + Q = 0, or of AXA* − X + Q = 0. Exactly Hermitian if Q is. */
  solve(Q: ComplexMatrix): ComplexMatrix {
    return throughComplexBasis(Q, this.basis.dual, this.basis.V, (C) => this.solveInBasis(C));
  }

  /** The X of A*X + XA + Q = 0, or of A*XA − X + Q = 0. */
  solveAdjoint(Q: ComplexMatrix): ComplexMatrix {
    const { V, dual } = this.basis;
    return throughComplexBasis(Q, V, dual, (C) => this.solveAdjointInBasis(C));
  }

  /** As `solve`, with T for A. */
  solveInBasis(C: ComplexMatrix): ComplexMatrix {
    return this.substitute(this.basis.T, C);
  }

  /** As `solveAdjoint`, with T for A. */
  solveAdjointInBasis(C: ComplexMatrix): ComplexMatrix {
    const { adjoint, mapParts } = complex;
    this.flipped ??= mapParts(adjoint(this.basis.T), reversed);
    return mapParts(this.substitute(this.flipped, mapParts(C, reversed)), reversed);
  }

  private substitute(T: ComplexMatrix, C: ComplexMatrix): ComplexMatrix {
    requireShape('The right side', C.re, T.re.rows, T.re.rows);
    this.requireUnique();
    const kind = { discrete: this.discrete, symmetric: complex.isHermitian(C) };
    return complex.solveSchurLyapunov(T, C, kind);
  }
}

function balancingFloor({ discrete = false, scale = true }: LyapunovOptions): number {
  if (!scale) return Infinity;
  return discrete ? 1 : 0;
}

function basisOf(U: Matrix, T: Matrix, { order, scales }: Balanced<unknown>): SchurBasis {
  const position = inverseOrder(order);
  return {
    T,
    V: scaleRows(U, scales).select(position, null),
    dual: scaleRows(U, reciprocals(scales)).select(position, null),
  };
}

/** With its rows and columns in reverse order, which makes a lower triangle an upper one. */
function reversed({ rows, columns, data }: Matrix): Matrix {
  const result = new Float64Array(data.length);
  for (let i = 0; i < data.length; i++) result[i] = data[data.length - 1 - i];
  return new Matrix(rows, columns, result);
}

/** out · solve(into' Q into) · out' */
function throughBasis(Q: Matrix, into: Matrix, out: Matrix, solve: (C: Matrix) => Matrix): Matrix {
  requireShape('Q', Q, into.rows, into.rows);
  requireFinite(Q);
  if (isSymmetric(Q)) return inRange(congruence(out, solve(congruence(into.T, Q))));
  return inRange(out.times(solve(into.T.times(Q).times(into))).times(out.T));
}

function throughComplexBasis(
  Q: ComplexMatrix,
  into: ComplexMatrix,
  out: ComplexMatrix,
  solve: (C: ComplexMatrix) => ComplexMatrix,
): ComplexMatrix {
  const { adjoint, times } = complex;
  requireFinite(Q.re, Q.im);
  const sandwich = complex.isHermitian(Q)
    ? complex.congruence
    : (M: ComplexMatrix, X: ComplexMatrix) => times(times(M, X), adjoint(M));
  return complex.mapParts(sandwich(out, solve(sandwich(adjoint(into), Q))), inRange);
}

function inRange(X: Matrix): Matrix {
  if (!isFinite(X)) throw new NumericalError('The solution is too large to be represented.');
  return X;
}
