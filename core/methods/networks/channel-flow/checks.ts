import {
  type ComplexMatrix,
  beside,
  complex,
  identity,
  maxAbs,
  zeros,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import type { Grid } from './chebyshev.ts';
import type { Flow } from './model.ts';

export const incompressible = defineCheck(
  'incompressible',
  CHECK_LIMITS.differentiation,
  'The largest divergence of the output, over the largest entry of the derivative.',
);

/** Every velocity field that C can give must have no divergence: i kx u + v' + i kz w = 0. */
export function checkIncompressible(
  C: ComplexMatrix,
  { derivatives: [D1] }: Grid,
  { kx, kz }: Flow,
): Check {
  const [I, O] = [identity(D1.rows), zeros(D1.rows)];
  const divergence = { re: beside([O, D1, O]), im: beside([I.times(kx), O, I.times(kz)]) };
  return incompressible.judge(maxAbs(complex.abs(complex.times(divergence, C))) / maxAbs(D1));
}
