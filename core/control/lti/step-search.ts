// A step response that is sampled closely only where a question about it needs that.
import { largest, type Matrix, range } from '../../linalg/index.ts';
import type { Factored } from './rational.ts';
import { type Enclosure, enclosure, type Point } from './ringing.ts';
import { respond, transitionOver } from './simulate.ts';
import type { StateSpace } from './state-space.ts';
import { gradedTimes } from './times.ts';

/** The turn of the fastest mode, in radians, within which the response counts as straight. */
const STRAIGHT = 0.01;

const FIRST_SAMPLES = 20_000;

/** Caps on the samples that are added to those: their number, and the entries of their states. */
const MOST_SAMPLES = 200_000;
const MOST_ENTRIES = 10_000_000;

/** The share of the peak to which extremes are sought. */
const SHARPNESS = 1e-7;

interface Sample extends Point {
  state: Float64Array;
}

interface Span extends Enclosure {
  from: Sample;
  to: Sample;
  /** Kept apart from the times, whose differences round. */
  duration: number;
  halves?: Span[];
}

/**
 * Branch and bound over time. A graded grid follows the slow modes, and a span of it is halved only
 * while its ringing could hold the answer. So the work does not grow with the number of cycles.
 */
export class StepSearch {
  /** False if the cap on samples stopped a search. */
  isComplete = true;
  private readonly samples: Sample[];
  private readonly spans: Span[];
  private readonly enclose: (from: Point, to: Point) => Enclosure;
  private readonly transitions = new Map<number, Matrix>();
  private spare: number;

  /** For a stable system with one input and one output, of which `path` has the roots. */
  constructor(
    private readonly system: StateSpace,
    path: Factored,
    private readonly dt: number,
    end: number,
  ) {
    const n = system.A.rows;
    const times = gradedTimes(path.poles, dt, end, STRAIGHT, FIRST_SAMPLES);
    const [{ outputs, states }] = respond(system, dt, { kind: 'step' }, times);
    this.samples = times.map((time, k) => ({
      time,
      value: outputs.data[k],
      state: states.data.subarray(k * n, (k + 1) * n),
    }));
    this.enclose = enclosure(path, dt);
    this.spans = range(times.length - 1).map((k) =>
      this.spanOf(this.samples[k], this.samples[k + 1], times[k + 1] - times[k]),
    );
    this.spare = Math.min(MOST_SAMPLES, MOST_ENTRIES / n);
  }

  /** Every sample so far, in order of time. */
  get points(): Point[] {
    return this.samples.toSorted((a, b) => a.time - b.time);
  }

  /** The highest value from a time on or, with a sign of −1, the lowest. */
  extreme(sign: number, start = 0): number {
    const height = ({ time, value }: Point): number => (time < start ? -Infinity : sign * value);
    const ceiling = ({ low, high }: Span): number => (sign > 0 ? high : -low);
    const margin = SHARPNESS * largest(this.samples.map(({ value }) => Math.abs(value)));
    let best = largest(this.samples.map(height));
    const climb = (spans: readonly Span[]): void => {
      const open = spans.filter((span) => span.to.time > start && ceiling(span) > best + margin);
      for (const span of open.sort((a, b) => ceiling(b) - ceiling(a))) {
        if (ceiling(span) <= best + margin) return;
        const halves = this.halvesOf(span);
        if (halves.length > 0) best = Math.max(best, height(halves[0].to));
        climb(halves);
      }
    };
    climb(this.spans);
    return sign * best;
  }

  /** The time of the first or the last sample that is not strictly between the levels. */
  outside(which: 'first' | 'last', low: number, high: number): number | undefined {
    const isOut = ({ value }: Point): boolean => value <= low || value >= high;
    const ordered = <T>(items: T[]): T[] => (which === 'first' ? items : items.toReversed());
    const find = (spans: Span[]): Point | undefined => {
      for (const span of ordered(spans)) {
        const [near, far] = ordered([span.from, span.to]);
        if (isOut(near)) return near;
        if (span.low > low && span.high < high && !isOut(far)) continue;
        const found = find(this.halvesOf(span, isOut(far))) ?? (isOut(far) ? far : undefined);
        if (found) return found;
      }
      return undefined;
    };
    return find(this.spans)?.time;
  }

  private spanOf(from: Sample, to: Sample, duration: number): Span {
    const { low, high, turn } = this.enclose(from, to);
    return { from, to, duration, low, high, turn };
  }

  /** None if the span is straight. A discrete one that holds a crossing is cut down to one sample. */
  private halvesOf(span: Span, isCrossed = false): Span[] {
    if (span.halves) return span.halves;
    const { from, to, duration, turn } = span;
    const sample = Math.abs(this.dt);
    const half = sample ? sample * Math.floor(Math.round(duration / sample) / 2) : duration / 2;
    const isStraight = turn <= STRAIGHT && !(isCrossed && sample);
    if (isStraight || from.time + half === from.time) return [];
    if (this.spare-- <= 0) {
      this.isComplete = false;
      return [];
    }
    const middle = this.advanced(from, half);
    this.samples.push(middle);
    span.halves = [this.spanOf(from, middle, half), this.spanOf(middle, to, duration - half)];
    return span.halves;
  }

  private advanced({ time, state }: Sample, duration: number): Sample {
    const { C, D } = this.system;
    const key = Math.fround(duration);
    const step = this.transitions.get(key) ?? transitionOver(this.system, this.dt, duration, 'zoh');
    this.transitions.set(key, step);
    const n = state.length;
    const next = new Float64Array(n);
    let value = D.data[0];
    for (let i = 0; i < n; i++) {
      next[i] = step.get(i, n);
      for (let j = 0; j < n; j++) next[i] += step.get(i, j) * state[j];
      value += C.data[i] * next[i];
    }
    return { time: time + duration, value, state: next };
  }
}
