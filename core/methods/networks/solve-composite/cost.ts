// The smooth part f: least squares, a quadratic, or the H2 cost of a circulant plant.
import { type Matrix, column, diagonal, ones, tabulate, zeros } from '../../../linalg/index.ts';
import { brief, invalid } from '../../declaration/index.ts';
import { LazySample, type Smooth, lazy } from '../../optimisation/index.ts';
import type { Input } from './fields.ts';

export interface Cost {
  f: Smooth;
  /** A quadratic cost returns one and the same matrix. */
  hessian: (x: Matrix) => Matrix;
  isQuadratic: boolean;
  /** The default start. */
  origin: Matrix;
}

/** The fields that belong to each way of giving the cost. */
const FORMS = { A: ['b'], H: ['c'], modes: ['q', 'r'] } as const;

function leastSquares(A: Matrix, b: Matrix): Cost {
  const adjoint = A.T;
  const f: Smooth = (x) => {
    const misfit = A.times(x).minus(b);
    return new LazySample(x, misfit.inner(misfit) / 2, () => adjoint.times(misfit));
  };
  const hessian = lazy(() => adjoint.times(A));
  return { f, hessian, isQuadratic: true, origin: zeros(A.columns, 1) };
}

function quadratic(H: Matrix, c: Matrix): Cost {
  const f: Smooth = (x) => {
    const image = H.times(x);
    return { x, value: x.inner(image) / 2 + x.inner(c), gradient: image.plus(c) };
  };
  return { f, hessian: () => H, isQuadratic: true, origin: zeros(H.rows, 1) };
}

/** Σ (q + r x²) / (2 (x - a)), on the stabilising gains x > a. */
function circulant(a: Float64Array, q: Float64Array, r: Float64Array): Cost {
  const f: Smooth = (x) => {
    const gains = x.data;
    if (!gains.every((gain, k) => gain > a[k])) return null;
    const term = (gain: number, k: number): number =>
      (q[k] + r[k] * gain ** 2) / (2 * (gain - a[k]));
    const slope = (gain: number, k: number): number =>
      (r[k] * gain * (gain - 2 * a[k]) - q[k]) / (2 * (gain - a[k]) ** 2);
    return new LazySample(
      x,
      gains.reduce((total, gain, k) => total + term(gain, k), 0),
      () => x.map(slope),
    );
  };
  const hessian = (x: Matrix): Matrix =>
    diagonal(x.data.map((gain, k) => (q[k] + r[k] * a[k] ** 2) / (gain - a[k]) ** 3));
  const optimum = a.map((pole, k) => {
    const root = Math.sqrt(pole ** 2 + q[k] / r[k]);
    return pole > 0 ? pole + root : q[k] / r[k] / (root - pole);
  });
  return { f, hessian, isQuadratic: false, origin: column(optimum) };
}

function requireOneForm(input: Input): void {
  const forms = (['A', 'H', 'modes'] as const).filter((form) => input[form]);
  if (forms.length !== 1) {
    const found = forms.length === 0 ? 'none is given' : `${forms.join(' and ')} are given`;
    throw invalid(forms.at(1) ?? 'A', `The cost needs one of A, H and modes, but ${found}.`);
  }
  for (const [form, companions] of Object.entries(FORMS)) {
    const stray = companions.find((name) => form !== forms[0] && input[name]);
    if (stray) throw invalid(stray, `${stray} goes with ${form}, but ${forms[0]} is given.`);
  }
}

export function readCost(input: Input): Cost {
  requireOneForm(input);
  const { A, b, H, c, modes, q, r, x0 } = input;
  if (H) return quadratic(H, c ?? zeros(H.rows, 1));
  if (modes) {
    const k = x0?.data.findIndex((gain, mode) => gain <= modes.data[mode]) ?? -1;
    if (x0 && k >= 0) {
      const found = `entry ${k + 1} is ${brief(x0.data[k])} against ${brief(modes.data[k])}`;
      throw invalid('x0', `x0 must be above modes, so that it stabilises, but ${found}.`);
    }
    const unit = ones(modes.rows, 1);
    return circulant(modes.data, (q ?? unit).data, (r ?? unit).data);
  }
  if (!A || !b) throw invalid('b', 'b is required with A: the cost is |Ax - b|² / 2.');
  return leastSquares(A, b);
}

/** The Hartley transform over n. On the even eigenvalues of a circulant, it gives the first row. */
export function firstRowTransform(n: number): Matrix {
  return tabulate(n, n, (j, k) => {
    const angle = (2 * Math.PI * ((j * k) % n)) / n;
    return (Math.cos(angle) + Math.sin(angle)) / n;
  });
}
