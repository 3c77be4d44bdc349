// Convex bounds on a term under every disturbance, in the unknowns of the policy.
import {
  Affine,
  type Program,
  blockMatrix,
  build,
  product,
  symmetricBlocks,
  total,
} from '../../../conic/index.ts';
import { Matrix, frobeniusNorm, gram, identity } from '../../../linalg/index.ts';
import { usedColumns } from './growing-basis.ts';
import { envelope, tiedTo } from './multipliers.ts';
import { type Response, type Split, varyingColumns } from './responses.ts';
import type { UncertaintySet } from './uncertainty.ts';

/** linear + the sum of the squares of every entry of `squares` */
export interface Quadratic {
  linear: Affine;
  squares: Affine[];
}

export function added(a: Quadratic, b: Quadratic): Quadratic {
  return { linear: a.linear.plus(b.linear), squares: [...a.squares, ...b.squares] };
}

/** ‖E‖² */
export function spread({ random, leftover }: Response): Quadratic {
  const { varying, fixed } = random();
  return { linear: Affine.from(leftover + frobeniusNorm(fixed) ** 2), squares: [varying] };
}

/** ‖f‖² */
export function nominalSquare({ varying, fixed }: Split): Quadratic {
  const linear = Affine.from(frobeniusNorm(fixed.select(null, [0])) ** 2);
  return { linear, squares: [varying.select(null, [0])] };
}

/** ‖f + F z‖² ≤ τ + c, if [τ 0 f'; 0 D F'; f F I] ⪰ 0. Exact for one ball, and safe otherwise. */
export function worstSquare(program: Program, set: UncertaintySet, split: Split): Quadratic {
  const coordinates = feltBy(set, split);
  if (coordinates.length === 0) return nominalSquare(split);
  const columns = [0, ...coordinates.map((j) => 1 + j)];
  const { D, c } = envelope(program, set, coordinates);
  const tau = program.scalar();
  const corner = blockMatrix([
    [tau, 0],
    [0, D],
  ]).minus(gram(split.fixed.select(null, columns).T));
  const X = split.varying.select(null, columns);
  program.requireSemidefinite(symmetricBlocks([[corner, X.T], [identity(X.rows)]]));
  return { linear: tau.plus(c), squares: [] };
}

/** The largest f + F z of one row, exactly. Over balls it is f + Σ‖y_k‖, with Σ M_k'y_k = F'. */
export function worstMean(program: Program, set: UncertaintySet, split: Split): Affine {
  const f = split.varying.at(0, 0);
  const coordinates = feltBy(set, split);
  if (coordinates.length === 0) return f;
  const F = split.varying.block(0, 1, 1, set.size).T;
  const isFelt = new Set(coordinates);
  const pieces = set.pieces.filter(({ support }) => support.some((j) => isFelt.has(j)));
  if (pieces.some(({ norm }) => norm !== 'ball')) {
    const { D, c } = envelope(program, set, coordinates);
    const tau = program.scalar();
    program.requireSemidefinite(
      symmetricBlocks([[tau, F.select(coordinates, null).T.times(0.5)], [D]]),
    );
    return total([f, tau, c]);
  }

  const shares = pieces.map(({ M, support }) =>
    set.isSeparate ? product(M, F.select(support, null)) : program.vector(M.rows),
  );
  if (!set.isSeparate) {
    const parts = pieces.map(({ M }, k) => product(M.T, shares[k]));
    const together = build(coordinates.length, 1, (entry, i) =>
      pieces.forEach(({ support }, k) => {
        const place = support.indexOf(coordinates[i]);
        if (place >= 0) entry.add(parts[k], place, 1);
      }),
    );
    program.requireEqual(together, F.select(coordinates, null));
  }
  const lengths = program.vector(pieces.length);
  shares.forEach((share, k) => program.requireNormAtMost(share, lengths.at(k)));
  return f.plus(lengths.sum());
}

/** E E' ⪯ bound · I */
export function requireCovariance(program: Program, { random }: Response, bound: Affine): void {
  const { varying, fixed } = random();
  const room = bound.times(identity(fixed.rows)).minus(gram(fixed));
  if (varying.columns === 0) program.requireSemidefinite(room);
  else if (varying.rows === 1) program.requireSquareAtMost(varying, room);
  else program.requireSemidefinite(symmetricBlocks([[room, varying], [identity(varying.columns)]]));
}

export function requireAtMost(
  program: Program,
  { linear, squares }: Quadratic,
  bound: Affine,
): void {
  const room = bound.minus(linear);
  const entries = squares.filter(({ size }) => size > 0).map((part) => [part.flat()]);
  if (entries.length === 0) program.requireAtLeast(room, 0);
  else program.requireSquareAtMost(blockMatrix(entries), room);
}

/** The coordinates of z that can move a response, and those tied to them. */
function feltBy(set: UncertaintySet, { varying, fixed }: Split): number[] {
  const constants = new Matrix(varying.rows, varying.columns, Float64Array.from(varying.constants));
  const columns = [...varyingColumns(varying), ...usedColumns(constants), ...usedColumns(fixed)];
  return tiedTo(
    set,
    columns.filter((j) => j > 0).map((j) => j - 1),
  );
}
