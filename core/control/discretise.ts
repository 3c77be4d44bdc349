import {
  balancingScales,
  blocks,
  congruence,
  expm,
  isFinite,
  NumericalError,
  oneNorm,
  reciprocals,
  requireFinite,
  requireSquare,
  scaleBoth,
  scaleSimilar,
  unitOf,
  zeros,
  type Matrix,
} from '../linalg/index.ts';
import { requireShape } from './system.ts';

export interface SampledPlant {
  A: Matrix;
  B: Matrix;
  W: Matrix;
}

/**
 * The zero-order-hold model over a step of `dt`: exp(A dt), and ∫ exp(At) dt B. If a noise
 * intensity W is given, the result's is the covariance that it builds up in one step.
 */
export function c2d(A: Matrix, B: Matrix, dt: number, W?: Matrix): SampledPlant {
  requireSquare(A);
  const [n, m] = [A.rows, B.columns];
  requireShape('B', B, n, m);
  const E = expm(blocks([[A, B], [zeros(m, n + m)]]).times(dt));
  return {
    A: E.block(0, 0, n, n),
    B: E.block(0, n, n, m),
    W: W ? integrateNoise(A, W, dt) : zeros(n),
  };
}

/**
 * ∫ exp(At) W exp(A't) dt from 0 to the duration, for a symmetric W. Van Loan's formula (1978)
 * holds exp(−At), which overflows on a stiff system, so it is used for a short step only, and the
 * step is then doubled: W(2h) = W(h) + exp(Ah) W(h) exp(A'h).
 */
export function integrateNoise(A: Matrix, W: Matrix, duration: number): Matrix {
  const n = A.rows;
  requireShape('W', W, n, n);
  const scales = balancingScales(A.times(duration), 1);
  const F = scaleSimilar(A, scales).times(duration);
  requireFinite(F, W);
  const noise = scaleBoth(W, reciprocals(scales), reciprocals(scales));
  const unit = unitOf(noise);
  const doublings = Math.max(0, Math.ceil(Math.log2(oneNorm(F))));
  const step = 2 ** -doublings;
  const E = expm(
    blocks([
      [F.times(step), noise.times(1 / unit)],
      [zeros(n), F.T.times(-step)],
    ]),
  );
  let integral = E.block(0, n, n, n)
    .times(E.block(0, 0, n, n).T)
    .symmetrised();
  for (let k = doublings; k > 0; k--) {
    integral = integral.plus(congruence(expm(F.times(2 ** -k)), integral));
  }
  const result = scaleBoth(integral.times(unit * step * duration), scales, scales);
  if (!isFinite(result)) throw new NumericalError('The covariance is too large to be represented.');
  return result;
}
