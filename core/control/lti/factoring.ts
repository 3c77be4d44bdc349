// The zeros, poles and gain of matrices with one input and one output.
import { largest, LU, range, shifted, smallest, sum } from '../../linalg/index.ts';
import { balanced, intrinsicSize } from './balancing.ts';
import { type Mismatch, mismatchWith } from './fidelity.ts';
import { type Factored, valueAt } from './rational.ts';
import { type Complex, distance, modulus, real, restPoint } from './roots.ts';
import { polesOf, rankedZeros } from './spectrum.ts';
import { directTerms, type StateSpace } from './state-space.ts';

export interface CheckedFactors {
  path: Factored;
  /** Between the response of the factors and that of the matrices. */
  mismatch: Mismatch;
}

export function factoredOf(G: StateSpace, dt: number): Factored {
  const poles = polesOf(G, dt);
  const { zeros, rank } = rankedZeros(G, dt);
  return rank === 0 ? { zeros: [], poles, k: 0 } : withGain(G, dt, zeros, poles);
}

export function checkedFactors(G: StateSpace, dt: number): CheckedFactors {
  const path = factoredOf(G, dt);
  return { path, mismatch: mismatchWith(G, path.poles, dt)(path) };
}

function withGain(G: StateSpace, dt: number, zeros: Complex[], poles: Complex[]): Factored {
  const isModest = largest(zeros.map(modulus)) < 1e3 * intrinsicSize(G.A);
  const leading = directTerms(G).at(zeros.length - poles.length);
  if (leading && zeros.length >= poles.length && isModest)
    return { zeros, poles, k: leading.get(0, 0) };
  return { zeros, poles, k: fittedGain(balanced(G), { zeros, poles, k: 1 }, restPoint(dt)) };
}

/** Matches the response at the real point where it suffers least from cancellation and near roots. */
function fittedGain(G: StateSpace, shape: Factored, rest: number): number {
  const { A, B, C } = G;
  const roots = [...shape.zeros, ...shape.poles];
  const distances = shape.poles.map((pole) => distance(pole, real(rest))).filter(Boolean);
  const [near, far] = distances.length > 0 ? [smallest(distances), largest(distances)] : [1, 1];
  const trials = range(5).flatMap((step) => {
    const offset = 0.75 * near * ((4 * far) / near) ** (step / 4);
    const point = real(rest + offset);
    const factors = new LU(shifted(A.times(-1), point.re));
    if (factors.isSingular) return [];
    const x = factors.solve(B);
    const direct = sum(directTerms(G).map((term, k) => term.get(0, 0) * point.re ** k));
    const value = C.times(x).get(0, 0) + direct;
    const terms = C.map(Math.abs).times(x.map(Math.abs)).get(0, 0) + Math.abs(direct);
    const clearance = smallest([offset, ...roots.map((root) => distance(root, point))]) / offset;
    const k = valueAt({ zeros: shape.poles, poles: shape.zeros, k: value }, point).re;
    return { k, quality: (clearance * Math.abs(value)) / terms };
  });
  const usable = trials.filter(({ quality }) => quality > 0);
  // Among good points the fastest is best, since the error of slow roots counts least there.
  const best = largest(usable.map(({ quality }) => quality));
  return usable.findLast(({ quality }) => quality >= 0.01 * best)?.k ?? 0;
}
