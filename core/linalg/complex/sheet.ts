import type { Workspace } from '../kernels/kernels.ts';
import { workspace } from '../kernels/workspace.ts';
import { Matrix, type ComplexMatrix } from '../matrix.ts';
import { hypot, NEAR_SUBNORMAL, vectorNorm } from '../norms.ts';
import { exchange } from '../small.ts';
import { divide, type Complex } from './arithmetic.ts';

/** H = I − τ v v*, with v₀ = 1, such that x H = (β, 0, ..., 0) for some row x and a real β. */
export interface ComplexReflector {
  tau: Complex;
  beta: number;
}

/** The rotation [c s; −s̄ c], with c real. */
export interface Rotation {
  c: number;
  s: Complex;
}

/** The rotation that takes the column (x, y) to (·, 0). */
export function rotationOnto(x: Complex, y: Complex): Rotation {
  const size = hypot(x.re, x.im);
  const length = hypot(size, hypot(y.re, y.im));
  if (length < NEAR_SUBNORMAL) return { c: 1, s: { re: 0, im: 0 } };
  const [re, im] = size < NEAR_SUBNORMAL ? [1, 0] : [x.re / size, x.im / size];
  const s = { re: (re * y.re + im * y.im) / length, im: (im * y.re - re * y.im) / length };
  return { c: size / length, s };
}

/** The workspace seen as complex numbers, with the real parts in one half of it. */
export class Sheet {
  readonly re: Float64Array;
  readonly im: Float64Array;
  private readonly space: Workspace;

  constructor(private readonly size: number) {
    this.space = workspace(2 * size);
    this.re = this.space.heap.subarray(0, size);
    this.im = this.space.heap.subarray(size, 2 * size);
  }

  get(at: number): Complex {
    return { re: this.re[at], im: this.im[at] };
  }

  set(at: number, re: number, im: number): void {
    this.re[at] = re;
    this.im[at] = im;
  }

  modulus(at: number): number {
    return hypot(this.re[at], this.im[at]);
  }

  write(at: number, A: ComplexMatrix): void {
    this.re.set(A.re.data, at);
    this.im.set(A.im.data, at);
  }

  read(at: number, rows: number, columns: number): ComplexMatrix {
    const part = (data: Float64Array): Matrix =>
      new Matrix(rows, columns, data.slice(at, at + rows * columns));
    return { re: part(this.re), im: part(this.im) };
  }

  /** Copies the conjugate of the column at `from` to the row at `to`. */
  copyConjugateColumn(n: number, from: number, stride: number, to: number): void {
    for (let i = 0, at = from; i < n; i++, at += stride)
      this.set(to + i, this.re[at], -this.im[at]);
  }

  /** Σ |xᵢ|² */
  squares(n: number, x: number): number {
    return this.space.dot(n, x, x) + this.space.dot(n, x + this.size, x + this.size);
  }

  /** Σ xᵢ yᵢ, or Σ xᵢ ȳᵢ if the sign is −1. */
  dot(n: number, x: number, y: number, sign = 1): Complex {
    const { size, space } = this;
    return {
      re: space.dot(n, x, y) - sign * space.dot(n, x + size, y + size),
      im: space.dot(n, x + size, y) + sign * space.dot(n, x, y + size),
    };
  }

  /** y ← y + (re + i·im) x, or the same with x̄ if the sign is −1. */
  axpy(n: number, re: number, im: number, x: number, y: number, sign = 1): void {
    const { size, space } = this;
    space.axpy(n, re, x, y);
    space.axpy(n, -sign * im, x + size, y);
    space.axpy(n, im, x, y + size);
    space.axpy(n, sign * re, x + size, y + size);
  }

  scale(n: number, x: number, factor: Complex): void {
    const { re, im } = this;
    for (let i = x; i < x + n; i++) {
      this.set(i, re[i] * factor.re - im[i] * factor.im, re[i] * factor.im + im[i] * factor.re);
    }
  }

  exchange(n: number, x: number, y: number): void {
    for (let i = 0; i < n; i++) {
      exchange(this.re, x + i, y + i);
      exchange(this.im, x + i, y + i);
    }
  }

  /** (x, y) ← (c x + s y, c y − s̄ x), for vectors whose entries lie `step` apart. */
  rotate(n: number, x: number, y: number, step: number, c: number, sRe: number, sIm: number): void {
    const { re, im } = this;
    for (let k = 0, i = x, j = y; k < n; k++, i += step, j += step) {
      const xRe = re[i];
      const xIm = im[i];
      const yRe = re[j];
      const yIm = im[j];
      re[i] = c * xRe + sRe * yRe - sIm * yIm;
      im[i] = c * xIm + sRe * yIm + sIm * yRe;
      re[j] = c * yRe - sRe * xRe - sIm * xIm;
      im[j] = c * yIm - sRe * xIm + sIm * xRe;
    }
  }

  /** Replaces the row at x by the v of the reflector that folds it. */
  makeReflector(n: number, x: number): ComplexReflector {
    const head = { re: this.re[x], im: -this.im[x] };
    const tail = hypot(vectorNorm(this.re, x + 1, n - 1), vectorNorm(this.im, x + 1, n - 1));
    const rest = hypot(head.im, tail);
    this.set(x, 1, 0);
    if (rest < NEAR_SUBNORMAL) return { tau: { re: 0, im: 0 }, beta: head.re };
    const beta = head.re < 0 ? hypot(head.re, rest) : -hypot(head.re, rest);
    for (let i = x + 1; i < x + n; i++) this.im[i] = -this.im[i];
    this.scale(n - 1, x + 1, divide({ re: 1, im: 0 }, { re: head.re - beta, im: head.im }));
    return { tau: { re: (beta - head.re) / beta, im: -head.im / beta }, beta };
  }

  /** M ← M (I − τ v v*), with M m by n. */
  reflectRight(m: number, n: number, M: number, stride: number, v: number, tau: Complex): void {
    for (let i = 0, row = M; i < m; i++, row += stride) {
      const { re, im } = this.dot(n, row, v);
      this.axpy(n, im * tau.im - re * tau.re, -re * tau.im - im * tau.re, v, row, -1);
    }
  }

  /** M ← (I − τ v v*) M, with M square. `work` has room for n numbers. */
  reflectLeft(n: number, M: number, stride: number, v: number, tau: Complex, work: number): void {
    const { re, im } = this;
    re.fill(0, work, work + n);
    im.fill(0, work, work + n);
    for (let i = 0; i < n; i++) this.axpy(n, re[v + i], -im[v + i], M + i * stride, work);
    this.scale(n, work, tau);
    for (let i = 0; i < n; i++) this.axpy(n, -re[v + i], -im[v + i], work, M + i * stride);
  }
}
