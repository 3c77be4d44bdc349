import { type Matrix, range } from '../../../linalg/index.ts';
import {
  type Mark,
  type Picture,
  type ValuesOf,
  brief,
  choice,
  wholeNumber,
} from '../../declaration/index.ts';
import { SECONDS, planePicture, signalPanels } from '../../pictures/index.ts';
import { type Signal, ratioUnit, signalsOf, plantOf } from '../../plant/index.ts';
import { runFiniteLoop } from '../../simulation/finite-runs.ts';
import { PlaneView, planeOptions } from '../shared/ellipses.ts';
import type { RecedingInput } from './problem.ts';
import { sampledLoop } from './sampled-loop.ts';
import type { RecedingResult } from './solve.ts';

const ELLIPSES = 10;
/** Plans that cost more than this many times the best would flatten the curve of cost against T. */
const DEAREST_SHOWN = 3;

export const plotOptions = {
  show: choice(['all', 'plane', 'covariance', 'gain', 'cost'], 'Which picture to draw.').default(
    'all',
  ),
  ...planeOptions,
  samples: wholeNumber('The number of sample particles.', { atLeast: 0, atMost: 2000 }).default(20),
};

export function pictures(
  input: RecedingInput,
  result: RecedingResult | undefined,
  { show, states, sigmas, samples }: ValuesOf<typeof plotOptions>,
): Picture[] {
  const hasPlane = input.A.rows > 1;
  const shown = states ?? range(input.A.rows);
  const draw = {
    plane: () =>
      hasPlane && cloudPicture(input, result, new PlaneView(states ?? [0, 1], sigmas), samples),
    covariance: () => result && deviationPanels(input, result, shown),
    gain: () => result && gainPanels(input, result, shown),
    cost: () => result && costPicture(result),
  };
  const chosen = show === 'all' ? Object.values(draw) : [draw[show]];
  return chosen
    .flatMap((picture) => picture() || [])
    .map((picture) => (picture.panelOf ? picture : { ...picture, half: show === 'all' }));
}

function cloudPicture(
  input: RecedingInput,
  result: RecedingResult | undefined,
  view: PlaneView,
  samples: number,
): Picture {
  const { Sigma0, SigmaN } = input;
  const marks = [
    ...(result && samples > 0 ? particleMarks(input, result, view, samples) : []),
    ...(result ? [transferMark(result, view)] : []),
    view.mark(Sigma0, { tone: 'reference', label: 'Start', field: 'Sigma0' }),
    view.mark(SigmaN, { tone: 'target', dashed: true, label: 'Target', field: 'SigmaN' }),
  ];
  const handles = [view.handle('Start', 'Sigma0', Sigma0)];
  // Nearly every drag would take the target of a loop to a covariance that no gain can hold.
  if (input.updateTime === undefined) handles.push(view.handle('Target', 'SigmaN', SigmaN));
  const title = `Covariances, at ${view.sigmas}σ`;
  return planePicture(signalsOf('state', input), view.plane, { title, marks, handles });
}

/** The number of intervals before the transfer ends. */
const stepsOf = ({ loop, K }: RecedingResult): number => loop?.horizon.length ?? K.length - 1;

function transferMark(result: RecedingResult, view: PlaneView): Mark {
  const { time, Sigma } = result.loop ?? result;
  const shown = new Set(
    range(ELLIPSES).map((k) => Math.ceil(((k + 1) * stepsOf(result)) / ELLIPSES)),
  );
  const ellipses = [...shown].map((k) => ({
    ...view.ellipse(Sigma[k]),
    tip: `t = ${brief(time[k], 3)} s`,
  }));
  return { kind: 'ellipses', ellipses, filled: true, tone: 'design', label: 'On the way' };
}

function particleMarks(
  input: RecedingInput,
  result: RecedingResult,
  view: PlaneView,
  samples: number,
): Mark[] {
  const loop = sampledLoop(plantOf(input), result);
  const { x: states } = runFiniteLoop(
    { ...loop, plant: loop.plant.slice(0, stepsOf(result)) },
    samples,
    1,
  );
  const paths = range(samples).map((run) => {
    const [x, y] = view.plane.map((state) => states.map((at) => at.get(state, run)));
    return { x, y };
  });
  const [x, y] = view.plane.map((state) => states[states.length - 1].getRow(state));
  return [
    { kind: 'paths', paths, tone: 'reference', label: 'Particles' },
    { kind: 'points', x, y, radius: 1.5, tone: 'reference' },
  ];
}

function switchMarks({ loop }: RecedingResult): Mark[] {
  if (!loop) return [];
  return [
    {
      kind: 'rule',
      axis: 'x',
      at: loop.switchTime,
      tone: 'reference',
      dashed: true,
      label: 'Switch',
    },
  ];
}

const entryOf = (path: readonly Matrix[], i: number, j: number): number[] =>
  path.map((M) => M.get(i, j));

function deviationPanels(
  input: RecedingInput,
  result: RecedingResult,
  shown: readonly number[],
): Picture[] {
  const { time: x, Sigma } = result.loop ?? result;
  const states = signalsOf('state', input);
  return signalPanels({
    title: 'Standard deviations, and their targets',
    x: SECONDS,
    noun: 'Standard deviation',
    signals: shown.map((i) => states[i]),
    draw(k, style) {
      const i = shown[k];
      const target = Math.sqrt(input.SigmaN.get(i, i));
      const marks: Mark[] = [
        { kind: 'rule', axis: 'y', at: target, tone: style.tone, dashed: true, width: 1 },
        { kind: 'line', x, y: entryOf(Sigma, i, i).map(Math.sqrt), ...style },
      ];
      return { marks: [...marks, ...switchMarks(result)] };
    },
  });
}

/** The entries of K for the shown states, row by row. */
function gainSignals(input: RecedingInput, shown: readonly number[]): Signal[] {
  const states = signalsOf('state', input);
  return signalsOf('input', input).flatMap((to) =>
    shown
      .map((j) => states[j])
      .map((from) => ({
        name: `${from.name} to ${to.name}`,
        title: `${from.title} to ${to.name}`,
        unit: ratioUnit(to.unit, from.unit),
        isNamed: from.isNamed || to.isNamed,
      })),
  );
}

function gainPanels(
  input: RecedingInput,
  result: RecedingResult,
  shown: readonly number[],
): Picture[] {
  const { time, K, loop } = result;
  return signalPanels({
    title: loop ? 'Gains, with the first plan dashed' : 'Gains',
    x: SECONDS,
    noun: 'Gain',
    signals: gainSignals(input, shown),
    draw(entry, style) {
      const [i, j] = [Math.floor(entry / shown.length), shown[entry % shown.length]];
      const plan = { kind: 'line', x: time, y: entryOf(K, i, j), tone: style.tone } as const;
      if (!loop) return { marks: [{ ...plan, ...style }] };
      const held = entryOf([...loop.K, loop.K[loop.K.length - 1]], i, j);
      const marks: Mark[] = [
        { ...plan, dashed: true, width: 1 },
        { kind: 'line', x: loop.time, y: held, steps: true, ...style },
      ];
      return { marks: [...marks, ...switchMarks(result)] };
    },
  });
}

function costPicture({ scan, T, cost }: RecedingResult): Picture | undefined {
  if (!scan) return undefined;
  const top = DEAREST_SHOWN * cost;
  return {
    title: 'Cost against the time allowed',
    x: { label: 'T (s)' },
    y: { label: 'Cost', domain: top > 0 ? [0, top] : undefined },
    marks: [
      { kind: 'line', x: scan.T, y: scan.cost, tone: 'reference', label: 'Plans at a fixed T' },
      { kind: 'points', x: [T], y: [cost], tone: 'design', radius: 4.5, label: 'Chosen' },
    ],
  };
}
