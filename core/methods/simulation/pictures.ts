// What the runs gave, drawn beside what the design promised.
import { range } from '../../linalg/index.ts';
import {
  type Mark,
  type Picture,
  type ValuesOf,
  brief,
  choice,
  invalid,
  number,
  vector,
} from '../declaration/index.ts';
import { cloudInPlane, cloudInTime } from './cloud-picture.ts';
import { type Simulation, byHalfSpace, nameOfHalfSpace } from './simulate.ts';

export const simulationPlotOptions = {
  show: choice(['all', 'cloud', 'variance', 'risk'], 'Which picture to draw.').default('all'),
  states: vector('count', 'The states to draw. The first two span the plane of the cloud.', {
    atLeast: 1,
    whole: true,
  }).optional('[1 2]'),
  sigmas: number('The size of the promised ellipse, in standard deviations.', { above: 0 }).default(
    3,
  ),
};

const bandsOf = ({ confidence }: Simulation): string => `${brief(100 * confidence)}% intervals`;

function variancePicture(simulation: Simulation, states: readonly number[]): Picture {
  const {
    kind,
    clock,
    time: x,
    variance,
    varianceLow,
    varianceHigh,
    promisedVariance,
  } = simulation;
  const marks = states.flatMap((state, tone): Mark[] => {
    const label = `State ${state + 1}`;
    const [y, low, high, promised] = [variance, varianceLow, varianceHigh, promisedVariance].map(
      (table) => table.getColumn(state),
    );
    return [
      { kind: 'band', x, low, high, tone, label },
      { kind: 'line', x, y, tone, label, width: 1 },
      { kind: 'line', x, y: promised, tone: 'reference', dashed: true, label: 'Promised' },
    ];
  });
  const promise = kind === 'stationary' ? ' The promise is of the steady state.' : '';
  return {
    title: 'Sampled variances',
    caption: `The bands are ${bandsOf(simulation)}.${promise}`,
    x: { label: clock, whole: clock === 'Step' },
    y: { label: 'Variance' },
    marks,
  };
}

function riskPicture(simulation: Simulation): Picture {
  const marks = byHalfSpace(simulation).flatMap((violations, tone): Mark[] => {
    const label = nameOfHalfSpace(violations[0]);
    const [x, y, low, high, limit] = (['step', 'rate', 'low', 'high', 'limit'] as const).map(
      (name) => violations.map((violation) => violation[name]),
    );
    const tips = x.map(
      (step, k) => `Step ${step}: ${brief(y[k], 3)} (${brief(low[k], 2)} to ${brief(high[k], 2)})`,
    );
    const allowed = { tone: 'reference', label: 'Allowed' } as const;
    const whiskers = x.map((step, k) => ({
      from: [step, low[k]] as const,
      to: [step, high[k]] as const,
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
    x: { label: 'Step', whole: true },
    y: { label: 'Share of runs' },
    marks,
  };
}

export function simulationPictures(
  simulation: Simulation,
  { show, states: given, sigmas }: ValuesOf<typeof simulationPlotOptions>,
): Picture[] {
  const n = simulation.mean.columns;
  const states = given ? Array.from(given.data, (state) => state - 1) : range(Math.min(n, 2));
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
  const variances = variancePicture(simulation, states);
  if (show === 'variance') return [variances];
  const halves = hasRisk ? [variances, riskPicture(simulation)] : [cloud(), variances];
  const paired = halves.map((picture) => ({ ...picture, half: true }));
  return hasRisk ? [cloud(), ...paired] : paired;
}
