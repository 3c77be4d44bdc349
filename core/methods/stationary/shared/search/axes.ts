import {
  type Matrix,
  beside,
  diagonal,
  eigenvalues,
  identity,
  qr,
  rowLengths,
  shifted,
  solveLower,
  symmetricEigen,
} from '../../../../linalg/index.ts';
import { type Disk, decayOf, gapOf } from '../disk.ts';

/** Coordinates x = T x̂ in which a bound is I, and decays along each axis at a rate of its own. */
export interface Axes {
  T: Matrix;
  /** The inverse of T. */
  whiten: Matrix;
  rates: Float64Array;
}

/** The lower triangular L with L L' = F F', found without squaring F. */
export function lowerFactor(F: Matrix): Matrix {
  return qr(F.T, { thin: true }).R.T;
}

/** A factor of F F' with the share `room` more variance on each state. */
export function withRoom(F: Matrix, room: number): Matrix {
  return lowerFactor(beside([F, diagonal(rowLengths(F)).times(Math.sqrt(room))]));
}

/**
 * The axes for the bound factor·factor' of this loop. They make the symmetric part of the loop
 * diagonal, so that scaling rows is enough to bring the slow and the fast modes to one size.
 */
export function axesOf(factor: Matrix, loop: Matrix, disk: Disk): Axes {
  const L = lowerFactor(factor);
  const inverse = solveLower(L, identity(L.rows));
  const whitened = inverse.times(loop.times(L));
  const { values, vectors } = symmetricEigen(shifted(whitened, disk.discrete ? -1 : 0));
  const slowest = Math.max(gapOf(disk), decayOf(eigenvalues(whitened), disk));
  return {
    T: L.times(vectors),
    whiten: vectors.transposedTimes(inverse),
    rates: values.map((value) => Math.max(Math.abs(value), slowest)),
  };
}
