// A control shows what its text says now, not what the last run saw, so it never jumps back.
import type { Control } from '../../../core/language/outputs.ts';
import { positional } from '../text/nodes.ts';
import { rounded, significant } from '../text/numerals.ts';
import {
  type CallAddress,
  Locked,
  type Script,
  type Site,
  attempt,
  inside,
} from '../text/script.ts';
import { onSlider } from '../text/sliders.ts';

export type SliderControl = Extract<Control, { kind: 'slider' }>;

/** The first argument of the control's call. */
export function valueSite(script: Script, address: CallAddress | undefined): Site | undefined {
  const call = address && attempt(() => script.call(address));
  if (!call || call instanceof Locked) return undefined;
  const value = positional(call.node).at(0);
  return value && inside(call, value);
}

/** At least this many values lie between a slider's ends. */
const STOPS = 100;

/** The short number for a position of the thumb. A log slider's positions are powers of ten. */
export function valueAt(position: number, slider: SliderControl): number {
  const { min, max, log, step } = slider;
  const [low, high] = [min, max].map((end) => positionOf(end, slider));
  const hair = 1e-9 * (high - low);
  if (position <= low + hair) return min;
  if (position >= high - hair) return onSlider(max, slider);
  if (step) return onSlider(log ? 10 ** position : position, slider);
  if (!log) return onSlider(rounded(position, (max - min) / STOPS), slider);
  const digits = Math.max(2, Math.ceil(Math.log10(STOPS / 3 / (high - low))) + 1);
  return onSlider(significant(10 ** position, Math.min(14, digits)), slider);
}

export function positionOf(value: number, { log }: SliderControl): number {
  return log ? Math.log10(value) : value;
}

/** The value one press of an arrow key away, or `presses` of them. It always moves, unless at an end. */
export function stepped(value: number, presses: number, slider: SliderControl): number {
  const { min, max, log, step } = slider;
  const start = positionOf(value, slider);
  const stride = step && !log ? step : (positionOf(max, slider) - positionOf(min, slider)) / STOPS;
  for (let tries = 1; tries <= STOPS; tries++) {
    const next = valueAt(start + tries * presses * stride, slider);
    if (next !== value) return next;
  }
  return value;
}
