import { ones } from '../../../linalg/index.ts';
import { IDENTITY, type ValuesOf, choice, common, matrix, table } from '../../declaration/index.ts';
import { FORBIDDEN, Groups } from '../../optimisation/index.ts';
import { signalFields } from '../../plant/index.ts';
import { EACH_ALONE, labelsField, pathOrLossFields, polishField } from '../path/index.ts';

export const fields = {
  A: common.A,
  B: common.B,
  G: common.G,
  W: common.W,
  Q: common.Q.default(IDENTITY),
  R: common.R,
  dt: common.dt,
  ...pathOrLossFields,
  inputGroups: labelsField('m', 'gu', 'The subsystem of each input.').default(EACH_ALONE),
  stateGroups: labelsField('n', 'gx', 'The subsystem of each state.').default(EACH_ALONE),
  weights: table(
    ['gu', 'gx'],
    'Multiplies gamma for each block of K, by input group and state group; 0 makes it free.',
    { atLeast: 0 },
  )
    .default(1)
    .convert(({ values }) => values),
  pattern: matrix(['m', 'n'], 'Zeros mark the gains that are forbidden.').default({
    text: 'all ones',
    make: (sizes) => ones(sizes.of('m'), sizes.of('n')),
  }),
  polish: polishField(true),
  algorithm: choice(
    ['newton', 'proximalGradient', 'pal', 'admm'],
    'The default is the fastest by far; the others are there to be compared.',
  ).default('newton'),
  ...signalFields,
};

export type Input = ValuesOf<typeof fields>;

/** The blocks of K, row by row as in `weights`, without the forbidden gains. */
export function blocksOf({ inputGroups, stateGroups, pattern }: Input): Groups {
  const labels = pattern.map((allowed, i, j) =>
    allowed === 0 ? FORBIDDEN : inputGroups.of[i] * stateGroups.count + stateGroups.of[j],
  );
  return new Groups(Int32Array.from(labels.data), inputGroups.count * stateGroups.count);
}
