import { EPSILON } from '../../linalg/index.ts';
import { areRootsOf, rootsOfCoefficients } from './coefficient-roots.ts';
import { ModelError } from './errors.ts';
import type { Product } from './evaluation.ts';
import { commonRoots, type Complex, convolve, expand, LOW_ORDER } from './roots.ts';
import { CLOSE_FIT, misfitOfSum, rootsOfSum, withRootsAtOne } from './sum-roots.ts';

/**
 * A real polynomial, held twice. Arithmetic acts on the coefficients and on the roots apart, so
 * neither passes through the other: (s + 1)^20 has twenty roots at −1, and whole coefficients.
 */
export interface Polynomial {
  /** Highest power first. The first is zero only in the zero polynomial. */
  readonly coefficients: readonly number[];
  readonly roots: readonly Complex[];
  /** Which of the two the data came as. It is the roots if any part came so. */
  readonly given: 'coefficients' | 'roots';
}

/** Roots for a sum, and by how many roundings they miss its terms. */
interface Candidate {
  roots: Complex[];
  misfit: number;
}

/** Past this misfit, exact roots at the origin are given up for the sake of the others. */
const LOOSE_FIT = 1e4;

/** Past this misfit, half of the digits are lost, and the sum is refused. */
const WORST_FIT = 1e7;

/** Below this, a number has begun to lose digits. */
const LEAST_GAIN = 1e-308;

export function constant(value: number): Polynomial {
  return { coefficients: [value], roots: [], given: 'coefficients' };
}

export function isZero({ coefficients }: Polynomial): boolean {
  return coefficients[0] === 0;
}

export function fromRoots(roots: readonly Complex[], leading = 1): Polynomial {
  const isPower = roots.every(({ re, im }) => re === 0 && im === 0);
  const given = isPower ? 'coefficients' : 'roots';
  return scaled({ coefficients: expand(roots), roots, given }, leading);
}

export function fromCoefficients(padded: readonly number[]): Polynomial {
  const coefficients = trimmed(padded);
  return { coefficients, roots: rootsOfCoefficients(coefficients), given: 'coefficients' };
}

export function scaled(p: Polynomial, factor: number): Polynomial {
  if (factor === 0) return constant(0);
  return { ...p, coefficients: p.coefficients.map((value) => value * factor + 0) };
}

export function multiplied(p: Polynomial, q: Polynomial): Polynomial {
  if (isZero(p) || isZero(q)) return constant(0);
  const coefficients = convolve(p.coefficients, q.coefficients);
  requireGain(coefficients[0]);
  const product = combined(p, q, coefficients, [...p.roots, ...q.roots]);
  const isShift = [p, q].some((factor) => !factor.coefficients.slice(1).some(Boolean));
  return isShift ? product : reconciled(product);
}

/** p + q. Its roots come from its coefficients only if they then agree with those of p and q. */
export function added(p: Polynomial, q: Polynomial): Polynomial {
  if (isZero(q)) return p;
  if (isZero(p)) return q;
  if (p.roots.length < q.roots.length) return added(q, p);
  const shift = p.roots.length - q.roots.length;
  const coefficients = trimmed(
    p.coefficients.map((a, i) => {
      const b = i < shift ? 0 : q.coefficients[i - shift];
      return Math.abs(a + b) < 8 * EPSILON * Math.abs(a) ? 0 : a + b;
    }),
  );
  if (coefficients.length === 1) return constant(coefficients[0]);
  const sum = { roots: bestRootsOfSum(p, q, coefficients), leading: coefficients[0] };
  return reconciled(combined(p, q, coefficients, withRootsAtOne(asProduct(p), asProduct(q), sum)));
}

function bestRootsOfSum(p: Polynomial, q: Polynomial, coefficients: readonly number[]): Complex[] {
  const degree = coefficients.length - 1;
  const atOrigin = degree - coefficients.findLastIndex((value) => value !== 0);
  const [left, right] = [p, q].map(asProduct);
  const judged = (roots: Complex[]): Candidate => {
    const sum = { roots, leading: coefficients[0] };
    return { roots, misfit: roots.length === degree ? misfitOfSum(left, right, sum) : Infinity };
  };
  const byFactors = (): Candidate => judged(rootsOfSum(left, right, { degree, atOrigin }));
  const byCoefficients = (): Candidate =>
    judged(coefficients.every(Number.isFinite) ? rootsOfCoefficients(coefficients) : []);
  // The coefficients find repeated roots, and the factors keep shared ones exact.
  const isSimple = degree <= LOW_ORDER && commonRoots(p.roots, q.roots).common.length === 0;
  const [first, second] = isSimple ? [byCoefficients, byFactors] : [byFactors, byCoefficients];
  let best = first();
  if (best.misfit > CLOSE_FIT) best = better(best, second());
  if (best.misfit > LOOSE_FIT && atOrigin > 0) {
    // Many roots at the origin that come of cancellation are, to the factors, a wide ring round it.
    best = better(best, judged(rootsOfSum(left, right, { degree, atOrigin: 0 })));
  }
  if (best.misfit <= WORST_FIT) return best.roots;
  throw new ModelError(
    'The roots of this transfer function are lost in rounding. Connect the models in state space, with ss.',
  );
}

function better(a: Candidate, b: Candidate): Candidate {
  return b.misfit < a.misfit ? b : a;
}

export function asProduct({ roots, coefficients }: Polynomial): Product {
  return { roots, leading: coefficients[0] };
}

function combined(
  p: Polynomial,
  q: Polynomial,
  coefficients: readonly number[],
  roots: readonly Complex[],
): Polynomial {
  return { coefficients, roots, given: p.given === q.given ? p.given : 'roots' };
}

/** A long run of products can cancel every digit of the coefficients. The roots then restore them. */
function reconciled(p: Polynomial): Polynomial {
  const { coefficients, roots } = p;
  if (roots.length <= LOW_ORDER || areRootsOf(coefficients, roots)) return p;
  return fromRoots(roots, coefficients[0]);
}

/** Roots outlast coefficients, so only what needs the coefficients asks this. */
export function requireNoOverflow(coefficients: readonly number[]): void {
  if (coefficients.every(Number.isFinite)) return;
  throw new ModelError(
    'The coefficients of this transfer function overflow. Keep the model in state space, with ss.',
  );
}

/** For a gain that cannot be zero. Many slow poles, sampled fast, take it below every number. */
export function requireGain(k: number): void {
  if (Math.abs(k) >= LEAST_GAIN) return;
  throw new ModelError(
    'The gain of this transfer function is too small to be represented. Keep the model in state space, with ss.',
  );
}

/** Without leading zeros. */
function trimmed(coefficients: readonly number[]): number[] {
  const first = coefficients.findIndex((value) => value !== 0);
  return first < 0 ? [0] : coefficients.slice(first);
}
