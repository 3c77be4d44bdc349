// Crossings of the frequency response. Each kind is the set of imaginary roots of a polynomial made
// from L(s) and L(−s), so none hides between grid points; bisection on the response then refines them.
import { complex } from '../../linalg/index.ts';
import { frequencyGrid, responseOf } from './frequency.ts';
import { channel, type Model } from './model.ts';
import { lowFrequency } from './phase.ts';
import { cancelled, type Factored, SAME_ROOT, substituted, valueAt } from './rational.ts';
import { angle, type Complex, distance, modulus, real, restPoint } from './roots.ts';
import { rootsOfSum } from './sum-roots.ts';

export interface Crossing {
  /** In rad/s. */
  frequency: number;
  margin: number;
}

export interface Margins {
  /** Factors on the gain that put a closed-loop pole on the stability boundary. */
  gain: Crossing[];
  /** Phase lags, in degrees within (−180, 180], that do so. */
  phase: Crossing[];
}

/** Every margin of a single loop under negative feedback, in order of frequency. */
export function allMargins(model: Model): Margins {
  const { dt } = model;
  const path = channel(model);
  const response = scalarResponse(model);
  const phase = gainCrossings(model, 1).map((frequency) => ({
    frequency,
    margin: lagToCritical((angle(response(frequency)) * 180) / Math.PI),
  }));

  const sine = (frequency: number): number => Math.sin(angle(response(frequency)));
  const inner = signChanges(sine, probes(path, dt, whereReal));
  // A response that is real at every frequency, such as 1/s², never crosses the axis.
  const touching = phase.filter(({ margin }) => Math.abs(margin) < 1e-9);
  const values = [...inner, ...touching.map(({ frequency }) => frequency)]
    .map((frequency) => ({ frequency, value: response(frequency) }))
    .filter(({ frequency, value }) => isSmoothAt(response, frequency, value));
  const margins = [...values, ...endValues(path, dt)]
    .filter(({ value }) => value.re < 0)
    .map(({ frequency, value }) => ({ frequency, margin: 1 / modulus(value) }))
    .sort((a, b) => a.frequency - b.frequency)
    .filter(({ frequency }, k, all) => k === 0 || frequency > all[k - 1].frequency * (1 + 1e-9));
  return { gain: margins, phase };
}

function lagToCritical(degrees: number): number {
  return degrees + 180 - 360 * Math.ceil((degrees - 1e-9) / 360);
}

/** Margins read between measured points, along straight lines in a Bode plot. Phases are in degrees. */
export function interpolatedMargins(
  gains: readonly number[],
  phases: readonly number[],
  frequencies: readonly number[],
): Margins {
  const margins: Margins = { gain: [], phase: [] };
  for (let k = 1; k < frequencies.length; k++) {
    const between = (values: readonly number[], share: number): number =>
      values[k - 1] ** (1 - share) * values[k] ** share;
    const turn = lagToCritical(phases[k] - phases[k - 1] - 180);
    const toUnity = Math.log(gains[k - 1]) / Math.log(gains[k - 1] / gains[k]);
    if (toUnity > 0 && toUnity <= 1) {
      const margin = lagToCritical(phases[k - 1] + toUnity * turn);
      margins.phase.push({ frequency: between(frequencies, toUnity), margin });
    }
    const toCritical = -lagToCritical(phases[k - 1]) / turn;
    if (toCritical > 0 && toCritical <= 1) {
      const margin = 1 / between(gains, toCritical);
      margins.gain.push({ frequency: between(frequencies, toCritical), margin });
    }
  }
  return margins;
}

/** The margins nearest to instability. One that does not exist is infinite, at frequency NaN. */
export function leastMargins({ gain, phase }: Margins): { gain: Crossing; phase: Crossing } {
  const least = (crossings: readonly Crossing[], size: (margin: number) => number): Crossing =>
    crossings.toSorted((a, b) => size(a.margin) - size(b.margin)).at(0) ?? {
      frequency: NaN,
      margin: Infinity,
    };
  return {
    gain: least(gain, (margin) => Math.abs(Math.log(margin))),
    phase: least(phase, Math.abs),
  };
}

/** The first frequency at which the gain is `drop` decibels from its static value. */
export function bandwidth(model: Model, drop: number): number {
  const still = modulus(valueAt(channel(model), real(restPoint(model.dt))));
  if (!Number.isFinite(still) || still === 0) return NaN;
  return gainCrossings(model, still * 10 ** (drop / 20)).at(0) ?? Infinity;
}

/** The frequencies at which the gain of a single loop equals the level, ascending. */
export function gainCrossings(model: Model, level: number): number[] {
  const { dt } = model;
  const path = channel(model);
  const scaled = { ...path, k: path.k / level };
  const response = scalarResponse(model);
  const excess = (frequency: number): number => Math.log(modulus(response(frequency)) / level);
  const still = modulus(valueAt(scaled, real(restPoint(dt))));
  return [
    ...(Math.abs(still - 1) < 1e-12 ? [0] : []),
    ...signChanges(excess, probes(scaled, dt, whereUnit)),
  ];
}

function scalarResponse(model: Model): (frequency: number) => Complex {
  const response = responseOf(model);
  return (frequency) => {
    const { re, im } = response.atFrequency(frequency);
    return { re: re.data[0], im: im.data[0] };
  };
}

/** The phase also jumps across the real axis at an undamped pole or zero, which is no crossing. */
function isSmoothAt(
  response: (frequency: number) => Complex,
  frequency: number,
  value: Complex,
): boolean {
  return distance(response(frequency * (1 + 1e-11)), value) < 0.1 * modulus(value);
}

/** The response where it is real by symmetry: at zero, and at the highest frequency. */
function endValues(path: Factored, dt: number): { frequency: number; value: Complex }[] {
  const { gain, integrators } = lowFrequency(path, dt);
  const ends = [];
  if (integrators === 0) ends.push({ frequency: 0, value: real(gain) });
  if (integrators > 0 && integrators % 2 === 0) {
    ends.push({ frequency: 0, value: real(gain * (-1) ** (integrators / 2) * Infinity) });
  }
  if (dt !== 0) {
    const value = valueAt(path, real(-1));
    const vanishes = path.zeros.some((zero) => distance(zero, real(-1)) < 1e-9);
    if (!vanishes) ends.push({ frequency: Math.PI / Math.abs(dt), value });
  } else if (path.zeros.length === path.poles.length && path.poles.length > 0) {
    ends.push({ frequency: Infinity, value: real(path.k) });
  }
  return ends;
}

/** Frequencies among which are all where L = N / D is real: the roots of N(s) D(−s) − N(−s) D(s). */
function whereReal({ zeros, poles }: Factored): number[] {
  const negated = (roots: readonly Complex[]): Complex[] =>
    roots.map(({ re, im }) => ({ re: 0 - re, im }));
  const roots = [...zeros, ...negated(poles)];
  const isOdd = roots.length % 2 === 1;
  const found = rootsOfSum(
    { roots, leading: 1 },
    { roots: negated(roots), leading: isOdd ? 1 : -1 },
    { degree: isOdd ? roots.length : roots.length - 1, atOrigin: 1 },
  );
  return found.map(({ im }) => im);
}

/** The same where |L| = 1: the roots of N(s) N(−s) − D(s) D(−s), which is a polynomial in ω². */
function whereUnit({ zeros, poles, k }: Factored): number[] {
  const squared = (roots: readonly Complex[]): Complex[] =>
    roots.map(({ re, im }) => ({ re: im * im - re * re, im: 2 * re * im + 0 }));
  const terms = [
    { roots: squared(poles), leading: 1 / k },
    { roots: squared(zeros), leading: -k },
  ].sort((a, b) => b.roots.length - a.roots.length);
  return rootsOfSum(terms[0], terms[1]).map((root) => complex.squareRoot(root).re);
}

/**
 * Frequencies that separate the crossings: on both sides of each candidate, and between neighbours.
 * A grid is added for crossings that rounding has moved far in the roots of the model.
 */
function probes(path: Factored, dt: number, candidates: (L: Factored) => number[]): number[] {
  if (path.k === 0) return [];
  // z = (1 + s) / (1 − s) takes the unit circle to the imaginary axis.
  const { zeros, poles, k } = cancelled(
    dt === 0 ? path : substituted(path, [1, 1, -1, 1]),
    SAME_ROOT,
  );
  // Far outside the roots, the asymptotes hold.
  const low = lowFrequency({ zeros, poles, k }, 0);
  const asymptotic = [
    Math.abs(low.gain) ** (1 / low.integrators),
    Math.abs(k) ** (1 / (poles.length - zeros.length)),
  ];
  const found = [...candidates({ zeros, poles, k }), ...asymptotic]
    .filter((w) => w > 0 && w < Infinity)
    .map((w) => (dt === 0 ? w : (2 * Math.atan(w)) / Math.abs(dt)))
    .sort((a, b) => a - b);
  const around = found.flatMap((frequency, i) => [
    ...[0.5, 1 - 1e-6, 1 + 1e-6, 2].map((factor) => factor * frequency),
    (frequency + found[Math.max(i - 1, 0)]) / 2,
  ]);
  const highest = dt === 0 ? Infinity : (Math.PI / Math.abs(dt)) * (1 - 1e-9);
  const grid = frequencyGrid([...path.zeros, ...path.poles], dt, { perDecade: 10 });
  return [...around, ...grid]
    .map((frequency) => Math.min(frequency, highest))
    .sort((a, b) => a - b);
}

/** Where f changes sign between the probes. Values within rounding of zero have no sign. */
function signChanges(f: (frequency: number) => number, frequencies: readonly number[]): number[] {
  const signed = frequencies
    .map((frequency) => ({ frequency, value: f(frequency) }))
    .filter(({ value }) => Math.abs(value) > 1e-11);
  return signed.slice(1).flatMap(({ frequency, value }, k) => {
    if (value > 0 === signed[k].value > 0) return [];
    let [low, high] = [signed[k].frequency, frequency];
    for (let halving = 0; halving < 64 && high > low * (1 + 4e-16); halving++) {
      const middle = Math.sqrt(low * high);
      if (f(middle) > 0 === value > 0) high = middle;
      else low = middle;
    }
    return [high];
  });
}
