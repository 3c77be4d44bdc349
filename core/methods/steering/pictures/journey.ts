import { type Matrix, range } from '../../../linalg/index.ts';
import type { Handle, Mark, Picture, Point } from '../../declaration/index.ts';
import {
  type Drawing,
  type Plane,
  cloudMarks,
  ellipseIn,
  planePicture,
} from '../../pictures/index.ts';
import { runFiniteLoop } from '../../simulation/finite-runs.ts';
import type { SteeringResult } from '../shared/evaluate.ts';
import { steeringLoop } from '../shared/loop.ts';
import { nameOf } from '../shared/names.ts';
import type { Row, SteeringInput, SteeringProblem } from '../shared/problem.ts';
import { hasBoundPerStep, wallHandle, wallsOn } from './walls.ts';

const SAMPLE_SEED = 1;

interface View {
  plane: Plane;
  sigmas: number;
  samples: number;
}

/** The cloud's journey in the plane of two states, between its walls. */
export function journeyPicture(
  input: SteeringInput,
  problem: SteeringProblem,
  result: SteeringResult | undefined,
  view: View,
): Picture {
  const { plane, sigmas, samples } = view;
  const { state, time } = problem.names;
  const walls = wallsIn(input, problem, plane, result?.mu);
  const ends = endsIn(problem, view, result?.mu);
  const marks = [...walls.marks];
  if (result && samples > 0) {
    const { x } = runFiniteLoop(steeringLoop(problem, result), samples, SAMPLE_SEED);
    const paths = range(samples).map((run) => ({
      x: x.map((states) => states.get(plane[0], run)),
      y: x.map((states) => states.get(plane[1], run)),
    }));
    marks.push({ kind: 'paths', paths, tone: 'faint', label: 'Sample paths' });
  }
  if (result) marks.push(...cloudMarks(plane, result.mu, result.Sigma, sigmas, time));
  return planePicture(state, plane, {
    marks: [...marks, ...ends.marks],
    handles: [...walls.handles, ...ends.handles],
  });
}

function endsIn(problem: SteeringProblem, { plane, sigmas }: View, mu?: Matrix): Required<Drawing> {
  const { N, mu0, Sigma0, muN, SigmaN } = problem;
  const start = ellipseIn(plane, mu0.data, Sigma0, sigmas);
  const marks: Mark[] = [
    { kind: 'ellipses', ellipses: [start], tone: 'reference', label: 'Start', field: 'Sigma0' },
  ];
  const handles: Handle[] = [
    {
      kind: 'ellipse',
      label: 'Start',
      ...start,
      states: plane,
      meanField: 'mu0',
      covarianceField: 'Sigma0',
    },
  ];
  const end = muN.data.map((value, i) => (Number.isNaN(value) ? (mu?.get(N, i) ?? NaN) : value));
  const isFixed = plane.every((i) => !Number.isNaN(muN.data[i]));
  const style = { tone: 'target', label: 'Target' } as const;
  if (SigmaN && plane.every((i) => !Number.isNaN(end[i]))) {
    const target = ellipseIn(plane, end, SigmaN, sigmas);
    marks.push({
      kind: 'ellipses',
      ellipses: [target],
      ...style,
      dashed: true,
      width: 2,
      field: 'SigmaN',
    });
    const meanField = isFixed ? 'muN' : undefined;
    handles.push({
      kind: 'ellipse',
      label: 'Target',
      ...target,
      states: plane,
      meanField,
      covarianceField: 'SigmaN',
    });
  } else if (isFixed) {
    const at: Point = [end[plane[0]], end[plane[1]]];
    marks.push({ kind: 'points', x: [at[0]], y: [at[1]], symbol: 'cross', ...style, field: 'muN' });
    const moves = plane.map((state, axis) => {
      return { field: 'muN', entry: [state], value: at[axis], gain: [1 - axis, axis] as const };
    });
    handles.push({ kind: 'point', label: 'Target', at, moves });
  }
  return { marks, handles };
}

/** A half-space that is the same at every step is a wall; any other is a post at each of its steps. */
function wallsIn(
  input: SteeringInput,
  problem: SteeringProblem,
  plane: Plane,
  mu?: Matrix,
): Required<Drawing> {
  const { N, mu0, muN, names } = problem;
  const liesInPlane = ({ normal }: Row): boolean =>
    normal.data.some(Boolean) && normal.data.every((a, i) => a === 0 || plane.includes(i));
  const normalOf = ({ normal }: Row): Point => [normal.data[plane[0]], normal.data[plane[1]]];
  // Without a design, a straight line from the start to the target stands in for the mean.
  const straight = (i: number, share: number): number =>
    mu0.data[i] + share * (muN.data[i] - mu0.data[i] || 0);
  const foot = (row: Row, step: number, path?: Matrix): Point => {
    const [x, y] = plane.map((i) => path?.get(step, i) ?? straight(i, step / N));
    const [a, b] = normalOf(row);
    const distance = (row.bound - a * x - b * y) / (a * a + b * b);
    return [x + distance * a, y + distance * b];
  };

  const drawing: Required<Drawing> = { marks: [], handles: [] };
  for (const { index, rows, name, grip, isFixed } of wallsOn(problem, 'state', liesInPlane)) {
    const label = name ?? 'Walls';
    const style = { tone: 'constraint', label, field: 'stateBounds', entry: index } as const;
    if (isFixed) {
      const [first] = rows;
      drawing.marks.push({ kind: 'wall', normal: normalOf(first), bound: first.bound, ...style });
      drawing.handles.push(
        wallHandle(input, rows, normalOf, { label: grip, at: foot(first, N / 2) }),
      );
      continue;
    }
    const posts = rows.map((row) => foot(row, row.step, mu));
    const [x, y] = [0, 1].map((axis) => posts.map((post) => post[axis]));
    const labels = rows.map((row) => `${grip} at ${names.time.words(row.step)}`);
    const tips = name ? rows.map((row) => nameOf(names, row)) : labels;
    drawing.marks.push({ kind: 'points', x, y, symbol: 'square', tips, ...style });
    if (!hasBoundPerStep(input, 'state')) continue;
    drawing.handles.push(
      ...rows.map((row, k) =>
        wallHandle(input, [row], normalOf, { label: labels[k], at: posts[k] }),
      ),
    );
  }
  return drawing;
}
