// Where the states, inputs and sensors of a plant sit, when the user has not said.
import { type Matrix, largest, maxAbs, range } from '../../../linalg/index.ts';

/**
 * For each state, the column of B that drives it: the strongest at the first of B, AB, A²B, ...
 * to reach it. A state that none reaches goes to the first column.
 */
export function nearestInputs(A: Matrix, B: Matrix): number[] {
  const owners = Array<number>(A.rows).fill(-1);
  let reach = B;
  for (let power = 0; power < A.rows && owners.includes(-1); power++) {
    for (const state of range(A.rows).filter((i) => owners[i] < 0)) {
      const strengths = reach.getRow(state).map(Math.abs);
      if (largest(strengths) > 0) owners[state] = strengths.indexOf(largest(strengths));
    }
    reach = A.times(reach).times(1 / (maxAbs(reach) || 1));
  }
  return owners.map((owner) => Math.max(owner, 0));
}
