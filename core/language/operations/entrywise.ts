import type { BinaryOperator } from '../syntax/tree.ts';
import { LanguageError, type NumericArray, realArray } from '../values/index.ts';
import { type Kernel, broadcast, broadcastComplex, broadcastKernel } from './broadcast.ts';
import { complexDivide, complexPower, complexTimes, realPower } from './complex.ts';

export type EntrywiseOperator = Exclude<BinaryOperator, '*' | '/' | '\\' | '^'>;

// Each of the four has a loop of its own: a shared one would pay for a call on every entry.
const add: Kernel = (result, x, xStep, y, yStep) => {
  for (let k = 0; k < result.length; k++) result[k] = x[k * xStep] + y[k * yStep];
};
const subtract: Kernel = (result, x, xStep, y, yStep) => {
  for (let k = 0; k < result.length; k++) result[k] = x[k * xStep] - y[k * yStep];
};
const multiply: Kernel = (result, x, xStep, y, yStep) => {
  for (let k = 0; k < result.length; k++) result[k] = x[k * xStep] * y[k * yStep];
};
const divide: Kernel = (result, x, xStep, y, yStep) => {
  for (let k = 0; k < result.length; k++) result[k] = x[k * xStep] / y[k * yStep];
};

/** 1 where an entry is not zero. */
export function truthOf({ dims, re, im }: NumericArray): NumericArray {
  if (re.some(Number.isNaN)) throw new LanguageError('NaN is neither true nor false.');
  const truth = re.map((part, k) => (part !== 0 || (im && im[k] !== 0) ? 1 : 0));
  return realArray(dims, truth, 'logical');
}

function power(a: NumericArray, b: NumericArray): NumericArray {
  const isReal = !a.im && !b.im && (b.re.every(Number.isInteger) || !a.re.some((x) => x < 0));
  return isReal ? broadcast(a, b, realPower) : broadcastComplex(a, b, complexPower);
}

function equality(x: NumericArray, y: NumericArray, wanted: boolean): NumericArray {
  if (!x.im && !y.im) return broadcast(x, y, (a, c) => (a === c) === wanted, 'logical');
  const result = broadcastComplex(x, y, (a, b, c, d) => [+((a === c && b === d) === wanted), 0]);
  return realArray(result.dims, result.re, 'logical');
}

/** As in MATLAB, `<` and its kin compare real parts. */
export function entrywise(
  operator: EntrywiseOperator,
  x: NumericArray,
  y: NumericArray,
): NumericArray {
  const isReal = !x.im && !y.im;
  switch (operator) {
    case '+':
      if (isReal) return broadcastKernel(x, y, add);
      return broadcastComplex(x, y, (a, b, c, d) => [a + c, b + d]);
    case '-':
      if (isReal) return broadcastKernel(x, y, subtract);
      return broadcastComplex(x, y, (a, b, c, d) => [a - c, b - d]);
    case '.*':
      return isReal ? broadcastKernel(x, y, multiply) : broadcastComplex(x, y, complexTimes);
    case './':
      return isReal ? broadcastKernel(x, y, divide) : broadcastComplex(x, y, complexDivide);
    case '.\\':
      return entrywise('./', y, x);
    case '.^':
      return power(x, y);
    case '==':
    case '~=':
      return equality(x, y, operator === '==');
    case '<':
      return broadcast(x, y, (a, c) => a < c, 'logical');
    case '<=':
      return broadcast(x, y, (a, c) => a <= c, 'logical');
    case '>':
      return broadcast(x, y, (a, c) => a > c, 'logical');
    case '>=':
      return broadcast(x, y, (a, c) => a >= c, 'logical');
    case '&':
      return broadcast(truthOf(x), truthOf(y), Math.min, 'logical');
    case '|':
      return broadcast(truthOf(x), truthOf(y), Math.max, 'logical');
  }
}
