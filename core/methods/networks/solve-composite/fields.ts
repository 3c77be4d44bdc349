import {
  type Field,
  type Size,
  type ValuesOf,
  choice,
  matrix,
  number,
  symmetric,
  vector,
} from '../../declaration/index.ts';
import { labelsField, pathFields, polishField, weightsField } from '../path/index.ts';

/** Lets the size that a field would have fixed equal another, when the field is left out. */
function orAsLarge<Given, Value>(
  field: Field<Given, Value, false>,
  size: Size,
  other: Size,
): Field<Given, Value, false> {
  return field.convert((value, name, sizes) => {
    if (value === undefined) sizes.match(size, sizes.get(other) ?? 1, name);
    return value;
  });
}

const positive = { above: 0, spread: true };

export const fields = {
  A: matrix(['k', 'n'], 'With b, the cost is |Ax - b|² / 2.').optional(),
  b: vector('k', 'What Ax should match.').optional(),
  H: symmetric('n', 'semidefinite', "In place of A and b: the cost is x'Hx / 2 + c'x.").optional(),
  modes: vector(
    'n',
    'In place of A and b: the eigenvalues a of a symmetric circulant plant, in FFT order. The cost is the sum of (q + r x²) / (2 (x - a)).',
  ).optional(),
  c: vector('n', 'The linear term, with H.', { spread: true }).optional('0'),
  q: vector('n', 'The weight on each mode, with modes.', positive).optional('1'),
  r: vector('n', 'The weight on the input to each mode, with modes.', positive).optional('1'),
  transform: orAsLarge(
    matrix(['p', 'n'], 'T, of any rank: the penalty acts on z = Tx.').optional(
      'I; with modes, the map to the first row of the gain',
    ),
    'p',
    'n',
  ),
  penalty: choice(
    ['l1', 'group', 'nuclear'],
    'The sum of the sizes of the entries of z, of the norms of its groups, or of its singular values.',
  )
    .default('l1')
    .convert((penalty, name, sizes) => {
      if (penalty === 'nuclear') sizes.match('g', 1, name);
      return penalty;
    }),
  lower: vector('p', 'Lower bounds on z, with "l1".', {
    spread: true,
    absent: -Infinity,
  }).optional(),
  upper: vector('p', 'Upper bounds on z, with "l1".', {
    spread: true,
    absent: Infinity,
  }).optional(),
  groups: orAsLarge(
    labelsField('p', 'g', 'The group of each entry of z, with "group".').optional('1, 2, 3, ...'),
    'g',
    'p',
  ),
  radius: vector('g', 'A bound on the norm of each group, with "group".', {
    atLeast: 0,
    spread: true,
    absent: Infinity,
  }).optional(),
  shape: vector(2, 'The rows and columns into which z is read, row by row, with "nuclear".', {
    whole: true,
    atLeast: 1,
  }).optional(),
  ...pathFields,
  weights: weightsField('g', 'entry or group'),
  x0: vector('n', 'The start, also of the flow.', { spread: true }).optional(
    '0; with modes, the optimum at gamma = 0',
  ),
  y0: vector('p', 'The starting multiplier.', { spread: true }).default(0),
  times: vector('times', 'The times at which to return the primal-dual flow.', { atLeast: 0 })
    .rule('in ascending order', ({ data }) => {
      const late = data.findIndex((time, k) => k > 0 && time < data[k - 1]);
      return late < 0 ? undefined : `entry ${late + 1} is below entry ${late}`;
    })
    .optional('no flow'),
  smoothing: number('The μ of the flow.', { above: 0 }).default(1),
  polish: polishField(false),
  algorithm: choice(
    ['newton', 'secondOrder', 'pal', 'admm', 'proximalGradient'],
    'All reach the same objective; the others are there to be compared.',
  ).optional('"newton"; "pal" for the nuclear norm'),
};

export type Input = ValuesOf<typeof fields>;
