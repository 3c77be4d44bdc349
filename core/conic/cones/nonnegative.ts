import type { Assembly } from '../sparse/ldl.ts';
import type { Pattern } from '../sparse/pattern.ts';
import type { Cone, ConePair } from './cone.ts';

/** u ≥ 0, entry by entry. Each row has a node of its own, from `firstNode` on. */
export class NonnegativeCone implements Cone {
  readonly degree: number;
  /** D = diag(v / u) */
  private readonly D: Float64Array;
  private readonly firstSlot: number;

  constructor(
    private readonly start: number,
    private readonly end: number,
    firstNode: number,
    pattern: Pattern,
  ) {
    this.degree = end - start;
    this.D = new Float64Array(this.degree);
    this.firstSlot = pattern.slotCount;
    for (let i = 0; i < this.degree; i++) pattern.addEntry(firstNode + i, firstNode + i);
  }

  addIdentity(x: Float64Array, factor: number): void {
    for (let i = this.start; i < this.end; i++) x[i] += factor;
  }

  linearise({ u, v }: ConePair): boolean {
    for (let i = this.start; i < this.end; i++) {
      if (!(u[i] > 0 && v[i] > 0)) return false;
      this.D[i - this.start] = v[i] / u[i];
    }
    return true;
  }

  apply(du: Float64Array, out: Float64Array): void {
    for (let i = this.start; i < this.end; i++) out[i] = this.D[i - this.start] * du[i];
  }

  corrector({ u, v }: ConePair, target: number, predicted: ConePair, out: Float64Array): void {
    for (let i = this.start; i < this.end; i++) {
      out[i] = (target - predicted.u[i] * predicted.v[i]) / u[i] - v[i];
    }
  }

  maxStep(x: Float64Array, dx: Float64Array, limit: number): number {
    let step = limit;
    for (let i = this.start; i < this.end; i++) {
      if (x[i] + step * dx[i] < 0) step = -x[i] / dx[i];
    }
    return step;
  }

  assemble(matrix: Assembly): void {
    for (let i = 0; i < this.degree; i++) matrix.add(this.firstSlot + i, -this.D[i]);
  }
}
