// A certificate is believed only if each of its equations holds against that equation's own terms
// (Oettli and Prager, 1964). A small norm of the residual is not enough: it only shows that any
// solution is large, and in other units the same solution is small.
import { EPSILON, largest, range } from '../linalg/index.ts';
import { isInside, sizesInCones } from './membership.ts';
import { type ConeBlock, type ConicProblem, placeCones } from './problem.ts';
import type { SparseMatrix } from './sparse/sparse-matrix.ts';
import { dot, maxNorm } from './vectors.ts';

/** The relative change in the data that may be needed to make a ray exact. */
const RAY_TOLERANCE = 1e-10;
/** The gain of multipliers, against its own terms, must be this many times their error. */
const CLEARANCE = 1e7;
/** The least fall of the cost along a ray, against the terms of the cost. */
const LEAST_SLOPE = 1e-7;
/** Entries that belong at zero only tend to it. Those below each of these shares are dropped in turn. */
const CUTS = [0, 1e-12, 1e-9, 1e-6, 1e-4, 1e-2];

/** Verifies the certificates of one problem. */
export class Verifier {
  private readonly blocks: ConeBlock[];
  private readonly byVariable: SparseMatrix;
  /** Of each row. */
  private readonly kinds: ConeBlock['kind'][];

  constructor(private readonly problem: ConicProblem) {
    this.blocks = placeCones(problem.cones);
    this.byVariable = problem.A.T;
    this.kinds = this.blocks.flatMap(({ kind, start, end }) => range(end - start).map(() => kind));
  }

  /**
   * Multipliers near z with A'z = 0 and b'z < 0, in the dual cones. `scaled` is z in the units in
   * which it was found, where its small entries are the doubtful ones. `tolerance` is the relative
   * change in the data that may be needed to make them exact.
   */
  infeasibility(
    z: Float64Array,
    scaled: Float64Array,
    tolerance: number,
  ): Float64Array | undefined {
    const { b } = this.problem;
    for (const cut of CUTS) {
      const proof = this.withoutRowsBelow(cut * maxNorm(scaled), z, scaled);
      this.settle(proof, tolerance);
      const error = Math.max(largest(this.columnErrors(proof)), EPSILON);
      const gain = -dot(b, proof) / dot(b.map(Math.abs), sizesInCones(this.blocks, proof));
      if (error <= tolerance && gain >= CLEARANCE * error) return proof;
    }
    return undefined;
  }

  /** A direction near x with P x = 0 and q'x < 0, along which every constraint keeps holding. */
  ray(x: Float64Array, scaled: Float64Array): Float64Array | undefined {
    const { P, q, A } = this.problem;
    const allowed = (sizes: Float64Array): Float64Array =>
      sizes.map((size) => RAY_TOLERANCE * size);
    for (const cut of CUTS) {
      const least = cut * maxNorm(scaled);
      const ray = x.map((value, j) => (Math.abs(scaled[j]) > least ? value : 0));
      const gain = -dot(q, ray) / dot(q.map(Math.abs), ray.map(Math.abs));
      const curvature = allowed(P.termSizes(ray));
      const isFlat = P.times(ray).every((value, j) => Math.abs(value) <= curvature[j]);
      const slack = A.times(ray).map((value) => -value);
      const allowances = allowed(sizesInCones(this.blocks, A.termSizes(ray)));
      const isOpen = this.blocks.every((block) => isInside(block, slack, allowances));
      if (isFlat && isOpen && gain >= LEAST_SLOPE) return ray;
    }
    return undefined;
  }

  /** Each entry of A'z, against its terms. */
  private columnErrors(z: Float64Array): Float64Array {
    const terms = this.byVariable.termSizes(sizesInCones(this.blocks, z));
    return this.byVariable.times(z).map((residual, j) => residual && Math.abs(residual) / terms[j]);
  }

  /** A matrix loses whole rows and columns, and a second-order cone all or none, to stay in the cone. */
  private withoutRowsBelow(least: number, z: Float64Array, scaled: Float64Array): Float64Array {
    const isKept = scaled.map((value) => Number(Math.abs(value) > least));
    const kept = sizesInCones(this.blocks, isKept);
    return z.map((value, i) => value * kept[i]);
  }

  /**
   * Along a chain of equations the multipliers can fade far below the solver's rounding. A variable
   * that is out of balance is balanced exactly by the multiplier of a bound on it, or of an equation
   * in which it is the only such variable, from the far end of the chain back.
   */
  private settle(z: Float64Array, tolerance: number): void {
    const { A } = this.problem;
    const { byVariable, kinds } = this;
    const terms = byVariable.termSizes(z);
    const errors = this.columnErrors(z);
    const isEquation = (row: number): boolean => kinds[row] === 'zero';
    // A variable that no inequality holds up is upset by any change further along its chain.
    const support = byVariable.termSizes(z.map((value, row) => (isEquation(row) ? 0 : value)));
    const isOpen = errors.map((error, j) => Number(error > tolerance || support[j] === 0));
    /** A multiplier that outweighs the error stays positive. */
    const isFirmBound = (row: number): boolean => {
      const at = A.starts[row];
      if (kinds[row] !== 'nonnegative' || A.starts[row + 1] !== at + 1) return false;
      const j = A.indices[at];
      return Math.abs(z[row] * A.values[at]) > 10 * errors[j] * terms[j];
    };

    const pivots: { row: number; at: number }[] = [];
    const all = range(A.rows);
    const queue = [...all.filter(isFirmBound), ...all.filter(isEquation)];
    // The loop also visits the rows that are added on the way: one for each entry of A at most.
    for (const row of queue) {
      const open = A.placesIn(row).filter((at) => isOpen[A.indices[at]]);
      if (open.length !== 1) continue;
      const j = A.indices[open[0]];
      pivots.push({ row, at: open[0] });
      isOpen[j] = 0;
      for (const at of byVariable.placesIn(j)) {
        if (isEquation(byVariable.indices[at])) queue.push(byVariable.indices[at]);
      }
    }
    for (const { row, at } of pivots.reverse()) {
      z[row] = 0;
      const balancing = -byVariable.rowTimes(A.indices[at], z) / A.values[at];
      z[row] = isEquation(row) ? balancing : Math.max(balancing, 0);
    }
  }
}
