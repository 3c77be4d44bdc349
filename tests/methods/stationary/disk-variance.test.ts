import { describe, expect, test } from 'vitest';
import {
  Random,
  congruence,
  fromRows,
  identity,
  range,
  zeros,
} from '../../../core/linalg/index.ts';
import { diskVariance } from '../../../core/methods/stationary/disk-variance/index.ts';
import {
  drag,
  expectNear,
  expectRefusal,
  inUnits,
  inputOf,
  randomPlant,
  solved,
} from './support.ts';

const masses = inputOf(diskVariance, 'two-masses');
const paper = inputOf(diskVariance, 'paper-gain');
const solve = (input) => solved(diskVariance, input);

describe('the search', () => {
  test('a scalar plant has its closed form', () => {
    // The effort k²/(2(k − 1)) is least at k = 2, and the disk asks for k ≥ 3.
    const design = solve({ A: 1, B: 1, center: -3, radius: 1 });
    expectNear(design.K, 3, 1e-6);
    expectNear(design.cost, 9 / 4, 1e-6);
  });

  test('states eight orders apart give the same cost', () => {
    expectNear(solve(inUnits(masses, [1e-4, 1, 1e4, 1e2])).cost, solve(masses).cost, 1e-6);
  });

  test('without noise it still places the poles', () => {
    expect(solve({ ...masses, W: zeros(2) }).effort).toBe(0);
  });

  test('a disk that touches the boundary gives an integrator a strictly stable pole', () => {
    expect(solve({ A: 0, B: 1, center: -1, radius: 1 }).poles.re[0]).toBeLessThan(0);
    expect(solve({ A: 1, B: 1, dt: 1, center: 0, radius: 1 }).poles.re[0]).toBeLessThan(1);
  });

  test('a huge disk keeps its small gap from the boundary', () => {
    const design = solve({ A: 0, B: 1, center: -1e5, radius: 1e5 - 0.01 });
    expectNear(design.K, 0.01, 0.05);
  });

  test('a stiff plant in a wide disk pays only for mirroring its unstable pole', () => {
    const A = [
      [0.1, 1, 0],
      [0, -1, 1],
      [0, 0, -1000],
    ];
    const design = solve({ A, B: [0, 0, 1000], G: [1, 0, 0], center: -1000, radius: 999.99 });
    // The least effort is 2a/b², where b is what the input gives the unstable mode a.
    const b = (1 / 1.1) * (1000 / 1000.1);
    expectNear(design.effort, (2 * 0.1) / b ** 2, 1e-3);
  });

  test('20 states and 10 inputs take few iterations', () => {
    let iterations = 0;
    const input = { ...randomPlant(20, 10), center: -2, radius: 1.8 };
    const design = solved(diskVariance, input, { progress: () => iterations++ });
    expect(design.message).toBeUndefined();
    expect(iterations).toBeLessThan(60);
  }, 60_000);

  test('a large plant gets a checked design that says it is not the cheapest', () => {
    const input = { ...randomPlant(60, 20), center: -2, radius: 1.9 };
    const free = solve(input);
    expect(free.message).toMatch(/limit is \d+.*not the one of least effort/);
    const maxVariance = range(60).map((i) => (i === 0 ? free.variance[0] / 2 : null));
    expect(solve({ ...input, maxVariance }).variance[0]).toBeLessThanOrEqual(maxVariance[0]);
    const hopeless = diskVariance.run({ ...input, maxVariance: range(60).map(() => 1e-6) });
    expectRefusal(hopeless, 'stalled', undefined, /proves nothing/);
  }, 60_000);

  test('a drag starts from the last frame, and ignores one of another size', () => {
    const { warm, cold, memo } = drag(diskVariance, masses, {
      ...masses,
      radius: masses.radius + 0.01,
    });
    expectNear(warm.cost, cold.cost, 1e-6);
    expect(warm.steps).toBeLessThan(cold.steps);
    solved(diskVariance, { A: 1, B: 1, center: -3, radius: 1 }, { warmStart: memo });
  });
});

describe('refusals', () => {
  test('a pole that no input moves is named', () => {
    const result = diskVariance.run({
      A: [
        [-7, 0],
        [0, 1],
      ],
      B: [0, 1],
      center: -2,
      radius: 1,
    });
    expectRefusal(result, 'infeasible', 'radius', /pole at -7/);
  });

  test('limits that one bound cannot prove are not called impossible, and can be loosened', () => {
    const input = { ...masses, maxVariance: [null, null, 0.15, null] };
    expectRefusal(
      diskVariance.run(input),
      'infeasible',
      'maxVariance',
      /cannot be certified.*may exist/,
    );
    const [limit, radius] = diskVariance.loosenings(input);
    expect(radius.field).toBe('radius');
    expect(limit.edits(0.4)).toEqual([{ field: 'maxVariance', entry: [2], set: 0.4 }]);
  });

  test('a disk that rounding cannot meet is stalled, not infeasible', () => {
    const result = diskVariance.run({ ...randomPlant(8, 1), center: -50, radius: 1e-3 });
    expect(result.status).toBe('stalled');
  });

  test.each([
    [{ ...masses, U: 1 }, 'invalid', 'U', /needs SigmaBound/],
    [{ ...paper, U: identity(2).times(2) }, 'invalid', 'U', /norm/],
    [{ ...paper, radius: 0.15 }, 'infeasible', 'SigmaBound', /not assignable/],
    [{ ...paper, maxVariance: [1, 3, 3] }, 'infeasible', 'SigmaBound', /state 1/],
  ])('a given bound, %#', (input, status, field, words) => {
    expectRefusal(diskVariance.run(input), status, field, words);
  });
});

describe('the family', () => {
  test('U = I is cheapest, and a contraction is not exact', () => {
    const costAt = (t) =>
      solve({
        ...paper,
        U: [
          [Math.cos(t), -Math.sin(t)],
          [Math.sin(t), Math.cos(t)],
        ],
      }).cost;
    expect(Math.min(...[-2, -0.05, 0.05, 2].map(costAt))).toBeGreaterThan(costAt(0));
    expect(solve({ ...paper, U: identity(2).times(0.5) }).exact).toBe(false);
  });

  test('the gain follows the units of the states', () => {
    const { K } = solve(inUnits(paper, [1e-4, 1, 1e4]));
    expectNear(
      K.times(
        fromRows([
          [1e-4, 0, 0],
          [0, 1, 0],
          [0, 0, 1e4],
        ]),
      ),
      solve(paper).K,
      1e-8,
    );
  });

  // In each, r²Q − noise is singular, or the cost does not tell the members apart.
  const turn = fromRows([
    [0.6, -0.8],
    [0.8, 0.6],
  ]);
  test.each([
    [
      'where an input acts',
      {
        A: [
          [0.9, 0.3],
          [0.2, 0.7],
        ],
        B: identity(2),
        W: [
          [0.25, 0],
          [0, 0.1],
        ],
      },
    ],
    [
      'where none does',
      {
        A: [
          [0, 0],
          [0.3, 0.7],
        ],
        B: [0, 1],
        W: [
          [0.25, 0],
          [0, 0.1],
        ],
      },
    ],
    [
      'for a plant of zero cost',
      {
        A: [
          [0.5, 0],
          [0, 0],
        ],
        B: [0, 1],
        W: [
          [0, 0],
          [0, 0.1],
        ],
      },
    ],
  ])('rounding in SigmaBound does not choose the gain, %s', (_, { A, B, W }) => {
    const inputs = Array.isArray(B) ? fromRows([B]).T : B;
    const plant = {
      A: turn.times(fromRows(A)).times(turn.T),
      B: turn.times(inputs),
      W: congruence(turn, fromRows(W)),
      ...{ dt: 1, center: 0, radius: 0.5 },
    };
    const { K } = solve({ ...plant, SigmaBound: identity(2) });
    const random = new Random(3);
    for (let trial = 0; trial < 20; trial++) {
      const SigmaBound = identity(2).plus(random.normalMatrix(2, 2).symmetrised(), 1e-15);
      expectNear(solve({ ...plant, SigmaBound }).K, K, 1e-6);
    }
  });
});
