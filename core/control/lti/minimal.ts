// Removing the states that inputs cannot move or outputs cannot see.
import {
  beside,
  complex,
  diagonalOf,
  frobeniusNorm,
  identity,
  type Matrix,
  qr,
  range,
  shifted,
  zeros,
} from '../../linalg/index.ts';
import { balanced, intrinsicSize, withSignalsSized } from './balancing.ts';
import { distance, real, restPoint } from './roots.ts';
import { polesOf } from './spectrum.ts';
import { dual, projected, type StateSpace } from './state-space.ts';
import { transferFunction } from './transfer.ts';

const TOLERANCES = [1e-8, 1e-10, 1e-12, 1e-14];
const MOST_PROBES = 12;

/**
 * A realisation of least order, by orthogonal projection on the controllable and then the
 * observable subspace. No one tolerance suits both a stiff model and a noisy one, so unless one is
 * given, the loosest is taken that leaves the response unchanged. A minimal system is returned as is.
 */
export function minimal(G: StateSpace, dt: number, tolerance?: number): StateSpace {
  const connected = structurallyMinimal(G);
  const rest = restPoint(dt);
  const system = balanced({ ...connected, A: shifted(connected.A, -rest) });
  const size = intrinsicSize(system.A);
  for (const trial of tolerance === undefined ? TOLERANCES : [tolerance]) {
    const small = dual(controllablePart(dual(controllablePart(system, size, trial)), size, trial));
    if (small.A.rows === system.A.rows) break;
    if (tolerance !== undefined || respondsAlike(system, small, size)) {
      return { ...small, A: shifted(small.A, rest) };
    }
  }
  return connected;
}

/** Without the states that no chain of nonzero entries joins to an input and to an output. */
export function structurallyMinimal(G: StateSpace): StateSpace {
  const [driven, seen] = [reachedStates(G), reachedStates(dual(G))];
  const kept = range(G.A.rows).filter((i) => driven.has(i) && seen.has(i));
  const { A, B, C } = G;
  return { ...G, A: A.select(kept, kept), B: B.select(kept, null), C: C.select(null, kept) };
}

function reachedStates({ A, B }: StateSpace): Set<number> {
  const states = range(A.rows);
  const reached = new Set(states.filter((i) => B.getRow(i).some(Boolean)));
  for (const from of reached) for (const to of states) if (A.get(to, from) !== 0) reached.add(to);
  return reached;
}

/** Grows an orthonormal basis of the span of B, AB, A²B, ... until nothing new exceeds the noise. */
function controllablePart(G: StateSpace, size: number, tolerance: number): StateSpace {
  const n = G.A.rows;
  let basis = zeros(n, 0);
  let fresh = withSignalsSized(G, size).B;
  while (basis.columns < n) {
    const outside = (M: Matrix): Matrix => M.minus(basis.times(basis.T.times(M)));
    const { Q, R } = qr(outside(outside(fresh)), { thin: true, pivot: true });
    const rank = diagonalOf(R).filter((pivot) => Math.abs(pivot) > tolerance * size).length;
    if (rank === 0) return withoutNoise(projected(G, basis.T, basis), G);
    const found = Q.block(0, 0, n, Math.min(rank, n - basis.columns));
    basis = beside([basis, found]);
    fresh = G.A.times(found);
  }
  return G;
}

/** An output that saw only the removed states must not be left seeing their rounding. */
function withoutNoise(small: StateSpace, whole: StateSpace): StateSpace {
  const floor = (M: Matrix): number => 1e-15 * whole.A.rows * frobeniusNorm(M);
  const floors = range(whole.C.rows).map((i) => floor(whole.C.select([i], null)));
  const least = floor(whole.A);
  return {
    ...small,
    A: small.A.map((value) => (Math.abs(value) <= least ? 0 : value)),
    C: small.C.map((value, i) => (Math.abs(value) <= floors[i] ? 0 : value)),
  };
}

/** Compares the responses at the speeds of the poles, but off the axis on which they resonate. */
function respondsAlike(whole: StateSpace, small: StateSpace, size: number): boolean {
  const speeds = polesOf(whole, 0).map((pole) => distance(pole, real(0)));
  const distinct = [
    ...new Set([size, ...speeds].map((speed) => 4 ** Math.round(Math.log(speed) / Math.log(4)))),
  ]
    .filter((speed) => speed > 1e-13 * size)
    .sort((a, b) => a - b);
  const stride = Math.ceil(distinct.length / MOST_PROBES);
  const n = whole.A.rows;
  const states = transferFunction({
    ...whole,
    C: identity(n),
    D: zeros(n, whole.B.columns),
    rates: undefined,
  });
  const reduced = transferFunction({ ...small, D: small.D.times(0), rates: undefined });
  return distinct
    .filter((_, k) => k % stride === 0)
    .every((speed) => {
      const point = { re: 0.37 * speed, im: 0.93 * speed };
      const x = states(point);
      const wanted = complex.mapParts(x, (part) => whole.C.times(part));
      const terms = whole.C.map(Math.abs).times(complex.abs(x));
      const error = complex.abs(complex.minus(wanted, reduced(point)));
      const sizes = complex.abs(wanted);
      const floor = 1e-11 * frobeniusNorm(terms);
      return error.data.every((value, k) => value <= 1e-8 * sizes.data[k] + floor);
    });
}
