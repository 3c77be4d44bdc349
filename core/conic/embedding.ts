import { NewtonSystem, addPoint, zeroPoint } from './newton.ts';
import type { HomogeneousPoint } from './problem.ts';
import type { Iterate, ReducedPoint, ReducedProblem } from './reduction.ts';
import { addScaled, dot, maxNorm, setScaled } from './vectors.ts';

/** The weight of a warm start against the cold one, which keeps it inside the cones. */
const WARMTH = 0.99;
/** A Newton step may miss its equations by this share of the residual that it is to remove. */
const STEP_ACCURACY = 1e-3;

/** A solution of the Newton equations with dτ = 0. A step is a sum of such parts. */
interface Part extends ReducedPoint {
  kappa: number;
  /** τ times its effect on the third residual. */
  gapChange: number;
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
  private copy?: Iterate;
  private readonly newton: NewtonSystem;
  private readonly degree: number;
  private readonly removal: Part;
  private readonly shrinkage: Part;
  private readonly centring: Part;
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
    const part = (): Part => ({ ...zeroPoint(problem), kappa: 0, gapChange: 0 });
    this.removal = part();
    this.shrinkage = part();
    this.centring = part();
    this.r = new Float64Array(problem.nodeCount);
    this.e = new Float64Array(problem.coneRowCount);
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
    const { point, removal, shrinkage } = this;
    if (!this.newton.factor(point)) return false;
    this.newton.applyScaling(this.e, removal.v);
    this.solvePart(removal, 1);
    setScaled(shrinkage.v, -1, point.v);
    shrinkage.kappa = -point.kappa;
    this.solvePart(shrinkage, 0);
    return true;
  }

  /** The Newton step towards zero residuals and μ = 0. */
  predictor(): Iterate {
    return this.combine(this.predicted, this.shrinkage, 1);
  }

  /** The step towards σ times the residuals and σμ, corrected for the predictor's curvature. */
  corrector(sigma: number): Iterate {
    const { point, predicted, centring } = this;
    const target = sigma * this.mu;
    for (const cone of this.newton.cones) cone.corrector(point, target, predicted, centring.v);
    centring.kappa = (target - predicted.tau * predicted.kappa) / point.tau - point.kappa;
    this.solvePart(centring, 0);
    return this.combine(this.corrected, centring, 1 - sigma);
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

  moveTo(target: HomogeneousPoint): void {
    Object.assign(this.point, this.problem.reduce(target), {
      tau: target.tau,
      kappa: target.kappa,
    });
    this.updateResiduals();
  }

  /** A copy of the point, which all who ask before the next move share. */
  snapshot(): Iterate {
    const { w, u, v, tau, kappa } = this.point;
    this.copy ??= { w: w.slice(), u: u.slice(), v: v.slice(), tau, kappa };
    return this.copy;
  }

  private updateResiduals(): void {
    const { problem, point, r, e, Pw } = this;
    this.copy = undefined;
    Pw.fill(0);
    problem.P.multiplyAdd(1, point.w, Pw);
    r.set(Pw);
    problem.addSkew(1, point.w, r);
    this.newton.F.multiplyAdd(1, point.v, r);
    addScaled(r, point.tau, problem.q);
    e.set(point.u);
    this.newton.F.addTransposed(point.w, e);
    addScaled(e, -point.tau, problem.g);
    this.mu = (dot(point.u, point.v) + point.tau * point.kappa) / this.degree;
  }

  /**
   * Completes the part that removes this share of r and e. On entry its v holds c + share·D e.
   * Its gap change comes from the other two equations, since q'dw + g'dv would lose it to
   * cancellation near the optimum.
   */
  private solvePart(part: Part, share: number): void {
    const { point, r, e, right } = this;
    const { w, u, v, tau } = point;
    setScaled(right, -share, r);
    setScaled(part.u, -share, e);
    this.newton.solve(right, part, STEP_ACCURACY * Math.max(maxNorm(r), maxNorm(e), 1e-12));
    const throughResiduals = dot(r, part.w) - dot(e, part.v) - share * (dot(w, r) - dot(v, e));
    part.gapChange = throughResiduals + dot(u, part.v) + dot(v, part.u) + tau * part.kappa;
  }

  /**
   * The step with the complementarity of `aim` that removes this share of all three residuals.
   * The equations are homogeneous, so with θ = dτ/τ it is
   *
   *     aim + θ (point + 2·shrinkage) + (share + θ) removal.
   *
   * Unlike the usual solve for (q, g), no term grows as 1/μ. Only `removal` is huge, when equations
   * contradict each other, so its small weight is what the third equation is solved for.
   */
  private combine(step: Iterate, aim: Part, share: number): Iterate {
    const { point, removal, shrinkage } = this;
    const gap = this.degree * this.mu + dot(point.w, this.r) - dot(point.v, this.e);
    const weight =
      (2 * share * shrinkage.gapChange - aim.gapChange) /
      (removal.gapChange + 2 * shrinkage.gapChange + gap);
    const theta = weight - share;
    for (const name of ['w', 'u', 'v'] as const) {
      const [out, a, p, s, r] = [
        step[name],
        aim[name],
        point[name],
        shrinkage[name],
        removal[name],
      ];
      for (let i = 0; i < out.length; i++)
        out[i] = a[i] + theta * (p[i] + 2 * s[i]) + weight * r[i];
    }
    step.tau = theta * point.tau;
    step.kappa = aim.kappa - theta * point.kappa;
    return step;
  }
}
