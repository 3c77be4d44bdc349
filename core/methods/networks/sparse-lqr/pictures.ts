import { type Matrix, diagonalOf, range, zeros } from '../../../linalg/index.ts';
import type { Picture, ValuesOf } from '../../declaration/index.ts';
import { type Gain, comparableGain, gainPicture } from '../../pictures/index.ts';
import { signalsOf } from '../../plant/index.ts';
import {
  couplings,
  isChain,
  nearestInputs,
  networkOptions,
  networkPicture,
  placeNodes,
  signalsAtNodes,
} from '../graph/index.ts';
import { assess, weightedPlantOf } from '../h2/index.ts';
import { chosenIndex, halved, isCurve, lossPicture, pathOptions, percent } from '../path/index.ts';
import type { Input } from './fields.ts';
import type { Result } from './solve.ts';

export const plotOptions = { ...pathOptions, ...networkOptions };

/** Up to this many gains are counted, and more are given in percent. */
const MOST_COUNTED = 40;

function gainOf(input: Input, K: Matrix | undefined): Gain {
  return {
    K: K ?? zeros(input.pattern.rows, input.pattern.columns),
    rows: { noun: 'Input', signals: signalsOf('input', input) },
    columns: { noun: 'State', signals: signalsOf('state', input) },
    deviations: K && deviationsUnder(input, K),
  };
}

/** None if the loop is unstable. */
function deviationsUnder(input: Input, K: Matrix): number[] | undefined {
  const { X, cost } = assess(weightedPlantOf(input), K);
  return cost < Infinity
    ? Array.from(diagonalOf(X), (each) => Math.sqrt(Math.abs(each)))
    : undefined;
}

/** A click on a cell forbids that gain, or allows it again. */
function patternPicture({ pattern }: Input, gain: Gain): Picture {
  const { rows, columns } = pattern;
  const forbidden = range(pattern.size).filter((k) => pattern.data[k] === 0);
  const crosses = {
    kind: 'points',
    x: forbidden.map((k) => (k % columns) + 1),
    y: forbidden.map((k) => Math.floor(k / columns) + 1),
    symbol: 'cross',
    radius: Math.min(3, 80 / columns),
    tone: 'constraint',
    label: 'Forbidden',
    field: 'pattern',
  } as const;
  const allowed = pattern.data.map((entry) => Number(entry !== 0));
  return gainPicture({
    ...gain,
    title: 'The gain K',
    caption: 'Blank cells are exact zeros.',
    marks: forbidden.length > 0 ? [crosses] : [],
    handles: [
      {
        kind: 'cells',
        label: 'Forbid or allow a gain',
        field: 'pattern',
        rows,
        columns,
        values: allowed,
      },
    ],
  });
}

/** The node of each input and state: their groups if those pair up, and else the nearest input. */
function subsystems({ A, B, inputGroups, stateGroups }: Input): {
  inputs: number[];
  states: number[];
  count: number;
} {
  const { of: inputs, count } = inputGroups;
  if (count === 1)
    return { inputs: range(B.columns), states: nearestInputs(A, B), count: B.columns };
  if (stateGroups.count === count) return { inputs, states: stateGroups.of, count };
  return { inputs, states: nearestInputs(A, B).map((input) => inputs[input]), count };
}

function linksPicture(input: Input, gain: Gain, positions: Matrix | undefined): Picture[] {
  const { inputs, states, count } = subsystems(input);
  if (count === 1) return [];
  const physical = couplings(input.A, states);
  const sizes = comparableGain(gain);
  const links = couplings(sizes, inputs, states);
  if (physical.length + links.length === 0 && !positions) return [];
  const isLine = !positions && isChain(physical);
  // A plant in which everything touches everything has no shape worth drawing.
  const isComplete = count > 3 && physical.length === count * (count - 1);
  const picture = networkPicture({
    title: 'Who listens to whom',
    caption:
      links.length === 0
        ? 'No links: each subsystem uses only its own states.'
        : `One-way links: ${links.length}. The thicker, the larger ${sizes === gain.K ? 'the gain' : 'its share of the input'}.`,
    signals: signalsAtNodes(gain.rows.signals, inputs, count),
    places: placeNodes(count, physical, positions),
    edges: [
      { edges: isComplete ? [] : physical, tone: 'reference', label: 'Coupling in the plant' },
      {
        edges: links,
        tone: 'design',
        opacity: 0.7,
        weighted: true,
        bent: true,
        arrows: !isLine,
        label: 'Link',
      },
    ],
  });
  return [picture];
}

export function pictures(
  input: Input,
  result: Result | undefined,
  { point, positions }: ValuesOf<typeof plotOptions>,
): Picture[] {
  if (!result) return [patternPicture(input, gainOf(input, undefined))];
  const chosen = chosenIndex(result, point);
  const { K, density } = result.path[chosen];
  const gain = gainOf(input, K);
  const details = [halved(patternPicture(input, gain)), ...linksPicture(input, gain, positions)];
  if (!isCurve(input, result)) return details;

  const [axis, whole, keeps] =
    K.size <= MOST_COUNTED
      ? [
          { label: 'Nonzero gains', whole: true },
          K.size,
          `${Math.round(density * K.size)} of ${K.size} gains`,
        ]
      : [{ label: 'Nonzero gains (%)', log: true }, 100, `${percent(density)} of the gains`];
  const curve = lossPicture(
    result,
    { axis, of: (entry) => whole * entry.density },
    { chosen, polished: input.polish, keeps, maxLoss: input.maxLoss },
  );
  return [halved(curve), ...details];
}
