import {
  type Matrix,
  Random,
  beside,
  blocks,
  identity,
  polar,
  range,
  semidefiniteFactor,
} from '../../../linalg/index.ts';
import type { Law, RobustProblem } from './problem.ts';

/** The nominal loop, whose state is the plant's and then the controller's, with u = −gain·state. */
export type ClosedLoop = Record<'A' | 'gain' | 'G' | 'M' | 'N' | 'Cz', Matrix>;

export function closeLoop(problem: RobustProblem, { K, controller }: Law): ClosedLoop {
  const { A, B, C } = problem;
  const direct = (controller ? controller.D : K).times(C);
  const plant = A.minus(B.times(direct));
  const loop = controller
    ? blocks([
        [plant, B.times(controller.C).times(-1)],
        [controller.B.times(C), controller.A],
      ])
    : plant;
  const pad = identity(loop.rows).block(0, 0, loop.rows, A.rows);
  return {
    A: loop,
    gain: controller ? beside([direct, controller.C]) : direct,
    G: pad.times(semidefiniteFactor(problem.noise)),
    M: pad.times(problem.M),
    N: problem.N.timesTransposed(pad),
    Cz: problem.Cz.timesTransposed(pad),
  };
}

export function perturbed({ A, M, N }: ClosedLoop, F: Matrix): Matrix {
  return A.plus(M.times(F).times(N));
}

/** Sixteen fixed matrices F whose singular values are all 1; a scalar F has only two. */
export function extremeSamples({ M, N }: ClosedLoop): Matrix[] {
  const entries = M.columns * N.rows;
  const random = new Random(0);
  return range(entries > 1 ? 8 : entries)
    .map(() => polar(random.normalMatrix(M.columns, N.rows)).U)
    .flatMap((F) => [F, F.times(-1)]);
}

/** Fixed matrices F of every norm up to 1. */
export function spreadSamples({ M, N }: ClosedLoop, count: number): Matrix[] {
  const random = new Random(1);
  const entries = M.columns * N.rows;
  return range(entries > 0 ? count : 0).map((k) =>
    polar(random.normalMatrix(M.columns, N.rows)).U.times(((k + 1) / count) ** (1 / entries)),
  );
}
