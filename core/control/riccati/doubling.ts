import { beside, congruence, LU, maxAbs, shifted, solve, type Matrix } from '../../linalg/index.ts';
import type { Equation } from './problem.ts';

/** 2 to this power is the longest horizon: slower loops are left to the subspace. */
const MOST_DOUBLINGS = 16;

/** The last change, relative to the cost, after which the next would be its square. */
const SETTLED = 1e-8;

/**
 * A guess at the solution of a discrete equation with E = I, as the cost over horizons that double
 * (Anderson, 1978). It needs only matrix products and so is several times faster than the QZ
 * iteration, but it inverts R, and misses the stabilising solution if Q ignores an unstable mode.
 */
export function guessByDoubling({ A, B, Q, R, S }: Equation): Matrix | null {
  const n = A.rows;
  const cross = solve(R, S.T);
  let F = A.minus(B.times(cross));
  let G = B.times(solve(R, B.T)).symmetrised();
  let H = Q.minus(S.times(cross)).symmetrised();
  for (let step = 0; step < MOST_DOUBLINGS; step++) {
    const both = new LU(shifted(G.times(H), 1)).solve(beside([F, G]));
    const [closed, spread] = [both.block(0, 0, n, n), both.block(0, n, n, n)];
    const change = F.transposedTimes(H).times(closed).symmetrised();
    H = H.plus(change);
    if (maxAbs(change) <= SETTLED * maxAbs(H)) return H;
    G = G.plus(congruence(F, spread));
    F = F.times(closed);
  }
  return null;
}
