// Crossings of the frequency response. Each kind is the set of imaginary zeros of a system made from
// L(s) and L(−s), so none hides between grid points; bisection on the response then refines them.
import { row } from '../../linalg/index.ts';
import { cascade } from './cascade.ts';
import { frequencyGrid, responseOf } from './frequency.ts';
import { channel, type Model } from './model.ts';
import { lowFrequency } from './phase.ts';
import { cancelled, type Factored, substituted, valueAt } from './rational.ts';
import { angle, type Complex, distance, modulus, real, restPoint } from './roots.ts';
import { zeroStructure } from './zeros.ts';
import { chained, gain, mirrored, type StateSpace, summed } from './state-space.ts';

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
  const odd = (L: StateSpace): StateSpace => summed(L, chained(gain(row([-1])), mirrored(L)));
  const inner = signChanges(sine, probes(path, dt, odd));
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
  const even = (L: StateSpace): StateSpace => summed(chained(mirrored(L), L), gain(row([-1])));
  const still = modulus(valueAt(scaled, real(restPoint(dt))));
  return [
    ...(Math.abs(still - 1) < 1e-12 ? [0] : []),
    ...signChanges(excess, probes(scaled, dt, even)),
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

/**
 * Frequencies that separate the crossings: on both sides of each zero of the test system, and
 * between neighbours. A grid is added for crossings that rounding has moved far in that system.
 */
function probes(path: Factored, dt: number, test: (L: StateSpace) => StateSpace): number[] {
  if (path.k === 0) return [];
  // z = (1 + s) / (1 − s) takes the unit circle to the imaginary axis. 1/L crosses where L does.
  const { zeros, poles, k } = cancelled(dt === 0 ? path : substituted(path, [1, 1, -1, 1]), 0);
  const L =
    zeros.length > poles.length ? cascade(poles, zeros, 1 / k, 0) : cascade(zeros, poles, k, 0);
  // Far outside the roots the test system is badly scaled, but there the asymptotes hold.
  const low = lowFrequency({ zeros, poles, k }, 0);
  const asymptotic = [
    Math.abs(low.gain) ** (1 / low.integrators),
    Math.abs(k) ** (1 / (poles.length - zeros.length)),
  ];
  const found = [...zeroStructure(test(L)).zeros.map(({ im }) => im), ...asymptotic]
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
