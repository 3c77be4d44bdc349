// Every operator, on every kind of value.
import type { BinaryOperator, UnaryOperator } from '../syntax/tree.ts';
import {
  LanguageError,
  type NumericArray,
  type OperatorSite,
  type Value,
  classOf,
  complexArray,
  dataOf,
  describeValue,
  isCollection,
  isText,
  logical,
  quotedText,
  realArray,
  toText,
  toValue,
} from '../values/index.ts';
import { entrywise, truthOf } from './entrywise.ts';
import { transpose } from './gather.ts';
import { leftDivide, matrixPower, multiply, rightDivide } from './matrix-algebra.ts';

function asWords(value: NumericArray): string {
  if (value.type !== 'double' || value.re.length !== 1 || value.im) {
    return value.type === 'logical' && value.re.length === 1
      ? String(value.re[0] === 1)
      : toText(value, 'What is joined to a string');
  }
  const [number] = value.re;
  if (Number.isInteger(number)) return String(number);
  const digits = Math.min(16, 5 + Math.max(0, Math.floor(Math.log10(Math.abs(number) || 1))));
  return String(Number(number.toPrecision(digits))).replace('Infinity', 'Inf');
}

/** Double-quoted strings are joined by + and compared whole, as in MATLAB. */
function onStrings(operator: BinaryOperator, a: NumericArray, b: NumericArray): Value | undefined {
  if (operator === '+') return quotedText(asWords(a) + asWords(b));
  if ((operator !== '==' && operator !== '~=') || !isText(a) || !isText(b)) return undefined;
  if (a.dims[0] > 1 || b.dims[0] > 1) return undefined;
  return logical((toText(a) === toText(b)) === (operator === '=='));
}

function onArrays(
  operator: BinaryOperator,
  a: NumericArray,
  b: NumericArray,
  site?: OperatorSite,
): Value {
  switch (operator) {
    case '*':
      return multiply(a, b);
    case '/':
      return rightDivide(a, b, site);
    case '\\':
      return leftDivide(a, b, site);
    case '^':
      return matrixPower(a, b, site);
    default:
      return entrywise(operator, a, b);
  }
}

export function binary(
  operator: BinaryOperator,
  left: Value,
  right: Value,
  site?: OperatorSite,
): Value {
  if (left.kind === 'array' && right.kind === 'array') {
    const words = left.strings || right.strings ? onStrings(operator, left, right) : undefined;
    return words ?? onArrays(operator, left, right, site);
  }
  for (const operand of [left, right]) {
    if (operand.kind !== 'object') continue;
    const result = classOf(operand).binary?.(operator, left, right, site);
    if (result !== undefined) return toValue(result);
  }
  const operands = `${describeValue(left)} and ${describeValue(right)}`;
  const hasCell = left.kind === 'cell' || right.kind === 'cell';
  const hint = hasCell ? ' Braces give what a cell holds, as in c{1}.' : '';
  throw new LanguageError(`${operator} does not apply to ${operands}.${hint}`);
}

const negated = (part: Float64Array): Float64Array => part.map((entry) => -entry);

function onArray(operator: UnaryOperator, value: NumericArray): Value {
  const { dims, re, im } = value;
  switch (operator) {
    case '+':
      return complexArray(dims, re, im);
    case '-':
      return complexArray(dims, negated(re), im && negated(im));
    case '~': {
      const opposite = truthOf(value).re.map((truth) => 1 - truth);
      return realArray(dims, opposite, 'logical');
    }
    case ".'":
      return transpose(value);
    case "'":
      return transpose(im ? complexArray(dims, re, negated(im)) : value);
  }
}

export function unary(operator: UnaryOperator, value: Value): Value {
  if (value.kind === 'array') return onArray(operator, value);
  if (isCollection(value) && (operator === "'" || operator === ".'")) return transpose(value);
  const result =
    value.kind === 'object' ? classOf(value).unary?.(operator, dataOf(value)) : undefined;
  if (result !== undefined) return toValue(result);
  throw new LanguageError(`${operator} does not apply to ${describeValue(value)}.`);
}
