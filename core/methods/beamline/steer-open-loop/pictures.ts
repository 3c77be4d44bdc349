import { type Matrix, largest, range, smallest } from '../../../linalg/index.ts';
import {
  type Handle,
  type Mark,
  type Picture,
  type ValuesOf,
  brief,
  choice,
  invalid,
} from '../../declaration/index.ts';
import {
  type Plane,
  type StepAxis,
  bandMarks,
  cloudMarks,
  cloudOptions,
  ellipseIn,
  planePicture,
  signalPanels,
  stepAxis,
} from '../../pictures/index.ts';
import { type Signal, signalsOf, timingOf } from '../../plant/index.ts';
import type { SpotResult } from '../shared/design.ts';
import { goalOf } from '../shared/fields.ts';
import {
  arranged,
  historyPictures,
  placeIn,
  spotOptions,
  spotPicture,
  upright,
} from '../shared/pictures.ts';
import type { OpenLoopInput } from './fields.ts';
import { toProblem } from './plant.ts';

/** More handles than this would cover the curve. */
const MOST_HANDLES = 40;

export const openLoopPlotOptions = {
  show: choice(
    ['all', 'spot', 'inputs', 'plane', 'states', 'history'],
    'Which picture to draw. "all" is the spot, the inputs and the states.',
  ).default('all'),
  states: cloudOptions.states,
  ...spotOptions,
};

export function openLoopPictures(
  input: OpenLoopInput,
  result: (SpotResult & { u: Matrix }) | undefined,
  { show, states = [0, 1], samples, sigmas }: ValuesOf<typeof openLoopPlotOptions>,
): Picture[] {
  const problem = toProblem(input);
  if (show === 'spot' && input.C.rows < 2) {
    throw invalid('show', 'A picture of the spot needs two outputs, but there is one.');
  }
  if (show === 'plane' && input.C.columns < 2) {
    throw invalid('show', 'A picture of the plane needs two states, but there is one.');
  }
  if (show === 'plane') return [cloudPicture(input, result, states, sigmas)];
  if (!result || show === 'inputs') return arranged(inputPanels(input, result?.u));
  if (show === 'history') return historyPictures(result, goalOf(input));

  const pictures: Picture[] = [];
  if (show !== 'states' && input.C.rows > 1) {
    const view = { samples, sigmas, outputs: outputsOf(input), sampled: 'Samples' };
    pictures.push(spotPicture(problem, goalOf(input), result, view));
  }
  if (show === 'all') pictures.push(...inputPanels(input, result.u));
  if (show !== 'spot') pictures.push(...statePanels(input, result, sigmas));
  return arranged(pictures);
}

const timeOf = (input: OpenLoopInput): StepAxis => stepAxis(timingOf('horizon', input).dt);

/** An output with no name that is just a named state goes by that state's. */
function outputsOf(input: OpenLoopInput): Signal[] {
  const states = signalsOf('state', input);
  return signalsOf('output', input).map((output, i) => {
    const row = input.C.getRow(i);
    const state =
      row.filter(Boolean).length === 1 ? (states[row.indexOf(1)] as Signal | undefined) : undefined;
    return !output.isNamed && state?.isNamed ? state : output;
  });
}

function cloudPicture(
  input: OpenLoopInput,
  result: SpotResult | undefined,
  plane: Plane,
  sigmas: number,
): Picture {
  const { mu0, Sigma0 } = input;
  const start = ellipseIn(plane, mu0.data, Sigma0, sigmas);
  const marks = result ? cloudMarks(plane, result.mu, result.Sigma, sigmas, timeOf(input)) : [];
  marks.push({
    kind: 'ellipses',
    ellipses: [start],
    tone: 'reference',
    label: 'Start',
    field: 'Sigma0',
  });
  if (result) {
    const N = result.mu.rows - 1;
    const end = ellipseIn(plane, result.mu.getRow(N), result.Sigma[N], sigmas);
    marks.push({ kind: 'ellipses', ellipses: [end], tone: 'target', width: 2.5, label: 'End' });
  }
  const fields = { meanField: 'mu0', covarianceField: 'Sigma0' };
  return planePicture(signalsOf('state', input), plane, {
    marks,
    handles: [{ kind: 'ellipse', label: 'Start', ...start, states: plane, ...fields }],
  });
}

function statePanels(input: OpenLoopInput, { mu, Sigma }: SpotResult, sigmas: number): Picture[] {
  const time = timeOf(input);
  return signalPanels({
    title: `States, ±${brief(sigmas, 3)}σ`,
    x: time.axis,
    noun: 'State',
    signals: signalsOf('state', input),
    draw: (i, style) => ({ marks: bandMarks(i, mu, Sigma, sigmas, style, time) }),
  });
}

/** Whether all inputs have the same bound at each step. */
function isShared(bounds: Matrix): boolean {
  return bounds.to2DArray().every((row) => row.every((bound) => bound === row[0]));
}

function inputPanels(input: OpenLoopInput, u: Matrix | undefined): Picture[] {
  const time = timeOf(input);
  const x = range(input.N + 1).map(time.at);
  const held = (values: Matrix, i: number): Mark => {
    const y = [...values.getColumn(i), values.get(input.N - 1, i)];
    return { kind: 'line', x, y, steps: true };
  };
  return signalPanels({
    title: 'Inputs',
    x: time.axis,
    noun: 'Input',
    signals: signalsOf('input', input),
    apart: !isShared(input.uMin.values) || !isShared(input.uMax.values),
    draw(i, style) {
      const limits = (['uMin', 'uMax'] as const).map((field): Mark => ({
        ...held(input[field].values, i),
        tone: 'constraint',
        dashed: true,
        label: 'Bounds',
        field,
      }));
      return {
        marks: u ? [...limits, { ...held(u, i), ...style }] : limits,
        handles: (['uMin', 'uMax', 'u0'] as const).flatMap((field) => handlesOn(input, field, i)),
      };
    },
  });
}

/** Those of input `shown`: one for each number that the user gave. The start is only shown when it is the answer. */
function handlesOn(input: OpenLoopInput, field: 'uMin' | 'uMax' | 'u0', shown: number): Handle[] {
  const given = input[field];
  if (!given || (field === 'u0' && input.objective !== 'none')) return [];
  const { form, values } = given;
  const steps = form === 'table' ? range(input.N) : [null];
  // One number for all inputs has its handle beside the first.
  const i = form === 'number' ? null : shown;
  if (i === null ? shown > 0 : steps.length * values.columns > MOST_HANDLES) return [];
  const [time, { name }] = [timeOf(input), signalsOf('input', input)[shown]];

  // A bound may not cross the start, nor the other bound where there is no start.
  const floor = (field === 'uMax' ? input.u0 : undefined) ?? input.uMin;
  const ceiling = (field === 'uMin' ? input.u0 : undefined) ?? input.uMax;
  return steps.map((t) => {
    const governed = (table: Matrix): Float64Array =>
      table.select(t === null ? null : [t], i === null ? null : [i]).data;
    const min = field === 'uMin' ? undefined : largest(governed(floor.values));
    const max = field === 'uMax' ? undefined : smallest(governed(ceiling.values));
    const label = [field, i !== null && name, t !== null && `step ${t + 1}`];
    // A table of one column may have been written as a row.
    const isList = form === 'table' && values.columns === 1;
    const place = isList ? { field, entry: [t ?? 0] } : placeIn(field, given, t ?? 0, i ?? 0);
    const at = [time.at(t === null ? input.N / 2 : t + 0.5), governed(values)[0]] as const;
    return upright(label.filter(Boolean).join(', '), place, at, { min, max });
  });
}
