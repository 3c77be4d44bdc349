import type { Embedding } from './embedding.ts';
import { dot, maxNorm } from './vectors.ts';

/** A scaled cost below this counts as zero, so that its gap is judged absolutely. */
const NEGLIGIBLE_COST = 1e-3;
/** A gap that is large only against the caller's negligible cost counts for at most this: rounding may put less out of reach. */
const FINE_GAP_CAP = 1e-6;

/** How near an iterate is to each of the three answers. All are relative errors. */
export interface Assessment {
  optimal: number;
  infeasible: number;
  unbounded: number;
  /** Absolute. It shows progress towards a cost of zero, which the relative gap does not. */
  gap: number;
  cost: number;
  dualCost: number;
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

  add(residual: number, datum: number, term: number, multiplier: number, tau: number): void {
    this.residual = Math.max(this.residual, Math.abs(residual));
    this.size = Math.max(this.size, Math.abs(term));
    this.rayResidual = Math.max(this.rayResidual, Math.abs(residual - datum * tau));
    this.work += datum * multiplier;
  }
}

/** Splits the embedding's residuals between the scaled problem and its dual, and judges them. */
export function assess(
  { problem, point, r, e, Pw }: Embedding,
  negligibleCost: number,
): Assessment {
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
  const costSize = Math.min(Math.abs(cost), Math.abs(cost + constant));
  const feasibility = ({ residual, size }: Equations): number => residual / Math.max(tau, size);
  const coarseGap = gap / Math.max(costSize, NEGLIGIBLE_COST);
  const fineGap = gap / Math.max(costSize, negligibleCost);
  // A certificate needs w'Pw = 0 as well, which the ray's residual alone does not show.
  const flatness = maxNorm(Pw);
  const certificate = (residual: number, work: number): number =>
    work < 0 && point.kappa > tau ? Math.max(residual, flatness) / -work : Infinity;
  return {
    optimal: Math.max(
      feasibility(primal),
      feasibility(dual),
      coarseGap,
      Math.min(fineGap, FINE_GAP_CAP),
    ),
    gap,
    infeasible: certificate(dual.rayResidual, primal.work),
    unbounded: certificate(primal.rayResidual, dual.work),
    cost: cost + constant,
    dualCost: dualCost + constant,
  };
}
