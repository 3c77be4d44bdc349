import { c2d } from '../../control/index.ts';
import { type Matrix, congruence } from '../../linalg/index.ts';

/** x' (or the next x) = A x + B u + w, where w has the intensity (or covariance) `noise`. */
export interface Plant {
  A: Matrix;
  B: Matrix;
  noise: Matrix;
  discrete: boolean;
}

/** With the cost x'Qx + u'Ru. */
export interface WeightedPlant extends Plant {
  Q: Matrix;
  R: Matrix;
}

type Dynamics<M> = Record<'A' | 'B' | 'G' | 'W', M>;

export function plantOf({ A, B, G, W, dt }: Dynamics<Matrix> & { dt: number }): Plant {
  return { A, B, noise: congruence(G, W), discrete: dt > 0 };
}

/** The continuous plant as it is seen every `dt`, with the input held in between. It is exact. */
export function sampled({ A, B, noise }: Plant, dt: number): Plant {
  const held = c2d(A, B, dt, noise);
  return { A: held.A, B: held.B, noise: held.W, discrete: true };
}

/**
 * The discrete plant of each step of a horizon. With T the matrices are continuous, and are sampled.
 * Steps that were given the same matrices share one plant, so that work on it can be shared too.
 */
export function stepsOf(input: Dynamics<readonly Matrix[]> & { T?: number }): Plant[] {
  const { A, B, G, W, T } = input;
  const steps: Plant[] = [];
  for (const k of A.keys()) {
    if (k > 0 && [A, B, G, W].every((list) => list[k] === list[k - 1])) {
      steps.push(steps[k - 1]);
      continue;
    }
    const given = plantOf({ A: A[k], B: B[k], G: G[k], W: W[k], dt: T === undefined ? 1 : 0 });
    steps.push(T === undefined ? given : sampled(given, T / A.length));
  }
  return steps;
}
