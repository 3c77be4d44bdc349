import { type Matrix, maxAbs, shifted, zeros } from '../../../linalg/index.ts';
import {
  type ValuesOf,
  brief,
  common,
  flag,
  invalid,
  list,
  matrix,
  number,
  record,
  symmetric,
} from '../../declaration/index.ts';
import { signalFields, signalsOf } from '../../plant/index.ts';
import { maxVariance } from '../shared/limits.ts';
import { SLACK } from '../shared/rules.ts';

const constraint = record(
  {
    weights: matrix(['n', 'n'], 'The bounded quantity is sum(weights .* Sigma), over all entries.'),
    min: number('Its least value.').optional(),
    max: number('Its greatest value. If it equals min, the constraint is an equation.').optional(),
  },
  'Bounds on linear combinations of the entries of Sigma.',
);

export function whyNotOrthogonal(U: Matrix): string | undefined {
  const error = maxAbs(shifted(U.timesTransposed(U), -1));
  return error <= SLACK ? undefined : `U U' differs from I by ${brief(error, 3)}`;
}

export const fields = {
  A: common.A,
  B: common.B,
  G: common.G,
  W: common.W,
  dt: common.dt,
  SigmaN: symmetric('n', 'definite', 'The covariance to hold.'),
  nearest: flag(
    'If no gain can hold the target, assign the nearest covariance that one can.',
  ).default(true),
  maxVariance,
  constraints: list(constraint).optional(),
  R: common.R,
  skew: matrix(['m', 'm'], 'In continuous time, selects one of the gains that hold Sigma.')
    .rule('skew-symmetric', (S) =>
      maxAbs(S.plus(S.T)) <= 1e-9 * maxAbs(S) ? undefined : "skew + skew' is not zero",
    )
    .optional('0, the cheapest'),
  U: matrix(['m', 'm'], 'In discrete time, selects one of the gains that hold Sigma.')
    .rule('orthogonal', whyNotOrthogonal)
    .optional('I, the cheapest'),
  ...signalFields,
};

export type AssignInput = ValuesOf<typeof fields>;

/** min ≤ tr(weights' Sigma) ≤ max */
export interface Rule {
  weights: Matrix;
  min: number;
  max: number;
}

/** `place` is the state's name, or the constraint's number. */
export type NamedRule = Rule & { place: string };

/** The variance limits and the constraints, in one form. */
export function toRules(input: AssignInput): NamedRule[] {
  const { constraints = [] } = input;
  const states = signalsOf('state', input);
  const n = states.length;
  const limits = [...input.maxVariance.data.entries()]
    .filter(([, max]) => max < Infinity)
    .map(([i, max]) => ({
      weights: zeros(n).set(i, i, 1),
      min: -Infinity,
      max,
      place: states[i].name,
    }));
  const others = constraints.map(({ weights, min = -Infinity, max = Infinity }, k) => {
    const name = `constraints{${k + 1}}`;
    if (maxAbs(weights.symmetrised()) === 0) {
      const found = 'is zero or skew-symmetric, so it bounds nothing';
      throw invalid(`${name}.weights`, `${name}.weights ${found}.`);
    }
    if (min > max) {
      const found = `min is ${brief(min)} and max is ${brief(max)}`;
      throw invalid(`${name}.min`, `${name} needs a min of at most its max, but ${found}.`);
    }
    return { weights, min, max, place: `constraint ${k + 1}` };
  });
  return [...limits, ...others];
}

/** The size that the rule's quantity has at Sigma if nothing in it cancels. */
export function sizeOf({ weights }: Pick<Rule, 'weights'>, Sigma: Matrix): number {
  const sizes = Sigma.map((_, i, j) => Math.sqrt(Sigma.get(i, i) * Sigma.get(j, j)));
  return weights.map(Math.abs).inner(sizes);
}
