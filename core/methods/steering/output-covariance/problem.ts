import { type Matrix, column, identity, maxAbs, range, zeros } from '../../../linalg/index.ts';
import { type Place, type Table, invalid } from '../../declaration/index.ts';
import { type Signal, namedAfterStates, signalsOf } from '../../plant/index.ts';
import { type Names, namesOf } from '../shared/names.ts';
import { type System, dynamicsOf, mapSteps } from '../shared/problem.ts';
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

export interface OutputNames extends Names {
  output: Signal[];
}

export interface OutputProblem extends System {
  names: OutputNames;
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
  const { C, Q, R, Sigma0, exact, algorithm, initialWeight } = input;
  const system = dynamicsOf(input);
  const { N, n, m } = system;
  const names = namesOf(input);
  const output = namedAfterStates(signalsOf('output', input), C, names.state);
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
    ...system,
    names: { ...names, output },
    C,
    Q,
    R,
    Sigma0,
    exact,
    algorithm,
    initialWeight,
    mu0: zeros(n, 1),
    sensor: readSensor(input),
    bounds: [...onOutputs, ...onInputs],
    tolerance: input.tolerance ?? DEFAULTS[algorithm].tolerance,
    maxIterations: input.maxIterations ?? DEFAULTS[algorithm].maxIterations,
  };
}

/** The outputs or the inputs: what the entries of this field limit. */
export function signalsLimitedBy(names: OutputNames, field: VarianceField): Signal[] {
  return field === 'maxVariance' ? names.output : names.input;
}

/** Such as `sway at 4.5 s`, or `output 2 at step 19`. */
export function signalAndStepOf(names: OutputNames, { field, index, step }: Bound): string {
  const signal =
    field === 'maxCovariance' ? 'the outputs' : signalsLimitedBy(names, field)[index].name;
  return `${signal} at ${names.time.words(step)}`;
}

/** Such as `the variance limit on output 2 at step 19`. */
export function nameOf(names: OutputNames, bound: Bound): string {
  if (bound.field !== 'maxCovariance')
    return `the variance limit on ${signalAndStepOf(names, bound)}`;
  return `the covariance limit at ${names.time.words(bound.step)}`;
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
  if (V.length === 0 && Cm.every(isIdentity)) return undefined;
  if (V.length < input.N) {
    const cure = `A model's C is taken as Cm; if the state itself is known, give Cm=eye(${Cm[0].columns}) and no V`;
    throw invalid('V', `Cm needs V, the covariance of the sensor noise, at every step. ${cure}.`);
  }
  return { Cm, V };
}

function isIdentity(M: Matrix): boolean {
  return M.rows === M.columns && maxAbs(M.minus(identity(M.rows))) === 0;
}
