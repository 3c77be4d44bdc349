// Poles and zeros of state-space matrices, with those at zero frequency placed there exactly.
import {
  blocks,
  diagonalOf,
  eigenvalues,
  EPSILON,
  identity,
  largest,
  listOf,
  LU,
  type Matrix,
  range,
  shifted,
  smallest,
  sum,
} from '../../linalg/index.ts';
import { balanced, intrinsicSize } from './balancing.ts';
import { inverted } from './loops.ts';
import { type Factored, valueAt } from './rational.ts';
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
import { directTerms, type StateSpace } from './state-space.ts';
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

function rankedZeros(G: StateSpace, dt: number): { zeros: Complex[]; rank: number } {
  if (G.rates) return { zeros: polesOf(inverted(G), dt), rank: G.D.rows };
  const { A, B, C, D } = G;
  const rest = restPoint(dt);
  const { zeros, rank } = zeroStructure(G, rest);
  const bordered = (M: Matrix): Matrix =>
    blocks([
      [M, B],
      [C, D],
    ]);
  const isZeroAtRest = (): boolean =>
    D.rows !== D.columns || isNearlySingular(bordered(A), bordered(shifted(A, -rest)));
  return { zeros: pinned(zeros, rest, intrinsicSize(A), isZeroAtRest), rank };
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

/** Zeros, poles and gain of a system with one input and one output. */
export function factoredOf(G: StateSpace, dt: number): Factored {
  const poles = polesOf(G, dt);
  const { zeros, rank } = rankedZeros(G, dt);
  if (rank === 0) return { zeros: [], poles, k: 0 };

  const isModest = largest(zeros.map(modulus)) < 1e3 * intrinsicSize(G.A);
  const leading = directTerms(G).at(zeros.length - poles.length);
  if (leading && zeros.length >= poles.length && isModest)
    return { zeros, poles, k: leading.get(0, 0) };
  return { zeros, poles, k: fittedGain(balanced(G), { zeros, poles, k: 1 }, restPoint(dt)) };
}

/** Matches the response at the real point where it suffers least from cancellation and near roots. */
function fittedGain(G: StateSpace, shape: Factored, rest: number): number {
  const { A, B, C } = G;
  const roots = [...shape.zeros, ...shape.poles];
  const distances = shape.poles.map((pole) => distance(pole, real(rest))).filter(Boolean);
  const [near, far] = distances.length > 0 ? [smallest(distances), largest(distances)] : [1, 1];
  const trials = range(5).flatMap((step) => {
    const offset = 0.75 * near * ((4 * far) / near) ** (step / 4);
    const point = real(rest + offset);
    const factors = new LU(shifted(A.times(-1), point.re));
    if (factors.isSingular) return [];
    const x = factors.solve(B);
    const direct = sum(directTerms(G).map((term, k) => term.get(0, 0) * point.re ** k));
    const value = C.times(x).get(0, 0) + direct;
    const terms = C.map(Math.abs).times(x.map(Math.abs)).get(0, 0) + Math.abs(direct);
    const clearance = smallest([offset, ...roots.map((root) => distance(root, point))]) / offset;
    const k = valueAt({ zeros: shape.poles, poles: shape.zeros, k: value }, point).re;
    return { k, quality: (clearance * Math.abs(value)) / terms };
  });
  const usable = trials.filter(({ quality }) => quality > 0);
  // Among good points the fastest is best, since the error of slow roots counts least there.
  const best = largest(usable.map(({ quality }) => quality));
  return usable.findLast(({ quality }) => quality >= 0.01 * best)?.k ?? 0;
}
