// Points of the uncertainty set that do the most harm.
import { type Affine, Program, product, symmetricBlocks } from '../../../conic/index.ts';
import {
  Matrix,
  NumericalError,
  Random,
  frobeniusNorm,
  identity,
  polar,
  range,
  vectorNorm,
  zeros,
} from '../../../linalg/index.ts';
import type { Piece, UncertaintySet } from './uncertainty.ts';

const STARTS = 3;
const MOST_ASCENTS = 25;

/** The z of the set with the largest g'z: by dual norms, or a cone program where pieces overlap. */
function farthestAlong(set: UncertaintySet, g: Matrix): Matrix {
  const z = zeros(set.size, 1);
  const length = frobeniusNorm(g);
  if (length === 0) return z;
  const unit = g.times(1 / length);
  if (!set.isSeparate) return farthestInOverlap(set, unit);
  for (const piece of set.pieces) {
    const { M, support } = piece;
    const own = M.transposedTimes(alignedWith(piece, M.times(unit.select(support, null))));
    support.forEach((j, i) => (z.data[j] += own.data[i]));
  }
  return z;
}

/** The largest F_i z on the set, for each row of F. */
export function reachOf(set: UncertaintySet, F: Matrix): number[] {
  return range(F.rows).map((i) => {
    const g = F.select([i], null).T;
    return g.inner(farthestAlong(set, g));
  });
}

/** A z with a large ‖f + F z‖, by ascent from a few starts. It may be only a local maximum. */
export function worstFound(set: UncertaintySet, f: Matrix, F: Matrix): Matrix {
  const random = new Random(1);
  const harm = (z: Matrix): number => frobeniusNorm(f.plus(F.times(z)));
  const ends = range(STARTS).map((start) => {
    let z = start === 0 ? zeros(set.size, 1) : farthestAlong(set, random.normalMatrix(set.size, 1));
    for (let ascent = 0; ascent < MOST_ASCENTS; ascent++) {
      const before = harm(z);
      z = farthestAlong(set, F.transposedTimes(f.plus(F.times(z))));
      if (harm(z) <= before * (1 + 1e-6)) break;
    }
    return z;
  });
  return ends.reduce((worst, z) => (harm(z) > harm(worst) ? z : worst));
}

/** The a of unit norm with the largest y'a. */
function alignedWith({ norm, height }: Piece, y: Matrix): Matrix {
  if (!y.data.some(Boolean)) return y;
  if (norm === 'ball') return y.times(1 / frobeniusNorm(y));
  if (norm === 'spectral') {
    return new Matrix(y.rows, 1, polar(new Matrix(y.rows / height, height, y.data)).U.data);
  }
  const a = y.map(Math.cbrt);
  return a.times(1 / Math.sqrt(vectorNorm(a.timesEach(a).data)));
}

function farthestInOverlap(set: UncertaintySet, g: Matrix): Matrix {
  const program = new Program();
  const z = program.vector(set.size);
  for (const piece of set.pieces) {
    requireInside(program, piece, product(piece.M, z.select(piece.support, null)));
  }
  const solution = program.maximise(z.inner(g), { tolerance: 1e-9, acceptable: 1e-7 });
  if (solution.status === 'optimal') return solution.value(z);
  throw new NumericalError('The worst disturbance could not be found.');
}

function requireInside(program: Program, { norm, height }: Piece, a: Affine): void {
  if (norm === 'ball') {
    program.requireNormAtMost(a, 1);
  } else if (norm === 'quartic') {
    const squares = program.vector(a.rows);
    for (const i of range(a.rows)) program.requireSquareAtMost(a.at(i), squares.at(i));
    program.requireNormAtMost(squares, 1);
  } else {
    const steps = a.rearranged(a.rows / height, height, (t, i) => t * height + i);
    program.requireSemidefinite(
      symmetricBlocks([[identity(steps.rows), steps], [identity(height)]]),
    );
  }
}
