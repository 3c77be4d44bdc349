import {
  beside,
  diagonalOf,
  eigenvalues,
  EPSILON,
  frobeniusNorm,
  generalisedEigenvalues,
  listOf,
  LU,
  type Matrix,
  orthogonalComplement,
  qr,
  shifted,
  stack,
} from '../../linalg/index.ts';
import { balanced, intrinsicSize, withSignalsSized } from './balancing.ts';
import { type Complex, modulus, sortedRoots } from './roots.ts';
import { dual, type StateSpace } from './state-space.ts';

interface ZeroStructure {
  zeros: Complex[];
  rank: number;
}

/**
 * The s at which [A − sI, B; C, D] loses rank, and the rank that the transfer matrix has at almost
 * every s. Orthogonal steps shed the zeros at infinity and the singular part, which leaves a regular
 * pencil (Emami-Naeini and Van Dooren, 1982). Where rounding hides a high relative degree, very
 * large zeros appear in its place. The work is done about `centre`, where roots may crowd.
 */
export function zeroStructure(G: StateSpace, centre = 0): ZeroStructure {
  const centred = { ...G, A: shifted(G.A, -centre) };
  const spread = intrinsicSize(centred.A);
  const near = zerosAtScale(centred, spread);
  let { zeros } = near;
  if (spread < 0.1 * centre) {
    // Fast sampling leaves some zeros among the poles, near z = 1, and adds others far from them.
    const inner = zeros.filter((zero) => modulus(zero) < Math.sqrt(spread));
    const outer = zerosAtScale(centred, centre).zeros.sort((a, b) => modulus(a) - modulus(b));
    if (outer.length >= zeros.length) zeros = [...inner, ...outer.slice(inner.length)];
  }
  return { ...near, zeros: sortedRoots(zeros.map(({ re, im }) => ({ re: re + centre, im }))) };
}

/** In the units that suit zeros of the given size. */
function zerosAtScale(G: StateSpace, scale: number): ZeroStructure {
  const fully = G.D.rows === G.D.columns;
  const system = withSignalsSized(balanced(G, { fully, size: scale }), scale);
  const { A, B, C, D } = system;
  const size = Math.hypot(...[A, B, C, D].map(frobeniusNorm));
  const tolerance = 10 * (A.rows + Math.max(D.rows, D.columns)) * EPSILON * size;
  const regular = dual(withFullRowRank(dual(withFullRowRank(system, tolerance)), tolerance));
  return { zeros: sortedRoots(regularZeros(regular, size)), rank: regular.D.rows };
}

/** Orthonormal bases of the range of M and of its complement. */
function split(M: Matrix, tolerance: number): { range: Matrix; rest: Matrix } {
  const { Q, R } = qr(M, { pivot: true });
  const rank = diagonalOf(R).filter((pivot) => Math.abs(pivot) > tolerance).length;
  return { range: Q.block(0, 0, M.rows, rank), rest: Q.block(0, rank, M.rows, M.rows - rank) };
}

/** A system with the same finite zeros whose D has full row rank. */
function withFullRowRank(system: StateSpace, tolerance: number): StateSpace {
  let { A, B, C, D } = system;
  for (;;) {
    // Outputs that no input reaches directly pin some states to zero, and with them their rates.
    const outputs = split(D, tolerance);
    const { range: pinned, rest: free } = split(C.T.times(outputs.rest), tolerance);
    [C, D] = [outputs.range.T.times(C), outputs.range.T.times(D)];
    if (pinned.columns === 0) return { A, B, C, D };
    const driven = A.times(free);
    C = stack([pinned.T.times(driven), C.times(free)]);
    D = stack([pinned.T.times(B), D]);
    [A, B] = [free.T.times(driven), free.T.times(B)];
  }
}

/** For a square, invertible D. The pencil is needed only if dividing by D would swamp A. */
function regularZeros({ A, B, C, D }: StateSpace, size: number): Complex[] {
  const n = A.rows;
  if (n === 0) return [];
  const correction = B.times(new LU(D).solve(C));
  if (frobeniusNorm(correction) <= 1e3 * size) return listOf(eigenvalues(A.minus(correction)));
  const silent = orthogonalComplement(beside([C, D]).T);
  const values = generalisedEigenvalues(beside([A, B]).times(silent), silent.block(0, 0, n, n));
  return listOf(values).filter(({ re }) => Number.isFinite(re));
}
