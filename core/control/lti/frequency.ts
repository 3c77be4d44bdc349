import {
  type ComplexMatrix,
  isFinite,
  largest,
  type Matrix,
  range,
  smallest,
  tabulate,
} from '../../linalg/index.ts';
import { fromPowers, quotient } from './evaluation.ts';
import { type Model, sizeOf } from './model.ts';
import { factored, type Rational, valueAt } from './rational.ts';
import { isDifferenceEquation } from './realise.ts';
import { type Complex, continuousRoot, distance, modulus, upperHalf } from './roots.ts';
import { transferFunction } from './transfer.ts';

export interface Response {
  /** At a value of s, or of z. */
  atPoint: (point: Complex) => ComplexMatrix;
  /** At a frequency in rad/s. */
  atFrequency: (frequency: number) => ComplexMatrix;
}

/** The model made ready for many evaluations. */
export function responseOf(model: Model): Response {
  const atPoint = evaluator(model);
  const sample = Math.abs(model.dt);
  const atFrequency = (w: number): ComplexMatrix =>
    atPoint(
      sample === 0 ? { re: 0, im: w } : { re: Math.cos(w * sample), im: Math.sin(w * sample) },
    );
  return { atPoint, atFrequency };
}

function evaluator(model: Model): Response['atPoint'] {
  if (model.form === 'ss') return transferFunction(model.system);
  const paths = model.entries.map((line) => line.map((entry) => ratioEvaluator(entry, model.dt)));
  const byMatrices = model.source && transferFunction(model.source);
  return (point) => {
    // At a pole only the roots know which entries stay finite.
    const value = byMatrices?.(point);
    if (value && isFinite(value.re)) return value;
    const values = paths.map((line) => line.map((path) => path(point)));
    const part = (name: keyof Complex): Matrix =>
      tabulate(...sizeOf(model), (i, j) => values[i][j][name]);
    return { re: part('re'), im: part('im') };
  };
}

function ratioEvaluator(entry: Rational, dt: number): (point: Complex) => Complex {
  const path = factored(entry);
  if (!isDifferenceEquation(entry, dt)) return (point) => valueAt(path, point);
  return (point) => {
    if (path.poles.some((pole) => distance(pole, point) === 0)) return valueAt(path, point);
    const [top, bottom] = [entry.numerator, entry.denominator].map(
      ({ coefficients }) => fromPowers(coefficients, point).value,
    );
    return quotient(top, bottom);
  };
}

/** Whole decades that reach at least `margin` times beyond the features; else those around 1. */
export function frequencyRange(
  features: readonly number[],
  dt: number,
  margin = 8,
): [number, number] {
  const highest = dt === 0 ? Infinity : Math.PI / Math.abs(dt);
  const usable = features.filter((w) => w > 0 && w < Infinity).map((w) => Math.min(w, highest));
  if (usable.length === 0) usable.push(dt === 0 ? 1 : highest / 10);
  const low = 10 ** Math.floor(Math.log10(smallest(usable) / margin));
  const high = 10 ** Math.ceil(Math.log10(largest(usable) * margin));
  return [low, dt === 0 ? high : highest];
}

/** The frequencies at which the roots act, in rad/s. */
export function cornerFrequencies(roots: readonly Complex[], dt: number): number[] {
  return roots
    .map((root) => modulus(continuousRoot(root, dt)))
    .filter((w) => w > 0 && w < Infinity);
}

export interface GridOptions {
  within?: readonly [low: number, high: number];
  perDecade?: number;
}

/** A logarithmic grid, with more points wherever a lightly damped root turns the phase quickly. */
export function frequencyGrid(
  roots: readonly Complex[],
  dt: number,
  { within = frequencyRange(cornerFrequencies(roots, dt), dt), perDecade = 60 }: GridOptions = {},
): number[] {
  const [low, high] = within;
  const count = Math.ceil(perDecade * Math.min(Math.max(Math.log10(high / low), 2), 30));
  const even = range(count - 1).map((k) => low * (high / low) ** ((k + 1) / count));
  const modes = upperHalf(roots).map((root) => continuousRoot(root, dt));
  const ringing = modes.filter(({ re, im }) => Math.abs(re) < 0.3 * im);
  const side = Math.ceil(perDecade / (ringing.length > 20 ? 12 : 3));
  const close = ringing.flatMap(({ re, im }) => {
    // An undamped root is approached, but never hit.
    const undamped = Math.abs(re) < 1e-9 * im;
    return range(2 * side + 1).flatMap((k) => {
      const offset = Math.tan((Math.PI * (k - side)) / (2 * side + 1));
      if (!undamped) return im + Math.abs(re) * offset;
      return k === side ? [] : im * (1 + 0.01 * offset);
    });
  });
  const isClear = (w: number): boolean =>
    ringing.every(({ re, im }) => Math.hypot(re, w - im) >= 1e-9 * im);
  const inner = [...even, ...close].filter((w) => w > low && w < high && isClear(w));
  return [...new Set([low, ...inner, high])].sort((a, b) => a - b);
}
