import { EPSILON, largest, reciprocals, smallest } from '../linalg/index.ts';
import { isInside, sizesInCones } from './membership.ts';
import { type ConeBlock, type ConicPoint, type ConicProblem, placeCones } from './problem.ts';
import { packedIndex } from './sparse/pattern.ts';
import type { SparseMatrix } from './sparse/sparse-matrix.ts';
import { maxNorm } from './vectors.ts';

const PASSES = 6;
/** Sizes within this factor of 1 need no further pass. */
const BALANCED = 2;
const CLEARLY_MORE = 100;
/** No variable's curvature may be this many times the usual one. */
const MOST_CURVATURE = 1e4;

/** The same problem in units where the data are near 1, and the way there and back. */
export interface Equilibrated {
  original: ConicProblem;
  problem: ConicProblem;
  /** The true size of one scaled unit of each row. */
  rowUnits: Float64Array;
  /** The true cost of one scaled unit. */
  costUnit: number;
  toScaled: (point: ConicPoint) => ConicPoint;
  /** The point times the factor. */
  toOriginal: (point: ConicPoint, factor: number) => ConicPoint;
}

/**
 * Ruiz's equilibration of A, restricted to row scalings that map each cone onto itself: any for
 * linear rows, one factor for a second-order cone, and a diagonal congruence for a matrix.
 */
export function equilibrate(original: ConicProblem): Equilibrated {
  const { P, q, constant, A, b, cones } = original;
  const blocks = placeCones(cones);
  const { rowScale, columnScale } = balance(A, blocks);
  const unit = normaliseBounds(b, rowScale, blocks);
  for (let i = 0; i < rowScale.length; i++) rowScale[i] /= unit;
  for (let j = 0; j < columnScale.length; j++) columnScale[j] *= unit;
  limitCurvature(original, columnScale);
  scaleUnconstrained(P, A, columnScale);

  const linear = q.map((value, j) => value * columnScale[j]);
  const curvature = maxNorm(P.scaled(columnScale, columnScale).values);
  const costUnit = Math.max(maxNorm(linear), curvature) || 1;
  return {
    original,
    rowUnits: reciprocals(rowScale),
    problem: {
      P: P.scaled(columnScale, columnScale, 1 / costUnit),
      q: linear.map((value) => value / costUnit),
      constant: constant / costUnit,
      A: A.scaled(rowScale, columnScale),
      b: b.map((value, i) => value * rowScale[i]),
      cones,
    },
    costUnit,
    toScaled: ({ x, s, z }) => ({
      x: x.map((value, j) => value / columnScale[j]),
      s: s.map((value, i) => value * rowScale[i]),
      z: z.map((value, i) => value / (rowScale[i] * costUnit)),
    }),
    toOriginal: ({ x, s, z }, factor) => ({
      x: x.map((value, j) => factor * value * columnScale[j]),
      s: s.map((value, i) => (factor * value) / rowScale[i]),
      z: z.map((value, i) => factor * value * rowScale[i] * costUnit),
    }),
  };
}

function balance(
  { rows, columns, starts, indices, values }: SparseMatrix,
  blocks: readonly ConeBlock[],
): { rowScale: Float64Array; columnScale: Float64Array } {
  const rowScale = new Float64Array(rows).fill(1);
  const columnScale = new Float64Array(columns).fill(1);
  const rowSizes = new Float64Array(rows);
  const columnSizes = new Float64Array(columns);
  for (let pass = 0; pass < PASSES; pass++) {
    columnSizes.fill(0);
    for (let i = 0; i < rows; i++) {
      let rowSize = 0;
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        const size = Math.abs(values[at]) * rowScale[i] * columnScale[indices[at]];
        if (size > rowSize) rowSize = size;
        if (size > columnSizes[indices[at]]) columnSizes[indices[at]] = size;
      }
      rowSizes[i] = rowSize;
    }
    for (const block of blocks) shareSizes(block, rowSizes);
    if (isBalanced(rowSizes) && isBalanced(columnSizes)) break;
    // Sharing a fault of units between rows and columns would leave it half mended for good.
    const rowShare = pass === 0 ? blameOnRows(rowSizes, columnSizes) : 0.5;
    for (let i = 0; i < rows; i++) rowScale[i] /= power(rowSizes[i] || 1, rowShare);
    for (let j = 0; j < columns; j++) columnScale[j] /= power(columnSizes[j] || 1, 1 - rowShare);
  }
  return { rowScale, columnScale };
}

/**
 * A variable that the constraints barely see gets a huge unit from them, and its curvature would then
 * set the unit of the whole cost. The usual curvature is the lower quartile, or else the prices.
 */
function limitCurvature({ P, q }: ConicProblem, columnScale: Float64Array): void {
  if (P.values.length === 0) return;
  const curvatures = P.diagonal().map((value, j) => value * columnScale[j] ** 2);
  const prices = q.map((value, j) => (curvatures[j] > 0 ? 0 : value * columnScale[j]));
  const sorted = curvatures.filter((value) => value > 0).sort();
  const most = MOST_CURVATURE * Math.max(sorted[Math.floor(sorted.length / 4)], maxNorm(prices));
  curvatures.forEach((value, j) => {
    if (value > most) columnScale[j] *= Math.sqrt(most / value);
  });
}

/** A variable that is only in the cost takes the unit that makes its curvature like the others'. */
function scaleUnconstrained(P: SparseMatrix, A: SparseMatrix, columnScale: Float64Array): void {
  if (P.values.length === 0) return;
  const isConstrained = new Uint8Array(A.columns);
  for (let at = 0; at < A.indices.length; at++) isConstrained[A.indices[at]] = 1;
  if (!isConstrained.includes(0)) return;
  const curvatures = P.diagonal();
  const typical = maxNorm(
    curvatures.map((value, j) => isConstrained[j] * value * columnScale[j] ** 2),
  );
  curvatures.forEach((value, j) => {
    if (!isConstrained[j] && value > 0) columnScale[j] = Math.sqrt((typical || 1) / value);
  });
}

/** 1 if only the rows differ much in size, 0 if only the columns do, and else a half. */
function blameOnRows(rowSizes: Float64Array, columnSizes: Float64Array): number {
  const [rowSpread, columnSpread] = [rowSizes, columnSizes].map((sizes) => {
    const used = sizes.filter((size) => size > 0);
    return largest(used) / smallest(used);
  });
  if (rowSpread > CLEARLY_MORE * columnSpread) return 1;
  return columnSpread > CLEARLY_MORE * rowSpread ? 0 : 0.5;
}

/** Math.pow would take longer than the rest of a pass. */
function power(size: number, share: number): number {
  return share === 0.5 ? Math.sqrt(size) : share === 1 ? size : 1;
}

function isBalanced(sizes: Float64Array): boolean {
  return sizes.every((size) => size === 0 || (size < BALANCED && size > 1 / BALANCED));
}

/** Replaces the sizes of a cone's rows by ones whose scaling keeps the cone. */
function shareSizes({ kind, size: n, start, end }: ConeBlock, sizes: Float64Array): void {
  if (kind === 'secondOrder') sizes.fill(maxNorm(sizes.subarray(start, end)), start, end);
  if (kind !== 'semidefinite') return;
  const byIndex = new Array<number>(n).fill(0);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const size = sizes[start + packedIndex(i, j)];
      byIndex[i] = Math.max(byIndex[i], size);
      byIndex[j] = Math.max(byIndex[j], size);
    }
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      sizes[start + packedIndex(i, j)] = Math.sqrt((byIndex[i] || 1) * (byIndex[j] || 1));
    }
  }
}

/**
 * The size of the right-hand side. An inequality that holds at x = 0 may be far from binding, as in
 * x ≤ 1e9, so it does not set that size: its rows are scaled down instead. The least such bound
 * keeps the size from being set by entries that are only rounding.
 */
function normaliseBounds(b: Float64Array, rowScale: Float64Array, blocks: ConeBlock[]): number {
  const bounds = sizesInCones(blocks, b);
  const noRoom = bounds.map((bound) => -EPSILON * bound || -1);
  const slackRows: number[] = [];
  let demanded = 0;
  for (const block of blocks) {
    const { kind, start, end } = block;
    const isSlackMatrix = kind === 'semidefinite' && b[start] > 0 && isInside(block, b, noRoom);
    for (let i = start; i < end; i++) {
      if (isSlackMatrix || (kind === 'nonnegative' && b[i] > 0)) {
        slackRows.push(i);
      } else {
        demanded = Math.max(demanded, Math.abs(b[i]) * rowScale[i]);
      }
    }
  }
  const rooms = slackRows.map((i) => Math.min(bounds[i] * rowScale[i], 1));
  const rounding = 1e-10 * largest(rooms);
  const leastRoom = smallest(rooms.filter((room) => room > rounding));
  const unit = Math.max(demanded, leastRoom < Infinity ? leastRoom : 0) || 1;
  for (const i of slackRows) rowScale[i] = Math.min(rowScale[i], unit / bounds[i]);
  rowScale.set(sizesInCones(blocks, rowScale));
  return unit;
}
