// Principal values of the elementary functions of a + bi. The inverse ones follow Kahan, "Branch
// cuts for complex elementary functions" (1987); on a cut they take MATLAB's side.
import type { Complex } from '../../operations/index.ts';
import type { ComplexFunction } from './entrywise.ts';

/** x · y, where a zero outweighs an infinite factor. */
function product(x: number, y: number): number {
  return x === 0 || y === 0 ? 0 : x * y;
}

export function sqrt(a: number, b: number): Complex {
  if (a === 0 && b === 0) return [0, 0];
  if (Math.abs(b) === Infinity) return [Infinity, b];
  const larger = Math.sqrt(Math.abs(a) / 2 + Math.hypot(a, b) / 2);
  const smaller = Math.abs(b) / (2 * larger);
  const sign = b < 0 || Object.is(b, -0) ? -1 : 1;
  return a >= 0 ? [larger, sign * smaller] : [smaller, sign * larger];
}

export function exp(a: number, b: number): Complex {
  return [product(Math.exp(a), Math.cos(b)), product(Math.exp(a), Math.sin(b))];
}

export function expm1(a: number, b: number): Complex {
  return [Math.expm1(a) * Math.cos(b) - 2 * Math.sin(b / 2) ** 2, exp(a, b)[1]];
}

export function log(a: number, b: number): Complex {
  return [Math.log(Math.hypot(a, b)), Math.atan2(b, a)];
}

export function log1p(a: number, b: number): Complex {
  if (Math.hypot(a, b) > 0.5) return log(1 + a, b);
  return [Math.log1p(a * (2 + a) + b * b) / 2, Math.atan2(b, 1 + a)];
}

export function sinh(a: number, b: number): Complex {
  return [product(Math.sinh(a), Math.cos(b)), product(Math.cosh(a), Math.sin(b))];
}

export function cosh(a: number, b: number): Complex {
  return [product(Math.cosh(a), Math.cos(b)), product(Math.sinh(a), Math.sin(b))];
}

export function tanh(a: number, b: number): Complex {
  if (Math.abs(a) > 300) return [Math.sign(a), 0];
  const below = Math.sinh(a) ** 2 + Math.cos(b) ** 2;
  return [(Math.sinh(a) * Math.cosh(a)) / below, (Math.sin(b) * Math.cos(b)) / below];
}

/** √(1 − z) and √(1 + z). A real z beyond 1 is approached from below, and one below −1 from above. */
function roots(a: number, b: number): [Complex, Complex] {
  return [sqrt(1 - a, b === 0 ? 0 : -b), sqrt(1 + a, b)];
}

export function asin(a: number, b: number): Complex {
  const [[p, q], [r, s]] = roots(a, b);
  return [Math.atan2(a, p * r - q * s), Math.asinh(p * s - q * r)];
}

export function acos(a: number, b: number): Complex {
  const [[p, q], [r, s]] = roots(a, b);
  return [2 * Math.atan2(p, r), Math.asinh(r * q - s * p)];
}

export function acosh(a: number, b: number): Complex {
  const [[p, q], [r, s]] = [sqrt(a - 1, b), sqrt(a + 1, b)];
  return [Math.asinh(p * r + q * s), 2 * Math.atan2(q, r)];
}

export function atanh(a: number, b: number): Complex {
  const [[p, q], [r, s]] = [log1p(a, b), log1p(-a, -b)];
  return [(p - r) / 2, (q - s) / 2];
}

/** −i f(iz), which turns sinh into sin, and asin into asinh. */
export function turned(f: ComplexFunction): ComplexFunction {
  return (a, b) => {
    const [re, im] = f(-b, a);
    return [im, -re];
  };
}

export function cos(a: number, b: number): Complex {
  return cosh(-b, a);
}

export function scaled(f: ComplexFunction, factor: number): ComplexFunction {
  return (a, b) => {
    const [re, im] = f(a, b);
    return [factor * re, factor * im];
  };
}
