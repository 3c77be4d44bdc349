import { type Matrix, solveLower, stack, zeros } from '../../../linalg/index.ts';
import type { Row } from '../shared/problem.ts';
import type { RiccatiStep } from '../shared/riccati.ts';

/** How some later outputs depend on one step of a regulator's loop. Each output has a row. */
export interface Influence {
  step: number;
  /** On the state. */
  carried: Matrix;
  /** On an input η that is added to the regulator's, and costs ‖η‖². */
  push: Matrix;
}

/**
 * From the last step to the first, for the outputs `atEnd`·x_N and then a'x or a'u of each row. The
 * rows must come latest first, so that those which a step can affect are the leading ones.
 */
export function* influences(
  B: readonly Matrix[],
  steps: readonly RiccatiStep[],
  rows: readonly Pick<Row, 'on' | 'step' | 'normal'>[],
  atEnd: Matrix,
): Generator<Influence> {
  const N = B.length;
  const m = B[0].columns;
  let next = 0;
  const rowsAt = (step: number): typeof rows => {
    const first = next;
    while (rows.at(next)?.step === step) next++;
    return rows.slice(first, next);
  };

  let carried = stack([atEnd, ...rowsAt(N).map(({ normal }) => normal.T)]);
  for (let step = N - 1; step >= 0; step--) {
    const { K, closedLoop, priceFactor } = steps[step];
    const own = rowsAt(step);
    const onInput = own.map(({ on, normal }) => (on === 'input' ? normal.T : zeros(1, m)));
    const onState = own.map(({ on, normal }) =>
      on === 'input' ? normal.transposedTimes(K).times(-1) : normal.T,
    );
    const push = solveLower(priceFactor, stack([carried.times(B[step]), ...onInput]).T).T;
    carried = stack([carried.times(closedLoop), ...onState]);
    yield { step, carried, push };
  }
}
