import { largest, range, smallest } from '../../linalg/index.ts';
import { dcGain, isStable } from './analysis.ts';
import { pick } from './connect.ts';
import { checkedFactors } from './factoring.ts';
import { minimal } from './minimal.ts';
import { channel, grid, minimalModel, type Model, realisation, sizeOf, sourceOf } from './model.ts';
import { type Factored, SAME_ROOT } from './rational.ts';
import { isDecaying } from './spectrum.ts';
import type { StateSpace } from './state-space.ts';
import { StepSearch } from './step-search.ts';
import { decayTime } from './times.ts';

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

/** A response has settled for good if it has done so within this share of the time. */
const SETTLED_EARLY = 0.8;

/** How often the time is doubled for a response that is large beside its final value. */
const MOST_EXTENSIONS = 3;

/**
 * By output, then by input. The times are good to about five digits, unless the response rings so
 * long and so irregularly that the search gives up, and calls `onCoarse`.
 */
export function modelStepInfo(
  model: Model,
  limits: StepLimits,
  onCoarse?: () => void,
): StepInfo[][] {
  const { dt } = model;
  const finals = dcGain(model);
  return grid(...sizeOf(model), (i, j) => {
    const { system, path } = observed(pick(model, [i], [j]));
    if (!path.poles.every((pole) => isDecaying(pole, dt))) return UNSETTLED;
    let end = decayTime(path.poles, dt) || 1;
    for (let extension = 0; ; extension++, end *= 2) {
      const search = new StepSearch(system, path, dt, end);
      const curve = { ...searched(search, finals.get(i, j), limits), held: dt !== 0 };
      const info = stepInfo(curve, limits);
      const hasSettled = curve.final === 0 || info.settlingTime < SETTLED_EARLY * end;
      if (!hasSettled && extension < MOST_EXTENSIONS) continue;
      if (!search.isComplete) onCoarse?.();
      return dt === 0 ? { ...info, ...summit(curve, info) } : info;
    }
  });
}

/** The matrices and the roots of a single loop, without the modes that its response lacks. */
function observed(model: Model): { system: StateSpace; path: Factored } {
  const { dt } = model;
  if (!sourceOf(model)) {
    const reduced = minimalModel(model, SAME_ROOT);
    if (isStable(reduced)) return { system: realisation(reduced), path: channel(reduced) };
  }
  const system = minimal(realisation(model), dt);
  return { system, path: checkedFactors(system, dt).path };
}

/** The response, with close samples around each of its extremes and crossings. */
function searched(search: StepSearch, steady: number, { rise, settling }: StepLimits): StepCurve {
  const extremes = [1, -1].map((sign) => search.extreme(sign));
  const returns = Math.abs(steady) < 1e-12 * largest(extremes.map(Math.abs));
  const final = returns ? 0 : steady;
  const swing = largest(extremes.map((value) => Math.abs(value - final)));
  for (const band of [settling * swing, settling * Math.abs(final)]) {
    search.outside('last', final - band, final + band);
  }
  const [, risen] = rise.map((share) =>
    final < 0
      ? search.outside('first', share * final, Infinity)
      : search.outside('first', -Infinity, share * final),
  );
  if (risen !== undefined) for (const sign of [1, -1]) search.extreme(sign, risen);
  const { points } = search;
  const [times, values] = [points.map(({ time }) => time), points.map(({ value }) => value)];
  return { times, values, initial: 0, final };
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
