// Functions of an sdpvar. Most overload a function of matrices.
import {
  identity,
  ones,
  symmetricEigenvalues,
  isSymmetric as isSymmetricMatrix,
  sum as total,
} from '../../linalg/index.ts';
import type { Call, Returned } from '../builtin.ts';
import { type Definition, define } from '../library/declare.ts';
import { COLON, index } from '../operations/index.ts';
import {
  type Value,
  fromMatrix,
  isText,
  mismatch,
  realArray,
  requireRoom,
  scalar,
  toMatrix,
} from '../values/index.ts';
import {
  flat,
  paired,
  scaled,
  sideBySide,
  squareRoot,
  times,
  timesEach,
  transposed,
} from './arithmetic.ts';
import { compare } from './constraints.ts';
import {
  type Expression,
  changed,
  isSymmetric,
  rearranged,
  sizeOf,
  withAtom,
} from './expression.ts';
import { INVERSE } from './messages.ts';
import { sdpvar, toExpression } from './sdpvar.ts';

type OnExpression = (X: Expression, call: Call) => Expression;

const when = (args: readonly Value[]): boolean => args.some(sdpvar.is);

function overload(usage: string, help: string, apply: OnExpression): Definition {
  return {
    ...define(usage, help, (call) => sdpvar.wrap(apply(call.read(0, toExpression), call))),
    when,
  };
}

/** A function that only moves the entries of its arguments `from` to `to`, by that of matrices. */
function mover(name: string, from = 0, to = Infinity): Definition {
  const run = (call: Call): Returned => {
    const keys = [...call.args.keys()].slice(from, to);
    const other = call.args.findIndex((value, key) => sdpvar.is(value) && !keys.includes(key));
    if (other >= 0) throw call.error(`This argument of ${name} cannot be an sdpvar.`, other);
    const parts = keys.map((key) => call.read(key, toExpression));
    const move = (labels: Value[]): Value =>
      call.invoke(name, call.args.toSpliced(from, keys.length, ...labels))[0];
    return sdpvar.wrap(rearranged(parts, move));
  };
  return {
    name,
    signatures: [],
    help: 'Also rearranges an sdpvar.',
    arity: [1, Infinity],
    when,
    run,
  };
}

/** Applies `down`, which works on columns, along the dimension that MATLAB would. */
function along(
  X: Expression,
  call: Call,
  key: number,
  down: (X: Expression) => Expression,
): Expression {
  if (call.has(key) && isText(call.args[key]) && call.text(key) === 'all') return down(flat(X));
  const dimension = call.has(key) ? call.integer(key) : X.rows === 1 ? 2 : 1;
  if (dimension !== 1 && dimension !== 2)
    throw call.error('An sdpvar has dimensions 1 and 2.', key);
  return dimension === 1 ? down(X) : transposed(down(transposed(X)));
}

const columnSums = (X: Expression): Expression => changed(X, (M) => M.timesLeft(ones(1, M.rows)));

function columnMaxima(X: Expression): Expression {
  return X.rows === 0 ? X : withAtom('max', transposed(X), [1, X.columns]);
}

/** A linear function of each column is the product with what it makes of the identity. */
function columnsThrough(name: string, call: Call, X: Expression, ...rest: Value[]): Expression {
  requireRoom([X.rows, X.rows]);
  const [map] = call.invoke(name, [fromMatrix(identity(X.rows)), ...rest, scalar(1)]);
  return changed(X, (M) => M.timesLeft(toMatrix(map)));
}

const abs = (X: Expression): Expression => withAtom('abs', flat(X), sizeOf(X));

function maximum(X: Expression, call: Call, sign: 1 | -1): Expression {
  if (!call.has(1)) return scaled(along(scaled(X, sign), call, 2, columnMaxima), sign);
  const [a, b] = paired(X, call.read(1, toExpression));
  return scaled(withAtom('max', scaled(sideBySide(flat(a), flat(b)), sign), sizeOf(a)), sign);
}

function norm(X: Expression, call: Call): Expression {
  const order = !call.has(1)
    ? 2
    : isText(call.args[1])
      ? call.text(1).toLowerCase()
      : call.number(1);
  const isVector = X.rows === 1 || X.columns === 1;
  const M = isVector ? flat(X) : X;
  if (order === 'fro' || (order === 2 && isVector)) return withAtom('norm', transposed(flat(X)));
  if (order === 2) return withAtom('spectralNorm', X);
  if (order === 'nuclear' || order === '*') return withAtom('nuclearNorm', X);
  if (order === 1) return columnMaxima(transposed(columnSums(abs(M))));
  if (order === Infinity || order === 'inf')
    return columnMaxima(transposed(columnSums(abs(transposed(M)))));
  throw call.error("The norms of an sdpvar are 1, 2, Inf, 'fro' and 'nuclear'.", 1);
}

function toSymmetric(value: Value, what: string): Expression {
  const X = toExpression(value, what);
  if (!isSymmetric(X) || X.rows === 0) throw mismatch(what, 'symmetric', value);
  return X;
}

function geomean(X: Expression, call: Call): Expression {
  if (X.rows === 1 || X.columns === 1) return withAtom('geomean', transposed(flat(X)));
  return withAtom('rootDeterminant', call.read(0, toSymmetric));
}

function kron(A: Expression, call: Call): Expression {
  const B = call.read(1, toExpression);
  const filled = (X: Expression): Value =>
    realArray(sizeOf(X), new Float64Array(X.constants.length).fill(1));
  const left = rearranged([A], ([labels]) => call.invoke('kron', [labels, filled(B)])[0]);
  const right = rearranged([B], ([labels]) => call.invoke('kron', [filled(A), labels])[0]);
  if (A.variables.length > 0 && B.variables.length > 0) return times(flat(A), transposed(flat(B)));
  return timesEach(left, right);
}

function trace(X: Expression, call: Call): Expression {
  if (X.rows !== X.columns) throw mismatch('The argument of trace', 'square', call.args[0]);
  return changed(X, (M) => M.trace());
}

const asColumn = (X: Expression): Expression =>
  rearranged([X], ([labels]) => index(labels, [COLON]));

/** A function of a symmetric matrix's eigenvalues, for numbers and for an sdpvar. */
function spectral(
  usage: string,
  help: string,
  ofValues: (values: Float64Array) => number,
  ofExpression: (X: Expression) => Expression,
): Definition {
  return define(usage, help, (call) => {
    if (when(call.args)) return sdpvar.wrap(ofExpression(call.read(0, toSymmetric)));
    const X = call.matrix(0);
    if (X.size === 0 || !isSymmetricMatrix(X))
      throw mismatch(`The argument of ${call.name}`, 'symmetric', call.args[0]);
    return ofValues(symmetricEigenvalues(X));
  });
}

function refusal(name: string, message: string): Definition {
  const run = (call: Call): never => {
    throw call.error(message);
  };
  return {
    name,
    signatures: [],
    help: 'Does not apply to an sdpvar.',
    arity: [1, Infinity],
    when,
    run,
  };
}

const LINEAR = 'Linear in an sdpvar.';

export const functions: readonly Definition[] = [
  ...['blkdiag', 'toeplitz', 'hankel'].map((name) => mover(name)),
  ...['reshape', 'repmat', 'diag', 'tril', 'triu', 'fliplr', 'flipud', 'circshift'].map((name) =>
    mover(name, 0, 1),
  ),
  overload('vec(X)', LINEAR, asColumn),
  overload('real(X)', LINEAR, (X) => X),
  overload('trace(X)', LINEAR, trace),
  overload('kron(A, B)', LINEAR, kron),
  overload('dot(a, b)', LINEAR, (a, call) =>
    times(transposed(asColumn(a)), asColumn(call.read(1, toExpression))),
  ),
  overload('sum(X) | sum(X, dim)', LINEAR, (X, call) => along(X, call, 1, columnSums)),
  overload('mean(X) | mean(X, dim)', LINEAR, (X, call) =>
    along(X, call, 1, (M) => scaled(columnSums(M), 1 / M.rows)),
  ),
  overload('cumsum(X) | cumsum(X, dim)', LINEAR, (X, call) =>
    along(X, call, 1, (M) => columnsThrough('cumsum', call, M)),
  ),
  overload('diff(X) | diff(X, order) | diff(X, order, dim)', LINEAR, (X, call) =>
    along(X, call, 2, (M) =>
      columnsThrough('diff', call, M, scalar(call.has(1) ? call.integer(1) : 1)),
    ),
  ),
  overload('abs(X)', 'Convex in an sdpvar.', abs),
  overload('norm(X) | norm(X, p)', 'Convex in an sdpvar.', norm),
  overload('max(X) | max(X, Y) | max(X, [], dim)', 'Convex in an sdpvar.', (X, call) =>
    maximum(X, call, 1),
  ),
  overload('min(X) | min(X, Y) | min(X, [], dim)', 'Concave in an sdpvar.', (X, call) =>
    maximum(X, call, -1),
  ),
  overload('sqrt(X)', 'Concave in an sdpvar.', squareRoot),
  overload('log(X)', 'Concave in an sdpvar.', (X) => withAtom('log', flat(X), sizeOf(X))),
  overload(
    'geomean(X)',
    'Of an sdpvar: the geometric mean of a vector, or det(X)^(1/n) of a symmetric matrix.',
    geomean,
  ),
  spectral(
    'logdet(X)',
    'log(det(X)) of a positive definite matrix; concave in an sdpvar.',
    (values) => total(values.map(Math.log)),
    (X) => scaled(withAtom('log', withAtom('rootDeterminant', X)), X.rows),
  ),
  spectral(
    'lambda_max(X)',
    'The largest eigenvalue of a symmetric matrix; convex in an sdpvar.',
    (values) => values[values.length - 1],
    (X) => withAtom('largestEigenvalue', X),
  ),
  spectral(
    'lambda_min(X)',
    'The smallest eigenvalue of a symmetric matrix; concave in an sdpvar.',
    (values) => values[0],
    (X) => scaled(withAtom('largestEigenvalue', scaled(X, -1)), -1),
  ),
  define('F = cone(x, t)', 'The constraint norm(x) <= t.', (call) => {
    const [x, t] = [0, 1].map((key) => call.read(key, toExpression));
    return compare('<=', withAtom('norm', transposed(flat(x))), t, call);
  }),
  ...['issymmetric', 'ishermitian'].map((name) => ({
    ...define(`${name}(X)`, 'Whether an sdpvar is symmetric.', (call) =>
      isSymmetric(call.read(0, toExpression)),
    ),
    when,
  })),
  ...['inv', 'pinv'].map((name) => refusal(name, INVERSE)),
  refusal(
    'det',
    'The determinant of an sdpvar is neither convex nor concave. Use logdet or geomean.',
  ),
  refusal(
    'eig',
    'An sdpvar has no numbers: take eig(value(X)), or constrain lambda_max(X) or lambda_min(X).',
  ),
];
