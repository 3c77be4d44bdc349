import {
  type Matrix,
  identity,
  range,
  solveLower,
  stack,
  vectorNorm,
  zeros,
} from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import type { Names } from '../shared/names.ts';
import { mapOf, refuseSteps, stepsOf } from './entries.ts';
import type { UncertaintyEntry } from './fields.ts';
import { GrowingBasis, padded, usedColumns } from './growing-basis.ts';

/** A norm of a = M z[support] is at most 1. */
export interface Piece {
  norm: 'ball' | 'quartic' | 'spectral';
  support: number[];
  M: Matrix;
  /** The entries of a that belong to one step. */
  height: number;
}

/** [z0; d_0; ...] = P z, for z in every piece. The pieces' M'M add up to I. */
export interface UncertaintySet {
  size: number;
  P: Matrix;
  pieces: Piece[];
  /** No two pieces bound the same direction, so their M together are orthogonal. */
  isSeparate: boolean;
}

interface Dimensions {
  N: number;
  n: number;
  /** The number of disturbances. */
  r: number;
  names: Names;
}

/** A column this near to the span of the others leaves the set unbounded. */
const DEPENDENT = 1e-12;

export function uncertaintySet(
  entries: readonly UncertaintyEntry[],
  dimensions: Dimensions,
  rho: number,
): UncertaintySet {
  const { N, n, r, names } = dimensions;
  const whole = n + r * N;
  const empty = { size: 0, P: zeros(whole, 0), pieces: [], isSeparate: true };
  if (entries.length === 0) return empty;

  const mentioned: Matrix[] = [];
  const given = entries.flatMap((entry, i) => {
    const name = `uncertainty{${i + 1}}`;
    const signals = signalsOf(entry, name, dimensions);
    mentioned.push(...signals);
    const map = mapOf(entry.map, name, signals[0].rows).times(1 / entry.radius);
    return piecesOf(
      entry.norm,
      signals.map((signal) => map.times(signal)),
    );
  });
  const used = usedColumns(stack(mentioned));
  const rows = stack(given.map((piece) => piece.rows));

  const basis = new GrowingBasis(rows.rows);
  const coordinates = used.map((j, count) => {
    const bounds = rows.getColumn(j);
    const own = basis.add(bounds, DEPENDENT * vectorNorm(bounds));
    if (basis.count > count) return own;
    const which =
      j < n
        ? `the start of ${names.state[j].name}`
        : `the disturbance at step ${Math.floor((j - n) / r)}`;
    const advice = 'Add an entry that bounds its size';
    throw invalid(
      'uncertainty',
      `uncertainty leaves ${which} unbounded in some direction. ${advice}.`,
    );
  });
  if (rho === 0) return empty;

  const size = used.length;
  const inverse = solveLower(padded(coordinates, size), identity(size)).T.times(Math.sqrt(rho));
  const M = basis.matrix.T;
  let first = 0;
  const pieces = given.map(({ norm, rows: { rows: count }, height }) => {
    const own = M.block(first, 0, count, size);
    const support = usedColumns(own);
    first += count;
    return { norm, support, M: own.select(null, support), height };
  });
  return {
    size,
    P: identity(whole).select(null, used).times(inverse),
    pieces: pieces.filter(({ support }) => support.length > 0),
    isSeparate: M.rows === size,
  };
}

/** The signal at each of the entry's steps, as rows acting on [z0; d_0; ...]. */
function signalsOf(
  { on, steps }: UncertaintyEntry,
  name: string,
  { N, n, r }: Dimensions,
): Matrix[] {
  const whole = n + r * N;
  const part = (first: number, count: number): Matrix =>
    zeros(count, whole).setBlock(0, first, identity(count));
  if (on === 'x0' || on === 'all') {
    refuseSteps(steps, name, on);
    return [part(0, on === 'x0' ? n : whole)];
  }
  if (r === 0) {
    throw invalid(name, `${name} bounds a disturbance, so Bd or Dd must say where that enters.`);
  }
  const d = (t: number): Matrix => part(n + r * t, r);
  if (on === 'd') return stepsOf(steps, name, 0, N - 1).map(d);
  return stepsOf(steps, name, 1, N - 1).map((t) => d(t).minus(d(t - 1)));
}

function piecesOf(
  norm: UncertaintyEntry['norm'],
  steps: Matrix[],
): (Pick<Piece, 'norm' | 'height'> & { rows: Matrix })[] {
  const height = steps[0].rows;
  const all = stack(steps);
  if (norm === 'peak') return steps.map((rows) => ({ norm: 'ball', rows, height }));
  if (norm === 'box') {
    return range(all.rows).map((i) => ({ norm: 'ball', rows: all.select([i], null), height: 1 }));
  }
  // The spectral norm of one row or one column is its length.
  const isBall = norm === 'energy' || (norm === 'spectral' && Math.min(height, steps.length) === 1);
  return [{ norm: isBall ? 'ball' : norm, rows: all, height }];
}
