import {
  balance,
  EPSILON,
  hypot,
  largest,
  moduli,
  smallest,
  sortEigenvalues,
  unsortedEigenvalues,
  type ComplexVector,
  type Matrix,
} from '../linalg/index.ts';
import { describePole, NoSolutionError } from './errors.ts';

/** The rounding of a computed eigenvalue, in units of ε times the size of its block. */
const ROUNDINGS = 16;

/** How far the point lies inside the left half plane, or the unit circle in discrete time. */
export function stabilityMargin(re: number, im: number, discrete: boolean): number {
  return discrete ? 1 - hypot(re, im) : -re;
}

/** Eigenvalues in the order of a Schur form, each with the size of the block that it came from. */
export class Spectrum {
  private isKnownUnique = false;

  constructor(
    private readonly values: ComplexVector,
    private readonly blockNorms: Float64Array,
    readonly discrete: boolean,
  ) {}

  /** Sorted by real part, then imaginary part. */
  get poles(): ComplexVector {
    return sortEigenvalues(this.values, largest(this.blockNorms));
  }

  /** The largest real part. */
  get abscissa(): number {
    return largest(this.values.re);
  }

  /** The largest modulus. */
  get radius(): number {
    return Math.max(0, largest(moduli(this.values)));
  }

  /** The least distance to the stability boundary: negative if a pole lies beyond it. */
  get margin(): number {
    return smallest(this.margins);
  }

  /** That distance for each pole, in ascending order. */
  get margins(): number[] {
    return this.values.re.map((_, i) => this.marginOf(i)).sort((a, b) => a - b);
  }

  /** Whether every pole lies on the stable side by more than its rounding. */
  get isStable(): boolean {
    return this.values.re.every((_, i) => this.marginOf(i) > this.rounding(i));
  }

  /** The least stable pole, as a message shows it. */
  get worstPole(): string {
    const { margin, values } = this;
    const i = values.re.findIndex((_, k) => this.marginOf(k) === margin);
    const isRounding = Math.abs(values.re[i]) <= this.rounding(i);
    return describePole(isRounding ? 0 : values.re[i], values.im[i]);
  }

  /** A pole that lies on the stability boundary to rounding, if there is one. */
  get boundaryPole(): { re: number; im: number } | null {
    const { re, im } = this.values;
    const i = re.findIndex((_, k) => Math.abs(this.marginOf(k)) <= this.rounding(k));
    return i < 0 ? null : { re: re[i], im: im[i] };
  }

  /** Throws unless a Lyapunov equation with these eigenvalues has a unique solution. */
  protected requireUnique(): void {
    if (!this.isKnownUnique && !this.isStable) this.requireApartFrom(this);
    this.isKnownUnique = true;
  }

  /** Throws unless λ + μ̄ ≠ 0 (λ μ̄ ≠ 1 in discrete time) for each λ here and each μ there. */
  protected requireApartFrom(other: Spectrum): void {
    const [ours, theirs] = [this.values, other.values];
    ours.re.forEach((a, i) => {
      const b = ours.im[i];
      theirs.re.forEach((c, j) => {
        const d = theirs.im[j];
        const gap = this.discrete ? hypot(a * c + b * d - 1, b * c - a * d) : hypot(a + c, b - d);
        const [left, right] = this.discrete ? [hypot(c, d), hypot(a, b)] : [1, 1];
        if (gap > left * this.rounding(i) + right * other.rounding(j)) return;
        const relation = this.discrete ? 'have a product of 1' : 'sum to zero';
        throw new NoSolutionError(
          `The equation has no unique solution: the eigenvalues ${describePole(a, b)} and ` +
            `${describePole(c, d)} ${relation}.`,
        );
      });
    });
  }

  private marginOf(i: number): number {
    return stabilityMargin(this.values.re[i], this.values.im[i], this.discrete);
  }

  private rounding(i: number): number {
    return ROUNDINGS * EPSILON * this.blockNorms[i];
  }
}

/** The eigenvalues of A, for a test of stability alone. */
export function spectrumOf(A: Matrix, discrete: boolean): Spectrum {
  const { matrix, blockNorms } = balance(A);
  return new Spectrum(unsortedEigenvalues(matrix), blockNorms, discrete);
}
