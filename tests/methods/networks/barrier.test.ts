import { describe, expect, test } from 'vitest';
import { Random, column, identity, maxAbs, tabulate } from '../../../core/linalg/index.ts';
import { subsets, withLast } from '../../../core/methods/networks/barrier/index.ts';
import { positiveDesign } from '../../../core/methods/networks/index.ts';
import { positivePlant } from '../../../core/methods/networks/positive/index.ts';

/** Two unstable states that do not touch: the variance is the sum of 1 / (2 (x - 1)). */
const apart = {
  A: [
    [1, 0],
    [0, 1],
  ],
  R: 0,
};

describe('constraints that leave no room', () => {
  test.each([
    [
      'an equation as two rows',
      {
        budget: 9,
        H: [
          [1, -2],
          [-1, 2],
        ],
        h: 0,
      },
      [6, 3],
    ],
    ['equal bounds', { budget: 7, xMin: [2, 0], xMax: [2, null] }, [2, 5]],
    ['floors that use up the budget', { budget: 5, xMin: [2, 3] }, [2, 3]],
    ['a total that the caps only just allow', { xMax: [2, 4], H: [[-1, -1]], h: -6 }, [2, 4]],
    ['a cap far beyond the budget', { budget: 6, xMax: 1e12, H: [[-1, 0]], h: -4 }, [4, 2]],
  ])('%s', (_, limits, x) => {
    const design = positiveDesign.run({ ...apart, ...limits });
    expect(design.status).toBe('solved');
    x.forEach((value, k) => expect(design.x[k]).toBeCloseTo(value, 6));
  });

  test('a contradiction is told apart from instability', () => {
    expect(positiveDesign.run({ ...apart, budget: 3, xMin: 2 }).message).toMatch(/contradict/);
    expect(positiveDesign.run({ ...apart, budget: 2 }).message).toMatch(/stable/);
    expect(positiveDesign.run({ ...apart, budget: 2.0001 }).status).toBe('solved');
  });
});

test('an entry in small units is not mistaken for zero', () => {
  const design = positiveDesign.run({
    ...apart,
    Fx: [
      [-1, 0],
      [0, -1e9],
    ],
    xMax: [3, 3e-9],
  });
  expect(design.status).toBe('solved');
  expect(design.cost).toBeCloseTo(0.5, 7);
  expect(design.count).toBe(2);
});

describe('derivatives', () => {
  const random = new Random(3);
  const system = (n, m) => ({
    A: tabulate(n, n, (i, j) => (i === j ? -1 - i / n : random.uniform() / n)),
    B: tabulate(n, 2, () => random.uniform()),
    C: tabulate(3, n, () => random.uniform()),
    Fx: m === n ? identity(n).times(-1) : tabulate(n, m, () => 0.2 - random.uniform()),
  });

  function expectConsistent(f, v, tolerance) {
    const { gradient, hessian } = f(v).derivatives();
    const direction = v.map(() => random.uniform());
    const [ahead, behind] = [1e-5, -1e-5].map((step) => f(v.plus(direction, step)));
    expect((ahead.value - behind.value) / 2e-5 / gradient.inner(direction)).toBeCloseTo(1, 6);
    const change = ahead.derivatives().gradient.minus(behind.derivatives().gradient).times(5e4);
    expect(maxAbs(change.minus(hessian.times(direction))) / maxAbs(change)).toBeLessThan(tolerance);
  }

  test.each([
    ['h2', 5, 3, 1e-6],
    // So many unknowns take the Hessian from a series.
    ['h2', 40, 40, 1e-3],
    ['hinf', 5, 3, 1e-6],
  ])('of %s with %i states match differences', (norm, n, m, tolerance) => {
    const plant = positivePlant(system(n, m), norm);
    const x = column(Array(m).fill(0.3));
    for (const part of ['cost', 'barrier']) {
      expectConsistent((v) => plant.objective(v)[part], plant.lift(x), tolerance);
    }
    expectConsistent(plant.stability, withLast(x, 0.1), 1e-6);
  });
});

test('subsets are listed in order, up to a limit', () => {
  expect(subsets(4, 2, 6)).toEqual([
    [0, 1],
    [0, 2],
    [0, 3],
    [1, 2],
    [1, 3],
    [2, 3],
  ]);
  expect(subsets(4, 2, 5)).toBeNull();
});
