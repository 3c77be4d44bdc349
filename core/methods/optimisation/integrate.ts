import { DORMAND_PRINCE } from '../../control/index.ts';
import { type Matrix, maxAbs } from '../../linalg/index.ts';
import { accumulate } from './conjugate-gradients.ts';

const { STAGES, ERROR } = DORMAND_PRINCE;
const MOST_STEPS = 30_000;

/** Gives `null` outside its domain. */
export type VectorField = (w: Matrix) => Matrix | null;

interface State {
  w: Matrix;
  rate: Matrix;
}

function combine(base: Matrix, rates: readonly Matrix[], shares: number[], h: number): Matrix {
  const total = base.copy();
  shares.forEach((share, k) => accumulate(total, rates[k], h * share));
  return total;
}

function attempt(field: VectorField, from: State, h: number): (State & { error: number }) | null {
  const rates = [from.rate];
  let { w, rate } = from;
  for (const shares of STAGES) {
    w = combine(from.w, rates, shares, h);
    const next = field(w);
    if (next === null) return null;
    rate = next;
    rates.push(rate);
  }
  const error = maxAbs(combine(w.times(0), rates, ERROR, h));
  return { w, rate, error: error && error / Math.max(maxAbs(w), maxAbs(from.w)) };
}

/**
 * The solution of w' = field(w) at ascending times from 0, with adaptive steps. The method is
 * explicit, so a stiff field uses up the steps; the times reached so far are then returned.
 */
export function integrate(
  field: VectorField,
  start: Matrix,
  times: Float64Array,
  { tolerance, tick }: { tolerance: number; tick: (time: number) => void },
): Matrix[] {
  const rate = field(start);
  if (rate === null) return [];
  const samples: Matrix[] = [];
  let state: State = { w: start, rate };
  let time = 0;
  let stride = 1e-3 * times[times.length - 1];

  for (let count = 0; count < MOST_STEPS + times.length; count++) {
    while (times[samples.length] <= time) samples.push(state.w);
    if (samples.length === times.length) break;
    const goal = Math.min(time + stride, times[samples.length]);
    const h = goal - time;
    const next = attempt(field, state, h);
    const room = next && Number.isFinite(next.error) ? tolerance / next.error : 0;
    const proposed = h * Math.min(5, Math.max(0.2, 0.9 * room ** 0.2));
    if (next && room >= 1) {
      [state, time] = [next, goal];
      tick(time);
    }
    // A step cut short by an output time says little about the next one.
    stride = room >= 1 && h < stride / 2 ? stride : proposed;
  }
  return samples;
}
