import { largest, maxAbs, type Matrix } from '../../../linalg/index.ts';

/** No entry of a residual is judged against less than this share of the largest term. */
const SMALLEST_SHARE = 1e-6;

/** Sizes below this have lost digits to underflow. */
const UNDERFLOW = 1e-290;

/** A product of matrices, or its negative. */
export interface Term {
  factors: readonly Matrix[];
  sign: number;
}

export const plus = (...factors: Matrix[]): Term => ({ factors, sign: 1 });
export const minus = (...factors: Matrix[]): Term => ({ factors, sign: -1 });

export function relativeTo(error: number, size: number): number {
  return Math.abs(error) / Math.max(size, UNDERFLOW);
}

/** The largest entry of the sum, relative to the largest that it would have if nothing cancelled. */
export function relativeResidual(terms: readonly Term[]): number {
  const { total, sizes } = evaluate(terms);
  return relativeTo(maxAbs(total), maxAbs(sizes));
}

/**
 * The same for an equation in a symmetric matrix. Each entry is judged against its own row and
 * column, so that a state in small units cannot hide behind one in large units.
 */
export function gradedResidual(terms: readonly Term[]): number {
  const { total, sizes } = evaluate(terms);
  const floor = SMALLEST_SHARE * maxAbs(sizes);
  const root = (i: number): number => Math.sqrt(sizes.get(i, i));
  const shares = total.map((value, i, j) =>
    relativeTo(value, sizes.get(i, j) + root(i) * root(j) + floor),
  );
  return largest(shares.data);
}

function evaluate(terms: readonly Term[]): { total: Matrix; sizes: Matrix } {
  const product = (factors: readonly Matrix[]): Matrix => factors.reduce((A, B) => A.times(B));
  const add = (A: Matrix, B: Matrix): Matrix => A.plus(B);
  return {
    total: terms.map(({ factors, sign }) => product(factors).times(sign)).reduce(add),
    sizes: terms.map(({ factors }) => product(factors.map((M) => M.map(Math.abs)))).reduce(add),
  };
}
