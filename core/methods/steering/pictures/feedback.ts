import { type Matrix, diagonalOf } from '../../../linalg/index.ts';
import type { Picture } from '../../declaration/index.ts';
import { type Side, gainPicture } from '../../pictures/index.ts';
import type { Names } from '../shared/names.ts';

/** Below this share of the strongest, an entry is within the solver's accuracy of zero. */
const FAINT_GAIN = 0.001;

interface Feedback {
  title: string;
  /** From what is seen at all steps to the inputs of all steps. */
  H: Matrix;
  seen: Side;
  /** A typical size of each signal that is seen. */
  sizes: readonly number[];
}

export function feedbackPicture(
  { R, names }: { R: readonly Matrix[]; names: Names },
  { title, H, seen, sizes }: Feedback,
): Picture {
  const isNamed = seen.signals.length > 1 && seen.signals.some((signal) => signal.isNamed);
  const order = isNamed
    ? `Each step's columns are ${seen.signals.map(({ name }) => name).join(', ')}. `
    : '';
  return gainPicture({
    title,
    caption: `${order}Entries below ${100 * FAINT_GAIN}% of the strongest are left blank.`,
    K: H,
    rows: { noun: 'Input', signals: names.input },
    columns: seen,
    deviations: R.flatMap(() => sizes),
    rowWeights: R.flatMap((weight) => Array.from(diagonalOf(weight), Math.sqrt)),
    faint: FAINT_GAIN,
  });
}
