// The roots of a polynomial with their multiplicities. Rounding scatters an m-fold root over a
// radius of ε^(1/m), so distance cannot tell it from roots that are merely close. Here a root is
// m-fold if a polynomial with such a root has the given coefficients to rounding, which is found by
// Gauss–Newton steps (after Zeng, "Computing multiple roots of inexact polynomials", 2005).
// Roots whose scatters overlap, such as two eightfold ones a tenth apart, can be grouped wrongly.
import {
  type ComplexMatrix,
  EPSILON,
  type Matrix,
  NumericalError,
  complex,
  largest,
  range,
  tabulate,
  vectorNorm,
} from '../../../linalg/index.ts';
import { type Complex, complexTimes } from '../../operations/index.ts';
import { type Slice, eachPart, imaginaryPart, magnitudes } from '../slices.ts';
import {
  byFallingModulus,
  derivative,
  entriesOf,
  rootsOf,
  sliceOf,
  withRoots,
} from './polynomials.ts';
import { combined, convolve, padded, raised } from './sequences.ts';

/** How far a coefficient may be off, as a share of its scale, from having been multiplied out. */
const ROUNDING = 64 * EPSILON;
/** A root that is scattered by less than this share of the way to its neighbour is simple. */
const DOUBT = 0.01;
const MOST_MULTIPLICITY = 40;
const MOST_STEPS = 12;

export interface Root {
  at: Complex;
  multiplicity: number;
}

/** ∏ (s − root)^multiplicity · rest(s) */
interface Factors {
  repeated: readonly Root[];
  rest: Slice;
}

export function distance(p: Complex, q: Complex): number {
  return Math.hypot(p[0] - q[0], p[1] - q[1]);
}

export function listed(roots: readonly Root[]): Complex[] {
  return roots.flatMap(({ at, multiplicity }) => range(multiplicity).map(() => at));
}

/** The coefficients of p in rising powers of s − centre, by repeated synthetic division. */
export function taylor(p: Slice, centre: Complex): Slice {
  const terms = entriesOf(p);
  for (let end = terms.length; end > 1; end--) {
    for (let k = 1; k < end; k++) {
      const [re, im] = complexTimes(...terms[k - 1], ...centre);
      terms[k] = [terms[k][0] + re, terms[k][1] + im];
    }
  }
  return sliceOf(terms.reverse());
}

/** The size of each coefficient, or of its largest term where the terms cancel. */
function scalesOf(p: Slice, roots: readonly Complex[]): Float64Array {
  const sizes = magnitudes(p);
  let term = sizes[0];
  return sizes.map((size, k) =>
    k === 0 ? size : Math.max(size, (term *= Math.hypot(...roots[k - 1]))),
  );
}

/** For each root, how far rounding scatters it, as a share of the way to its nearest neighbour. */
function scatters(roots: readonly Root[], scales: Float64Array): number[] {
  return roots.map(({ at, multiplicity }, k) => {
    const gaps = listed(roots.toSpliced(k, 1)).map((other) => distance(at, other));
    const others = gaps.reduce((product, gap) => product * gap, scales[0]);
    const noise = ROUNDING * scales.reduce((sum, scale) => sum * Math.hypot(...at) + scale, 0);
    return (noise / others) ** (1 / multiplicity) / Math.min(...gaps);
  });
}

function simpleRoots(p: Slice): Root[] {
  return rootsOf(p).map((at) => ({ at, multiplicity: 1 }));
}

/** An m-fold root is a simple root of the derivative of order m − 1, at which the lower ones vanish. */
function likeliestRoot(p: Slice, multiplicity: number): Complex {
  const candidates = rootsOf(range(multiplicity - 1).reduce(derivative, p));
  const misfits = candidates.map((at) => {
    const bounds = taylor({ re: magnitudes(p) }, [Math.hypot(...at), 0]).re;
    const terms = magnitudes(taylor(p, at)).subarray(0, multiplicity);
    return largest(terms.map((term, k) => term && term / bounds[k]));
  });
  return candidates[misfits.reduce((best, misfit, k) => (misfit < misfits[best] ? k : best), 0)];
}

/** The x that brings Σ x[j] columns[j] nearest to the target, with row i in units of scales[i]. */
function leastSquares(columns: readonly Slice[], target: Slice, scales: Float64Array): Complex[] {
  const lengths = columns.map((column) =>
    vectorNorm(magnitudes(column).map((size, i) => size / scales[i])),
  );
  const matrixOf = (list: readonly Slice[], units: readonly number[]): ComplexMatrix => {
    const part = (parts: Float64Array[]): Matrix =>
      tabulate(scales.length, list.length, (i, j) => parts[j][i] / scales[i] / units[j]);
    return { re: part(list.map(({ re }) => re)), im: part(list.map(imaginaryPart)) };
  };
  const { Q, R } = complex.qr(matrixOf(columns, lengths), { thin: true });
  const x = complex.solveUpper(R, complex.times(complex.adjoint(Q), matrixOf([target], [1])));
  return lengths.map((length, j) => [x.re.data[j] / length, x.im.data[j] / length]);
}

/** p times each of the powers of s that leave it within `length` coefficients, the highest first. */
function shiftsOf(p: Slice, length: number): Slice[] {
  return range(length - p.re.length + 1).map((k) => raised(padded(p, length - k), length));
}

/** One Gauss–Newton step in the repeated roots and the coefficients of the rest. */
function improved({ repeated, rest }: Factors, misfit: Slice, scales: Float64Array): Factors {
  const byRoots = repeated.map((root, k) => {
    const others = listed(repeated.with(k, { ...root, multiplicity: root.multiplicity - 1 }));
    const product = raised(convolve(withRoots(others), rest), scales.length);
    return eachPart(product, (part) => part.map((entry) => -root.multiplicity * entry));
  });
  const byRest = shiftsOf(withRoots(listed(repeated)), scales.length);
  const steps = leastSquares([...byRoots, ...byRest], misfit, scales);
  return {
    repeated: repeated.map(({ at, multiplicity }, k) => ({
      at: [at[0] + steps[k][0], at[1] + steps[k][1]],
      multiplicity,
    })),
    rest: combined(rest, sliceOf(steps.slice(repeated.length))),
  };
}

/** Factors of p with these multiplicities and roots near these, if there are any to rounding. */
function fitted(p: Slice, repeated: readonly Root[], scales: Float64Array): Factors | undefined {
  // Long division would give the rest too, but is unstable for large roots.
  const shifts = shiftsOf(withRoots(listed(repeated)), scales.length);
  let factors: Factors = { repeated, rest: sliceOf(leastSquares(shifts, p, scales)) };
  let best = { factors, error: Infinity };
  for (let step = 0; step < MOST_STEPS; step++) {
    const misfit = combined(p, convolve(withRoots(listed(factors.repeated)), factors.rest), -1);
    const error = largest(magnitudes(misfit).map((size, k) => size / scales[k]));
    if (error < best.error) best = { factors, error };
    else if (best.error <= ROUNDING || !Number.isFinite(error)) break;
    factors = improved(factors, misfit, scales);
  }
  return best.error <= ROUNDING ? best.factors : undefined;
}

/** The roots of a real polynomial are real or in conjugate pairs, which the fit keeps only nearly. */
function madeReal({ repeated, rest }: Factors): Factors {
  const mirrored = repeated.map(({ at: [re, im], multiplicity }): Root => {
    const gaps = repeated.map(({ at }) => distance(at, [re, -im]));
    const mate = repeated[gaps.indexOf(Math.min(...gaps))].at;
    return { at: [(re + mate[0]) / 2, (im - mate[1]) / 2], multiplicity };
  });
  return { repeated: mirrored, rest: { re: rest.re } };
}

/** Takes out the repeated roots, those of the highest multiplicity first. */
function factored(p: Slice, scales: Float64Array, highest: number): Factors {
  let factors: Factors = { repeated: [], rest: p };
  for (let multiplicity = highest; multiplicity >= 2;) {
    const found = withRootOf(multiplicity, p, factors, scales);
    if (found) factors = p.im ? found : madeReal(found);
    else multiplicity--;
  }
  return factors;
}

/** The factors with one more root, or conjugate pair, of this multiplicity, if p has one. */
function withRootOf(
  multiplicity: number,
  p: Slice,
  { repeated, rest }: Factors,
  scales: Float64Array,
): Factors | undefined {
  const degree = rest.re.length - 1;
  if (multiplicity > degree) return undefined;
  const [re, im] = likeliestRoot(rest, multiplicity);
  const places: Complex[] =
    p.im || im === 0
      ? [[re, im]]
      : [
          [re, im],
          [re, -im],
        ];
  if (places.length * multiplicity > degree) return undefined;
  try {
    return fitted(p, [...repeated, ...places.map((at) => ({ at, multiplicity }))], scales);
  } catch (error) {
    // The steps are singular where two of the roots meet, which are then no distinct roots.
    if (error instanceof NumericalError) return undefined;
    throw error;
  }
}

/**
 * The distinct roots, in the order of `roots`. They are not `reliable` if the scatter of one reaches
 * another. The first coefficient must not be zero.
 */
export function distinctRoots(given: Slice): { roots: Root[]; reliable: boolean } {
  const p = padded(given, magnitudes(given).findLastIndex(Boolean) + 1);
  const scattered = simpleRoots(p);
  const scales = scalesOf(p, listed(scattered));
  const doubtful = scatters(scattered, scales).filter((share) => share >= DOUBT).length;
  const { repeated, rest } = factored(p, scales, Math.min(doubtful, MOST_MULTIPLICITY));
  const roots = repeated.length > 0 ? [...repeated, ...simpleRoots(rest)] : scattered;
  const reliable = !scatters(roots, scales).some((share) => share >= 1);
  const zeros = given.re.length - p.re.length;
  if (zeros > 0) roots.push({ at: [0, 0], multiplicity: zeros });
  return { roots: roots.sort((a, b) => byFallingModulus(a.at, b.at)), reliable };
}
