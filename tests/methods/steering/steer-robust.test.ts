import { describe, expect, test } from 'vitest';
import { congruence, diagonal, fromRows, range } from '../../../core/linalg/index.ts';
import { readFields } from '../../../core/methods/declaration/index.ts';
import { runFiniteLoop } from '../../../core/methods/simulation/finite-runs.ts';
import { assignOutputCovariance } from '../../../core/methods/steering/output-covariance/index.ts';
import { evaluate } from '../../../core/methods/steering/steer-robust/checks.ts';
import { runController } from '../../../core/methods/steering/steer-robust/closed-loop.ts';
import { robustFields } from '../../../core/methods/steering/steer-robust/fields.ts';
import { steerRobust as method } from '../../../core/methods/steering/steer-robust/index.ts';
import { toRobustProblem } from '../../../core/methods/steering/steer-robust/problem.ts';
import { readCase } from '../../support/cases.ts';

const box = readCase('steerRobust', 'box-and-input-limits').input;
const varying = readCase('steerRobust', 'time-varying-two-inputs').input;
/** x_1 = 1 + u + d + e, with |d| ≤ 0.5 and var e = 0.1. */
const step = { N: 1, A: 1, B: 1, Bd: 1, W: 0.1, mu0: 1, uncertainty: { radius: 0.5 } };

function solved(input, context?) {
  const result = method.run(input, context);
  expect(result.status, result.message).toBe('solved');
  return result;
}

describe('one step, by hand', () => {
  test.each([
    [{ kind: 'linear', bound: 0.7 }, -0.8],
    [{ kind: 'mean', bound: 0.49 }, -0.8],
    [{ kind: 'mean', bound: 0.49, target: 3 }, 1.8],
    [{ kind: 'meanSquare', bound: 0.59 }, -0.8],
    [{ kind: 'mean', on: 'all', map: [1, 1], bound: 0.49 }, -0.4],
  ])('%j', (specs, u) => {
    const result = solved({ ...step, specs });
    expect(result.h.get(0, 0)).toBeCloseTo(u, 6);
    expect(result.specValues[0][0]).toBeCloseTo(specs.bound, 6);
  });

  test('a covariance limit sets the gain', () => {
    const { K } = solved({ ...step, Sigma0: 1, specs: { kind: 'covariance', bound: 0.35 } });
    expect(K.get(0, 0)).toBeCloseTo(0.5, 6);
  });

  test('each objective has its own optimum', () => {
    const input = { ...step, Q: 1, specs: { kind: 'meanSquare', bound: 7 } };
    expect(solved(input).worstCost).toBeCloseTo(1.225, 6);
    expect(solved({ ...input, objective: 'nominalCost' }).nominalCost).toBeCloseTo(0.6, 6);
    expect(solved({ ...input, objective: 'boundScale' }).boundScale).toBeCloseTo(0.05, 7);
  });

  test.each([0, 4])('rho = %d scales the radius by its root', (rho) => {
    expect(solved({ ...step, rho }).muRadius.get(1, 0)).toBeCloseTo(0.5 * Math.sqrt(rho), 9);
  });

  test('too tight a bound is infeasible by a factor, which as the objective is solved', () => {
    const input = { ...step, specs: { kind: 'meanSquare', bound: 0.07 } };
    const result = method.run(input);
    expect(result).toMatchObject({ status: 'infeasible', field: 'specs' });
    expect([result.boundScale, result.H]).toEqual([expect.closeTo(5, 6), undefined]);
    expect(solved({ ...input, objective: 'boundScale' }).boundScale).toBeCloseTo(5, 6);
  });

  test.each([[[]], [[{ kind: 'mean', bound: 1 }]]])(
    'no factor helps linear limits in conflict (%#)',
    (more) => {
      const result = method.run({
        ...step,
        specs: [{ kind: 'linear', map: [[1], [-1]], bound: 0.4 }, ...more],
      });
      expect(result).toMatchObject({
        status: 'infeasible',
        message: expect.stringContaining('linear'),
      });
      expect(result.boundScale).toBeUndefined();
    },
  );

  test('a factor of zero is reached', () => {
    const input = { ...step, rho: 0, objective: 'boundScale', specs: { kind: 'mean', bound: 1 } };
    expect(solved(input).boundScale).toBeCloseTo(0, 9);
  });
});

// A blind integrator sums the two entries of four disturbances, so each norm's dual shows.
describe.each([
  ['energy', Math.sqrt(8)],
  ['peak', 4 * Math.SQRT2],
  ['box', 8],
  ['quartic', 8 ** 0.75],
  ['spectral', Math.sqrt(8)],
])('the %s norm', (norm, reach) => {
  const blind = { N: 4, A: 1, B: 1, Bd: [[1, 1]], C: 0, W: 0 };
  const loose = { on: 'dRate', norm: 'box', radius: 10 };

  test.each([[[{ norm }]], [[{ norm }, loose]]])(
    '%j has its dual norm as its reach',
    (uncertainty) => {
      const result = solved({
        ...blind,
        uncertainty,
        specs: { kind: 'linear', steps: 4, bound: 1 },
      });
      expect(result.muRadius.get(4, 0)).toBeCloseTo(reach, 5);
      expect(result.mu.get(4, 0)).toBeCloseTo(1 - reach, 5);
    },
  );
});

test('no vertex of a box exceeds the certified mean square', () => {
  const result = solved(box);
  const w = runController(toRobustProblem(readFields(robustFields, box)), result, 'K');
  const last = [w.getRow(10), w.getRow(11)];
  const values = range(64).map((vertex) => {
    const squares = last.map(([f, ...rest]) => {
      const mean = rest
        .slice(0, 6)
        .reduce((total, F, j) => total + (vertex & (1 << j) ? F : -F), f);
      return rest.slice(6).reduce((total, E) => total + E * E, mean * mean);
    });
    return squares[0] + squares[1];
  });
  expect(Math.max(...values)).toBeLessThanOrEqual(result.specValues[0][0]);
  expect(Math.max(...values)).toBeCloseTo(0.887, 2);
});

test('the checks fail for a controller that is slightly off', () => {
  const problem = toRobustProblem(readFields(robustFields, box));
  const result = solved(box);
  const w = runController(problem, { ...result, h: result.h.times(1.01) }, 'H');
  const { checks } = evaluate(problem, w, 1);
  expect(checks.find(({ name }) => name === 'linear limits').passed).toBe(false);
  const weaker = runController(problem, { ...result, H: result.H.times(0.9) }, 'H');
  expect(evaluate(problem, weaker, 1).checks[0].passed).toBe(false);
});

test('with noise alone it agrees with a Kalman filter and LQR weights', () => {
  const { A, B, W, Sigma0, Q, V, C } = box;
  const shared = { N: 12, A, B, W, Sigma0, Q, V };
  const specs = { kind: 'covariance', map: C, steps: [6, 12], bound: 0.042 };
  const maxVariance = range(12).map((k) => [k < 5 ? null : 0.042]);
  const other = assignOutputCovariance.run({ ...shared, C, Cm: C, maxVariance });
  expect(other.iterations).toBeGreaterThan(0);
  expect(solved({ ...shared, C, specs }).worstCost).toBeCloseTo(other.cost, 6);
});

test('the optimum does not depend on units', () => {
  const [T, inverse] = [diagonal([1e6, 1e-3]), diagonal([1e-6, 1e3])];
  const result = solved({
    ...{ ...box, G: T, R: 1e-9, mu0: [1e6, 0], C: [[1e-6, 0]] },
    A: T.times(fromRows(box.A)).times(inverse),
    B: T.times(fromRows(box.B)),
    Bd: T.times(fromRows(box.Bd)),
    Sigma0: congruence(T, fromRows(box.Sigma0)),
    Q: congruence(inverse, fromRows(box.Q)).times(1e-9),
    specs: [{ ...box.specs[0], map: inverse }, box.specs[1]],
  });
  expect(result.worstCost * 1e9).toBeCloseTo(9.833554, 5);
});

test.each([
  [15, 'H'],
  [80, 'K'],
])('a plant that doubles for %d steps has the Riccati cost, through %s', (N, checkedForm) => {
  let [P, cost] = [1, 0];
  for (let k = 0; k < N; k++) [P, cost] = [1 + (4 * P) / (1 + P), cost + P];
  const result = solved({ N, A: 2, B: 1, Q: 1 });
  expect(result.worstCost / cost).toBeCloseTo(1, 10);
  expect(result.checkedForm).toBe(checkedForm);
});

test('outputs that bring no news get no gain', () => {
  const { H, worstCost } = solved({ ...box, V: 0, C: [...box.C, ...box.C] });
  expect(H.getColumn(3)).toEqual(Array(6).fill(0));
  expect(worstCost).toBeCloseTo(solved({ ...box, V: 0 }).worstCost, 6);
});

test('a growth that no controller survives stalls', () => {
  expect(method.run({ N: 60, A: 1e6, B: 1, C: 0, Q: 1 }).status).toBe('stalled');
});

test('a warm start gives the same optimum, and progress is told', () => {
  let warmStart;
  const stages = [];
  solved(box, {
    remember: (memo) => (warmStart = memo),
    progress: ({ stage }) => stages.push(stage),
  });
  const moved = { ...box, rho: 0.95 };
  expect(solved(moved, { warmStart }).worstCost).toBeCloseTo(solved(moved).worstCost, 6);
  expect(stages.length).toBeGreaterThan(3);
});

test.each([
  [{ Bd: null }, 'uncertainty{1}'],
  [{ uncertainty: { steps: [0, 6] } }, 'uncertainty{1}.steps'],
  [{ uncertainty: { on: 'x0', steps: 0 } }, 'uncertainty{1}.steps'],
  [{ uncertainty: { on: 'x0', map: [1, 0] } }, 'uncertainty'],
  [{ uncertainty: { radius: 0 } }, 'uncertainty{1}.radius'],
  [{ specs: { kind: 'mean', steps: 0, bound: 1 } }, 'specs{1}.steps'],
  [{ specs: { kind: 'mean', map: [1, 0, 0], bound: 1 } }, 'specs{1}.map'],
  [{ specs: { kind: 'mean', target: [1], bound: 1 } }, 'specs{1}.target'],
  [{ specs: { kind: 'mean', bound: -1 } }, 'specs{1}.bound'],
  [{ specs: { kind: 'linear', bound: [1, 2, 3] } }, 'specs{1}.bound'],
  [{ specs: { kind: 'linear', bound: 1, sum: true } }, 'specs{1}.sum'],
  [{ specs: { kind: 'covariance', bound: diagonal([1, 0]) } }, 'specs{1}.bound'],
  [{ specs: [], objective: 'boundScale' }, 'objective'],
  [{ noiseCovariance: diagonal([1, 1]) }, 'noiseCovariance'],
  [{ N: 5000 }, 'N'],
])('refuses %j', (change, field) => {
  expect(method.run({ ...box, ...change })).toMatchObject({ status: 'invalid', field });
});

test('runs of the loop have the promised moments', () => {
  const result = solved(box);
  const last = runFiniteLoop(method.loop(box, result), 4000, 1).x[6];
  expect(last.mean('row')[0]).toBeCloseTo(result.mu.get(6, 0), 1);
  expect(last.variance('row')[0] / result.Sigma[6].get(0, 0)).toBeCloseTo(1, 1);
  expect(() => method.loop(varying, solved(varying))).toThrow('Dw');
});

test.each([box, varying])(
  'the worst disturbance found is just below the certified cost (%#)',
  (input) => {
    const [{ caption }] = method.pictures(input, solved(input));
    const [found, certified] = caption.match(/\d+\.\d+/g).map(Number);
    expect(found).toBeLessThanOrEqual(certified);
    expect(found).toBeGreaterThan(0.9 * certified);
  },
);

test('gates have handles, also without a design', () => {
  expect(method.pictures(box, undefined)[0].handles).toMatchObject([
    { at: [6, Math.sqrt(0.9)], moves: [{ field: 'specs{1}.bound', value: 0.9 }] },
  ]);
  const [{ handles }] = method.pictures(box, undefined, { show: 'inputs' });
  expect(handles.map(({ at }) => at[1])).toEqual([1.1, -1.1]);
});

test('every bound can be loosened, and so can the uncertainty', () => {
  expect(method.loosenings(varying).flatMap((loosening) => loosening.edits(2))).toEqual([
    { field: 'specs{1}.bound', set: 2 },
    { field: 'specs{2}.bound', times: 2 },
    { field: 'specs{3}.bound', set: 2 },
    { field: 'rho', set: 2 },
  ]);
});
