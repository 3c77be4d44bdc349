import { maxAbs } from '../../../linalg/index.ts';
import { marginOn } from './mean-model.ts';
import type { MeanPlan } from './mean-plan.ts';
import type { Row, SteeringProblem } from './problem.ts';

/**
 * If the constraints are symmetric about the planned mean, then by convexity the mean stays there,
 * and each pair of rows is one limit on a variance. Gives one row of each pair in that case.
 */
export function withoutMirrors(problem: SteeringProblem, plan: MeanPlan): Row[] | undefined {
  if (problem.budget && plan.v.some((v) => maxAbs(v) > 0)) return undefined;
  const unpaired = new Map<string, number>();
  const kept: Row[] = [];
  for (const row of problem.rows) {
    const key = (sign: number): string =>
      [
        row.on,
        row.step,
        row.z,
        marginOn(plan, row),
        ...row.normal.data.map((a) => sign * a),
      ].join();
    const waiting = unpaired.get(key(-1)) ?? 0;
    if (waiting > 0) {
      unpaired.set(key(-1), waiting - 1);
    } else {
      unpaired.set(key(1), (unpaired.get(key(1)) ?? 0) + 1);
      kept.push(row);
    }
  }
  return 2 * kept.length === problem.rows.length ? kept : undefined;
}
