// Whether a point meets each constraint at that constraint's own scale.
import { EPSILON, range, smallest, sum } from '../linalg/index.ts';
import type { Equilibrated } from './equilibrate.ts';
import { isInside, sizesInCones } from './membership.ts';
import { type ConeBlock, type ConicProblem, placeCones, slackAt } from './problem.ts';
import { packedIndex } from './sparse/pattern.ts';

/** The error of a sum, against its terms. */
const ROUNDING = 2 * EPSILON;
/** Where all terms of a row tend to zero, as in x = 0, this share of its unit stands for them. */
const LEAST_TERMS = 1e-3;
/** The share of its own margin that an inequality may miss, such as of the ε in P ⪰ ε I. */
const OWN_MARGIN = 1e-3;
/** What a point on the boundary may miss, against its terms and against any margin in the problem. */
const BOUNDARY = { terms: 1e-8, margin: 1e-5 };

/** How far a row may lie outside its cone. */
type Allowance = (row: number, kind: ConeBlock['kind']) => number;

export class Feasibility {
  private readonly blocks: ConeBlock[];
  private readonly slack: Float64Array;
  /** |b| + |A| |x| */
  private readonly terms: Float64Array;
  private readonly rounding: Float64Array;

  /** x is in the original units. */
  constructor(
    private readonly scaled: Equilibrated,
    x: Float64Array,
  ) {
    const { A, b, cones } = scaled.original;
    const terms = A.termSizes(x).map((size, i) => size + Math.abs(b[i]));
    this.blocks = placeCones(cones);
    this.slack = slackAt(scaled.original, x);
    this.terms = sizesInCones(this.blocks, terms);
    this.rounding = roundingOf(this.blocks, terms);
  }

  /** Whether each row holds to this share of its own terms. */
  isWithin(tolerance: number): boolean {
    return this.holds(tolerance, () => Infinity);
  }

  /** The same, and each inequality that rules out x = 0 keeps nearly all of its margin. */
  keepsMargins(tolerance: number): boolean {
    const { b } = this.scaled.original;
    return this.holds(tolerance, (i, kind) =>
      b[i] < 0 && kind !== 'secondOrder' ? OWN_MARGIN * -b[i] - this.rounding[i] : Infinity,
    );
  }

  /** Whether every inequality holds with more room than rounding can have made. */
  get isInterior(): boolean {
    return this.holds(BOUNDARY.terms, (i) => -this.rounding[i]);
  }

  /**
   * Whether x shows that the problem is feasible. Short of the interior, a matrix must miss far less
   * than the least margin anywhere: with P ⪰ ε I, an unstable A misses A'P + PA ⪯ 0 by only about ε.
   */
  get isWitness(): boolean {
    const { problem, rowUnits } = this.scaled;
    if (this.isInterior) return true;
    const allowed = BOUNDARY.margin * leastMargin(problem);
    const byMargin: Allowance = (i, kind) =>
      kind === 'semidefinite' ? allowed * rowUnits[i] - this.rounding[i] : Infinity;
    return this.keepsMargins(BOUNDARY.terms) && this.holds(BOUNDARY.terms, byMargin);
  }

  /** `cap` may lower what the tolerance allows an inequality. */
  private holds(tolerance: number, cap: Allowance): boolean {
    const { slack, terms, scaled } = this;
    const allowances = new Float64Array(slack.length);
    return this.blocks.every((block) => {
      const { kind, start, end } = block;
      for (let i = start; i < end; i++) {
        const allowed = tolerance * Math.max(terms[i], LEAST_TERMS * scaled.rowUnits[i]);
        allowances[i] = kind === 'zero' ? allowed : Math.min(allowed, cap(i, kind));
      }
      return isInside(block, slack, allowances);
    });
  }
}

/** What rounding may have added to each row. A matrix's diagonal answers for its whole rows. */
function roundingOf(blocks: readonly ConeBlock[], terms: Float64Array): Float64Array {
  const sizes = sizesInCones(blocks, terms);
  for (const { size, start } of blocks.filter(({ kind }) => kind === 'semidefinite')) {
    for (const i of range(size)) {
      const row = range(size).map((j) => start + packedIndex(Math.max(i, j), Math.min(i, j)));
      sizes[row[i]] *= sum(row.map((at) => sizes[at] && terms[at] / sizes[at]));
    }
  }
  return sizes.map((size) => ROUNDING * size);
}

/** The least by which x = 0 misses a linear inequality, or a diagonal entry of a matrix one. */
function leastMargin({ b, cones }: ConicProblem): number {
  const margins = placeCones(cones).flatMap(({ kind, size, start }) => {
    if (kind === 'semidefinite') return range(size).map((i) => -b[start + packedIndex(i, i)]);
    return kind === 'nonnegative' ? range(size).map((i) => -b[start + i]) : [];
  });
  return smallest(margins.filter((margin) => margin > 0));
}
