// Fields that mean the same in every method. The sizes are n states, m inputs and q noises.
import { LIMITS } from '../../limits.ts';
import { IDENTITY, matrix, symmetric } from './matrix-fields.ts';
import { number, wholeNumber } from './scalar-fields.ts';

export const common = {
  A: matrix(['n', 'n'], 'The dynamics matrix.'),
  B: matrix(['n', 'm'], 'How the inputs act on the states.'),
  G: matrix(['n', 'q'], 'How the noise enters the states.').default(IDENTITY),
  W: symmetric('q', 'semidefinite', 'The covariance of the noise.').default(IDENTITY),
  /** Each method adds its own default. */
  Q: symmetric('n', 'semidefinite', 'The weight on the states.'),
  R: symmetric('m', 'definite', 'The weight on the inputs.').default(IDENTITY),
  dt: number('The sample time; 0 means continuous time.', { atLeast: 0 }).default(0),
  N: wholeNumber('The number of steps.', { atLeast: 1, atMost: LIMITS.horizon }).convert(
    (steps, name, sizes) => {
      sizes.match('N', steps, name);
      return steps;
    },
  ),
};
