import { describe, expect, test } from 'vitest';
import {
  Random,
  column,
  diagonal,
  frobeniusNorm,
  tabulate,
  zeros,
} from '../../core/linalg/index.ts';
import {
  FORBIDDEN,
  Groups,
  NO_TRANSFORM,
  absolutePenalty,
  applyJacobian,
  backtrack,
  conjugateGradients,
  distance,
  groupPenalty,
  lbfgs,
  nuclearPenalty,
  proximalGradient,
  proximalMultipliers,
} from '../../core/methods/optimisation/index.ts';

const random = new Random(3);
const noise = (size) => tabulate(6, 1, () => size * random.normal());
const list = (...values) => Float64Array.from(values);
const groups = new Groups(Int32Array.from([1, 0, 1, 2, 0, FORBIDDEN]), 3);
const penalties = {
  absolute: absolutePenalty(
    list(1, 0, 2, 1, 1, 1),
    list(-Infinity, -1, 0.5, -9, -9, 0),
    list(Infinity, 1, 2, 0, 9, 0),
  ),
  group: groupPenalty(groups, list(1, 0, 2), list(Infinity, 1.5, 2)),
  nuclear: nuclearPenalty(2, 3, 1.5),
};

describe.each(Object.entries(penalties))('the %s penalty', (_, g) => {
  test('has a proximal point that no other allowed point beats', () => {
    for (let trial = 0; trial < 200; trial++) {
      const v = noise(2);
      const merit = (z) => g.value(z) + distance(z, v) ** 2 / (2 * 0.7);
      const z = g.prox(v, 0.7);
      expect(merit(g.prox(z.plus(noise(0.01)), 0))).toBeGreaterThanOrEqual(merit(z) - 1e-12);
    }
  });

  if (!g.jacobian) return;
  test('has the Jacobian that differences give', () => {
    for (let trial = 0; trial < 100; trial++) {
      const [v, D] = [noise(2), noise(1)];
      const change = g.prox(v.plus(D, 1e-7), 0.7).minus(g.prox(v.plus(D, -1e-7), 0.7));
      expect(distance(change.times(5e6), applyJacobian(g.jacobian(v, 0.7), D))).toBeLessThan(1e-6);
    }
  });
});

function rosenbrock(x) {
  const [a, b] = x.data;
  const gradient = column([2 * (a - 1) - 400 * a * (b - a * a), 200 * (b - a * a)]);
  return { x, value: (1 - a) ** 2 + 100 * (b - a * a) ** 2, gradient };
}

/** x - log x, which is least at 1. */
const barrier = (x) =>
  x.data[0] > 0
    ? { x, value: x.data[0] - Math.log(x.data[0]), gradient: column([1 - 1 / x.data[0]]) }
    : null;

test('L-BFGS crosses a curved valley, and says so when it runs out of steps', () => {
  const start = rosenbrock(column([-1.2, 1]));
  const { at, converged } = lbfgs(rosenbrock, start, { tolerance: 1e-9 });
  expect(converged).toBe(true);
  expect(distance(at.x, column([1, 1]))).toBeLessThan(1e-7);
  expect(lbfgs(rosenbrock, start, { tolerance: 1e-9, limit: 3 }).converged).toBe(false);
});

test('the line search backs off from outside the domain, and refuses to climb', () => {
  expect(backtrack(barrier, barrier(column([3])), column([-8])).x.data[0]).toBe(1);
  expect(backtrack(barrier, barrier(column([3])), column([8]))).toBeNull();
});

test('proximal gradient and the method of multipliers find the minimum of x - log x + 3|x|', () => {
  const g = absolutePenalty(list(3), list(-Infinity), list(Infinity));
  const stopping = { tolerance: 1e-10 };
  const start = { x: column([5]), y: zeros(1) };
  expect(proximalGradient(barrier, g, barrier(start.x), stopping).at.x.data[0]).toBeCloseTo(
    0.25,
    9,
  );
  const { at } = proximalMultipliers({ f: barrier, g, T: NO_TRANSFORM }, start, stopping);
  expect([at.z.data[0], at.y.data[0]]).toEqual([expect.closeTo(0.25, 9), expect.closeTo(3, 8)]);
});

test('conjugate gradients solve a definite system, and point downhill on an indefinite one', () => {
  const b = column([1, 2, 3]);
  const solveWith = (H) =>
    conjugateGradients((x) => H.times(x), b, { tolerance: 1e-12, limit: 10 });
  expect(
    frobeniusNorm(solveWith(diagonal([1, 4, 9])).minus(column([1, 1 / 2, 1 / 3]))),
  ).toBeLessThan(1e-12);
  expect(solveWith(diagonal([1, -4, 9])).inner(b)).toBeGreaterThan(0);
  expect(solveWith(diagonal([-1, -4, -9])).inner(b)).toBeGreaterThan(0);
});
