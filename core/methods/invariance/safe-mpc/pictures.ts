import { type Matrix, range } from '../../../linalg/index.ts';
import {
  type Mark,
  type Picture,
  type ValuesOf,
  choice,
  invalid,
  vector,
} from '../../declaration/index.ts';
import { distinct, intervalPicture, planePicture, wallHandles } from '../sets/pictures.ts';
import { planeOf } from '../system/fields.ts';
import type { Mode } from '../system/mode.ts';
import { type MpcResult, modeAt } from './evaluate.ts';
import { type MpcInput, type Problem, readProblem } from './problem.ts';

/** How many states, and how many inputs, are drawn unless they are named. */
const MOST_DRAWN = 4;

export const plotOptions = {
  show: choice(
    ['all', 'states', 'inputs', 'plane'],
    'Which pictures to draw; "all" leaves out the sets in the plane.',
  ).default('all'),
  states: vector('drawn', 'The states to draw against time.', { whole: true, atLeast: 1 }).optional(
    `the first ${MOST_DRAWN}`,
  ),
};

export function pictures(
  input: MpcInput,
  result: MpcResult | undefined,
  { show, states }: ValuesOf<typeof plotOptions>,
): Picture[] {
  const problem = readProblem(input);
  const { n, m } = problem.system;
  if (show === 'plane') return [runInPlane(input, problem, result)];
  const named = states && [...states.data].map((state) => state - 1);
  if (named?.some((state) => state >= n)) {
    throw invalid('states', `states must be from 1 to ${n}.`);
  }
  const drawnStates = show === 'inputs' ? [] : (named ?? range(Math.min(n, MOST_DRAWN)));
  const drawnInputs = show === 'states' ? [] : range(Math.min(m, MOST_DRAWN));
  const all = [
    ...drawnStates.map((state) => statePicture(problem, result, state)),
    ...drawnInputs.map((j) => inputPicture(problem, result, j)),
  ];
  return all.map((picture) => ({ ...picture, half: all.length > 1 }));
}

function modesAlong(problem: Problem): Mode[] {
  return range(problem.steps + 1).map((step) => problem.system.modes[modeAt(problem, step)]);
}

function boundMarks(modes: Mode[], kind: 'x' | 'u', entry: number, label: string): Mark[] {
  return ([`${kind}Min`, `${kind}Max`] as const).flatMap((field): Mark[] => {
    const y = modes
      .map((mode) => mode[field].data[entry])
      .map((at) => (Number.isFinite(at) ? at : NaN));
    if (y.every(Number.isNaN)) return [];
    const style = { label, tone: 'constraint', dashed: true, field, entry } as const;
    return [{ kind: 'line', x: range(y.length), y, steps: true, ...style }];
  });
}

/** A line, with a cross at its end if the run broke off there. */
function runMarks({ steps }: Problem, { completed }: MpcResult, x: number[], y: number[]): Mark[] {
  const line: Mark = { kind: 'line', x, y, label: 'Run', tone: 'design' };
  if (completed === steps) return [line];
  const end = { x: x.slice(-1), y: y.slice(-1), tips: [`No plan at step ${completed}`] };
  return [
    line,
    { kind: 'points', ...end, symbol: 'cross', radius: 7, label: 'No plan', tone: 'design' },
  ];
}

function statePicture(problem: Problem, result: MpcResult | undefined, state: number): Picture {
  const modes = modesAlong(problem);
  const run = result
    ? runMarks(problem, result, range(result.x.rows), result.x.getColumn(state))
    : [];
  const walls = [...new Set(modes)].flatMap((mode) => {
    const visits = range(modes.length).filter((step) => modes[step] === mode);
    return wallHandles(mode, state, 1, visits[visits.length >> 1]);
  });
  const value = problem.x0.data[state];
  const moves = [{ field: 'x0', entry: [state], value, gain: [0, 1] as const }];
  return {
    x: { label: 'Step', whole: true },
    y: { label: `State ${state + 1}` },
    marks: [...boundMarks(modes, 'x', state, 'Walls'), ...run],
    handles: distinct([{ kind: 'point', label: 'First state', at: [0, value], moves }, ...walls]),
  };
}

/** Each input is held until the next step. */
function held(u: Matrix, j: number): Mark {
  const y = [...u.getColumn(j), u.get(u.rows - 1, j)];
  return { kind: 'line', x: range(y.length), y, steps: true, label: 'Run', tone: 'design' };
}

function inputPicture(problem: Problem, result: MpcResult | undefined, j: number): Picture {
  const run = result && result.completed > 0 ? [held(result.u, j)] : [];
  return {
    x: { label: 'Step', whole: true },
    y: { label: `Input ${j + 1}` },
    marks: [...boundMarks(modesAlong(problem), 'u', j, 'Bounds'), ...run],
  };
}

function runInPlane(input: MpcInput, problem: Problem, result: MpcResult | undefined): Picture {
  const { system, x0 } = problem;
  const sets = result?.sets ?? [];
  if (system.n === 1) return intervalPicture(system, sets);
  const plane = planeOf(input.plane, system.n);
  const [i, j] = plane;
  const isSmooth = input.family === 'ellipsoid' || input.family === 'polynomial';
  const picture = planePicture(system, sets, plane, isSmooth);
  const run = result ? runMarks(problem, result, result.x.getColumn(i), result.x.getColumn(j)) : [];
  const moves = plane.map((state, axis) => {
    return { field: 'x0', entry: [state], value: x0.data[state], gain: [1 - axis, axis] as const };
  });
  const start = {
    kind: 'point',
    label: 'First state',
    at: [x0.data[i], x0.data[j]],
    moves,
  } as const;
  return {
    ...picture,
    marks: [...picture.marks, ...run.map((mark): Mark => ({ ...mark, tone: 'target' }))],
    handles: [start, ...(picture.handles ?? [])],
  };
}
