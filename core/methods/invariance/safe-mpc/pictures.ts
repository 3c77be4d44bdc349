import { type Matrix, range } from '../../../linalg/index.ts';
import {
  type Mark,
  type Picture,
  type ValuesOf,
  choice,
  invalid,
  vector,
} from '../../declaration/index.ts';
import { type Drawing, type StepAxis, signalPanels } from '../../pictures/index.ts';
import { distinct, intervalPicture, setsInPlane, wallHandles } from '../sets/pictures.ts';
import { planeOf } from '../system/fields.ts';
import type { Mode } from '../system/mode.ts';
import { type MpcResult, modeAt } from './evaluate.ts';
import { type MpcInput, type Problem, readProblem } from './problem.ts';

export const plotOptions = {
  show: choice(
    ['all', 'states', 'inputs', 'plane'],
    'Which pictures to draw; "all" leaves out the sets in the plane.',
  ).default('all'),
  states: vector('drawn', 'The states to draw against time.', { whole: true, atLeast: 1 }).optional(
    'all',
  ),
};

export function pictures(
  input: MpcInput,
  result: MpcResult | undefined,
  { show, states }: ValuesOf<typeof plotOptions>,
): Picture[] {
  const problem = readProblem(input);
  const { system, time } = problem;
  const { n } = system;
  if (show === 'plane') return [runInPlane(input, problem, result)];
  const named = states && [...states.data].map((state) => state - 1);
  if (named?.some((state) => state >= n)) {
    throw invalid('states', `states must be from 1 to ${n}.`);
  }
  const drawn = named ?? range(n);
  const panels = { x: time.axis, apart: true };
  const ofStates = (): Picture[] =>
    signalPanels({
      ...panels,
      title: 'States',
      noun: 'State',
      signals: drawn.map((i) => system.states[i]),
      draw: (k) => stateDrawing(problem, result, drawn[k]),
    });
  const ofInputs = (): Picture[] =>
    signalPanels({
      ...panels,
      title: 'Inputs',
      noun: 'Input',
      signals: system.inputs,
      draw: (j) => inputDrawing(problem, result, j),
    });
  const all = [...(show === 'inputs' ? [] : ofStates()), ...(show === 'states' ? [] : ofInputs())];
  return all.length === 1 ? [{ ...all[0], half: false }] : all;
}

function modesAlong(problem: Problem): Mode[] {
  return range(problem.steps + 1).map((step) => problem.system.modes[modeAt(problem, step)]);
}

function boundMarks(problem: Problem, kind: 'x' | 'u', entry: number, label: string): Mark[] {
  return ([`${kind}Min`, `${kind}Max`] as const).flatMap((field): Mark[] => {
    const y = modesAlong(problem)
      .map((mode) => mode[field].data[entry])
      .map((at) => (Number.isFinite(at) ? at : NaN));
    if (y.every(Number.isNaN)) return [];
    const style = { label, tone: 'constraint', dashed: true, field, entry } as const;
    return [{ kind: 'line', x: range(y.length).map(problem.time.at), y, steps: true, ...style }];
  });
}

/** A line, with a cross at its end if the run broke off there. */
function runMarks(
  { steps, time }: Problem,
  { completed }: MpcResult,
  x: number[],
  y: number[],
): Mark[] {
  const line: Mark = { kind: 'line', x, y, label: 'Run', tone: 'design' };
  if (completed === steps) return [line];
  const end = { x: x.slice(-1), y: y.slice(-1), tips: [`No plan at ${time.words(completed)}`] };
  return [
    line,
    { kind: 'points', ...end, symbol: 'cross', radius: 7, label: 'No plan', tone: 'design' },
  ];
}

function stateDrawing(problem: Problem, result: MpcResult | undefined, state: number): Drawing {
  const { system, time } = problem;
  const modes = modesAlong(problem);
  const run = result
    ? runMarks(problem, result, range(result.x.rows).map(time.at), result.x.getColumn(state))
    : [];
  const walls = [...new Set(modes)].flatMap((mode) => {
    const visits = range(modes.length).filter((step) => modes[step] === mode);
    return wallHandles(mode, system.states, state, 1, time.at(visits[visits.length >> 1]));
  });
  const value = problem.x0.data[state];
  const moves = [{ field: 'x0', entry: [state], value, gain: [0, 1] as const }];
  return {
    marks: [...boundMarks(problem, 'x', state, 'Walls'), ...run],
    handles: distinct([{ kind: 'point', label: 'First state', at: [0, value], moves }, ...walls]),
  };
}

/** Each input is held until the next step. */
function held(u: Matrix, j: number, time: StepAxis): Mark {
  const y = [...u.getColumn(j), u.get(u.rows - 1, j)];
  return {
    kind: 'line',
    x: range(y.length).map(time.at),
    y,
    steps: true,
    label: 'Run',
    tone: 'design',
  };
}

function inputDrawing(problem: Problem, result: MpcResult | undefined, j: number): Drawing {
  const run = result && result.completed > 0 ? [held(result.u, j, problem.time)] : [];
  return {
    marks: [...boundMarks(problem, 'u', j, 'Bounds'), ...run],
  };
}

function runInPlane(input: MpcInput, problem: Problem, result: MpcResult | undefined): Picture {
  const { system, x0 } = problem;
  const sets = result?.sets ?? [];
  if (system.n === 1) return intervalPicture(system, sets);
  const plane = planeOf(input.plane, system.n);
  const [i, j] = plane;
  const isSmooth = input.family === 'ellipsoid' || input.family === 'polynomial';
  const picture = setsInPlane(system, sets, plane, isSmooth);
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
