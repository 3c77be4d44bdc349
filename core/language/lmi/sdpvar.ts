// Expressions as values of the language.
import { concatenate, index, withIndex } from '../operations/index.ts';
import type { BinaryOperator, ComparisonOperator } from '../syntax/tree.ts';
import {
  type Value,
  type ValueClass,
  defineClass,
  isNumeric,
  mismatch,
  showDims,
  toMatrix,
} from '../values/index.ts';
import { arithmetic, scaled, transposed } from './arithmetic.ts';
import { compare } from './constraints.ts';
import {
  type Expression,
  atomsIn,
  constantOf,
  isSymmetric,
  rearranged,
  sizeOf,
} from './expression.ts';

export function isComparison(operator: BinaryOperator): operator is ComparisonOperator {
  return ['==', '~=', '<', '<=', '>', '>='].includes(operator);
}

export function isOperand(value: Value): boolean {
  return isNumeric(value) || sdpvar.is(value);
}

export function toExpression(value: Value, what = 'What is combined with an sdpvar'): Expression {
  if (!isOperand(value)) throw mismatch(what, 'a real matrix or an sdpvar', value);
  return sdpvar.unwrap(value) ?? constantOf(toMatrix(value, what));
}

function summary(expression: Expression): string {
  const atoms = atomsIn(expression);
  const isQuadratic = atoms.every(({ name }) => name === 'squares' || name === 'product');
  const degree = atoms.length === 0 ? 'Affine' : isQuadratic ? 'Quadratic' : 'Nonlinear';
  const dims = sizeOf(expression);
  const form = isSymmetric(expression)
    ? 'symmetric matrix'
    : dims.includes(1)
      ? 'vector'
      : 'matrix';
  const shape = expression.constants.length === 1 ? 'scalar' : `${showDims(dims)} ${form}`;
  const count = new Set(expression.variables).size;
  const variables =
    atoms.length > 0 ? '' : ` in ${count} ${count === 1 ? 'variable' : 'variables'}`;
  return `${degree} ${shape}${variables}`;
}

export const sdpvar: ValueClass<Expression> = defineClass<Expression>({
  name: 'sdpvar',
  isPlain: true,
  describe: (expression) => `a ${showDims(sizeOf(expression))} sdpvar`,
  dims: sizeOf,
  display: (expression) => ({ kind: 'text', text: summary(expression) }),
  json: summary,
  unary(operator, expression) {
    if (operator === '~') return undefined;
    if (operator === '+' || operator === '-') {
      return sdpvar.wrap(scaled(expression, operator === '-' ? -1 : 1));
    }
    return sdpvar.wrap(transposed(expression));
  },
  binary(operator, left, right, site) {
    if (!isOperand(left) || !isOperand(right) || operator === '&' || operator === '|') {
      return undefined;
    }
    const [a, b] = [toExpression(left), toExpression(right)];
    return isComparison(operator)
      ? compare(operator, a, b, site)
      : sdpvar.wrap(arithmetic(operator, a, b));
  },
  concatenate(dimension, parts) {
    if (!parts.every(isOperand)) return undefined;
    const expressions = parts.map((part) => toExpression(part));
    return sdpvar.wrap(rearranged(expressions, (labels) => concatenate(dimension, labels)));
  },
  index: (expression, subscripts) =>
    sdpvar.wrap(rearranged([expression], ([labels]) => index(labels, subscripts))),
  withIndex(target, subscripts, value) {
    if (!isOperand(target) || !isOperand(value)) return undefined;
    const parts = [toExpression(target), toExpression(value)];
    return sdpvar.wrap(rearranged(parts, ([whole, part]) => withIndex(whole, subscripts, part)));
  },
});
