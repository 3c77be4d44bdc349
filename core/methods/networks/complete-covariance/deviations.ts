// The measured spread of each output beside the model's, in any mix of units.
import { type ComplexMatrix, diagonalOf, range } from '../../../linalg/index.ts';
import { type Axis, type Handle, type Mark, type Picture, brief } from '../../declaration/index.ts';
import { canShareAxis, signalAxis } from '../../pictures/index.ts';
import { type Signal, labelOf, withUnit } from '../../plant/index.ts';
import type { MaybeComplex } from '../complex-fields.ts';

/** Beyond this many outputs, handles and outlines would hide the picture. */
export const MOST_MARKED = 40;
/** A drag stops at this share of the measured variance. */
const LEAST_SHARE = 0.01;

interface Covariances {
  observed: MaybeComplex;
  /** Absent if the model alone is unstable. */
  alone?: ComplexMatrix;
  completed?: ComplexMatrix;
}

export const deviationsOf = ({ re }: ComplexMatrix): number[] =>
  Array.from(diagonalOf(re), (variance) => Math.sqrt(Math.abs(variance)));

/** Unlike outputs are drawn against the model's own spread, or on a log axis if it has none. */
function scaleOf(
  outputs: readonly Signal[],
  { observed, alone, completed }: Covariances,
): { y: Axis; units: number[] } {
  const ones = outputs.map(() => 1);
  if (canShareAxis(outputs, deviationsOf(completed ?? observed))) {
    return {
      y: { label: labelOf({ title: 'Standard deviation', unit: outputs[0].unit }) },
      units: ones,
    };
  }
  const own = alone && deviationsOf(alone);
  return own?.every(Boolean)
    ? { y: { label: 'Ratio to the model alone' }, units: own }
    : { y: { label: 'Standard deviation', log: true }, units: ones };
}

/** Each observed deviation can be dragged up and down. */
export function deviationsPicture(outputs: readonly Signal[], covariances: Covariances): Picture {
  const { observed, alone, completed } = covariances;
  const { y, units } = scaleOf(outputs, covariances);
  const measured = deviationsOf(observed);
  const known = range(measured.length).filter((j) => !Number.isNaN(measured[j]));

  function dots(M: ComplexMatrix): { x: number[]; y: number[]; tips: string[] } {
    const deviations = deviationsOf(M);
    const shown = range(outputs.length).filter((j) =>
      y.log ? deviations[j] > 0 : deviations[j] >= 0,
    );
    return {
      x: shown.map((j) => j + 1),
      y: shown.map((j) => deviations[j] / units[j]),
      tips: shown.map(
        (j) => `${outputs[j].title}: ${withUnit(brief(deviations[j], 4), outputs[j].unit)}`,
      ),
    };
  }

  const marks: Mark[] = [];
  if (alone)
    marks.push({
      kind: 'points',
      ...dots(alone),
      symbol: 'cross',
      tone: 'reference',
      label: 'Model alone',
    });
  if (completed) {
    const { x, y: heights } = dots(completed);
    marks.push({ kind: 'stems', x, y: heights, tone: 'design', label: 'Completed' });
  }
  const ring = {
    symbol: 'ring',
    radius: 6,
    tone: 'target',
    label: 'Observed',
    field: 'observed',
  } as const;
  marks.push({ kind: 'points', ...dots(observed), ...ring });

  const handles = known.map((j): Handle => {
    const value = observed.re.get(j, j);
    const place = { field: 'observed', entry: [j, j], value, min: LEAST_SHARE * value };
    return {
      kind: 'point',
      label: `Observed ${outputs[j].name}`,
      at: [j + 1, measured[j] / units[j]],
      moves: [{ ...place, gain: [0, units[j]], squared: true }],
    };
  });
  return {
    title: 'Standard deviations',
    x: signalAxis('Output', outputs),
    y,
    marks,
    handles: observed.isComplex || known.length > MOST_MARKED ? [] : handles,
  };
}
