// The disk margin (Seiler, Packard and Gahinet, "An introduction to disk margins", 2020).
import { row } from '../../linalg/index.ts';
import { isStable } from './analysis.ts';
import { feedback, plus } from './connect.ts';
import { inForm, type Model, staticModel } from './model.ts';
import { peak } from './norms.ts';

/** A peak this near the level at which the gain may grow without end is at that level. */
const ROUNDING = 1e-12;

export interface DiskMargin {
  /** The radius α. It is 0 for a loop that is not stable. */
  size: number;
  /** The real factors on the gain at the two ends of the disk. */
  gain: [least: number, most: number];
  /** The most lag or lead within the disk, in degrees. Infinite if it holds every phase. */
  phase: number;
  /** In rad/s, where the loop is weakest. NaN if it is not stable. */
  frequency: number;
}

/**
 * The largest α for which a single loop stays stable with any factor (1 + aδ) / (1 − bδ), |δ| < α,
 * where a = (1 − skew) / 2 and b = (1 + skew) / 2. It is 1 / ‖S − a‖∞, with S = 1 / (1 + L).
 */
export function diskMargin(L: Model, skew = 0): DiskMargin {
  const S = feedback(staticModel(row([1])), L);
  if (!isStable(S)) return { size: 0, gain: [1, 1], phase: 0, frequency: NaN };
  const [a, b] = [(1 - skew) / 2, (1 + skew) / 2];
  const { norm, frequency } = peak(plus(inForm(S, 'ss'), staticModel(row([-a]))));
  if (norm === Infinity) return { size: 0, gain: [1, 1], phase: 0, frequency };

  const least = norm + b > ROUNDING ? (norm - a) / (norm + b) : -Infinity;
  const most = norm - b > ROUNDING ? (norm + a) / (norm - b) : Infinity;
  // The edge of the disk meets the unit circle at the angle whose half has this sine.
  const sine = 0.5 / Math.sqrt(norm ** 2 + a * b);
  const phase = sine <= 1 ? (360 / Math.PI) * Math.asin(sine) : Infinity;
  return { size: 1 / norm, gain: [least, most], phase, frequency };
}
