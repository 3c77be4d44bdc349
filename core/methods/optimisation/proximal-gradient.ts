import { frobeniusNorm } from '../../linalg/index.ts';
import { SUFFICIENT_FALL, halving } from './line-search.ts';
import type { Penalty } from './penalties.ts';
import type { Ending, Sample, Smooth, Stopping } from './smooth.ts';

/** How many past objectives a step is compared with. */
const MEMORY = 10;

/**
 * Minimises f + g by x⁺ = prox(x - a ∇f, a), with Barzilai–Borwein steps a and the nonmonotone
 * search of Wright, Nowak and Figueiredo (2009). The start must be within the bounds of g. The
 * residual is the length of a subgradient of f + g. It crawls when f is badly conditioned.
 */
export function proximalGradient<S extends Sample>(
  f: Smooth<S>,
  g: Penalty,
  start: S,
  { tolerance, limit = 20_000, watch }: Stopping,
): Ending<S> {
  let at = start;
  let length = 1 / Math.max(1, frobeniusNorm(at.gradient));
  const recent = [at.value + g.value(at.x)];

  for (let count = 0; count < limit; count++) {
    const ceiling = Math.max(...recent) + 1e-14 * Math.abs(at.value);
    const found = halving((share) => {
      const step = share * length;
      const next = f(g.prox(at.x.plus(at.gradient, -step), step));
      if (next === null) return null;
      const s = next.x.minus(at.x);
      const objective = next.value + g.value(next.x);
      const falls = objective <= ceiling - (SUFFICIENT_FALL * s.inner(s)) / step;
      return falls ? { next, s, step, objective } : null;
    }, 60);
    if (found === null) break;

    const { next, s, step, objective } = found;
    const t = next.gradient.minus(at.gradient);
    at = next;
    if (recent.push(objective) > MEMORY) recent.shift();
    const residual = frobeniusNorm(t.plus(s, -1 / step));
    watch?.(residual);
    if (residual <= tolerance) return { at, converged: true };
    length = s.inner(t) > 0 ? s.inner(s) / s.inner(t) : 2 * step;
  }
  return { at, converged: false };
}
