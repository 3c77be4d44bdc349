import { describe, expect, test } from 'vitest';
import { fromRows } from '../../../core/linalg/index.ts';
import { steerOpenLoop } from '../../../core/methods/beamline/steer-open-loop/index.ts';
import { toJson } from '../../../core/methods/index.ts';
import { runFiniteLoop } from '../../../core/methods/simulation/finite-runs.ts';
import { runNotebook } from '../../../core/notebook/run.ts';
import { readCase } from '../../support/cases.ts';

const spring = { ...readCase('steerOpenLoop', 'parametric-spring').input, starts: 3 };
const general = { ...readCase('steerOpenLoop', 'time-varying-two-inputs').input, starts: 3 };
const given = readCase('steerOpenLoop', 'evaluate').input;
const SPRING_COST = 3.253831;

function solved(input, context?) {
  const outcome = steerOpenLoop.run(input, context);
  expect(outcome.status, outcome.message).toBe('solved');
  return outcome;
}

const expectClose = (found, wanted, tolerance = 1e-6) =>
  expect(Math.abs(found / wanted - 1)).toBeLessThan(tolerance);

// The figures are those of an independent Python program, where no formula gives them.
describe('awkward problems', () => {
  test('units nine orders apart change nothing', () => {
    const unit = [1e5, 1e-4];
    const similar = (M, factor) =>
      M.map((row, i) => row.map((a, j) => (factor * a * unit[i]) / unit[j]));
    const { cost, u } = solved({
      ...spring,
      A: similar(spring.A, 1),
      Au: similar(spring.Au[0], 1e-6),
      C: [
        [1e-10, 0],
        [0, 0.1],
      ],
      Sigma0: [
        [3e10, 0],
        [0, 0.5e-8],
      ],
      uMin: -8e5,
      uMax: 8e5,
      R: 1e-22,
    });
    expectClose(cost, SPRING_COST * 1e-10);
    expect(u.times(1e-6).minus(solved(spring).u).norm()).toBeLessThan(1e-4);
  });

  test('a horizon too long for a dense Hessian ends at a stationary point', () => {
    const { cost, gradient } = solved({ ...spring, N: 200, starts: 1 });
    // Between the floor that the area of the cloud sets, and the best that 60 steps can do.
    expect(cost).toBeGreaterThan(2 * Math.sqrt(1.5));
    expect(cost).toBeLessThan(2.551615);
    expect(gradient.norm()).toBeLessThan(1e-5);
  });

  test('so it does with active bounds', () => {
    const { u, gradient } = solved({ ...spring, N: 200, starts: 1, uMin: 0, kappaMax: null });
    expect(u.data.filter((input) => input === 0).length).toBeGreaterThan(10);
    u.data.forEach((input, t) => {
      const slope = gradient.data[t];
      expect(input === 0 ? -slope : Math.abs(slope)).toBeLessThan(1e-5);
    });
  });

  test('an unstable plant', () => {
    const A = [
      [1.1, 0.4],
      [-0.3, 1],
    ];
    expectClose(solved({ ...spring, A, N: 30, starts: 2 }).cost, 748.79715);
  });

  test('a known start has an infinite kappa, and its mean is steered', () => {
    const { cost, kappa } = solved({ ...general, Sigma0: 0, kappaMax: null });
    expectClose(cost, 0.8560796);
    expect(kappa).toBeNull();
  });

  test('a cost that can reach zero', () => {
    const flat = {
      Sigma0: [
        [1, 1],
        [1, 1],
      ],
      C: [[1, 0]],
      R: 0,
    };
    expect(Math.abs(solved({ ...spring, ...flat }).cost)).toBeLessThan(1e-12);
  });

  test('a start that overflows does not end the search', () => {
    const growth = { N: 400, A: 0, Au: 1, Sigma0: 1, uMin: 0.9, uMax: 2.6, u0: 2.6, starts: 2 };
    expectClose(solved(growth).cost, 0.9 ** 800);
  });
});

describe('options', () => {
  test.each(['lagrangian', 'proximal'])(
    '%s finds the least kappa of three outputs',
    (algorithm) => {
      const C = [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ];
      expectClose(
        solved({ ...general, C, objective: 'isotropy', algorithm }).kappa,
        17.35096,
        1e-5,
      );
    },
  );

  test.each(['lagrangian', 'proximal'])('%s works with no bound', (algorithm) => {
    expectClose(solved({ ...general, kappaMax: null, algorithm }).cost, 4.907279, 1e-5);
  });

  test('once round enough, every proximal iterate is so, and cheaper than the last', () => {
    const { cost, kappa } = solved({ ...spring, algorithm: 'proximal', starts: 1 }).history;
    const first = kappa.findIndex((value) => value <= 1.2);
    expect(first).toBeGreaterThan(0);
    expect(cost.length).toBeGreaterThan(first + 2);
    for (let k = first + 1; k < cost.length; k++) {
      expect(kappa[k]).toBeLessThanOrEqual(1.2 * (1 + 1e-7));
      expect(cost[k]).toBeLessThan(cost[k - 1]);
    }
  });

  test('equal bounds fix an input', () => {
    const { u } = solved({ ...general, kappaMax: null, uMin: [0.3, -1.5], uMax: [0.3, 0.8] });
    expect(u.getColumn(0)).toEqual([0.3, 0.3, 0.3, 0.3]);
  });

  test('Au, b and B may be given step by step', () => {
    const each = (value) => Array(4).fill(value);
    const listed = { ...given, Au: each(given.Au), b: each(given.b), B: each(given.B) };
    expect(solved(listed)).toEqual(solved(given));
    const columns = each(fromRows([given.b]).T);
    expect(solved({ ...given, b: columns })).toEqual(solved(given));
  });

  test('a warm start takes a fraction of the steps to the same answer', () => {
    const steps = (input, more) => {
      let count = 0;
      return { ...solved(input, { ...more, progress: () => count++ }), count };
    };
    let warmStart;
    solved(spring, { remember: (memo) => (warmStart = structuredClone(memo)) });
    const moved = { ...spring, kappaMax: 1.25, starts: 16 };
    const [cold, warm] = [steps(moved, {}), steps(moved, { warmStart })];
    expectClose(warm.cost, cold.cost);
    expect(warm.count).toBeLessThan(cold.count / 8);
    expect(solved({ ...spring, N: 9 }, { warmStart })).toEqual(solved({ ...spring, N: 9 }));
  });
});

describe('functions for f and g', () => {
  const { A, Au, b, B, ...rest } = given;
  const f = (u, t) =>
    fromRows(A[t - 1])
      .plus(fromRows(Au[0]), u[0])
      .plus(fromRows(Au[1]), u[1]);
  const g = (u) => b.map((entry, i) => entry + B[i][0] * u[0] + B[i][1] * u[1]);

  test.each([
    { f, g },
    { f, b, B },
    { A, Au, g },
  ])('agree with the matrices: %#', (plant) => {
    const [found, wanted] = [solved({ ...rest, ...plant }), solved(given)];
    expectClose(found.cost, wanted.cost, 1e-12);
    expect(found.gradient.minus(wanted.gradient).norm()).toBeLessThan(1e-7);
  });

  test('are not called outside the bounds', () => {
    const root = { N: 1, Sigma0: 1, f: ([u]) => 1 + u * Math.sqrt(u), uMin: 0, uMax: 1 };
    expect(solved(root).u.get(0, 0)).toBeLessThan(1e-6);
  });

  test('come from the language', async () => {
    const { values, errors } = await runNotebook(
      '```sigmapad\nd = steerOpenLoop(N=1, f=@(u, t) diag(t + u), Sigma0=diag([1 4]), uMin=[-0.5 -0.5], uMax=0.5, kappaMax=1.5625);\ncost = d.cost\n```',
    );
    expect(errors).toEqual([]);
    expectClose(values.cost, 1.64);
  });
});

describe('statuses', () => {
  test('an infeasible problem returns its roundest inputs', () => {
    const outcome = steerOpenLoop.run({ ...spring, uMin: -0.05, uMax: 0.05 });
    expect(outcome).toMatchObject({ status: 'infeasible', field: 'kappaMax' });
    expect(outcome.message).toMatch(/local/);
    const roundest = solved({ ...spring, uMin: -0.05, uMax: 0.05, objective: 'isotropy' });
    expectClose(outcome.kappa, roundest.kappa);
    expect(outcome.checks.filter(({ passed }) => !passed).map(({ name }) => name)).toEqual([
      'isotropy',
    ]);
  });

  test('a miss that is not proved is stalled, and still returns its roundest inputs', () => {
    const outcome = steerOpenLoop.run({ ...spring, uMin: -0.3, uMax: 0.3, starts: 1 });
    expect(outcome).toMatchObject({ status: 'stalled', field: 'kappaMax' });
    expect(outcome.message).toMatch(/proves nothing/);
    expect(outcome.kappa).toBeGreaterThan(spring.kappaMax);
  });

  test('a cloud of too low a rank is named as the cause', () => {
    const outcome = steerOpenLoop.run({
      ...spring,
      Sigma0: [
        [1, 1],
        [1, 1],
      ],
    });
    expect(outcome).toMatchObject({ status: 'infeasible', kappa: null });
    expect(outcome.message).toMatch(/rank 1/);
  });

  test('states that overflow under every input stall', () => {
    const outcome = steerOpenLoop.run({ N: 400, A: 10, Au: 1, Sigma0: 1, uMin: 0, uMax: 1 });
    expect(outcome).toMatchObject({
      status: 'stalled',
      message: expect.stringMatching(/overflow/),
    });
  });

  test.each([
    ['A', { A: undefined }],
    ['Au', { Au: undefined }],
    ['Au', { Au: [spring.Au, spring.Au] }],
    [
      'B',
      {
        B: [
          [1, 0],
          [0, 1],
        ],
      },
    ],
    ['A', { f: () => 1 }],
    ['f', { f: 3 }],
    [
      'f(u, 1)',
      {
        A: undefined,
        Au: undefined,
        f: () => [
          [1, NaN],
          [0, 1],
        ],
      },
    ],
    ['g(u, 1)', { g: () => [1, 2, 3] }],
    ['uMin', { uMin: 1 }],
    ['uMax', { uMax: Infinity }],
    ['u0', { u0: 0.9 }],
    [
      'Sigma0',
      {
        Sigma0: [
          [1, 2],
          [2, 1],
        ],
      },
    ],
    ['starts', { starts: 0 }],
  ])('a bad %s is invalid', (field, change) => {
    expect(steerOpenLoop.run({ ...spring, ...change })).toMatchObject({ status: 'invalid', field });
  });
});

test('sampled runs of the loop have the promised spot', () => {
  const result = solved(given);
  const last = runFiniteLoop(steerOpenLoop.loop(given, result), 20_000, 1).x.at(-1);
  const outputs = fromRows(given.C).times(last);
  const mean = outputs.mean('row');
  const offsets = outputs.map((value, i) => value - mean[i]);
  mean.forEach((value, i) => expect(value).toBeCloseTo(result.spotMean[i], 1));
  const spot = offsets.timesTransposed(offsets).times(1 / 20_000);
  expect(spot.minus(result.spot).norm()).toBeLessThan(0.1);
});

test.each(['all', 'spot', 'inputs', 'plane', 'states', 'history'])(
  'the %s picture is finite',
  (show) => {
    const pictures = steerOpenLoop.pictures(given, solved(given), { show });
    expect(pictures.length).toBeGreaterThan(0);
    expect(JSON.stringify(toJson(pictures))).not.toMatch(/NaN|Infinity/);
  },
);
