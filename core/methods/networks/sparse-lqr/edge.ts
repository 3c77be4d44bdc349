// If the noise or Q misses some states, a pole can turn unstable at no cost, and the
// objective may fall all the way to there. A trace of noise and weight on every state is a barrier.
import { type Matrix, cholesky, identity } from '../../../linalg/index.ts';
import { type Ending, type Smooth, sampleAt } from '../../optimisation/index.ts';
import { type Units, fromUnits } from '../../units/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { type H2Sample, h2Cost, plantInUnits } from '../h2/index.ts';

/** The traces to solve with in turn, as shares of each state's variance and of the cost. */
const TRACES = [1e-2, 1e-4, 1e-6];
/** The steps that the cost itself is given, before the barrier is put up and once it is taken away. */
const STEPS = { before: 50, after: 15 };

/** A gain in the solver's units. It `isBarred` if only the barrier keeps it from the edge. */
export interface Design {
  K: Matrix;
  isBarred: boolean;
}

export type Descent = (cost: Smooth<H2Sample>, from: H2Sample, limit?: number) => Ending<H2Sample>;

export interface Barrier {
  /** The plant that a barred design is found for, in the user's units. */
  plant: WeightedPlant;
  /** Descends on J itself if that has a minimum in reach, and else behind the fading barrier. */
  minimise: (descend: Descent, from: Design) => Design;
}

/** J is in the given units, and `decay` is the slowest rate of the loop that they came from. */
export function barrierFor(
  plant: WeightedPlant,
  J: Smooth<H2Sample>,
  units: Units,
  decay: number,
): Barrier {
  const I = identity(plant.A.rows);
  const noise = fromUnits({ ...units, rate: decay }, 'noise', I);
  const weight = fromUnits(units, 'stateWeight', I).times(1 / I.rows);
  const withTrace = (trace: number): WeightedPlant => ({
    ...plant,
    noise: plant.noise.plus(noise, trace),
    Q: plant.Q.plus(weight, trace),
  });
  const least = TRACES[TRACES.length - 1];
  const { noise: V, Q } = withTrace(-least);
  const isNeedless = cholesky(V) !== null && cholesky(Q) !== null;

  function minimise(descend: Descent, from: Design): Design {
    if (!from.isBarred) {
      const { at, converged } = descend(
        J,
        sampleAt(J, from.K),
        isNeedless ? undefined : STEPS.before,
      );
      if (converged || isNeedless) return { K: at.x, isBarred: false };
    }
    let { K } = from;
    for (const trace of TRACES) {
      const barred = h2Cost(plantInUnits(units, withTrace(trace)));
      K = descend(barred, sampleAt(barred, K)).at.x;
    }
    const { at, converged } = descend(J, sampleAt(J, K), STEPS.after);
    return converged ? { K: at.x, isBarred: false } : { K, isBarred: true };
  }
  return { plant: withTrace(least), minimise };
}
