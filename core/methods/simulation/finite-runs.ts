import { type Matrix, Random, semidefiniteFactor, zeros } from '../../linalg/index.ts';
import type { Loop } from '../declaration/index.ts';

export type FiniteLoop = Extract<Loop, { kind: 'finite' }>;

/** By step, with a column for each run. */
export interface Runs {
  x: Matrix[];
  u: Matrix[];
}

/** Seeded runs of the controller on the noisy plant. Only the start is drawn from a promised moment. */
export function runFiniteLoop(
  { plant, controller, mu, Sigma }: FiniteLoop,
  runs: number,
  seed: number,
): Runs {
  const random = new Random(seed);
  const draw = (covariance: Matrix): Matrix => {
    const F = semidefiniteFactor(covariance);
    return F.times(random.normalMatrix(F.columns, runs));
  };
  const repeated = (rows: Matrix, k: number): Matrix =>
    zeros(rows.columns, runs).map((_, i) => rows.get(k, i));

  const { v, reference } = controller;
  const x = [repeated(mu, 0).plus(draw(Sigma[0]))];
  const errors: Matrix[] = [];
  const u = plant.map(({ A, B, noise, C, V }, k) => {
    const measured = C ? C.times(x[k]) : x[k];
    errors.push((V ? measured.plus(draw(V)) : measured).minus(repeated(reference, k)));
    let input = repeated(v, k);
    if (controller.kind === 'scheduled') {
      input = input.minus(controller.K[k].times(errors[k]));
      if (controller.dither) input = input.plus(draw(controller.dither[k]));
    } else {
      errors.forEach((error, j) => {
        const gain = controller.H.block(k * v.columns, j * error.rows, v.columns, error.rows);
        input = input.minus(gain.times(error));
      });
    }
    x.push(A.times(x[k]).plus(B.times(input)).plus(draw(noise)));
    return input;
  });
  return { x, u };
}
