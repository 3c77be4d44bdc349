import { choleskyInPlace } from '../../linalg/index.ts';
import type { Arena } from '../arena.ts';
import type { MatrixCoupling } from '../coupling.ts';
import type { Assembly } from '../sparse/ldl.ts';
import { type Pattern, packedIndex } from '../sparse/pattern.ts';
import type { Cone, ConePair } from './cone.ts';
import type { Extension } from './extension.ts';
import { SchurBlock } from './schur-block.ts';
import { invertFactored, multiply, pack, unpack } from './square.ts';

/** A step this short is as good as none. */
const LEAST_STEP = 1e-10;

/**
 * U ⪰ 0, with the HKM linearisation D dU = sym(V dU U⁻¹) (Helmberg, Rendl, Vanderbei and
 * Wolkowicz; Kojima, Shindoh and Hara; Monteiro). It needs no eigenvalues, only Cholesky factors.
 */
export class SemidefiniteCone implements Cone {
  private readonly V: number;
  private readonly inverseU: number;
  private readonly schur: SchurBlock;
  private readonly extension?: Extension;
  /** Room for the extensions of V and U⁻¹. */
  private readonly extended: number;

  constructor(
    private readonly start: number,
    readonly degree: number,
    { coefficients, extension }: MatrixCoupling,
    pattern: Pattern,
    private readonly arena: Arena,
  ) {
    this.V = arena.claim(degree * degree);
    this.inverseU = arena.claim(degree * degree);
    arena.claimScratch(3 * degree * degree);
    this.extension = extension;
    this.extended = arena.claim(2 * (extension?.side ?? 0) ** 2);
    this.schur = new SchurBlock(coefficients, extension?.side ?? degree, pattern, arena);
  }

  addIdentity(x: Float64Array, factor: number): void {
    for (let i = 0; i < this.degree; i++) x[this.start + packedIndex(i, i)] += factor;
  }

  linearise({ u, v }: ConePair): boolean {
    const { space, scratch: L } = this.arena;
    const n = this.degree;
    unpack(space.heap, L, n, u, this.start);
    if (!choleskyInPlace(space, L, n)) return false;
    invertFactored(space, n, L, L + n * n, this.inverseU);
    unpack(space.heap, this.V, n, v, this.start);
    return true;
  }

  apply(du: Float64Array, out: Float64Array): void {
    const { space, scratch: dU } = this.arena;
    const n = this.degree;
    const product = dU + n * n;
    unpack(space.heap, dU, n, du, this.start);
    multiply(space, n, dU, this.inverseU, product);
    multiply(space, n, this.V, product, dU);
    pack(space.heap, dU, n, out, this.start);
  }

  /** c = sym((target·I − dV dU) U⁻¹) − V */
  corrector({ v }: ConePair, target: number, predicted: ConePair, out: Float64Array): void {
    const { space, scratch: dU } = this.arena;
    const { start, degree: n } = this;
    const dV = dU + n * n;
    const product = dV + n * n;
    unpack(space.heap, dU, n, predicted.u, start);
    unpack(space.heap, dV, n, predicted.v, start);
    multiply(space, n, dV, dU, product);
    for (let i = 0; i < n; i++) space.heap[product + i * n + i] -= target;
    multiply(space, n, product, this.inverseU, dV);
    pack(space.heap, dV, n, out, start);
    for (let at = start; at < start + packedIndex(n, 0); at++) out[at] = -out[at] - v[at];
  }

  /** By trial factorisations. Among many cones, most pass the first and cost no more. */
  maxStep(x: Float64Array, dx: Float64Array, limit: number, slack: number): number {
    if (this.contains(x, dx, limit)) return limit;
    let outside = limit;
    let ratio = 0.8;
    let inside = ratio * outside;
    while (!this.contains(x, dx, inside)) {
      if (inside < LEAST_STEP) return 0;
      outside = inside;
      ratio *= ratio;
      inside *= ratio;
    }
    while (inside < (1 - slack) * outside) {
      const middle = Math.sqrt(inside * outside);
      if (this.contains(x, dx, middle)) inside = middle;
      else outside = middle;
    }
    return inside;
  }

  assemble(matrix: Assembly): void {
    const { extension, extended: V } = this;
    if (!extension) {
      this.schur.assemble(matrix, this.V, this.inverseU);
      return;
    }
    const inverseU = V + extension.side ** 2;
    extension.extend(this.V, V);
    extension.extend(this.inverseU, inverseU);
    this.schur.assemble(matrix, V, inverseU);
  }

  private contains(x: Float64Array, dx: Float64Array, step: number): boolean {
    const { space, scratch: M } = this.arena;
    const { heap } = space;
    const n = this.degree;
    for (let i = 0, at = this.start; i < n; i++, at++) {
      for (let j = 0; j < i; j++, at++)
        heap[M + i * n + j] = Math.SQRT1_2 * (x[at] + step * dx[at]);
      heap[M + i * n + i] = x[at] + step * dx[at];
    }
    return choleskyInPlace(space, M, n);
  }
}
