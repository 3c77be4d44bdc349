// The cloud of runs at each time, as the frames of a film.
import { largest, range, smallest } from '../../linalg/index.ts';
import { type ChanceConstraint, type Mark, type Picture, brief } from '../declaration/index.ts';
import { type Plane, canShareAxis, ellipseIn, planePicture } from '../pictures/index.ts';
import { labelOf } from '../plant/index.ts';
import { clockOf } from './clock.ts';
import type { Simulation } from './simulate.ts';

const MOST_FRAMES = 200;
const MOST_PATHS = 25;
const PADDING = 0.04;

const RUNS = { tone: 1, label: 'Runs', radius: 1.8, opacity: 0.7 } as const;
const PATHS = { tone: 'faint', label: 'Sample paths' } as const;

function stepsToShow({ time }: Simulation): number[] {
  const stride = Math.ceil(time.length / MOST_FRAMES);
  return range(time.length).filter((k) => k % stride === 0 || k === time.length - 1);
}

/** It holds every frame, so that it stands still while they play. */
function domainOf(simulation: Simulation, state: number, sigmas: number): [number, number] {
  const { cloud, promisedMean, promisedVariance } = simulation;
  const values = stepsToShow(simulation).flatMap((k) => {
    const reach = sigmas * Math.sqrt(Math.max(promisedVariance.get(k, state), 0));
    const mean = promisedMean.get(k, state);
    return [mean - reach, mean + reach, ...cloud[k].getRow(state)];
  });
  const [low, high] = [smallest(values), largest(values)];
  const margin = PADDING * (high - low) || 1;
  return [low - margin, high + margin];
}

function filmOf(simulation: Simulation, marksAt: (step: number) => Mark[]): Picture['film'] {
  const { time, seconds } = simulation;
  const frames = stepsToShow(simulation).map((k) => ({
    label: seconds ? `${brief(seconds[k], 3)} s` : String(time[k]),
    marks: marksAt(k),
  }));
  return { label: seconds ? 'Time' : 'Step', frames };
}

/** A stationary run jumps from frame to frame, so it has no path to draw. */
function pathsOf(
  simulation: Simulation,
  x: (run: number, step: number) => number,
  state: number,
): Mark[] {
  const { kind, cloud } = simulation;
  if (kind === 'stationary') return [];
  const steps = stepsToShow(simulation);
  const paths = range(Math.min(MOST_PATHS, cloud[0].columns)).map((run) => ({
    x: steps.map((k) => x(run, k)),
    y: steps.map((k) => cloud[k].get(state, run)),
  }));
  return [{ kind: 'paths', paths, ...PATHS }];
}

export function cloudInPlane(simulation: Simulation, plane: Plane, sigmas: number): Picture {
  const { kind, states, cloud, promisedMean, promisedSigma, constraints } = simulation;
  const liesInPlane = ({ on, normal }: ChanceConstraint): boolean =>
    on === 'state' &&
    normal.data.some(Boolean) &&
    normal.data.every((a, i) => a === 0 || plane.includes(i));
  const walls = constraints.filter(liesInPlane);
  const wallOf = ({ normal: { data }, bound }: ChanceConstraint): Mark => {
    const normal = [data[plane[0]], data[plane[1]]] as const;
    return { kind: 'wall', normal, bound, tone: 'constraint', label: 'Walls' };
  };
  const marksAt = (k: number): Mark[] => {
    const [x, y] = plane.map((state) => cloud[k].getRow(state));
    const ellipses = [ellipseIn(plane, promisedMean.getRow(k), promisedSigma[k], sigmas)];
    return [
      // Nothing can be asked of the start, so it is shown between the walls that come next.
      ...walls.filter(({ step }) => step === Math.max(k, 1)).map(wallOf),
      { kind: 'points', x, y, ...RUNS },
      { kind: 'ellipses', ellipses, tone: 'design', width: 2, label: `Promised, ${sigmas}σ` },
    ];
  };
  const [x, y] = plane.map((state) => domainOf(simulation, state, sigmas));
  const marks = pathsOf(simulation, (run, k) => cloud[k].get(plane[0], run), plane[1]);
  const spans = [x, y].map(([low, high]) => high - low);
  const equal =
    kind === 'finite' &&
    canShareAxis(
      plane.map((state) => states[state]),
      spans,
    );
  const picture = planePicture(states, plane, { equal, marks, film: filmOf(simulation, marksAt) });
  return { ...picture, x: { ...picture.x, domain: x }, y: { ...picture.y, domain: y } };
}

/** One state has no plane, so its cloud moves along the time axis. */
export function cloudInTime(simulation: Simulation, state: number, sigmas: number): Picture {
  const { states, cloud, promisedMean, promisedVariance } = simulation;
  const { axis, at } = clockOf(simulation);
  const time = range(cloud.length).map(at);
  const edge = (sign: number): number[] =>
    time.map((_, k) => {
      const deviation = Math.sqrt(Math.max(promisedVariance.get(k, state), 0));
      return promisedMean.get(k, state) + sign * sigmas * deviation;
    });
  const label = `Promised, ${sigmas}σ`;
  const marksAt = (k: number): Mark[] => {
    const y = cloud[k].getRow(state);
    return [{ kind: 'points', x: y.map(() => time[k]), y, ...RUNS }];
  };
  return {
    x: axis,
    y: { label: labelOf(states[state]), domain: domainOf(simulation, state, sigmas) },
    marks: [
      { kind: 'band', x: time, low: edge(-1), high: edge(1), tone: 'design', label },
      ...pathsOf(simulation, (_, k) => time[k], state),
    ],
    film: filmOf(simulation, marksAt),
  };
}
