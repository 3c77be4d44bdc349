import { zeros } from '../../../linalg/index.ts';
import type { FiniteLoop } from '../../simulation/finite-runs.ts';
import type { Plant } from '../../plant/index.ts';
import { heldStep } from './held.ts';
import type { RecedingResult } from './solve.ts';

/**
 * The dual-mode loop at its samples, or else the plan with each interval's mean gain. The feedback
 * acts between the samples too, so each step of the plant is the one that gives that exact motion.
 */
export function sampledLoop(plant: Plant, result: RecedingResult): FiniteLoop {
  const { time, Sigma } = result.loop ?? result;
  const K =
    result.loop?.K ?? result.K.slice(1).map((next, k) => next.plus(result.K[k]).times(1 / 2));
  const steps = K.map((gain, k) => {
    const { A, B, W } = heldStep(plant, gain, time[k + 1] - time[k]);
    return { A: A.plus(B.times(gain)), B, noise: W };
  });
  const mu = zeros(Sigma.length, plant.A.rows);
  const controller = {
    kind: 'scheduled',
    v: zeros(K.length, plant.B.columns),
    reference: mu,
    K,
  } as const;
  return { kind: 'finite', plant: steps, controller, mu, Sigma, constraints: [], times: time };
}
