import {
  type Affine,
  type Program,
  build,
  congruent,
  diagonalMatrix,
  total,
} from '../../../conic/index.ts';
import { gram, range } from '../../../linalg/index.ts';
import type { Piece, UncertaintySet } from './uncertainty.ts';

/** z'D z ≤ c on the whole set, whatever values the multipliers take. */
export interface Envelope {
  D: Affine;
  c: Affine;
}

/** The coordinates of z that are needed, together with all that any piece ties to them. */
export function tiedTo({ pieces, size }: UncertaintySet, needed: Iterable<number>): number[] {
  const kept = new Set(needed);
  // A ball about the axes ties nothing: setting a coordinate to zero keeps a point inside it.
  const ties = pieces.filter((piece) => !isAboutAxes(piece));
  for (let count = -1; count < kept.size;) {
    count = kept.size;
    for (const { support } of ties) {
      if (support.some((j) => kept.has(j))) support.forEach((j) => kept.add(j));
    }
  }
  return range(size).filter((j) => kept.has(j));
}

/** Adds multipliers for the pieces that act on these coordinates, which come from `tiedTo`. */
export function envelope(
  program: Program,
  { pieces }: UncertaintySet,
  coordinates: number[],
): Envelope {
  const placeOf = new Map(coordinates.map((j, place) => [j, place]));
  const size = coordinates.length;
  const terms = range(size * size).map((): [Affine, number][] => []);
  const limits = pieces
    .filter(({ support }) => support.some((j) => placeOf.has(j)))
    .map((piece) => {
      const { D, c } = envelopeOf(program, piece);
      const places = piece.support.map((j) => placeOf.get(j));
      places.forEach((row, i) =>
        places.forEach((column, j) => {
          if (row === undefined || column === undefined) return;
          terms[row * size + column].push([D, i * places.length + j]);
        }),
      );
      return c;
    });
  const D = build(size, size, (entry, i, j) => {
    for (const [part, at] of terms[i * size + j]) entry.add(part, at, 1);
  });
  return { D, c: total(limits) };
}

function isAboutAxes({ norm, M }: Piece): boolean {
  return norm !== 'spectral' && range(M.rows).every((i) => M.getRow(i).filter(Boolean).length <= 1);
}

function envelopeOf(program: Program, { norm, M, height }: Piece): Envelope {
  if (norm === 'ball') {
    const weight = program.nonnegative();
    return { D: weight.times(gram(M.T)), c: weight };
  }
  if (norm === 'quartic') {
    const weights = program.nonnegative(M.rows);
    const c = program.scalar();
    program.requireNormAtMost(weights, c);
    return { D: congruent(M.T, diagonalMatrix(weights)), c };
  }
  const across = program.semidefinite(height);
  const along = program.semidefinite(M.rows / height);
  // I ⊗ across + along ⊗ I
  const both = build(M.rows, M.rows, (entry, i, j) => {
    const [s, t] = [Math.floor(i / height), Math.floor(j / height)];
    if (s === t) entry.add(across, (i % height) * height + (j % height), 1);
    if (i % height === j % height) entry.add(along, s * along.columns + t, 1);
  });
  return { D: congruent(M.T, both), c: across.trace().plus(along.trace()) };
}
