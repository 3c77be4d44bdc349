// What the runs gave, drawn beside what the design promised.
import { range } from '../../linalg/index.ts';
import {
  type Mark,
  type Picture,
  type Style,
  type ValuesOf,
  brief,
  capitalised,
  choice,
  invalid,
  number,
  vector,
} from '../declaration/index.ts';
import { type Drawing, signalPanels } from '../pictures/index.ts';
import { clockOf } from './clock.ts';
import { cloudInPlane, cloudInTime } from './cloud-picture.ts';
import { type Simulation, byHalfSpace, nameOfHalfSpace } from './simulate.ts';

export const simulationPlotOptions = {
  show: choice(['all', 'cloud', 'variance', 'risk'], 'Which picture to draw.').default('all'),
  states: vector('count', 'The states to draw. The first two span the plane of the cloud.', {
    atLeast: 1,
    whole: true,
  }).optional('all'),
  sigmas: number('The size of the promised ellipse, in standard deviations.', { above: 0 }).default(
    3,
  ),
};

const bandsOf = ({ confidence }: Simulation): string => `${brief(100 * confidence)}% intervals`;

function deviationPictures(simulation: Simulation, shown: readonly number[]): Picture[] {
  const { kind, states, variance, varianceLow, varianceHigh, promisedVariance } = simulation;
  const { axis, at } = clockOf(simulation);
  const x = range(variance.rows).map(at);
  const draw = (k: number, given: Style): Drawing => {
    const style = { label: 'Sampled', ...given };
    const [y, low, high, promised] = [variance, varianceLow, varianceHigh, promisedVariance].map(
      (table) => table.getColumn(shown[k]).map((square) => Math.sqrt(Math.max(square, 0))),
    );
    const marks: Mark[] = [
      { kind: 'band', x, low, high, ...style },
      { kind: 'line', x, y, width: 1, ...style },
      { kind: 'line', x, y: promised, tone: 'reference', dashed: true, label: 'Promised' },
    ];
    return { marks };
  };
  const promise = kind === 'stationary' ? ' The promise is of the steady state.' : '';
  return signalPanels({
    title: 'Sampled standard deviations',
    caption: `The bands are ${bandsOf(simulation)}.${promise}`,
    x: axis,
    noun: 'Standard deviation',
    signals: shown.map((state) => states[state]),
    draw,
  });
}

function riskPicture(simulation: Simulation): Picture {
  const { axis, at, words } = clockOf(simulation);
  const marks = byHalfSpace(simulation).flatMap((violations, tone): Mark[] => {
    const label = nameOfHalfSpace(violations[0]);
    const [steps, y, low, high, limit] = (['step', 'rate', 'low', 'high', 'limit'] as const).map(
      (name) => violations.map((violation) => violation[name]),
    );
    const x = steps.map(at);
    const tips = steps.map(
      (step, k) =>
        `${capitalised(words(step))}: ${brief(y[k], 3)} (${brief(low[k], 2)} to ${brief(high[k], 2)})`,
    );
    const allowed = { tone: 'reference', label: 'Allowed' } as const;
    const whiskers = x.map((time, k) => ({
      from: [time, low[k]] as const,
      to: [time, high[k]] as const,
    }));
    if (x.length === 1) {
      return [
        { kind: 'links', links: whiskers, tone, label },
        { kind: 'points', x, y, tips, tone, label },
        { kind: 'points', x, y: limit, symbol: 'diamond', ...allowed },
      ];
    }
    return [
      { kind: 'band', x, low, high, tone, label },
      { kind: 'points', x, y, tips, tone, label },
      { kind: 'line', x, y: limit, dashed: true, ...allowed },
    ];
  });
  return {
    title: 'Sampled violation rates',
    caption: `The bands are ${bandsOf(simulation)}.`,
    x: axis,
    y: { label: 'Share of runs' },
    marks,
  };
}

export function simulationPictures(
  simulation: Simulation,
  { show, states: given, sigmas }: ValuesOf<typeof simulationPlotOptions>,
): Picture[] {
  const n = simulation.mean.columns;
  const states = given ? Array.from(given.data, (state) => state - 1) : range(n);
  if (states.some((state, k) => state >= n || states.indexOf(state) < k)) {
    throw invalid('states', `states must be different states from 1 to ${n}.`);
  }
  const hasRisk = simulation.violations.length > 0;
  if (show === 'risk' && !hasRisk) {
    throw invalid('show', 'There is no risk to show: the design has no chance constraints.');
  }
  const cloud = (): Picture =>
    states.length > 1
      ? cloudInPlane(simulation, [states[0], states[1]], sigmas)
      : cloudInTime(simulation, states[0], sigmas);
  if (show === 'cloud') return [cloud()];
  if (show === 'risk') return [riskPicture(simulation)];
  const deviations = deviationPictures(simulation, states);
  if (show === 'variance') return deviations;
  const halved = (picture: Picture): Picture => ({ ...picture, half: true });
  if (!hasRisk) return [halved(cloud()), ...deviations];
  const risk = halved(riskPicture(simulation));
  // Panels take a row of their own, which leaves the cloud and the risk to share one.
  return deviations[0].panelOf
    ? [halved(cloud()), risk, ...deviations]
    : [cloud(), ...deviations, risk];
}
