// Poles and zeros of state-space matrices, with those at zero frequency placed there exactly.
import {
  blocks,
  diagonalOf,
  eigenvalues,
  EPSILON,
  identity,
  listOf,
  LU,
  type Matrix,
  shifted,
  sum,
} from '../../linalg/index.ts';
import { intrinsicSize } from './balancing.ts';
import { inverted } from './loops.ts';
import {
  type Complex,
  difference,
  distance,
  expand,
  modulus,
  real,
  restPoint,
  sortedRoots,
} from './roots.ts';
import type { StateSpace } from './state-space.ts';
import { zeroStructure } from './zeros.ts';

const ROUNDING = 500 * EPSILON;

/** Whether the pole is inside the stable region by more than rounding. */
export function isDecaying(pole: Complex, dt: number): boolean {
  return dt === 0 ? pole.re < -ROUNDING * modulus(pole) : modulus(pole) < 1 - ROUNDING;
}

/** Poles that crowd around z = 1 are told apart by A − I, which can be balanced where A cannot. */
export function eigenvaluesOf(A: Matrix, dt: number): Complex[] {
  const isCrowded =
    dt !== 0 && diagonalOf(A).filter((entry) => Math.abs(entry - 1) < 0.1).length > 1;
  if (!isCrowded) return listOf(eigenvalues(A));
  return listOf(eigenvalues(shifted(A, -1))).map(({ re, im }) => ({ re: re + 1, im }));
}

export function polesOf({ A }: StateSpace, dt: number): Complex[] {
  const rest = restPoint(dt);
  const poles = eigenvaluesOf(A, dt);
  return pinned(poles, rest, intrinsicSize(A), () => isNearlySingular(A, shifted(A, -rest)));
}

/** The invariant zeros. */
export function zerosOf(G: StateSpace, dt: number): Complex[] {
  return rankedZeros(G, dt).zeros;
}

export function rankedZeros(G: StateSpace, dt: number): { zeros: Complex[]; rank: number } {
  if (G.rates) return { zeros: polesOf(inverted(G), dt), rank: G.D.rows };
  const { zeros, rank } = zeroStructure(G, restPoint(dt));
  return { zeros: pinnedZeros(G, dt, zeros), rank };
}

/** The zeros of a proper system, with those at zero frequency placed there exactly. */
export function pinnedZeros({ A, B, C, D }: StateSpace, dt: number, zeros: Complex[]): Complex[] {
  const rest = restPoint(dt);
  const bordered = (M: Matrix): Matrix =>
    blocks([
      [M, B],
      [C, D],
    ]);
  const isZeroAtRest = (): boolean =>
    D.rows !== D.columns || isNearlySingular(bordered(A), bordered(shifted(A, -rest)));
  return pinned(zeros, rest, intrinsicSize(A), isZeroAtRest);
}

/** Whether rounding the entries of `source`, from which M was made, could make M singular. */
function isNearlySingular(source: Matrix, M: Matrix): boolean {
  const factors = new LU(M);
  if (factors.isSingular) return true;
  const sensitivity = factors.solve(identity(M.rows)).T.map(Math.abs);
  return sensitivity.inner(source.map(Math.abs)) * ROUNDING > 1;
}

/**
 * Rounding spreads k integrators over a ring about the rest point, but leaves their polynomial
 * within rounding of s^k. Such a ring is put back, if `isSingular` confirms a root there.
 */
function pinned(
  roots: Complex[],
  rest: number,
  size: number,
  isSingular: () => boolean,
): Complex[] {
  const centre = real(rest);
  const ordered = sortedRoots(roots).sort((a, b) => distance(a, centre) - distance(b, centre));
  const offsets = ordered.map((root) => difference(root, centre));
  const isRing = (count: number): boolean => {
    const ring = offsets.slice(0, count);
    if (sum(ring.map(({ im }) => Math.sign(im))) !== 0) return false;
    // Exact roots come from the structure, and say nothing of their neighbours.
    const exact = ring.filter((offset) => modulus(offset) === 0).length;
    if (exact > 0 && modulus(ring[count - 1]) > ROUNDING * size) return false;
    return expand(ring).every((value, k) => k === 0 || Math.abs(value) <= ROUNDING * size ** k);
  };
  const count = [4, 3, 2, 1].find((k) => k <= roots.length && isRing(k)) ?? 0;
  if (count === 0 || !isSingular()) return sortedRoots(roots);
  return sortedRoots(ordered.map((root, i) => (i < count ? centre : root)));
}
