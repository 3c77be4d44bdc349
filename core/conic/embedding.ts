import { NewtonSystem, addPoint, zeroPoint } from './newton.ts';
import type { ReducedPoint, ReducedProblem } from './reduction.ts';
import { addScaled, dot, maxNorm, setScaled } from './vectors.ts';

/** The weight of a warm start against the cold one, which keeps it inside the cones. */
const WARMTH = 0.99;
/** A Newton step may miss its equations by this share of the residual that it is to remove. */
const STEP_ACCURACY = 1e-3;

export interface Iterate extends ReducedPoint {
  tau: number;
  kappa: number;
}

/**
 * The homogeneous self-dual embedding (Ye, Todd and Mizuno, 1994; with a quadratic cost, Goulart
 * and Chen, 2024). It drives these residuals to zero, together with μ = (u'v + τκ) / (degree + 1):
 *
 *     r = (P + S) w + F v + q τ,    e = F'w + u − g τ,    κ + q'w + g'v + w'Pw / τ.
 *
 * In the limit either τ > 0, and (w, u, v) / τ is optimal, or κ > 0, and it is a certificate.
 */
export class Embedding {
  readonly point: Iterate;
  readonly r: Float64Array;
  readonly e: Float64Array;
  readonly Pw: Float64Array;
  mu = 1;
  private readonly newton: NewtonSystem;
  private readonly degree: number;
  /** D e */
  private readonly scaledE: Float64Array;
  /** What a step must add for each unit of dτ/τ, apart from the point itself. */
  private readonly radial: ReducedPoint;
  private radialGapChange = 0;
  private readonly predicted: Iterate;
  private readonly corrected: Iterate;
  private readonly right: Float64Array;

  constructor(
    readonly problem: ReducedProblem,
    warmStart?: ReducedPoint,
  ) {
    const blank = (): Iterate => ({ ...zeroPoint(problem), tau: 1, kappa: 1 });
    this.newton = new NewtonSystem(problem);
    this.degree = this.newton.cones.reduce((total, cone) => total + cone.degree, 1);
    this.point = blank();
    this.predicted = blank();
    this.corrected = blank();
    this.radial = zeroPoint(problem);
    ({ w: this.r, u: this.e, v: this.scaledE } = zeroPoint(problem));
    this.Pw = new Float64Array(problem.nodeCount);
    this.right = new Float64Array(problem.nodeCount);

    const { point } = this;
    point.kappa = warmStart ? 1 - WARMTH : 1;
    if (warmStart) addPoint(point, WARMTH, warmStart);
    for (const cone of this.newton.cones) {
      cone.addIdentity(point.u, point.kappa);
      cone.addIdentity(point.v, point.kappa);
    }
    this.updateResiduals();
  }

  /** Factors the Newton system at the point. False if rounding has put it outside the cones. */
  linearise(): boolean {
    const { point, radial } = this;
    if (!this.newton.factor(point)) return false;
    this.newton.applyScaling(this.e, this.scaledE);
    setScaled(radial.v, -2, point.v);
    this.radialGapChange = this.solveAtFixedTau(radial, 1) - 2 * point.tau * point.kappa;
    return true;
  }

  /** The Newton step towards zero residuals and μ = 0. */
  predictor(): Iterate {
    const { point, predicted } = this;
    setScaled(predicted.v, -1, point.v);
    return this.completeStep(predicted, 1, -point.kappa);
  }

  /** The step towards σ times the residuals and σμ, corrected for the predictor's curvature. */
  corrector(sigma: number): Iterate {
    const { point, predicted, corrected } = this;
    const target = sigma * this.mu;
    for (const cone of this.newton.cones) cone.corrector(point, target, predicted, corrected.v);
    const dKappa = (target - predicted.tau * predicted.kappa) / point.tau - point.kappa;
    return this.completeStep(corrected, 1 - sigma, dKappa);
  }

  /** The longest step up to `limit` that stays in the cones, less at most the fraction `slack`. */
  maxStep(step: Iterate, limit: number, slack: number): number {
    const { point } = this;
    let length = limit;
    if (point.tau + length * step.tau < 0) length = -point.tau / step.tau;
    if (point.kappa + length * step.kappa < 0) length = -point.kappa / step.kappa;
    for (const cone of this.newton.cones) {
      length = cone.maxStep(point.u, step.u, length, slack);
      length = cone.maxStep(point.v, step.v, length, slack);
    }
    return length;
  }

  move(step: Iterate, length: number): void {
    const { point } = this;
    addPoint(point, length, step);
    point.tau += length * step.tau;
    point.kappa += length * step.kappa;
    this.updateResiduals();
  }

  private updateResiduals(): void {
    const { problem, point, r, e, Pw } = this;
    Pw.fill(0);
    problem.P.multiplyAdd(1, point.w, Pw);
    r.set(Pw);
    problem.addSkew(1, point.w, r);
    problem.F.multiplyAdd(1, point.v, r);
    addScaled(r, point.tau, problem.q);
    e.set(point.u);
    problem.F.multiplyAddTransposed(1, point.w, e);
    addScaled(e, -point.tau, problem.g);
    this.mu = (dot(point.u, point.v) + point.tau * point.kappa) / this.degree;
  }

  /**
   * The step with dτ = 0 that removes this share of the residuals; on entry step.v holds c.
   * Gives τ times the change in the third residual, less τ dκ. That is found from the other two
   * equations, since q'dw + g'dv would lose it to cancellation near the optimum.
   */
  private solveAtFixedTau(step: ReducedPoint, share: number): number {
    const { point, r, e, right } = this;
    setScaled(right, -share, r);
    setScaled(step.u, -share, e);
    addScaled(step.v, share, this.scaledE);
    this.newton.solve(right, step, STEP_ACCURACY * Math.max(maxNorm(r), maxNorm(e), 1e-12));
    const throughResiduals = dot(r, step.w) - dot(e, step.v) - share * this.residualWork();
    return throughResiduals + dot(point.u, step.v) + dot(point.v, step.u);
  }

  /**
   * The equations are homogeneous, so a step is one at fixed τ plus θ (point + radial), θ = dτ/τ.
   * Unlike the usual solve for (q, g), this splitting has no terms that grow as 1/μ.
   */
  private completeStep(step: Iterate, share: number, dKappa: number): Iterate {
    const { point } = this;
    const gapChange = this.solveAtFixedTau(step, share) + point.tau * dKappa;
    const gap = this.degree * this.mu + this.residualWork();
    const theta = -(share * gap + gapChange) / (gap + this.radialGapChange);
    addPoint(step, theta, this.radial);
    addPoint(step, theta, point);
    step.tau = theta * point.tau;
    step.kappa = dKappa - theta * point.kappa;
    return step;
  }

  /** w'r − v'e: τ times the third residual is this plus u'v + τκ. */
  private residualWork(): number {
    return dot(this.point.w, this.r) - dot(this.point.v, this.e);
  }
}
