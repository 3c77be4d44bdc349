import { describe, expect, test } from 'vitest';
import { diagonalOf, fromRows, identity, largest } from '../../../core/linalg/index.ts';
import { readFields } from '../../../core/methods/declaration/index.ts';
import { assignCovariance } from '../../../core/methods/stationary/assign-covariance/index.ts';
import { evaluate as evaluateGain } from '../../../core/methods/stationary/disk-variance/evaluate.ts';
import { diskVariance } from '../../../core/methods/stationary/disk-variance/index.ts';
import { fields, toGoals } from '../../../core/methods/stationary/disk-variance/problem.ts';
import { evaluate } from '../../../core/methods/stationary/robust-disk/evaluate.ts';
import { robustDisk } from '../../../core/methods/stationary/robust-disk/index.ts';
import * as robust from '../../../core/methods/stationary/robust-disk/problem.ts';
import { searchStateFeedback } from '../../../core/methods/stationary/shared/search/state-feedback.ts';
import { leastOf } from '../../../core/methods/stationary/shared/search/verdict.ts';
import { inOtherUnits, randomUnits } from '../../support/units.ts';
import { PLANTS } from './plants.ts';
import { expectNear, expectRefusal, randomPlant, solved } from './support.ts';

const checkOf = (result, name) => result.checks.find((check) => check.name === name);
const scalar = (value) => fromRows([[value]]);

describe.each(Object.entries(PLANTS))('%s', (_, { C, ...plant }) => {
  // A design for a narrower disk is a witness that limits 15% above its bound can be met.
  const gap = plant.dt ? 1 - plant.radius : -plant.center - plant.radius;
  const narrower = { ...plant, radius: plant.radius - gap / 2 };
  const limitedBy = ({ SigmaBound }) => [...diagonalOf(SigmaBound)].map((bound) => 1.15 * bound);

  function expectFreeOfUnits(method, input, figure, tolerance) {
    const design = solved(method, input);
    for (const seed of [1, 2]) {
      const units = randomUnits(seed, plant.A.length, plant.R.length, { timed: !plant.dt });
      const other = inOtherUnits(input, units, { deltaLeft: 'x 1 t', deltaRight: '1 /x' });
      expectNear(solved(method, other)[figure], design[figure], tolerance);
    }
    return design;
  }

  test('diskVariance shows its least cost, in any units', () => {
    const witness = solved(diskVariance, narrower);
    const input = { ...plant, maxVariance: limitedBy(witness) };
    const design = expectFreeOfUnits(diskVariance, input, 'cost', 1e-4);
    expect(design.cost).toBeLessThan(1.00001 * witness.cost);
    expect(checkOf(design, 'optimality').passed).toBe(true);
  });

  test.each([
    ['state', { deltaLeft: plant.B.map(([b]) => [1e-4 * b]), deltaRight: [C[0]] }, 1e-4],
    ['dynamic', { C, feedback: 'dynamic' }, 2e-3],
  ])('robustDisk by %s feedback beats a witness, in any units', (_, more, tolerance) => {
    const witness = solved(robustDisk, { ...narrower, ...more });
    const input = { ...plant, ...more, maxVariance: limitedBy(witness) };
    const design = expectFreeOfUnits(robustDisk, input, 'cost', tolerance);
    expect(design.cost).toBeLessThan(witness.cost);
    if (!plant.dt) expect(largest(design.poles.re)).toBeLessThan(-0.999 * gap);
  });

  test('assignCovariance finds the same nearest covariance, in any units', () => {
    const { center, radius, ...rest } = plant;
    const { variance } = solved(diskVariance, { ...rest, center, radius });
    const SigmaTarget = [...variance].map((value, i, all) =>
      all.map((_, j) => (i === j ? value : 0)),
    );
    const input = { ...rest, SigmaTarget, maxVariance: [...variance].map((value) => 1.15 * value) };
    expectFreeOfUnits(assignCovariance, input, 'divergence', 1e-4);
  });
});

test('a static gain is found for a chain of integrators, from one blend of its states', () => {
  const { C, ...plant } = PLANTS.integrators;
  const witness = solved(diskVariance, { ...plant, radius: 499 });
  const design = solved(robustDisk, { ...plant, C: [[...witness.K.getRow(0)], C[0]] });
  expect(design.cost).toBeLessThan(witness.cost);
});

test('a dynamic controller too large to search for comes from Riccati equations, and says so', () => {
  const { A, B } = randomPlant(30, 8);
  const C = randomPlant(30, 8, 1).B.T;
  const design = solved(robustDisk, { A, B, C, center: -5, radius: 4.9, feedback: 'dynamic' });
  expect(design.message).toMatch(/limit is \d+.*not the one of least effort/);
  expect(checkOf(design, 'optimality')).toBeUndefined();
});

describe('the checks', () => {
  const wide = { A: 0, B: 1, center: -1e6, radius: 1e6 - 1 };

  test('a pole with half the decay of a wide disk fails, though it is near the rim in radii', () => {
    const [K, bound] = [scalar(0.5), scalar(1)];
    const results = [
      evaluateGain(toGoals(readFields(fields, wide)), { K, SigmaBound: bound }),
      evaluate(robust.toProblem(readFields(robust.fields, wide)), { law: { K }, bound }),
    ];
    for (const result of results) {
      expect(checkOf(result, 'disk').passed).toBe(true);
      expect(checkOf(result, 'decay')).toMatchObject({
        passed: false,
        value: expect.closeTo(0.5, 6),
      });
    }
  });

  test('a fixed pole just outside a wide disk is named', () => {
    const input = {
      ...wide,
      A: [
        [-0.5, 0],
        [0, 0],
      ],
      B: [0, 1],
    };
    expectRefusal(diskVariance.run(input), 'infeasible', 'radius', /pole at -0.5/);
  });

  test('a negative cost fails', () => {
    const problem = robust.toProblem(readFields(robust.fields, wide));
    const controller = { A: scalar(-3), B: scalar(0), C: scalar(1), D: scalar(2) };
    const bound = fromRows([
      [1, -2],
      [-2, 1],
    ]);
    const result = evaluate(problem, { law: { controller }, bound });
    expect(result.cost).toBeLessThan(0);
    expect(checkOf(result, 'effort').passed).toBe(false);
  });

  test('a design that keeps its promises at more than the least cost is not called optimal', () => {
    const goals = toGoals(readFields(fields, { A: 1, B: 1, center: -3, radius: 1 }));
    const bound = searchStateFeedback(goals, () => true, { progress() {} });
    const verdictOn = (k) => {
      const result = evaluateGain(goals, { K: scalar(k), SigmaBound: scalar(0.5 / (k - 1)) });
      return leastOf(goals, result, bound, () => undefined);
    };
    expect(checkOf(verdictOn(3), 'optimality').passed).toBe(true);
    expect(verdictOn(3.01).checks.every((check) => check.passed)).toBe(true);
    expect(checkOf(verdictOn(3.01), 'optimality')).toBeUndefined();
    expect(verdictOn(3.01).message).toMatch(/could not show/);
  });
});

describe('redundancy', () => {
  const single = {
    A: [
      [0, 1],
      [2, -0.1],
    ],
    B: [0, 1],
  };
  // Pushes of 1 and 2 at the prices 1 and 4 share the work evenly, for half the effort of the first.
  const triple = {
    ...single,
    B: [
      [0, 0, 0],
      [0, 1, 2],
    ],
    R: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 4],
    ],
  };
  const disk = { center: -3, radius: 2.5 };
  const SigmaBound = [
    [4, -5],
    [-5, 12],
  ];
  const C = [[2, 1]];

  test.each([
    ['a search', diskVariance, disk],
    ['a given bound', diskVariance, { ...disk, SigmaBound }],
    ['state feedback', robustDisk, { ...disk, deltaLeft: [0, 0.3], deltaRight: [[1, 0]] }],
    ['static feedback', robustDisk, { ...disk, C }],
    ['dynamic feedback', robustDisk, { ...disk, C, feedback: 'dynamic' }],
    ['a given pair', robustDisk, { ...disk, SigmaBound }],
    ['a held covariance', assignCovariance, { SigmaTarget: SigmaBound }],
    ['a held covariance in discrete time', assignCovariance, { SigmaTarget: SigmaBound, dt: 1 }],
  ])('twin actuators halve the effort of %s, and an idle one is not used', (_, method, more) => {
    const design = solved(method, { ...triple, ...more });
    expectNear(design.effort, solved(method, { ...single, ...more }).effort / 2, 1e-3);
    expect((design.K ?? design.controller.C).getRow(0).every((entry) => entry === 0)).toBe(true);
  });

  test.each(['static', 'dynamic'])(
    'a second sensor of one quantity changes nothing: %s',
    (feedback) => {
      const input = { ...single, ...disk, feedback, Cz: C };
      const design = solved(robustDisk, {
        ...input,
        C: [
          [2, 1],
          [0, 0],
          [20, 10],
        ],
      });
      expectNear(design.cost, solved(robustDisk, { ...input, C }).cost, 1e-6);
      const gain = design.K ?? design.controller.B;
      expectNear(gain.select(null, [0]), gain.select(null, [2]).times(10), 1e-9);
    },
  );

  test('more sensors than states is state feedback', () => {
    const design = solved(robustDisk, {
      ...single,
      ...disk,
      C: [
        [1, 0],
        [0, 1],
        [1, 1],
      ],
    });
    expectNear(design.cost, solved(diskVariance, { ...single, ...disk }).cost, 1e-6);
    expect(design.message).toBeUndefined();
  });

  test.each([
    [diskVariance, disk],
    [diskVariance, { ...disk, SigmaBound: 1 }],
    [robustDisk, disk],
    [robustDisk, { ...disk, C: 0 }],
    [robustDisk, { ...disk, B: 1, C: 0 }],
    [robustDisk, { ...disk, feedback: 'dynamic' }],
    [robustDisk, { ...disk, B: 1, C: 0, feedback: 'dynamic' }],
    [robustDisk, { ...disk, SigmaBound: 1 }],
    [assignCovariance, { SigmaTarget: 1 }],
    [assignCovariance, { SigmaTarget: 1, A: 0.5, dt: 1 }],
  ])(
    'a plant that needs no control is solved without a working actuator or sensor, %#',
    (method, more) => {
      expect(solved(method, { A: -2, B: 0, ...more }).effort).toBeLessThan(1e-9);
    },
  );

  test('a U that mixes in a redundant input is refused', () => {
    const U = identity(3).select([1, 0, 2], null);
    const result = assignCovariance.run({ ...triple, SigmaTarget: SigmaBound, dt: 1, U });
    expectRefusal(result, 'invalid', 'U', /repeat earlier ones/);
  });
});
