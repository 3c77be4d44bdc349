import { type Matrix, identity, zeros } from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import { stepsOf } from '../../plant/index.ts';
import { dynamicsOf } from '../shared/problem.ts';
import type { RobustInput } from './fields.ts';

/** The field, if any, that ties the noise of one step to another's, or to a measurement. */
export function correlatingField({ noiseCovariance, Dw }: RobustInput): string | undefined {
  if (noiseCovariance) return 'noiseCovariance';
  return Dw.some((D) => D.data.some(Boolean)) ? 'Dw' : undefined;
}

/** The input with the matrices of each step. A continuous plant's disturbance is held like its input. */
export function inSteps(input: RobustInput): RobustInput {
  if (input.T === undefined) return input;
  const field = correlatingField(input);
  if (field) {
    const cause = `${field} describes the noise of discrete steps, and cannot be sampled exactly with T`;
    const cure = 'Model that noise by further states, or give the discrete plant and leave T out';
    throw invalid(field, `${cause}. ${cure}.`);
  }
  const { N, n, A, B, noise } = dynamicsOf(input);
  const everyStep = (M: Matrix): Matrix[] => Array<Matrix>(N).fill(M);
  const [G, Dw] = [identity(n), zeros(input.C[0].rows, n)].map(everyStep);
  return { ...input, A, B, G, W: noise, Dw, Bd: heldDisturbance(input) };
}

function heldDisturbance(input: RobustInput): RobustInput['Bd'] {
  const given = input.Bd.find((Bd) => Bd !== undefined);
  if (!given) return input.Bd;
  const none = zeros(given.rows, given.columns);
  return stepsOf({ ...input, B: input.Bd.map((Bd) => Bd ?? none) }).map(({ B }) => B);
}
