import { expect, test } from 'vitest';
import { findMethod } from '../../../core/methods/index.ts';

/** Only the second input, of this strength, can bring the second state inside its wall. */
const steer = (strength, bound) =>
  findMethod('steerCovariance').run({
    N: 5,
    A: [
      [1, 0],
      [0, 1],
    ],
    B: [
      [1, 0],
      [0, strength],
    ],
    W: [
      [1e-2, 0],
      [0, 1e-4],
    ],
    mu0: [0, 0],
    Sigma0: [
      [1, 0],
      [0, 1],
    ],
    SigmaN: [
      [0.1, 0],
      [0, 2],
    ],
    stateNormals: [
      [0, 1],
      [0, -1],
    ],
    stateBounds: [bound, bound],
    stateRisk: 0.01,
  });

test.each([1e-8, 1e-12])('an input of strength %s is dear, which is no conflict', (strength) => {
  const { status, cost } = steer(strength, 1);
  expect(status).toBe('solved');
  expect((cost * strength ** 2) / (steer(1e-4, 1).cost * 1e-8)).toBeCloseTo(1, 4);
  expect(steer(strength, 0.01).status).toBe('infeasible');
});
