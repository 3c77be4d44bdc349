import type { Assembly } from '../sparse/ldl.ts';
import type { Pattern } from '../sparse/pattern.ts';
import type { Cone, ConePair } from './cone.ts';

/**
 * u₀ ≥ ‖u₁‖, with the Nesterov–Todd scaling: W u = W⁻¹v = λ and D = W² = η²(2ww' − J), where
 * J = diag(1, −I). Each row has a node of its own, from `firstNode` on.
 *
 * D is dense, but it is η²(I + (k − 1) pp' − (1 − 1/k) nn'), with p and n the unit vectors along
 * (1, ±w₁/‖w₁‖) and k = (w₀ + ‖w₁‖)². Two more nodes carry p and n, which keeps the Newton matrix
 * sparse and quasi-definite. p's pivot is only 1/k until the first row has been eliminated.
 */
export class SecondOrderCone implements Cone {
  readonly degree = 1;
  private readonly size: number;
  private eta = 1;
  private readonly w: Float64Array;
  private readonly lambda: Float64Array;
  /** λ'Jλ */
  private lambdaDeterminant = 1;
  private readonly work: [Float64Array, Float64Array];
  private readonly firstSlot: number;

  constructor(
    private readonly start: number,
    end: number,
    firstNode: number,
    pattern: Pattern,
  ) {
    this.size = end - start;
    this.w = new Float64Array(this.size);
    this.lambda = new Float64Array(this.size);
    this.work = [new Float64Array(this.size), new Float64Array(this.size)];
    const p = pattern.addNode(1);
    const n = pattern.addNode(-1);
    pattern.follow(firstNode, p);
    this.firstSlot = pattern.addEntry(p, p);
    pattern.addEntry(n, n);
    for (let node = firstNode; node < firstNode + this.size; node++) {
      pattern.addEntry(node, node);
      pattern.addEntry(node, p);
      pattern.addEntry(node, n);
    }
  }

  addIdentity(x: Float64Array, factor: number): void {
    x[this.start] += factor;
  }

  linearise({ u, v }: ConePair): boolean {
    const { start, size, w } = this;
    const uSize = Math.sqrt(this.determinant(u));
    const vSize = Math.sqrt(this.determinant(v));
    if (!(uSize > 0 && vSize > 0 && u[start] > 0 && v[start] > 0)) return false;
    const cosine = (u[start] * v[start] + this.tailDot(u, start, v, start)) / (uSize * vSize);
    const length = Math.sqrt(2 + 2 * Math.max(cosine, 1));
    for (let i = 1; i < size; i++) w[i] = (v[start + i] / vSize - u[start + i] / uSize) / length;
    w[0] = Math.sqrt(1 + this.tailDot(w, 0, w, 0));
    this.eta = Math.sqrt(vSize / uSize);
    this.scale(1, u, start, this.lambda, 0);
    this.lambdaDeterminant = uSize * vSize;
    return true;
  }

  apply(du: Float64Array, out: Float64Array): void {
    this.scale(1, du, this.start, out, this.start);
    this.scale(1, out, this.start, out, this.start);
  }

  /** c = W (λ \ (target·e − W du ∘ W⁻¹dv)) − v */
  corrector({ v }: ConePair, target: number, predicted: ConePair, out: Float64Array): void {
    const { start, size, lambda } = this;
    const [a, b] = this.work;
    this.scale(1, predicted.u, start, a, 0);
    this.scale(-1, predicted.v, start, b, 0);
    const head = target - a[0] * b[0] - this.tailDot(a, 0, b, 0);
    for (let i = 1; i < size; i++) a[i] = -(a[0] * b[i] + b[0] * a[i]);

    b[0] = (lambda[0] * head - this.tailDot(lambda, 0, a, 0)) / this.lambdaDeterminant;
    for (let i = 1; i < size; i++) b[i] = (a[i] - b[0] * lambda[i]) / lambda[0];
    this.scale(1, b, 0, out, start);
    for (let i = start; i < start + size; i++) out[i] -= v[i];
  }

  /** Maps x to e by a hyperbolic rotation, where the step is plain to see. */
  maxStep(x: Float64Array, dx: Float64Array, limit: number): number {
    const { start, size } = this;
    const xSize = Math.sqrt(this.determinant(x));
    const head = (x[start] * dx[start] - this.tailDot(x, start, dx, start)) / xSize;
    const shift = (head + dx[start]) / (x[start] + xSize);
    let tailSquared = 0;
    for (let i = start + 1; i < start + size; i++) tailSquared += (dx[i] - shift * x[i]) ** 2;
    const approach = (Math.sqrt(tailSquared) - head) / xSize;
    return approach * limit > 1 ? 1 / approach : limit;
  }

  assemble(matrix: Assembly): void {
    const { size, w, eta } = this;
    const tail = Math.sqrt(this.tailDot(w, 0, w, 0));
    const k = (w[0] + tail) ** 2;
    const head = eta * Math.sqrt((1 - 1 / k) / 2);
    let slot = this.firstSlot;
    matrix.add(slot++, 1 / k);
    matrix.add(slot++, -1);
    for (let i = 0; i < size; i++) {
      const entry = i === 0 ? head : (head * w[i]) / (tail || 1);
      matrix.add(slot++, -eta * eta);
      matrix.add(slot++, entry);
      matrix.add(slot++, i === 0 ? entry : -entry);
    }
  }

  /** out ← W x, or W⁻¹x if the power is −1. The two may be the same. */
  private scale(power: 1 | -1, x: Float64Array, at: number, out: Float64Array, to: number): void {
    const { size, w } = this;
    const factor = power === 1 ? this.eta : 1 / this.eta;
    const along = this.tailDot(w, 0, x, at);
    const shift = power * x[at] + along / (1 + w[0]);
    out[to] = factor * (w[0] * x[at] + power * along);
    for (let i = 1; i < size; i++) out[to + i] = factor * (x[at + i] + shift * w[i]);
  }

  /** x'Jx, as a product that loses less to cancellation. */
  private determinant(x: Float64Array): number {
    const tail = Math.sqrt(this.tailDot(x, this.start, x, this.start));
    return (x[this.start] - tail) * (x[this.start] + tail);
  }

  private tailDot(x: Float64Array, xAt: number, y: Float64Array, yAt: number): number {
    let total = 0;
    for (let i = 1; i < this.size; i++) total += x[xAt + i] * y[yAt + i];
    return total;
  }
}
