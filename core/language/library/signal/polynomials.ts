// A polynomial is a vector of its coefficients, from the highest power down.
import { LOW_ORDER, inLejaOrder } from '../../../control/lti/index.ts';
import {
  NumericalError,
  leastSquares,
  range,
  rank,
  reciprocals,
  scaleColumns,
  scaleRows,
  tabulate,
  vectorNorm,
  column,
  qr,
} from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { type Complex, binary } from '../../operations/index.ts';
import {
  type NumericArray,
  type Value,
  columnVector,
  complexScalar,
  fromComplexVector,
  isVectorDims,
  realArray,
  requireRoom,
  rowVector,
  struct,
} from '../../values/index.ts';
import { isFiniteArray, readFinite, readFiniteSquare } from '../algebra/operand.ts';
import { eigenvaluesOf } from '../algebra/eigenvalues.ts';
import { readAll, toCount, toNumbers, toSquare, toVector } from '../arguments.ts';
import { companion } from '../arrays/matrices.ts';
import { toStruct } from '../containers/structs.ts';
import { define } from '../declare.ts';
import { type Slice, eachPart, fromSlice, imaginaryPart, tabulated } from '../slices.ts';
import { total } from '../statistics/reduction.ts';
import { combined, convolve, withoutLeadingZeros } from './sequences.ts';

export function rowOf(p: Slice): NumericArray {
  return fromSlice([1, p.re.length], p);
}

export function entriesOf(p: Slice): Complex[] {
  return Array.from(imaginaryPart(p), (im, k) => [p.re[k], im]);
}

export function sliceOf(entries: readonly Complex[]): Slice {
  return {
    re: Float64Array.from(entries, ([re]) => re),
    im: Float64Array.from(entries, ([, im]) => im),
  };
}

/** From the largest modulus down, and of a conjugate pair the upper one first. */
export function byFallingModulus(a: Complex, b: Complex): number {
  return Math.hypot(...b) - Math.hypot(...a) || a[0] - b[0] || b[1] - a[1];
}

export function rootsOf(given: Slice): Complex[] {
  const p = withoutLeadingZeros(given);
  const reversed = withoutLeadingZeros(eachPart(p, (part) => part.toReversed()));
  const C = companion(rowOf(eachPart(reversed, (part) => part.toReversed())));
  if (!isFiniteArray(C))
    throw new NumericalError('The leading coefficient is too small beside the others.');
  const roots = C.re.length > 0 ? entriesOf(fromComplexVector(eigenvaluesOf(C))) : [];
  roots.sort(byFallingModulus);
  return [...roots, ...range(p.re.length - reversed.re.length).map((): Complex => [0, 0])];
}

/** Real if the roots come in conjugate pairs. */
export function withRoots(roots: readonly Complex[]): Slice {
  const given = roots.map(([re, im]) => ({ re, im }));
  const p = (roots.length <= LOW_ORDER ? given : inLejaOrder(given)).reduce<Slice>(
    (product, { re, im }) =>
      convolve(
        product,
        sliceOf([
          [1, 0],
          [-re, -im],
        ]),
      ),
    { re: Float64Array.of(1) },
  );
  const side = (sign: number): string =>
    roots
      .filter(([, im]) => sign * im > 0)
      .map(([re, im]) => `${re} ${sign * im}`)
      .sort()
      .join();
  return side(1) === side(-1) ? { re: p.re } : p;
}

export function derivative(p: Slice): Slice {
  return eachPart(p, (part) => part.slice(0, -1).map((entry, k) => entry * (part.length - 1 - k)));
}

function tidy(p: Slice): NumericArray | number {
  const trimmed = withoutLeadingZeros(p);
  return trimmed.re.length > 0 ? rowOf(trimmed) : 0;
}

function polyder(call: Call): Returned {
  const [b, a] = readAll(call, toVector);
  if (call.args.length === 1) return tidy(derivative(b));
  if (call.nargout < 2) return tidy(derivative(convolve(b, a)));
  return [
    tidy(combined(convolve(derivative(b), a), convolve(b, derivative(a)), -1)),
    tidy(convolve(a, a)),
  ];
}

/** Horner's rule, with the given product and unit. */
function horner(p: NumericArray, x: Value, times: '*' | '.*', unit: NumericArray): Value {
  const terms = entriesOf(p).map((coefficient) => complexScalar(...coefficient));
  return terms.reduce<Value>((sum, term, k) => {
    const constant = binary('*', term, unit);
    return k === 0 ? constant : binary('+', binary(times, sum, x), constant);
  }, realArray(unit.dims));
}

function polyval(call: Call): Value {
  const x = call.array(1);
  // S serves only error estimates, and is given to reach mu.
  if (call.has(2)) call.read(2, toStruct);
  const [centre, scale] = call.has(3) ? call.read(3, toNumbers) : [0, 1];
  const scaled = binary('/', binary('-', x, complexScalar(centre, 0)), complexScalar(scale, 0));
  return horner(
    call.read(0, toVector),
    scaled,
    '.*',
    realArray(
      x.dims,
      x.re.map(() => 1),
    ),
  );
}

function polyfit(call: Call): Returned {
  const [given, y] = readAll(call, toNumbers, 0, 2);
  const count = call.read(2, toCount) + 1;
  if (given.length !== y.length)
    throw call.error(`x has ${given.length} entries, but y has ${y.length}.`, 1);
  requireRoom([y.length, count]);
  const mean = total(Float64Array.from(given)) / given.length;
  const deviation = vectorNorm(given.map((entry) => entry - mean)) / Math.sqrt(given.length - 1);
  const x = call.nargout > 2 ? given.map((entry) => (entry - mean) / deviation) : given;

  const V = tabulate(x.length, count, (i, j) => x[i] ** (count - 1 - j));
  const scales = reciprocals(range(count).map((j) => vectorNorm(V.getColumn(j)) || 1));
  const scaled = scaleColumns(V, scales);
  if (rank(scaled) < count)
    call.warn('The data do not fix a polynomial of this degree: this is one of many.', 2);
  const p = scaleRows(leastSquares(scaled, column(y)), scales);
  const normr = vectorNorm(V.times(p).minus(column(y)).data);
  const fit = struct({ R: qr(V, { thin: true }).R, df: Math.max(y.length - count, 0), normr });
  return [rowVector(p.data), fit, columnVector([mean, deviation])];
}

export const polynomials = [
  define(
    'roots(p)',
    'The roots of a polynomial, whose coefficients start at the highest power.',
    (call) => {
      const roots = rootsOf(readFinite(call, 0, toVector));
      return fromSlice([roots.length, 1], sliceOf(roots));
    },
  ),
  define(
    'poly(r) | poly(A)',
    'The polynomial with these roots, or the characteristic polynomial.',
    (call) => {
      const given = call.array(0);
      const isList = isVectorDims(given.dims) || given.re.length === 0;
      const roots = entriesOf(
        isList ? given : fromComplexVector(eigenvaluesOf(readFiniteSquare(call, 0))),
      );
      return rowOf(withRoots(roots.filter((root) => root.every(Number.isFinite))));
    },
  ),
  define(
    'polyval(p, x) | polyval(p, x, S, mu)',
    'The value of a polynomial at each entry.',
    polyval,
  ),
  define('polyvalm(p, A)', 'The value of a polynomial at a square matrix.', (call) => {
    const A = call.read(1, toSquare);
    return horner(
      call.read(0, toVector),
      A,
      '*',
      tabulated(A.dims[0], A.dims[0], (i, j) => Number(i === j)),
    );
  }),
  define(
    'polyder(p) | polyder(a, b) | [n, d] = polyder(b, a)',
    'The derivative of a polynomial, a product or a quotient.',
    polyder,
  ),
  define(
    'polyint(p) | polyint(p, k)',
    'The integral of a polynomial, with the constant k.',
    (call) => {
      const terms = eachPart(call.read(0, toVector), (part) =>
        Float64Array.from([...part, 0], (entry, k) => entry / (part.length - k || 1)),
      );
      return rowOf(call.has(1) ? combined(terms, call.read(1, toVector)) : terms);
    },
  ),
  define(
    '[p, S, mu] = polyfit(x, y, n)',
    'The polynomial of degree n that fits best, by least squares.',
    polyfit,
  ),
];
