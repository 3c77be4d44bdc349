import { describe, expect, test } from 'vitest';
import { dare } from '../../../core/control/index.ts';
import { column, fromRows, identity } from '../../../core/linalg/index.ts';
import { safeMpc } from '../../../core/methods/invariance/index.ts';
import { readCase } from '../../support/cases.ts';
import { inOtherUnits, randomUnits } from '../../support/units.ts';
import { BOUNDS, cart, movedCart, runMpc, solved, trailer, unstable } from './plants.ts';

const truck = readCase('safeMpc', 'truck-ellipsoid').input;

describe.each(['ellipsoid', 'polynomial', 'polytope'])('with a terminal %s', (family) => {
  test('one step of horizon carries the truck through the change of limit', () => {
    const { x, message } = solved(runMpc({ ...truck, N: 1, family }));
    expect(message).not.toMatch(/rounding hid/);
    expect(Math.max(...x.slice(20).map(([, speed]) => speed))).toBeLessThanOrEqual(3 + 1e-5);
  });

  test.each([1, 3])('an unstable plant can ride the edge of its set, with N = %i', (N) => {
    const run = { x0: 0, xRef: 5, R: 1e-3, N, steps: 120, family };
    expect(solved(runMpc({ ...unstable, ...run })).x[120][0]).toBeCloseTo(0.5, 4);
  });

  test('the run does not depend on the units or the origin', () => {
    const run = { N: 3, steps: 12, family };
    const plain = solved(runMpc({ ...cart, ...run, x0: [0, 0], xRef: [6, 0] }));
    const moved = runMpc({
      ...movedCart([1e-5, 1e4], [3e-2, -2e6], 1e3),
      ...run,
      x0: [3e-2, -2e6],
      xRef: [3e-2 + 6e-5, -2e6],
      Q: [
        [1e10, 0],
        [0, 1e-8],
      ],
      R: 1e-6,
    });
    expect(solved(moved).cost / plain.cost).toBeCloseTo(1, 3);
  });

  test.each([1, 2])('nor on random units, seed %i', (seed) => {
    const weights = { Q: identity(3).to2DArray(), R: identity(2).to2DArray(), reward: [0, 0.3, 0] };
    const input = {
      ...trailer,
      ...weights,
      x0: [0, 0, 0],
      xRef: [5, 0, 0],
      N: 3,
      steps: 8,
      family,
    };
    const moved = inOtherUnits(input, randomUnits(seed, 3, 2), BOUNDS);
    expect(solved(runMpc(moved)).cost / solved(runMpc(input)).cost).toBeCloseTo(1, 3);
  });

  test('a wall that is only there to bound the set changes nothing', () => {
    const run = { ...cart, x0: [0, 0], xRef: [6, 0], N: 2, steps: 12, family };
    const [near, far] = [50, 1e7].map((speed) =>
      solved(runMpc({ ...run, xMin: [-1, -speed], xMax: [4, speed] })),
    );
    expect(far.cost / near.cost).toBeCloseTo(1, 2);
  });

  test('only a maximal set proves that a start is hopeless', () => {
    const result = runMpc({ ...unstable, x0: 0.6, N: 1, steps: 5, family });
    expect(result).toMatchObject({ status: 'infeasible', field: 'x0', completed: 0, x: [[0.6]] });
    expect(result.message).toMatch(
      family === 'polytope' ? /cannot be avoided/ : /cannot be certified/,
    );
  });

  test('a drag of the horizon reuses the sets, and one of a wall does not', () => {
    const input = { ...cart, x0: [0, 0], xRef: [6, 0], N: 2, steps: 6, family };
    let warmStart;
    runMpc(input, { remember: (memo) => (warmStart = structuredClone(memo)) });
    const stagesOf = (change) => {
      const stages = new Set();
      const progress = ({ stage }) => stages.add(stage);
      const { cost } = solved(runMpc({ ...input, ...change }, { warmStart, progress }));
      expect(cost / runMpc({ ...input, ...change }).cost).toBeCloseTo(1, 3);
      return stages.size;
    };
    expect(stagesOf({ N: 3 })).toBe(1);
    expect(stagesOf({ xMax: [3, 3] })).toBeGreaterThan(1);
  });
});

test.each([1, 2, 3, 4, 5])('plain MPC fails the truck with N = %i, and is drawn so', (N) => {
  const input = { ...truck, N, family: 'none' };
  const result = safeMpc.run(input);
  expect(result.status).toBe('infeasible');
  expect(result.x.rows).toBe(result.completed + 1);
  const [{ marks }] = safeMpc.pictures(input, result, { states: [2] });
  expect(marks.find(({ symbol }) => symbol === 'cross').x).toEqual([result.completed]);
});

test('far from the walls, a long horizon on an unstable plant gives the regulator', () => {
  const [A, B] = [
    fromRows([
      [2, 1],
      [0, 1.5],
    ]),
    column([0, 1]),
  ];
  const { K } = dare({ A, B, Q: identity(2), R: identity(1) });
  const run = { x0: [1, -1], N: 80, steps: 1, family: 'none' };
  const { u } = solved(runMpc({ A, B, xMin: -20, xMax: 20, ...run }));
  expect(u[0][0]).toBeCloseTo(K.get(0, 1) - K.get(0, 0), 4);
});

test('a start on a corner of the maximal set has a plan', () => {
  solved(runMpc({ ...cart, x0: [4, 0.25], xRef: [6, 0], N: 1, steps: 10, family: 'polytope' }));
});

test('riding a limit for long does not use up the margin', () => {
  const run = { N: 1, steps: 800, family: 'polytope' };
  const { x } = solved(runMpc({ ...truck, ...run }));
  expect(x[800][1]).toBeLessThan(3);
  expect(x[800][1]).toBeGreaterThan(2.999);
});

test('an unsafe start is infeasible', () => {
  const result = runMpc({ ...cart, x0: [5, 0], N: 2, steps: 3 });
  expect(result).toMatchObject({ status: 'infeasible', field: 'x0', x: [[5, 0]], u: [] });
});

test('polytopes that have not settled are not used', () => {
  const result = runMpc({
    ...unstable,
    x0: 0,
    N: 1,
    steps: 3,
    family: 'polytope',
    maxIterations: 3,
  });
  expect(result.status).toBe('stalled');
  expect(result).not.toHaveProperty('u');
});

test('the first transition that matches is taken', () => {
  const transitions = [0.1, -0.1].map((c) => ({ from: 1, to: 1, c }));
  const run = { x0: 0, Q: 0, N: 1, steps: 1, family: 'none' };
  expect(solved(runMpc({ ...unstable, transitions, ...run })).x[1][0]).toBeCloseTo(0.1, 5);
});

test.each([
  ['schedule', { schedule: [1, 3] }],
  ['schedule', { schedule: [...Array(60).fill(2), 1] }],
  ['B', { B: null, uMin: null, uMax: null }],
  ['R', { R: 0 }],
  ['x0', { x0: [0, 2] }],
  ['N', { N: 1.5 }],
])('a bad %s is refused by name', (field, change) => {
  expect(runMpc({ ...truck, ...change })).toMatchObject({ status: 'invalid', field });
});

test.each([
  ['all', 4],
  ['states', 3],
  ['inputs', 1],
  ['plane', 1],
])('show=%s draws %i pictures, with or without a run', (show, count) => {
  const input = { ...truck, steps: 3 };
  for (const result of [safeMpc.run(input), undefined]) {
    expect(safeMpc.pictures(input, result, { show })).toHaveLength(count);
  }
});
