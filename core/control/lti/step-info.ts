import { largest, range, smallest } from '../../linalg/index.ts';
import { dcGain } from './analysis.ts';
import { minimal } from './minimal.ts';
import { grid, type Model, realisation, sizeOf } from './model.ts';
import { respond } from './simulate.ts';
import { isDecaying, polesOf } from './spectrum.ts';
import { selected } from './state-space.ts';
import { decayTime, gradedTimes } from './times.ts';

export interface StepInfo {
  riseTime: number;
  /** When the error stays within the threshold's share of its own peak. */
  transientTime: number;
  /** When the error stays within the threshold's share of the step. */
  settlingTime: number;
  /** The extremes once the response has risen. */
  settlingMin: number;
  settlingMax: number;
  /** In per cent of the step. */
  overshoot: number;
  undershoot: number;
  peak: number;
  peakTime: number;
}

export interface StepLimits {
  /** The shares of the step between which the rise is timed. */
  rise: readonly [number, number];
  settling: number;
}

export interface StepCurve {
  times: readonly number[];
  values: readonly number[];
  initial: number;
  final: number;
  /** Whether the values jump at the times, and are not joined by lines. */
  held?: boolean;
}

const UNSETTLED: StepInfo = {
  riseTime: NaN,
  transientTime: NaN,
  settlingTime: NaN,
  settlingMin: NaN,
  settlingMax: NaN,
  overshoot: NaN,
  undershoot: NaN,
  peak: Infinity,
  peakTime: Infinity,
};

/** By output, then by input. The times are good to about five digits. */
export function modelStepInfo(model: Model, limits: StepLimits): StepInfo[][] {
  const { dt } = model;
  const whole = realisation(model);
  const finals = dcGain(model);
  return grid(...sizeOf(model), (i, j) => {
    const system = minimal(selected(whole, [i], [j]), dt);
    const poles = polesOf(system, dt);
    if (!poles.every((pole) => isDecaying(pole, dt))) return UNSETTLED;
    const times = gradedTimes(poles, dt, decayTime(poles, dt) || 1, 0.01, 20_000);
    const values = Array.from(respond(system, dt, { kind: 'step' }, times)[0].outputs.data);
    const final = finals.get(i, j);
    const returns = Math.abs(final) < 1e-12 * largest(values.map(Math.abs));
    const curve = { times, values, initial: 0, final: returns ? 0 : final, held: dt !== 0 };
    const info = stepInfo(curve, limits);
    return dt === 0 ? { ...info, ...summit(curve, info) } : info;
  });
}

/** The peak of the parabola through the highest sample and its neighbours. */
function summit({ times, values }: StepCurve, info: StepInfo): Partial<StepInfo> {
  const k = times.indexOf(info.peakTime);
  if (k <= 0 || k === times.length - 1) return {};
  const [before, after] = [k - 1, k].map(
    (i) => (values[i + 1] - values[i]) / (times[i + 1] - times[i]),
  );
  const span = (times[k + 1] - times[k - 1]) / 2;
  return { peakTime: (times[k - 1] + times[k]) / 2 + (span * before) / (before - after) };
}

export function stepInfo(curve: StepCurve, { rise, settling }: StepLimits): StepInfo {
  const { times, values, initial, final, held } = curve;
  if (!Number.isFinite(final)) return UNSETTLED;
  const step = final - initial;
  const shares = values.map((value) => (value - initial) / step);
  const errors = values.map((value) => value - final);

  /** When the series passes the level, between samples k − 1 and k. */
  const passing = (series: readonly number[], k: number, level: number): number => {
    if (k < 0 || k === times.length) return NaN;
    if (k === 0 || held) return times[k];
    const fraction = (level - series[k - 1]) / (series[k] - series[k - 1]);
    return times[k - 1] + fraction * (times[k] - times[k - 1]);
  };
  const reaching = (share: number): number =>
    step === 0 ? 0 : shares.findIndex((value) => value >= share);
  const settled = (band: number): number => {
    const last = errors.findLastIndex((error) => Math.abs(error) > band);
    return passing(errors, last + 1, last < 0 ? 0 : Math.sign(errors[last]) * band);
  };
  const excess = (share: number): number => (share > 1e-9 ? 100 * share : 0);

  const [start, end] = rise.map((share) => passing(shares, reaching(share), share));
  const risen = reaching(rise[1]) < 0 ? [NaN] : values.slice(reaching(rise[1]));
  if (!held && reaching(rise[1]) > 0) risen.push(initial + rise[1] * step);
  const heights = values.map((value) => Math.abs(value - initial));
  const top = range(heights.length).reduce((best, k) => (heights[k] > heights[best] ? k : best));
  return {
    riseTime: end - start,
    transientTime: settled(settling * largest(errors.map(Math.abs))),
    settlingTime: settled(settling * Math.abs(step)),
    settlingMin: smallest(risen),
    settlingMax: largest(risen),
    overshoot: step === 0 ? Infinity : excess(largest(shares) - 1),
    undershoot: step === 0 ? Infinity : excess(-smallest(shares)),
    peak: heights[top],
    peakTime: times[top],
  };
}
