import { describe, expect, test } from 'vitest';
import { Program } from '../../../core/conic/index.ts';
import { Random, column, fromRows, range, tabulate } from '../../../core/linalg/index.ts';
import { findMethod, readFields } from '../../../core/methods/index.ts';
import { dualBound } from '../../../core/methods/optimisation/index.ts';
import { Dual } from '../../../core/methods/steering/multipliers/dual.ts';
import { searchPrices } from '../../../core/methods/steering/multipliers/search.ts';
import { claimOf, judge } from '../../../core/methods/steering/shared/evaluate.ts';
import { steeringFields } from '../../../core/methods/steering/shared/fields.ts';
import { withLeastCost } from '../../../core/methods/steering/shared/least-cost.ts';
import { toProblem } from '../../../core/methods/steering/shared/problem.ts';
import { settingFor } from '../../../core/methods/steering/shared/setting.ts';
import { leastSquaresCost } from '../../../core/methods/steering/steer-robust/coordinates.ts';
import { robustFields } from '../../../core/methods/steering/steer-robust/fields.ts';
import { policiesOf } from '../../../core/methods/steering/steer-robust/policies.ts';
import { toRobustProblem } from '../../../core/methods/steering/steer-robust/problem.ts';
import { readCase } from '../../support/cases.ts';
import { PLANTS, cart, robustProblem, softProblem, tubeProblem } from './plants.ts';

const steer = (input) => findMethod('steerCovariance').run(input);
const settingOf = (input) => settingFor(toProblem(readFields(steeringFields, input)));
const gapOf = ({ checks }) => checks.find(({ name }) => name === 'duality gap')?.value;
const silent = { progress: () => undefined, remember: () => undefined };
const modes = PLANTS['two light modes'];

describe('the duality gap', () => {
  // From N(0, 1) in one step to N(1, at most 0.35): the least cost is 1 + 0.5², at K = 0.5.
  const setting = settingOf({ A: 1, B: 1, W: 0.1, N: 1, mu0: 0, Sigma0: 1, muN: 1, SigmaN: 0.35 });
  const { lowerBound } = searchPrices(setting, silent);
  const verdictOn = (K) => {
    const controller = { v: [column([1])], K: [fromRows([[K]])] };
    const design = judge(setting.problem, { controller, iterations: 0 });
    expect(design.checks.every(({ passed }) => passed)).toBe(true);
    return withLeastCost(design, claimOf(setting.problem, design, lowerBound));
  };

  test('closes at the optimum', () => {
    expect(lowerBound).toBeCloseTo(1.25, 8);
    expect(gapOf(verdictOn(0.5))).toBeLessThan(1e-8);
    expect(verdictOn(0.5).message).toBeUndefined();
  });

  test('gives way to a message for a design that is feasible but costly', () => {
    expect(gapOf(verdictOn(0.6))).toBeUndefined();
    expect(verdictOn(0.6).message).toBe(
      'The cost is not shown to be the least, which may be up to 8.1% lower.',
    );
  });

  test('is not closed by multipliers that leave a residual', () => {
    const program = new Program();
    const x = program.scalar();
    program.requireAtLeast(x, 1);
    const solution = program.minimise(x);
    expect(dualBound(program.toProblem(x), solution.point)).toBeCloseTo(1, 7);
    const inflated = { x: Float64Array.of(2), z: Float64Array.of(2) };
    expect(dualBound(program.toProblem(x), inflated)).toBeLessThanOrEqual(1);
  });

  test('of a robust design without limits is found from any policy', () => {
    const input = { ...robustProblem(modes), uncertainty: null, specs: null };
    const problem = toRobustProblem(readFields(robustFields, input));
    const policies = policiesOf(problem);
    const outcome = findMethod('steerRobust').run(input);
    expect(gapOf(outcome)).toBeLessThan(1e-10);
    expect(leastSquaresCost(problem, policies, policies.base) / outcome.worstCost).toBeCloseTo(
      1,
      9,
    );
  });

  test('closes where the robust limits cost nothing', () => {
    const outcome = findMethod('steerRobust').run({ ...robustProblem(modes), Q: 0 });
    expect(outcome.worstCost).toBeLessThan(1e-12);
    expect(gapOf(outcome)).toBeLessThan(1e-4);
  });

  test.each(['nominalCost', 'boundScale'])('closes for the robust objective %s', (objective) => {
    expect(
      gapOf(findMethod('steerRobust').run({ ...robustProblem(modes), objective })),
    ).toBeLessThan(1e-6);
  });

  test.each([
    ['markov', true],
    ['openLoop', true],
    ['auxiliary', false],
  ])('of a soft target with policy %s is shown: %s', (policy, isShown) => {
    const { status, checks, message } = findMethod('steerWasserstein').run({
      ...softProblem(modes, 5),
      policy,
    });
    expect(status).toBe('solved');
    expect(gapOf({ checks }) !== undefined).toBe(isShown);
    expect(message).toEqual(isShown ? undefined : expect.stringContaining('local'));
  });

  test('is missed by the iteration "caws" from large weights, which says so', () => {
    const input = {
      ...readCase('assignOutputCovariance', 'funnel-caws').input,
      initialWeight: 1e6,
    };
    const outcome = findMethod('assignOutputCovariance').run(input);
    expect(outcome.status).toBe('solved');
    expect(outcome.message).toContain('not shown to be the least');
  });
});

test('no random prices bound the cost above its optimum', () => {
  const { input } = tubeProblem(modes, 6);
  const setting = settingOf(input);
  const optimum = steer({ ...input, policy: 'history' }).cost;
  const rows = setting.problem.rows.toReversed().sort((a, b) => b.step - a.step);
  const dual = new Dual(setting, rows);
  const random = new Random(3);
  const draw = (least) => Float64Array.from(rows, () => 10 ** (least * random.uniform()));
  const bounds = range(200).map(() => {
    const V = tabulate(4, 4, () => 2 * random.uniform() - 1);
    return dual.at({ V, lambda: draw(-8), r: draw(-1) }).lowerBound;
  });
  expect(Math.max(...bounds)).toBeGreaterThan(0);
  expect(Math.max(...bounds) + setting.plan.cost).toBeLessThan(optimum);
});

describe('chance constraints', () => {
  test.each(Object.entries(PLANTS))('on %s cost what the history program finds', (_, plant) => {
    const { input } = tubeProblem(plant, 8);
    expect(steer(input).cost / steer({ ...input, policy: 'history' }).cost).toBeCloseTo(1, 5);
  });

  test('share the cost with a budget that binds', () => {
    const { input } = tubeProblem(modes, 8);
    const weighted = { ...input, Q: 30 };
    const effortBudget = (steer(input).effort + steer(weighted).effort) / 2;
    const [markov, history] = ['markov', 'history'].map((policy) =>
      steer({ ...weighted, effortBudget, policy }),
    );
    expect(markov.effort / effortBudget).toBeCloseTo(1, 5);
    expect(markov.cost / history.cost).toBeCloseTo(1, 5);
    expect(gapOf(markov)).toBeLessThan(1e-6);
    expect(steer({ ...weighted, effortBudget: 0.999 * steer(input).effort }).status).toBe(
      'infeasible',
    );
  });

  test('over a long horizon get the same optimum from either search', () => {
    const { input } = readCase('steerCovariance', 'corridor-100-steps');
    const outcome = steer(input);
    expect(gapOf(outcome)).toBeLessThan(1e-6);
    const priced = searchPrices(settingOf(input), silent);
    expect(priced.iterations).toBeGreaterThan(1);
    expect(priced.lowerBound / outcome.cost).toBeCloseTo(1, 7);
  });

  test.each([1e-3, 1e-5, 1e-7, 1e-9])(
    'behind a link of %d are costly, never infeasible',
    (link) => {
      const outcome = steer({
        ...{
          A: [
            [1, 0],
            [link, 1],
          ],
          B: [1, 0],
          W: 1e-3,
          N: 8,
          mu0: [1, 0],
          Sigma0: 1,
        },
        ...{
          stateNormals: [
            [0, 1],
            [0, -1],
          ],
          stateRisk: 0.05,
        },
        stateBounds: [...range(8).fill([9, 9]), [0.5, 0.6]],
      });
      expect(outcome.status).not.toBe('infeasible');
      if (link >= 1e-7) expect(outcome.cost * link ** 2).toBeCloseTo(3.28e-3, 4);
    },
  );

  test('are decided on both sides of a narrow edge', () => {
    const input = { ...cart, inputNormals: [[1], [-1]], inputRisk: 0.05 };
    for (const policy of ['markov', 'history']) {
      expect(steer({ ...input, policy, inputBounds: 2.0403 }).status).toBe('solved');
      expect(steer({ ...input, policy, inputBounds: 2.0401 }).status).toBe('infeasible');
    }
  });

  test.each([
    ['bound', { stateNormals: 1, stateBounds: [[1e9], [1.9], [1e9]] }],
    ['normal', { stateNormals: [[[1e9]], [[1]], [[1e9]]], stateBounds: [[1e11], [1.9], [1e11]] }],
  ])('are not hidden by a large %s at another step', (_, walls) => {
    const input = { A: 1, B: 1, W: 1, N: 2, mu0: 0, Sigma0: 1, stateRisk: 0.05, ...walls };
    for (const policy of ['markov', 'history']) {
      const { mu, Sigma, stateViolation } = steer({ ...input, policy });
      expect(mu.get(1, 0) + 1.644854 * Math.sqrt(Sigma[1].get(0, 0))).toBeCloseTo(1.9, 5);
      expect(stateViolation[1][0]).toBeCloseTo(0.05, 5);
    }
  });

  test('on the start are reported with the plain regulator too', () => {
    const walls = { stateNormals: 1, stateBounds: [[2], [9], [9]], stateRisk: 0.05 };
    const outcome = steer({ A: 1, B: 1, W: 1, N: 2, Q: 1, mu0: 0, Sigma0: 1, ...walls });
    expect(outcome.iterations).toBe(0);
    expect(outcome.stateViolation[0][0]).toBeCloseTo(0.02275, 5);
  });
});
