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
  bandMarks,
  cloudMarks,
  cloudOptions,
  ellipseIn,
} from '../../pictures/index.ts';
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

/** More series than this cannot be told apart. */
const MOST_SERIES = 8;
/** More handles than this would cover the curve. */
const MOST_HANDLES = 40;
const STEP = { label: 'Step', whole: true };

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
  if (show === 'plane') return [planePicture(input, result, states, sigmas)];
  if (!result || show === 'inputs') return arranged([inputsPicture(input, result?.u)]);
  if (show === 'history') return historyPictures(result, goalOf(input));

  const pictures: Picture[] = [];
  if (show !== 'states' && input.C.rows > 1) {
    const view = { samples, sigmas, axes: ['Output 1', 'Output 2'], sampled: 'Samples' } as const;
    pictures.push(spotPicture(problem, goalOf(input), result, view));
  }
  if (show === 'all') pictures.push(inputsPicture(input, result.u));
  if (show !== 'spot') pictures.push(statesPicture(result, sigmas));
  return arranged(pictures);
}

function planePicture(
  { mu0, Sigma0 }: OpenLoopInput,
  result: SpotResult | undefined,
  plane: Plane,
  sigmas: number,
): Picture {
  const start = ellipseIn(plane, mu0.data, Sigma0, sigmas);
  const marks = result ? cloudMarks(plane, result.mu, result.Sigma, sigmas) : [];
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
  return {
    x: { label: `State ${plane[0] + 1}` },
    y: { label: `State ${plane[1] + 1}` },
    equal: true,
    marks,
    handles: [{ kind: 'ellipse', label: 'Start', ...start, states: plane, ...fields }],
  };
}

function statesPicture({ mu, Sigma }: SpotResult, sigmas: number): Picture {
  const marks = range(Math.min(mu.columns, MOST_SERIES)).flatMap((i) =>
    bandMarks(i, mu, Sigma, sigmas, { tone: i, label: `State ${i + 1}` }),
  );
  return { title: `States, ±${brief(sigmas, 3)}σ`, x: STEP, y: { label: 'State' }, marks };
}

function inputsPicture(input: OpenLoopInput, u: Matrix | undefined): Picture {
  const { N, R } = input;
  const x = range(N + 1);
  const held = (values: Matrix, i: number): number[] => [
    ...values.getColumn(i),
    values.get(N - 1, i),
  ];
  const marks = range(Math.min(R.rows, MOST_SERIES)).flatMap((i): Mark[] => {
    const limits = (['uMin', 'uMax'] as const).map((field): Mark => {
      const style = { tone: 'constraint', dashed: true, label: 'Bounds', field } as const;
      return { kind: 'line', x, y: held(input[field].values, i), steps: true, ...style };
    });
    if (!u) return limits;
    return [
      ...limits,
      { kind: 'line', x, y: held(u, i), steps: true, tone: i, label: `Input ${i + 1}` },
    ];
  });
  const handles = (['uMin', 'uMax', 'u0'] as const).flatMap((field) => handlesOn(input, field));
  return { title: 'Inputs', x: STEP, y: { label: 'Input' }, half: true, marks, handles };
}

/** One for each number that the user gave. The start is only shown when it is the answer. */
function handlesOn(input: OpenLoopInput, field: 'uMin' | 'uMax' | 'u0'): Handle[] {
  const given = input[field];
  if (!given || (field === 'u0' && input.objective !== 'none')) return [];
  const { form, values } = given;
  const steps = form === 'table' ? range(input.N) : [null];
  const inputs = form === 'number' ? [null] : range(Math.min(values.columns, MOST_SERIES));
  if (steps.length * inputs.length > MOST_HANDLES) return [];

  // A bound may not cross the start, nor the other bound where there is no start.
  const floor = (field === 'uMax' ? input.u0 : undefined) ?? input.uMin;
  const ceiling = (field === 'uMin' ? input.u0 : undefined) ?? input.uMax;
  return steps.flatMap((t) =>
    inputs.map((i) => {
      const governed = (table: Matrix): Float64Array =>
        table.select(t === null ? null : [t], i === null ? null : [i]).data;
      const min = field === 'uMin' ? undefined : largest(governed(floor.values));
      const max = field === 'uMax' ? undefined : smallest(governed(ceiling.values));
      const label = [field, i !== null && `input ${i + 1}`, t !== null && `step ${t + 1}`];
      // A table of one column may have been written as a row.
      const isList = form === 'table' && values.columns === 1;
      const place = isList ? { field, entry: [t ?? 0] } : placeIn(field, given, t ?? 0, i ?? 0);
      const at = [t === null ? input.N / 2 : t + 0.5, governed(values)[0]] as const;
      return upright(label.filter(Boolean).join(', '), place, at, { min, max });
    }),
  );
}
