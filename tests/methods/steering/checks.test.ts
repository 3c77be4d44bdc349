import { expect, test } from 'vitest';
import { column, fromRows } from '../../../core/linalg/index.ts';
import { readFields } from '../../../core/methods/index.ts';
import { judge } from '../../../core/methods/steering/shared/evaluate.ts';
import { steeringFields } from '../../../core/methods/steering/shared/fields.ts';
import { toProblem } from '../../../core/methods/steering/shared/problem.ts';

// One step from N(0, 1), with u = v − K x: the end is N(v, (1 − K)² + 0.1).
const problem = toProblem(
  readFields(steeringFields, {
    ...{ A: 1, B: 1, W: 0.1, N: 1, mu0: 0, Sigma0: 1, muN: 1, SigmaN: 0.4, effortBudget: 1.5 },
    ...{ stateNormals: 1, stateBounds: 2.05, stateRisk: 0.05 },
    ...{ inputNormals: 1, inputBounds: 2, inputRisk: 0.05 },
  }),
);

test.each([
  [1, 0.5, []],
  [0.9999, 0.5, ['terminal mean']],
  [1, 0.45, ['terminal covariance']],
  [1, 0.4, ['terminal covariance', 'state chance constraints']],
  [1, 0.65, ['input chance constraints']],
  [1, 0.75, ['effort', 'input chance constraints']],
])('v = %d and K = %d fail %j', (v, K, failing) => {
  const controller = { v: [column([v])], K: [fromRows([[K]])] };
  const { checks } = judge(problem, { controller, iterations: 0 });
  expect(checks.filter((check) => !check.passed).map((check) => check.name)).toEqual(failing);
});
