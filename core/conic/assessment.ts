import type { Embedding } from './embedding.ts';
import { dot, maxNorm } from './vectors.ts';

/** The share of a cost's terms below which cancellation leaves no digits to compare. */
const CANCELLATION = 1e-7;

/** How near an iterate is to each of the three answers. */
export interface Assessment {
  /** Relative residuals, in the scaled problem. */
  primalResidual: number;
  dualResidual: number;
  /** The larger of the complementarity and the difference of the two costs. */
  gap: number;
  /** What the gap is judged against, unless the cost is negligible. */
  costSize: number;
  /** The relative residuals of a certificate. They show progress, but prove nothing. */
  infeasible: number;
  unbounded: number;
  cost: number;
  dualCost: number;
  /** The largest term of the constraints. */
  size: number;
}

/** The equations of the problem, or those of its dual. */
class Equations {
  /** The largest residual, and the largest term in any of them. */
  residual = 0;
  size = 0;
  /** The largest residual without the data: that of a certificate. */
  rayResidual = 0;
  /** The data times their multipliers. */
  work = 0;
  workTerms = 0;

  add(residual: number, datum: number, term: number, multiplier: number, tau: number): void {
    this.residual = Math.max(this.residual, Math.abs(residual));
    this.size = Math.max(this.size, Math.abs(term));
    this.rayResidual = Math.max(this.rayResidual, Math.abs(residual - datum * tau));
    this.work += datum * multiplier;
    this.workTerms += Math.abs(datum * multiplier);
  }
}

/** Splits the embedding's residuals between the scaled problem and its dual, and judges them. */
export function assess({ problem, point, r, e, Pw }: Embedding): Assessment {
  const { w, u, v, tau } = point;
  const { q, g, freeCount, nodeCount, constant } = problem;
  const primal = new Equations();
  const dual = new Equations();
  for (let i = 0; i < freeCount; i++) dual.add(r[i], q[i], Pw[i], w[i], tau);
  for (let i = freeCount; i < nodeCount; i++) primal.add(r[i], q[i], 0, w[i], tau);
  for (const { kind, role, start, end, offset } of problem.blocks) {
    if (kind === 'zero') continue;
    const [own, other] = role === 'inequality' ? [primal, dual] : [dual, primal];
    for (let i = offset; i < offset + end - start; i++) {
      own.add(-e[i], g[i], u[i], v[i], tau);
      other.size = Math.max(other.size, Math.abs(v[i]));
    }
  }

  const halfCurvature = dot(w, Pw) / (2 * tau * tau);
  const cost = halfCurvature + dual.work / tau;
  const dualCost = -halfCurvature - primal.work / tau;
  const gap = Math.max(Math.abs(cost - dualCost), dot(u, v) / (tau * tau));
  const costTerms = halfCurvature + (dual.workTerms + primal.workTerms) / tau;
  const costSize = Math.min(Math.abs(cost), Math.abs(cost + constant));
  const feasibility = ({ residual, size }: Equations): number => residual / Math.max(tau, size);
  // A certificate needs w'Pw = 0 as well, which the ray's residual alone does not show.
  const flatness = maxNorm(Pw);
  const certificate = (residual: number, work: number): number =>
    work < 0 && point.kappa > tau ? Math.max(residual, flatness) / -work : Infinity;
  return {
    primalResidual: feasibility(primal),
    dualResidual: feasibility(dual),
    gap,
    costSize: Math.max(costSize, CANCELLATION * costTerms),
    infeasible: certificate(dual.rayResidual, primal.work),
    unbounded: certificate(primal.rayResidual, dual.work),
    cost: cost + constant,
    dualCost: dualCost + constant,
    size: primal.size / tau,
  };
}
