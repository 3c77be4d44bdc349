import { Arena } from './arena.ts';
import type { Cone, ConePair } from './cones/cone.ts';
import { NonnegativeCone } from './cones/nonnegative.ts';
import { SecondOrderCone } from './cones/second-order.ts';
import { SemidefiniteCone } from './cones/semidefinite.ts';
import { Coupling } from './coupling.ts';
import type { ReducedPoint, ReducedProblem } from './reduction.ts';
import { SparseLdl } from './sparse/ldl.ts';
import { Pattern } from './sparse/pattern.ts';
import type { SparseMatrix } from './sparse/sparse-matrix.ts';
import { addScaled, dot, maxNorm, setScaled } from './vectors.ts';

const MAX_REFINEMENTS = 10;

/** A change in w, what it does to u and v, and the `image` (P + S) w + F v of it all. */
interface Correction extends ReducedPoint {
  image: Float64Array;
}

/**
 * Solves   (P + S) dw + F dv = r,   F'dw + du = e,   dv + D du = c.
 *
 * The last two give du and dv from dw, and always hold to rounding. What remains has the matrix
 * P + S + F D F', which is symmetric quasi-definite once the multipliers' rows change sign. Its
 * factors lose accuracy as D spreads, so they precondition a minimal residual iteration (GCR).
 */
export class NewtonSystem {
  readonly F: Coupling;
  readonly cones: Cone[];
  private readonly factors: SparseLdl;
  /** The values of the first slots: those of P and C, which never change. */
  private readonly fixedValues: number[] = [];
  private readonly corrections: Correction[] = [];
  private readonly residual: Float64Array;

  constructor(private readonly problem: ReducedProblem) {
    const { nodeCount, freeCount } = problem;
    const pattern = new Pattern(
      Array.from({ length: nodeCount }, (_, i) => (i < freeCount ? 1 : -1)),
    );
    const arena = new Arena();
    this.reserveLowerTriangle(problem.P, pattern);
    this.reserveLowerTriangle(problem.C, pattern);
    this.F = new Coupling(problem, arena);
    this.cones = createCones(problem, this.F, pattern, arena);
    this.factors = new SparseLdl(pattern, arena);
    this.residual = new Float64Array(nodeCount);
  }

  /** Linearises the cones about a point and factors. False if the point is not inside them. */
  factor(point: ConePair): boolean {
    if (!this.cones.every((cone) => cone.linearise(point))) return false;
    const matrix = this.factors.assemble();
    const { fixedValues } = this;
    for (let slot = 0; slot < fixedValues.length; slot++) matrix.add(slot, fixedValues[slot]);
    for (const cone of this.cones) cone.assemble(matrix);
    this.factors.factor();
    return true;
  }

  /** out ← D du */
  applyScaling(du: Float64Array, out: Float64Array): void {
    for (const cone of this.cones) cone.apply(du, out);
  }

  /**
   * On entry `step` holds du = e and dv = c − D e, which meet the last two equations with dw = 0.
   * On return it meets the first as well: to within `tolerance`, or as well as rounding allows.
   */
  solve(r: Float64Array, step: ReducedPoint, tolerance: number): void {
    const { residual } = this;
    step.w.fill(0);
    residual.set(r);
    this.F.multiplyAdd(-1, step.v, residual);
    this.advance(step, 1, this.correct(0));

    let error = Math.sqrt(dot(residual, residual));
    for (let count = 0, idle = 0; count < MAX_REFINEMENTS && idle < 3; count++) {
      if (maxNorm(residual) <= tolerance) return;
      const correction = this.correct(count);
      for (const earlier of this.corrections.slice(0, count)) {
        const overlap = dot(correction.image, earlier.image) / dot(earlier.image, earlier.image);
        addPoint(correction, -overlap, earlier);
        addScaled(correction.image, -overlap, earlier.image);
      }
      const length = dot(residual, correction.image) / dot(correction.image, correction.image);
      if (!Number.isFinite(length)) return;
      this.advance(step, length, correction);
      const previous = error;
      error = Math.sqrt(dot(residual, residual));
      idle = error > 0.7 * previous ? idle + 1 : 0;
    }
  }

  private advance(step: ReducedPoint, length: number, correction: Correction): void {
    addPoint(step, length, correction);
    addScaled(this.residual, -length, correction.image);
  }

  /** The factors' answer to the residual, in the storage with this index. */
  private correct(index: number): Correction {
    const { P, freeCount, nodeCount } = this.problem;
    this.corrections[index] ??= { ...zeroPoint(this.problem), image: new Float64Array(nodeCount) };
    const { w, u, v, image } = this.corrections[index];
    for (let i = 0; i < nodeCount; i++) w[i] = i < freeCount ? this.residual[i] : -this.residual[i];
    this.factors.solve(w);
    u.fill(0);
    this.F.addTransposed(w, u);
    this.applyScaling(u, v);
    setScaled(u, -1, u);
    image.fill(0);
    P.multiplyAdd(1, w, image);
    this.problem.addSkew(1, w, image);
    this.F.multiplyAdd(1, v, image);
    return this.corrections[index];
  }

  private reserveLowerTriangle(
    { rows, starts, indices, values }: SparseMatrix,
    pattern: Pattern,
  ): void {
    for (let i = 0; i < rows; i++) {
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        if (indices[at] <= i) this.fixedValues[pattern.addEntry(i, indices[at])] = values[at];
      }
    }
  }
}

function createCones(problem: ReducedProblem, F: Coupling, pattern: Pattern, arena: Arena): Cone[] {
  const blocks = problem.blocks.filter(({ kind }) => kind !== 'zero');
  return blocks.map((block) => {
    const { kind, size, offset, firstNode } = block;
    const coupling = F.matrices.get(block);
    if (coupling) return new SemidefiniteCone(offset, size, coupling, pattern, arena);
    const RowCone = kind === 'secondOrder' ? SecondOrderCone : NonnegativeCone;
    return new RowCone(offset, offset + size, firstNode, pattern);
  });
}

export function zeroPoint({ nodeCount, coneRowCount }: ReducedProblem): ReducedPoint {
  const w = new Float64Array(nodeCount);
  return { w, u: new Float64Array(coneRowCount), v: new Float64Array(coneRowCount) };
}

/** point ← point + factor·change */
export function addPoint(point: ReducedPoint, factor: number, change: ReducedPoint): void {
  addScaled(point.w, factor, change.w);
  addScaled(point.u, factor, change.u);
  addScaled(point.v, factor, change.v);
}
