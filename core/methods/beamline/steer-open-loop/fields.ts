import { type Matrix, column } from '../../../linalg/index.ts';
import {
  Field,
  type GivenMatrix,
  IDENTITY,
  type Sizes,
  type ValuesOf,
  ZERO,
  common,
  defineField,
  describe,
  invalid,
  isList,
  isListOfMatrices,
  matrix,
  number,
  perStep,
  readNumbers,
  symmetric,
  table,
  vector,
} from '../../declaration/index.ts';
import { horizonTimeFields, labelFields, signalFields, signalsOf } from '../../plant/index.ts';
import { type BoxNames, kappaMaxField, searchFields } from '../shared/fields.ts';

/** A function of the input and the step, which counts from 1. */
export type StepFunction<Value = Matrix> = (u: number[], t: number) => Value;

/** What the function returns is read as `returned`, on every call. */
function stepFunction<Given>(
  returned: Field<Given, Matrix>,
): Field<StepFunction<Given>, StepFunction> {
  const { help, shape } = returned.info;
  return defineField({ kind: 'function', help, shape }, (given, name, sizes) => {
    if (typeof given !== 'function') {
      throw invalid(name, `${name} must be a function @(u, t), but it is ${describe(given)}.`);
    }
    const call = given as StepFunction<unknown>;
    return (u, t) => returned.read(call(u, t), `${name}(u, ${t})`, sizes);
  });
}

const coupling = matrix(
  ['n', 'n'],
  'What each input adds to A: one matrix, a list of m, or N such lists.',
);

function readCouplings(given: unknown, name: string, sizes: Sizes): Matrix[] {
  const items = isListOfMatrices(given) ? given : [given];
  if (!sizes.match('m', items.length, name)) {
    const needed = `${sizes.show('m')} matrices${sizes.origins(['m'], name)}`;
    throw invalid(name, `${name} must hold ${needed}, but it holds ${items.length}.`);
  }
  return items.map((item, i) =>
    coupling.read(item, item === given ? name : `${name}{${i + 1}}`, sizes),
  );
}

type GivenCouplings = GivenMatrix | readonly GivenMatrix[] | readonly (readonly GivenMatrix[])[];

/** By step, and then by input. */
const couplings = new Field<GivenCouplings, Matrix[][]>(
  { ...coupling.info, perStep: 'm' },
  (given, name, sizes) => {
    const N = sizes.of('N');
    if (!isList(given) || !given.some(isListOfMatrices)) {
      return Array<Matrix[]>(N).fill(readCouplings(given, name, sizes));
    }
    if (given.length !== N) {
      throw invalid(
        name,
        `${name} must have a list for each of ${N} steps, but has ${given.length}.`,
      );
    }
    return given.map((item, t) => readCouplings(item, `${name}{${t + 1}}`, sizes));
  },
);

const offsetTable = table(['N', 'n'], 'A constant term: one vector, or a row for each step.');
const offsetList = perStep('N', vector('n', offsetTable.info.help));

const offsets = new Field<GivenMatrix | readonly GivenMatrix[], Matrix[]>(
  offsetTable.info,
  (given, name, sizes) =>
    isListOfMatrices(given)
      ? offsetList.read(given, name, sizes)
      : offsetTable.read(given, name, sizes).values.to2DArray().map(column),
);

const lowerBounds = table(['N', 'm'], 'The least inputs. With f and g alone, its length fixes m.');

export const openLoopFields = {
  N: common.N,
  T: number(
    'The length of the horizon in seconds. With it the plant is continuous, dx/dt = f x + g, and the input is held over T/N.',
    { above: 0 },
  ).optional('the plant is discrete'),
  A: perStep('N', matrix(['n', 'n'], 'The dynamics at zero input.')).optional('give f instead'),
  Au: couplings.optional('0'),
  Sigma0: symmetric('n', 'semidefinite', 'The covariance at the start.'),
  mu0: vector('n', 'The mean at the start.').default(ZERO),
  b: offsets.optional('0'),
  B: perStep('N', matrix(['n', 'm'], 'How the inputs move the mean.')).optional('0'),
  f: stepFunction(
    matrix(
      ['n', 'n'],
      'A function @(u, t) of the input and the step from 1, in place of A and Au.',
    ),
  ).optional(),
  g: stepFunction(vector('n', 'A function @(u, t), in place of b and B.')).optional(),
  C: matrix(['r', 'n'], 'The outputs that form the spot.').default(IDENTITY),
  uMin: new Field<GivenMatrix, ReturnType<typeof lowerBounds.read>>(
    lowerBounds.info,
    (given, name, sizes) => {
      const { values } = readNumbers(given, name);
      if (values.size === 0) throw invalid(name, `${name} must not be empty.`);
      if (sizes.get('m') === undefined) {
        sizes.match('m', values.isVector() ? values.size : values.columns, name);
      }
      return lowerBounds.read(given, name, sizes);
    },
  ),
  uMax: table(['N', 'm'], 'The greatest inputs. One that equals its uMin is fixed.'),
  u0: table(['N', 'm'], 'Where the search starts. It need not meet kappaMax.').optional(
    'the middle of the bounds',
  ),
  Q: common.Q.default(ZERO),
  R: symmetric('m', 'semidefinite', 'The weight on the inputs.').default(ZERO),
  QN: symmetric('n', 'semidefinite', 'The weight on the last state.').optional("C'C"),
  kappaMax: kappaMaxField(Infinity),
  ...searchFields,
  dt: horizonTimeFields.dt,
  ...signalFields,
  ...labelFields('output', 'r'),
};

export type OpenLoopInput = ValuesOf<typeof openLoopFields>;

export function boxNames(input: OpenLoopInput): BoxNames {
  const inputs = signalsOf('input', input);
  return {
    min: 'uMin',
    max: 'uMax',
    start: 'u0',
    place: (step, i) => `for ${inputs[i].name} at step ${step + 1}`,
  };
}
