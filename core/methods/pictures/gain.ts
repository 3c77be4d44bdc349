import { LIMITS } from '../../limits.ts';
import { type Matrix, largest, maxAbs, rowLengths, scaleBoth } from '../../linalg/index.ts';
import { type Axis, type Picture, invalid } from '../declaration/index.ts';
import type { Signal } from '../plant/index.ts';
import { signalAxis } from './axes.ts';
import { canShareAxis } from './scales.ts';

export interface Side {
  /** Such as `Input`. */
  noun: string;
  signals: readonly Signal[];
}

export interface Gain extends Partial<Pick<Picture, 'title' | 'caption' | 'marks' | 'handles'>> {
  /** It may repeat the signals of each side, once for each step. */
  K: Matrix;
  rows: Side;
  columns: Side;
  /** The standard deviation of the signal in each column of K. */
  deviations?: readonly number[];
  /** What makes the rows comparable, such as the root of each input's weight. A row that is faint by it stays blank. */
  rowWeights?: readonly number[];
  /** Entries whose shade is below this share of the strongest are the solver's error, and stay blank. */
  faint?: number;
}

/** A gain as a heat map. Entries in unlike units are shaded by their share of the row's signal. */
export function gainPicture({
  K,
  rows,
  columns,
  deviations,
  rowWeights,
  faint = 0,
  ...rest
}: Gain): Picture {
  if (K.size > LIMITS.drawnGainEntries)
    throw invalid('show', `A ${K.shape} gain is too large to draw.`);
  const shades = comparableGain({ K, rows, columns, deviations, rowWeights, faint });
  const least = faint * maxAbs(shades);
  const values = K.data.map((value, at) => (Math.abs(shades.data[at]) < least ? 0 : value));
  const shading =
    shades === K ? { label: 'Gain' } : { label: 'Share of its row', shades: shades.data };
  return {
    ...rest,
    x: axisOf(columns, K.columns),
    y: axisOf(rows, K.rows),
    marks: [
      { kind: 'heatmap', rows: K.rows, columns: K.columns, values, ...shading },
      ...(rest.marks ?? []),
    ],
  };
}

/** K itself if its entries are alike, and else their shares, which can be compared. */
export function comparableGain(gain: Gain): Matrix {
  const { K, rows, columns, deviations, rowWeights, faint = 0 } = gain;
  const isAlike =
    !deviations || (canShareAxis(columns.signals, deviations) && canShareAxis(rows.signals, []));
  return isAlike ? K : sharesOf(K, deviations, faint, rowWeights);
}

/** Each entry times its column's deviation, against the length of that row. */
function sharesOf(
  K: Matrix,
  deviations: readonly number[],
  faint: number,
  rowWeights?: readonly number[],
): Matrix {
  const effects = scaleBoth(K, rowWeights ?? null, deviations);
  const lengths = rowLengths(effects);
  const least = rowWeights ? faint * largest(lengths) : 0;
  return scaleBoth(
    effects,
    lengths.map((length) => (length > least ? 1 / length : 0)),
    null,
  );
}

function axisOf({ noun, signals }: Side, length: number): Axis {
  if (length === signals.length) return signalAxis(noun, signals);
  const isListed = signals.length <= 4 && signals.some(({ isNamed }) => isNamed);
  const each = isListed ? signals.map(({ name }) => name).join(', ') : signals.length;
  return { label: `${noun} (${each} for each step)` };
}
