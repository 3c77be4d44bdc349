// A certificate for a given gain, from Lyapunov equations. Every X = E X E' + forcing, for the loop
// E = (A − cI)/r in radii, proves the disk, and bounds the covariance if the forcing holds the noise.
import { NoSolutionError, dlyap } from '../../../../control/index.ts';
import {
  type Matrix,
  congruence,
  diagonal,
  diagonalOf,
  generalisedSymmetricEigenvalues,
  gram,
  largest,
  shifted,
  smallest,
  solvePositiveDefinite,
  spectralNorm,
  spectralRadius,
  unlessItBreaksDown,
} from '../../../../linalg/index.ts';
import { chooseUnits } from '../../../units/index.ts';
import { type Disk, strictlyStable, widestRadius } from '../disk.ts';
import { drift } from '../covariance.ts';
import { type Goals, isUncertain } from './goals.ts';

/**
 * The share of each size that pretended noise may add, to make a bound definite. A frame had better
 * be too wide than too thin: a pass finds a small X in it, but can overlook a huge one.
 */
export const PRETENDED = { design: 1e-6, frame: 0.1 };
/** The share that is added outright, so that rounding leaves a bound definite. */
const ROUNDING = 1e-12;

export interface Certificate {
  SigmaBound: Matrix;
  cost: number;
  /** The variance that each state might have under other gains. */
  sizes: Float64Array;
  /** All that drives the bound, real or pretended. */
  forcing: Matrix;
}

export type Certifier = (K: Matrix) => Certificate;

export function inRadii(M: Matrix, { center, radius }: Disk): Matrix {
  return shifted(M, -center).times(1 / radius);
}

export function noiseInRadii(noise: Matrix, disk: Disk): Matrix {
  return noise.times(widestRadius(disk) / disk.radius ** 2);
}

/** The bound for this loop and this noise in radii, with pretended noise on each state. */
export function definiteBound(
  goals: Goals,
  loop: Matrix,
  noise: Matrix,
  pretended: number,
): Omit<Certificate, 'cost'> {
  const E = inRadii(loop, strictlyStable(goals.disk));
  if (spectralRadius(E) >= 1)
    throw new NoSolutionError('Rounding has left a pole outside the disk.');
  let [forcing, bound] = [noise, dlyap(E, noise)];
  function pretend(source: Matrix, shareOf: (added: Float64Array) => number): void {
    const added = dlyap(E, source);
    const share = shareOf(diagonalOf(added));
    if (share < Infinity)
      [forcing, bound] = [forcing.plus(source, share), bound.plus(added, share)];
  }

  const { M, N, disk, limits } = goals;
  if (isUncertain(goals)) {
    // What N sees of the bound returns through M. That is only a guess, so it keeps within the limits.
    const seen = spectralNorm(congruence(N, dlyap(E, bound))) / disk.radius ** 2;
    pretend(gram(M), (added) => Math.min(seen, smallest(ratios(limits.data, added)) / 2));
  }
  const sizes = sizesOf(goals, E, bound);
  pretend(diagonal(sizes), (added) => pretended * smallest(ratios(sizes, added)));
  return { SigmaBound: bound.plus(diagonal(diagonalOf(bound)), ROUNDING), sizes, forcing };
}

/** For state feedback. The bound is shrunk until it only just is one. */
export function stateCertifier(goals: Goals, pretended: number): Certifier {
  const { A, B, R, noise, disk } = goals;
  const forcing = noiseInRadii(noise, strictlyStable(disk));
  return (K) => {
    const loop = A.minus(B.times(K));
    const definite = definiteBound(goals, loop, forcing, pretended);
    const X = definite.SigmaBound;
    const decay = drift(loop, X, disk.discrete).times(-1);
    const needed = unlessItBreaksDown(() => largest(generalisedSymmetricEigenvalues(noise, decay)));
    const SigmaBound = X.times(Math.min(needed || 1, 1));
    return { ...definite, SigmaBound, cost: congruence(K.T, R).inner(SigmaBound) };
  };
}

/**
 * Noise in a few channels leaves some variances all but zero, though another gain would not. So a
 * state is also as large as the inputs make it while they move a noisy state by its own deviation,
 * and as near its limit as any other state is.
 */
function sizesOf({ A, B, R, noise, disk, limits }: Goals, E: Matrix, X: Matrix): Float64Array {
  const own = diagonalOf(X);
  const driven = diagonalOf(dlyap(E, B.times(solvePositiveDefinite(R, B.T)).symmetrised()));
  const noisy = own.map((variance, i) => (noise.get(i, i) > 0 ? variance : 0));
  const strength = smallest(ratios(noisy, driven));
  const nearness = largest([0, ...ratios(own, limits.data)]);
  const variances = own.map((variance, i) =>
    largest([variance, strength * driven[i], nearness * limits.data[i]].filter(Number.isFinite)),
  );
  const { state } = chooseUnits({ A: [A], B: [B], variances, rate: disk.radius });
  return state.map((unit, i) => Math.min(unit ** 2, limits.data[i]));
}

/** The ratios of the entries, where they are positive and finite. */
function ratios(top: Float64Array, bottom: Float64Array): Float64Array {
  return top.map((value, i) => value / bottom[i]).filter((ratio) => ratio > 0 && ratio < Infinity);
}
