import {
  balance,
  complex,
  hessenberg,
  hypot,
  reciprocals,
  scaleColumns,
  scaleRows,
  symmetricEigenvalues,
  identity,
  tabulate,
  largest,
  type Complex,
  type ComplexMatrix,
  type ComplexVector,
  type Matrix,
} from '../linalg/index.ts';
import { completeSystem, type LinearSystem } from './system.ts';

/** Up to this order A keeps its zeros, on which the digits of a steep roll-off depend. */
export const LARGEST_UNREDUCED = 24;

/**
 * G(s) = C (sI − A)⁻¹ B + D at many points. A large A is first reduced to Hessenberg form, after
 * which a point costs O(n²) for each input (Laub, 1981); `reduce: false` forbids that.
 */
export class FrequencyResponse {
  private readonly system: Required<LinearSystem>;
  /** Whether the dual system is held, because it has fewer inputs. */
  private readonly dual: boolean;
  /** How much of the rounding of each state reaches each output. */
  private readonly weights: Matrix;

  constructor(system: LinearSystem, { reduce = system.A.rows > LARGEST_UNREDUCED } = {}) {
    const given = completeSystem(system);
    this.dual = given.C.rows < given.B.columns;
    const { A, B, C, D, dt } = this.dual ? dualOf(given) : given;
    const { matrix, order, scales } = balance(A, dt > 0 ? 1 : 0);
    const inputs = scaleRows(B.select(order, null), reciprocals(scales));
    const outputs = scaleColumns(C.select(null, order), scales);
    const { Q, H } = reduce ? hessenberg(matrix) : { Q: identity(A.rows), H: matrix };
    this.system = { A: H, B: Q.T.times(inputs), C: outputs.times(Q), D, dt };
    // A rotation mixes the rounding of the states that it turns.
    const mixing = Q.map((entry) => Number(entry !== 0));
    this.weights = outputs.map(Math.abs).times(mixing);
  }

  /** G at a point of the s plane, or of the z plane. Exactly at a pole, its entries are Infinity. */
  evaluate(s: Complex): ComplexMatrix {
    return this.outputs(complex.resolvent(this.system.A, s, this.system.B));
  }

  /** G, and for each entry the total size of the terms that it is the sum of. */
  evaluateWithTerms(s: Complex): { value: ComplexMatrix; terms: Matrix } {
    const { A, B, D } = this.system;
    const X = complex.resolvent(A, s, B);
    const direct = D.map(Math.abs);
    const terms = X ? this.weights.times(complex.abs(X)).plus(direct) : direct;
    return { value: this.outputs(X), terms: this.dual ? terms.T : terms };
  }

  private outputs(X: ComplexMatrix | null): ComplexMatrix {
    const { C, D } = this.system;
    const G = X
      ? { re: C.times(X.re).plus(D), im: C.times(X.im) }
      : complex.fromReal(tabulate(D.rows, D.columns, () => Infinity));
    return this.dual ? complex.transpose(G) : G;
  }

  /** G at a frequency in rad/s, which in continuous time may be Infinity. */
  at(frequency: number): ComplexMatrix {
    const { D, dt } = this.system;
    if (frequency === Infinity) return complex.fromReal(this.dual ? D.T : D);
    const angle = frequency * dt;
    return this.evaluate(
      dt > 0 ? { re: Math.cos(angle), im: Math.sin(angle) } : { re: 0, im: frequency },
    );
  }

  /** The largest singular value of G at a frequency in rad/s. */
  gain(frequency: number): number {
    const G = this.at(frequency);
    const size = complex.frobeniusNorm(G);
    if (!Number.isFinite(size)) return Infinity;
    if (size === 0 || Math.min(G.re.rows, G.re.columns) === 1) return size;
    const unit = complex.unitOf(G);
    const tall = complex.times(this.dual ? complex.transpose(G) : G, 1 / unit);
    const gram = complex.embed(complex.times(complex.adjoint(tall), tall));
    return unit * Math.sqrt(largest(symmetricEigenvalues(gram)));
  }
}

/** The natural frequency of each pole in rad/s, ascending; in discrete time, π / dt at most. */
export function naturalFrequencies({ re, im }: ComplexVector, dt: number): number[] {
  const frequencies = re.map((real, i) => {
    const size = hypot(real, im[i]);
    if (dt === 0) return size;
    return Math.min(hypot(Math.log(size), Math.atan2(im[i], real)), Math.PI) / dt;
  });
  return frequencies.sort((a, b) => a - b);
}

function dualOf({ A, B, C, D, dt }: Required<LinearSystem>): Required<LinearSystem> {
  return { A: A.T, B: C.T, C: B.T, D: D.T, dt };
}
