import { type Matrix, column, congruence, identity, range, zeros } from '../../../linalg/index.ts';
import { type Place, type Table, invalid } from '../../declaration/index.ts';
import { type System, mapSteps } from '../shared/problem.ts';
import type { OutputInput } from './fields.ts';

export type VarianceField = 'maxVariance' | 'maxInputVariance';

/** rows · cov(x or u) · rows' ⪯ limit at one step. */
export interface Bound {
  field: VarianceField | 'maxCovariance';
  step: number;
  /** The first output, or the input, that it bounds. */
  index: number;
  rows: Matrix;
  limit: Matrix;
}

export interface Sensor {
  Cm: Matrix[];
  V: Matrix[];
}

export interface OutputProblem extends System {
  /** C and Q cover steps 1 to N. */
  C: Matrix[];
  Q: Matrix[];
  R: Matrix[];
  sensor?: Sensor;
  bounds: Bound[];
  exact: boolean;
  algorithm: OutputInput['algorithm'];
  tolerance: number;
  maxIterations: number;
  initialWeight: number;
}

const DEFAULTS = {
  newton: { tolerance: 1e-8, maxIterations: 200 },
  caws: { tolerance: 1e-3, maxIterations: 5000 },
};

export const isOnInput = ({ field }: Bound): boolean => field === 'maxInputVariance';

/** Applies the rules that span several fields. */
export function toOutputProblem(input: OutputInput): OutputProblem {
  const { N, A, B, G, W, C, Q, R, Sigma0, exact, algorithm, initialWeight } = input;
  const { rows: n, columns: m } = B[0];
  const onOutputs = [...varianceBounds('maxVariance', input, C), ...covarianceBounds(input)];
  const onInputs = varianceBounds('maxInputVariance', input, Array<Matrix>(N).fill(identity(m)));
  if (onOutputs.length === 0) {
    throw invalid('maxVariance', 'Give maxVariance or maxCovariance, with at least one limit.');
  }
  if (exact && onInputs.length > 0) {
    throw invalid('exact', 'exact cannot be combined with maxInputVariance.');
  }
  if (exact && algorithm === 'caws') {
    throw invalid('exact', 'exact needs algorithm "newton": "caws" only enforces upper limits.');
  }
  return {
    N,
    n,
    m,
    A,
    B,
    C,
    Q,
    R,
    Sigma0,
    exact,
    algorithm,
    initialWeight,
    mu0: zeros(n, 1),
    noise: mapSteps([G, W], congruence),
    sensor: readSensor(input),
    bounds: [...onOutputs, ...onInputs],
    tolerance: input.tolerance ?? DEFAULTS[algorithm].tolerance,
    maxIterations: input.maxIterations ?? DEFAULTS[algorithm].maxIterations,
  };
}

/** In the user's terms, such as `the variance limit on output 2 at step 19`. */
export function nameOf(bound: Bound): string {
  const { field, index, step } = bound;
  if (field === 'maxCovariance') return `the covariance limit at step ${step}`;
  const signal = isOnInput(bound) ? 'input' : 'output';
  return `the variance limit on ${signal} ${index + 1} at step ${step}`;
}

/** Where a variance limit stands in the input, in the form that the user gave. */
export function placeOf(bound: Bound, { form, values }: Table): Place {
  const { field, index, step } = bound;
  if (form === 'number') return { field };
  if (form === 'row') return { field, entry: [index] };
  const row = isOnInput(bound) ? step : step - 1;
  return { field, entry: values.columns === 1 ? [row] : [row, index] };
}

function varianceBounds(field: VarianceField, input: OutputInput, maps: Matrix[]): Bound[] {
  const limits = input[field]?.values;
  if (!limits) return [];
  const first = field === 'maxVariance' ? 1 : 0;
  const rowsByStep = mapSteps([maps], (map) => range(map.rows).map((i) => map.select([i], null)));
  return rowsByStep.flatMap((own, k) =>
    own.flatMap((rows, index) => {
      const limit = limits.get(k, index);
      if (limit === Infinity) return [];
      return { field, step: first + k, index, rows, limit: column([limit]) };
    }),
  );
}

function covarianceBounds({ maxCovariance, C }: OutputInput): Bound[] {
  return maxCovariance.flatMap((limit, k): Bound[] =>
    limit ? [{ field: 'maxCovariance', step: k + 1, index: 0, rows: C[k], limit }] : [],
  );
}

function readSensor(input: OutputInput): Sensor | undefined {
  const [Cm, V] = [input.Cm, input.V].map((steps) => steps.filter((step) => step !== undefined));
  if (Cm.length + V.length === 0) return undefined;
  if (Cm.length === 0) throw invalid('V', 'V needs Cm, which says what is measured.');
  if (Cm.length < input.N) {
    throw invalid('Cm', 'Cm is needed at every step. Give zeros where nothing is measured.');
  }
  if (V.length < input.N) {
    throw invalid('V', 'Cm needs V, the covariance of the sensor noise, at every step.');
  }
  return { Cm, V };
}
