import { type Matrix, range } from '../../../linalg/index.ts';
import { type Picture, type ValuesOf, brief } from '../../declaration/index.ts';
import {
  couplings,
  isChain,
  nearestInputs,
  networkOptions,
  networkPicture,
  placeNodes,
} from '../graph/index.ts';
import { chosenIndex, halved, isCurve, lossPicture, pathOptions, percent } from '../path/index.ts';
import type { Input } from './fields.ts';
import type { Result } from './solve.ts';

export const plotOptions = { ...pathOptions, ...networkOptions };

/** A click on a cell forbids that gain, or allows it again. */
function gainPicture({ pattern }: Input, K: Matrix | undefined): Picture {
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
  const values = K?.data ?? new Float64Array(pattern.size);
  const allowed = pattern.data.map((entry) => Number(entry !== 0));
  return {
    title: 'The gain K',
    caption: 'Blank cells are exact zeros.',
    x: { label: 'State', whole: true },
    y: { label: 'Input', whole: true },
    marks: [
      { kind: 'heatmap', rows, columns, values, label: 'Gain' },
      ...(forbidden.length > 0 ? [crosses] : []),
    ],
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
  };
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

function linksPicture(input: Input, K: Matrix, positions: Matrix | undefined): Picture[] {
  const { inputs, states, count } = subsystems(input);
  if (count === 1) return [];
  const physical = couplings(input.A, states);
  const links = couplings(K, inputs, states);
  const isLine = !positions && isChain(physical);
  // A plant in which everything touches everything has no shape worth drawing.
  const isComplete = count > 3 && physical.length === count * (count - 1);
  const picture = networkPicture({
    title: 'Who listens to whom',
    caption:
      links.length === 0
        ? 'No links: each subsystem uses only its own states.'
        : `One-way links: ${links.length}. The thicker, the larger the gain.`,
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
  if (!result) return [gainPicture(input, undefined)];
  const chosen = chosenIndex(result, point);
  const { K, gamma, density, loss } = result.path[chosen];
  const links = linksPicture(input, K, positions);
  if (!isCurve(input, result)) return [halved(gainPicture(input, K)), ...links];
  const curve = lossPicture(
    result,
    { axis: { label: 'Nonzero gains (%)', log: true }, of: (entry) => 100 * entry.density },
    {
      chosen,
      polished: input.polish,
      caption: `At gamma = ${brief(gamma, 3)}, ${percent(density)} of the gains lose ${percent(loss)}.`,
    },
  );
  return [halved(curve), halved(gainPicture(input, K)), ...links];
}
