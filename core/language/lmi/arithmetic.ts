// Arithmetic on expressions.
import { blockMatrix } from '../../conic/index.ts';
import { LIMITS } from '../../limits.ts';
import { Matrix, identity, inverse, range } from '../../linalg/index.ts';
import { broadcastDims, stretch } from '../operations/index.ts';
import type { ArithmeticOperator } from '../syntax/tree.ts';
import {
  type Dims,
  LanguageError,
  LimitError,
  countOf,
  realArray,
  sameDims,
  showDims,
} from '../values/index.ts';
import {
  type Expression,
  affineOf,
  changed,
  combined,
  constantOf,
  ownersIn,
  rearranged,
  requireSize,
  sizeOf,
  withAtom,
} from './expression.ts';
import { BILINEAR, INVERSE } from './messages.ts';

const isScalar = ({ rows, columns }: Expression): boolean => rows === 1 && columns === 1;

/** Its numbers, if it has no variables. */
function numbersOf({ rows, columns, constants, variables }: Expression): Matrix | undefined {
  return variables.length > 0 ? undefined : new Matrix(rows, columns, Float64Array.from(constants));
}

function stretched(expression: Expression, dims: Dims): Expression {
  if (sameDims(sizeOf(expression), dims)) return expression;
  return rearranged([expression], ([labels]) =>
    realArray(dims, stretch(labels.re, labels.dims, dims)),
  );
}

/** Both operands at their common size. */
export function paired(a: Expression, b: Expression): [Expression, Expression] {
  const dims = broadcastDims(sizeOf(a), sizeOf(b));
  return [stretched(a, dims), stretched(b, dims)];
}

/** a + factor · b */
export function plus(a: Expression, b: Expression, factor = 1): Expression {
  return combined(paired(a, b), ([left, right]) => left.plus(right, factor));
}

export function scaled(expression: Expression, factor: number): Expression {
  return changed(expression, (affine) => affine.times(factor));
}

export const transposed = (expression: Expression): Expression => changed(expression, ({ T }) => T);

/** The entries, row by row, as a column. */
export const flat = (expression: Expression): Expression => changed(expression, (X) => X.flat());

export function sideBySide(a: Expression, b: Expression): Expression {
  return combined([a, b], (affines) => blockMatrix([affines]));
}

/** For each row, the dot product of its entries in a and in b. */
function rowProducts(a: Expression, b: Expression, dims: Dims): Expression {
  const difference = affineOf(plus(a, b, -1));
  const isSame = difference.isConstant && difference.constants.every((entry) => entry === 0);
  return isSame ? withAtom('squares', a, dims) : withAtom('product', sideBySide(a, b), dims);
}

export function timesEach(left: Expression, right: Expression): Expression {
  const [a, b] = paired(left, right);
  const [first, second] = [numbersOf(a), numbersOf(b)];
  if (second) return changed(a, (X) => X.timesEach(second));
  if (first) return changed(b, (X) => X.timesEach(first));
  return rowProducts(flat(a), flat(b), sizeOf(a));
}

/** Refuses a product with a matrix whose entries would have too many terms in all. */
function requireTermRoom(
  { variables }: Expression,
  numbers: Matrix,
  inner: number,
  dims: Dims,
): void {
  const nonzeros = numbers.data.reduce((count, entry) => count + Number(entry !== 0), 0);
  const spread = (variables.length * nonzeros) / Math.max(1, inner);
  if (Math.min(spread, countOf(dims) * new Set(variables).size) <= LIMITS.matrixEntries) return;
  throw new LimitError('This product with an sdpvar is too large', 'matrixEntries', 'terms');
}

/** The product of two matrices in the same variables, whose trace may be a convex quadratic. */
function quadraticProduct(a: Expression, b: Expression): Expression {
  const [left, right] = [a, b].map(({ unknowns }) =>
    unknowns
      .map(({ id }) => id)
      .sort()
      .join(),
  );
  const n = a.rows;
  const terms = n * (a.variables.length + b.variables.length + 2 * a.constants.length);
  if (left !== right || b.columns !== n || terms > LIMITS.conicSize)
    throw new LanguageError(BILINEAR);
  const rows = changed(a, (X) =>
    X.select(
      range(n * n).map((k) => Math.floor(k / n)),
      null,
    ),
  );
  const columns = changed(b, (X) =>
    X.T.select(
      range(n * n).map((k) => k % n),
      null,
    ),
  );
  return withAtom('product', sideBySide(rows, columns), [n, n]);
}

/** A product of variables is let through only where it may be part of a convex quadratic. */
export function times(a: Expression, b: Expression): Expression {
  const [first, second] = [numbersOf(a), numbersOf(b)];
  if (isScalar(a) || isScalar(b)) {
    if (first || second || (isScalar(a) && isScalar(b))) return timesEach(a, b);
    throw new LanguageError(BILINEAR);
  }
  if (a.columns !== b.rows) {
    const [left, right] = [a, b].map((operand) => showDims(sizeOf(operand)));
    throw new LanguageError(`A ${left} matrix cannot multiply a ${right} matrix.`);
  }
  requireSize([a.rows, b.columns]);
  const numbers = second ?? first;
  if (numbers) requireTermRoom(second ? a : b, numbers, a.columns, [a.rows, b.columns]);
  if (second) return changed(a, (X) => X.times(second));
  if (first) return changed(b, (X) => X.timesLeft(first));
  if (a.rows === 1 && b.columns === 1) return rowProducts(a, transposed(b), [1, 1]);
  return quadraticProduct(a, b);
}

function reciprocal(divisor: Expression, entrywise: boolean): Expression {
  const numbers = numbersOf(divisor);
  if (!numbers) throw new LanguageError(INVERSE);
  return constantOf(entrywise || isScalar(divisor) ? numbers.map((x) => 1 / x) : inverse(numbers));
}

/** The square of c·norm(x) or abs(x) is a sum of squares. */
function squareOfNorm(base: Expression): Expression | undefined {
  const { rows, columns, constants, starts, variables, factors } = base;
  if (variables.length === 0) return undefined;
  const ownerOf = ownersIn(base);
  const { unknown } = ownerOf(variables[0]);
  const { atom } = unknown;
  const isPlain = constants.every((constant, k) => constant === 0 && starts[k + 1] === k + 1);
  if (!isPlain || (atom?.name !== 'norm' && atom?.name !== 'abs')) return undefined;
  const owners = variables.map(ownerOf);
  if (owners.some((owner) => owner.unknown !== unknown)) return undefined;
  const picked = changed(atom.argument, (X) =>
    X.select(
      owners.map(({ entry }) => entry),
      null,
    ),
  );
  const weights = new Matrix(
    rows,
    columns,
    Float64Array.from(factors, (factor) => factor ** 2),
  );
  return timesEach(withAtom('squares', picked, [rows, columns]), constantOf(weights));
}

export function squareRoot(base: Expression): Expression {
  const ones = constantOf(new Matrix(base.constants.length, 1).map(() => 1));
  return withAtom('geomean', sideBySide(flat(base), ones), sizeOf(base));
}

function power(base: Expression, exponent: Expression, entrywise: boolean): Expression {
  const p = isScalar(exponent) ? numbersOf(exponent)?.get(0, 0) : undefined;
  if (p === 1) return base;
  if (p === -1) throw new LanguageError(INVERSE);
  if (entrywise || isScalar(base)) {
    if (p === 2) return squareOfNorm(base) ?? timesEach(base, base);
    if (p === 0.5) return squareRoot(base);
  } else if (p === 0 && base.rows === base.columns) return constantOf(identity(base.rows));
  else if (p === 2) throw new LanguageError(BILINEAR);
  throw new LanguageError('The only powers of an sdpvar are 1, 2 and 0.5, entry by entry.');
}

export function arithmetic(operator: ArithmeticOperator, a: Expression, b: Expression): Expression {
  switch (operator) {
    case '+':
      return plus(a, b);
    case '-':
      return plus(a, b, -1);
    case '*':
      return times(a, b);
    case '.*':
      return timesEach(a, b);
    case '/':
      return times(a, reciprocal(b, false));
    case './':
      return timesEach(a, reciprocal(b, true));
    case '\\':
      return times(reciprocal(a, false), b);
    case '.\\':
      return timesEach(reciprocal(a, true), b);
    case '^':
    case '.^':
      return power(a, b, operator === '.^');
  }
}
