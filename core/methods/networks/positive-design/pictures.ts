import { column, diagonalOf, range } from '../../../linalg/index.ts';
import { type Mark, type Picture, type ValuesOf, brief, flag } from '../../declaration/index.ts';
import { signalAxis } from '../../pictures/index.ts';
import { signalsOf } from '../../plant/index.ts';
import { actedOn, entriesPicture } from '../barrier/index.ts';
import { couplings, networkOptions, networkPicture, placeNodes } from '../graph/index.ts';
import { chosenIndex, halved, isCurve, pathOptions, tradeoffPicture } from '../path/index.ts';
import { closedLoop } from '../positive/index.ts';
import { contourPicture } from './contours.ts';
import { type Input, termsOf } from './fields.ts';
import type { Result } from './solve.ts';

/** The contours take thousands of evaluations of the norm. */
const MOST_STATES_FOR_CONTOURS = 12;

export const plotOptions = {
  ...pathOptions,
  network: flag(
    'Draws the graph of A in place of the growth rates. `positions` implies it.',
  ).default(false),
  ...networkOptions,
};

function growthPicture(input: Input, x: readonly number[] | undefined): Picture {
  const states = range(input.A.rows).map((i) => i + 1);
  const marks: Mark[] = [
    { kind: 'rule', axis: 'y', at: 0, tone: 'faint' },
    {
      kind: 'points',
      x: states,
      y: diagonalOf(input.A),
      symbol: 'ring',
      radius: 2.5,
      tone: 'reference',
      label: 'Without x',
    },
  ];
  // A growth rate does not depend on its state's unit.
  const signals = signalsOf('state', input).map((signal) => ({ ...signal, unit: '' }));
  if (x) {
    const y = diagonalOf(closedLoop(input, column(x)));
    marks.push({ kind: 'bars', x: states, y, tone: 'design', label: 'With x' });
  }
  return {
    title: 'Net growth rates',
    caption: 'The diagonal of A + diag(Fx x). Stability needs all of it below zero.',
    x: signalAxis('State', signals),
    y: { label: 'Growth rate' },
    marks,
  };
}

function flowPicture(
  input: Input,
  x: readonly number[] | undefined,
  { positions }: ValuesOf<typeof plotOptions>,
): Picture {
  const { A, Fx } = input;
  const signals = signalsOf('state', input);
  const edges = couplings(A);
  const effects = x ? [...Fx.times(column(x)).data] : [];
  const nodes = range(effects.length).filter((i) => effects[i] !== 0);
  const strongest = Math.max(...effects.map(Math.abs));
  return networkPicture({
    title: 'Where x acts',
    caption: 'Arrows follow the flow. The area of a node shows how much x changes its rate.',
    places: placeNodes(A.rows, edges, positions),
    signals,
    edges: [{ edges, tone: 'reference', arrows: true, opacity: 0.6, field: 'A' }],
    nodes: [
      {
        nodes,
        tone: 'design',
        radius: nodes.map((i) => 3 + 9 * Math.sqrt(Math.abs(effects[i]) / strongest)),
        tips: nodes.map((i) => `${signals[i].name}: ${brief(effects[i], 3)}`),
      },
    ],
  });
}

function curvePicture({ path }: Result, norm: Input['norm'], chosen: number): Picture {
  const x = path.map(({ count }) => count);
  const polished = path.flatMap((entry) => entry.polished?.performance ?? []);
  return tradeoffPicture({
    title: 'What sparsity costs',
    caption: `At gamma = ${brief(path[chosen].gamma, 3)}, ${x[chosen]} entries are in use.`,
    x: { label: 'Nonzero entries', whole: true },
    y: { label: { h2: 'Variance', hinf: 'Peak gain', power: 'Squared peak gain' }[norm] },
    gammas: path.map(({ gamma }) => gamma),
    curve: { label: 'Design', x, y: path.map(({ performance }) => performance) },
    others: polished.length > 0 ? [{ label: 'Polished', x, y: polished }] : [],
    chosen,
  });
}

export function pictures(
  input: Input,
  result: Result | undefined,
  options: ValuesOf<typeof plotOptions>,
): Picture[] {
  const chosen = result ? chosenIndex(result, options.point) : 0;
  const entry = result?.path[chosen];
  const doses = entriesPicture(termsOf(input), entry?.x, {
    title: 'The doses',
    entry: 'Entry of x',
    names: actedOn(input.Fx, signalsOf('state', input))?.map(({ name }) => name),
  });
  const isPlanar = input.Fx.columns === 2 && input.A.rows <= MOST_STATES_FOR_CONTOURS;
  const isNetwork = options.network || options.positions !== undefined;
  const pair = [
    isPlanar ? contourPicture(input, entry) : doses,
    isNetwork ? flowPicture(input, entry?.x, options) : growthPicture(input, entry?.x),
  ];
  const curve = result && isCurve(input, result) ? [curvePicture(result, input.norm, chosen)] : [];
  return [...curve, ...pair.map(halved)];
}
