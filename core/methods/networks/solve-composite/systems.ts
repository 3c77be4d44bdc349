// The linear algebra that the second-order algorithms share.
import { type Matrix, scaleRows, zeros } from '../../../linalg/index.ts';
import type { Composite, ProxJacobian } from '../../optimisation/index.ts';
import type { Cost } from './cost.ts';
import type { AnyPenalty } from './penalty.ts';
import type { MatrixTransform } from './problem.ts';

/** One solve: the problem at fixed prices. */
export interface Task extends Composite<AnyPenalty>, Cost {
  T: MatrixTransform;
}

export function jacobianOf({ g }: Task, v: Matrix, mu: number): ProxJacobian {
  if (!g.jacobian) throw new Error('This penalty has no Jacobian.');
  return g.jacobian(v, mu);
}

/** (I - P) M, for the Jacobian P of a proximal operator on the rows of M. */
export function complementTimes({ groups, unit, along, across }: ProxJacobian, M: Matrix): Matrix {
  const { labels } = groups;
  const width = M.columns;
  const result = scaleRows(
    M,
    Array.from(labels, (g) => 1 - across[g]),
  );
  const bent = Array.from(labels.keys()).filter((i) => along[labels[i]] !== across[labels[i]]);
  if (bent.length === 0) return result;

  const radial = zeros(groups.count, width).data;
  for (const i of bent) {
    for (let j = 0; j < width; j++) radial[labels[i] * width + j] += unit.data[i] * M.get(i, j);
  }
  for (const i of bent) {
    const g = labels[i];
    const factor = (across[g] - along[g]) * unit.data[i];
    for (let j = 0; j < width; j++) result.data[i * width + j] += factor * radial[g * width + j];
  }
  return result;
}
