import { type Matrix, frobeniusNorm } from '../../linalg/index.ts';
import { accumulate } from './conjugate-gradients.ts';
import { backtrack } from './line-search.ts';
import type { Ending, Sample, Smooth } from './smooth.ts';

/** A step s, the change t of the gradient over it, and s·t. */
export interface Secant {
  s: Matrix;
  t: Matrix;
  curvature: number;
}

export interface LbfgsOptions<S> {
  /** On the length of the gradient. */
  tolerance: number;
  limit?: number;
  memory?: number;
  /** Updated in place, so that a run on a similar function can go on from them. */
  secants?: Secant[];
  onStep?: (at: S) => void;
}

/** -H ∇f by the two-loop recursion. With no secants yet, the step is at most 1 long. */
export function searchDirection(gradient: Matrix, secants: readonly Secant[]): Matrix {
  const newest = secants.at(-1);
  if (!newest) return gradient.times(-1 / Math.max(1, frobeniusNorm(gradient)));
  const q = gradient.copy();
  const shares = new Float64Array(secants.length);
  for (let k = secants.length - 1; k >= 0; k--) {
    shares[k] = secants[k].s.inner(q) / secants[k].curvature;
    accumulate(q, secants[k].t, -shares[k]);
  }
  const direction = q.times(-newest.curvature / newest.t.inner(newest.t));
  secants.forEach(({ s, t, curvature }, k) => {
    accumulate(direction, s, -shares[k] - t.inner(direction) / curvature);
  });
  return direction;
}

/**
 * Minimises f by limited-memory BFGS (Nocedal, 1980). Secants of negative curvature are skipped,
 * so f need not be convex. It ends unconverged when not even the gradient leads downhill.
 */
export function lbfgs<S extends Sample>(
  f: Smooth<S>,
  start: S,
  { tolerance, limit = 2000, memory = 20, secants = [], onStep }: LbfgsOptions<S>,
): Ending<S> {
  let at = start;

  for (let count = 0; count < limit && frobeniusNorm(at.gradient) > tolerance; count++) {
    const next = backtrack(f, at, searchDirection(at.gradient, secants));
    if (next === null) {
      if (secants.length === 0) break;
      secants.length = 0;
      continue;
    }
    const s = next.x.minus(at.x);
    const t = next.gradient.minus(at.gradient);
    const curvature = s.inner(t);
    if (curvature > 0) secants.push({ s, t, curvature });
    if (secants.length > memory) secants.shift();
    at = next;
    onStep?.(at);
  }
  return { at, converged: frobeniusNorm(at.gradient) <= tolerance };
}
