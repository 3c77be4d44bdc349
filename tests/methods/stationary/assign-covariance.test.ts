import { expect, test } from 'vitest';
import { dare, stationaryCovariance } from '../../../core/control/index.ts';
import { congruence, diagonal, fromRows, identity, zeros } from '../../../core/linalg/index.ts';
import { readFields } from '../../../core/methods/declaration/index.ts';
import { optimalityOf } from '../../../core/methods/stationary/assign-covariance/checks.ts';
import { selectedGain } from '../../../core/methods/stationary/assign-covariance/gain.ts';
import { fields } from '../../../core/methods/stationary/assign-covariance/problem.ts';
import { assignCovariance } from '../../../core/methods/stationary/assign-covariance/index.ts';
import { stationarity, pricedPlant } from '../../../core/methods/stationary/shared/covariance.ts';
import { expectNear, expectRefusal, inUnits, inputOf, randomPlant, solved } from './support.ts';

const thesis = inputOf(assignCovariance, 'thesis');
const constrained = inputOf(assignCovariance, 'two-inputs-constrained');
const discrete = inputOf(assignCovariance, 'discrete-assignable');
const solve = (input) => solved(assignCovariance, input);
const correlation = [
  [0, 1],
  [0, 0],
];
const unreached = { A: diagonal([-1, 1]), B: [0, 1], SigmaTarget: identity(2) };

test.each([0, 1])('the loop settles at Sigma, with dt = %d', (dt) => {
  const { A, B } = randomPlant(8, 3);
  const { K, Sigma, attracting } = solve({ A, B, dt, SigmaTarget: identity(8).times(3) });
  expect(attracting).toBe(true);
  expectNear(stationaryCovariance(A.minus(B.times(K)), identity(8), dt > 0), Sigma, 1e-6);
});

test('every skew and every U holds Sigma, and the defaults are cheapest', () => {
  for (const t of [-0.02, 0.02, 2]) {
    const skew = [
      [0, t],
      [-t, 0],
    ];
    const U = [
      [Math.cos(t), -Math.sin(t)],
      [Math.sin(t), Math.cos(t)],
    ];
    expect(solve({ ...constrained, skew }).effort).toBeGreaterThan(solve(constrained).effort);
    expect(solve({ ...discrete, U }).effort).toBeGreaterThan(
      solve({ ...discrete, U: null }).effort,
    );
  }
});

test('the answer does not depend on units', () => {
  const input = { ...constrained, constraints: undefined };
  const [plain, mixed] = [solve(input), solve(inUnits(input, [1e-5, 1, 1e5]))];
  expectNear(mixed.divergence, plain.divergence, 1e-7);
  expectNear(mixed.effort, plain.effort, 1e-7);
});

test('five typed digits are assignable, and are moved to an exact fit', () => {
  const SigmaTarget = [
    [0.033246, 0.047109],
    [0.047109, 0.16675],
  ];
  const design = solve({ ...thesis, SigmaTarget, nearest: false });
  expect(design.assignable).toBe(true);
  expect(design.checks[0].value).toBeLessThan(1e-12);
  expect(design.message).toMatch(/^The loop is only marginally stable/);
});

test('a bound is met from either side', () => {
  const at = (bound) =>
    solve({ ...thesis, constraints: [{ weights: correlation, ...bound }] }).Sigma.get(0, 1);
  expectNear(at({ min: 0.06 }), 0.06, 1e-7);
  expectNear(at({ min: 0, max: 0.03 }), 0.03, 1e-7);
});

test('in discrete time a target below the noise rises to it', () => {
  const design = solve({ A: 2, B: 1, dt: 1, SigmaTarget: 0.5 });
  expectNear(design.Sigma, 1, 1e-8);
  expectNear(design.K, 2, 1e-4);
});

test('a target far below the noise is not called infeasible', () => {
  const design = solve({ A: 2, B: 1, dt: 1, SigmaTarget: 1e-9 });
  expectNear(design.Sigma, 1, 1e-8);
  expect(design.checks.map(({ name }) => name)).toContain('nearest');
});

test('a gain that holds Sigma with more than the least effort shows what could be saved', () => {
  const [cos, sin] = [Math.cos(0.2), Math.sin(0.2)];
  for (const [input, selector] of [
    [
      constrained,
      [
        [0, 0.2],
        [-0.2, 0],
      ],
    ],
    [
      { ...discrete, U: null },
      [
        [cos, -sin],
        [sin, cos],
      ],
    ],
  ]) {
    const { Sigma, checks, effort } = solve(input);
    expect(checks.map(({ name }) => name)).toContain('leastEffort');
    const { SigmaTarget: SigmaN, ...matrices } = input;
    const plant = pricedPlant(readFields(fields, { ...matrices, SigmaN }));
    const { K, saving } = selectedGain(plant, Sigma, fromRows(selector));
    expectNear(saving, 1 - effort / plant.R.inner(congruence(K, Sigma)), 1e-6);
    expect(optimalityOf(0, { saving })).toEqual({
      checks: [],
      caveats: [expect.stringMatching(/less effort/)],
    });
  }
});

test('with fast sampling and nearly parallel inputs, the gain is no dearer than a known one', () => {
  const dt = 1e-4;
  const A = identity(3).plus(
    fromRows([
      [-1, 2, 0],
      [0, 0.5, 1],
      [1, 0, -2],
    ]),
    dt,
  );
  const B = fromRows([
    [1, 1, 0],
    [0, 1e-4, 0],
    [0, 0, 1],
  ]).times(dt);
  const W = identity(3).times(dt);
  const { K } = dare({ A, B, Q: identity(3), R: identity(3) });
  const SigmaTarget = stationaryCovariance(A.minus(B.times(K)), W, true);
  const { effort } = solve({ A, B, W, dt, SigmaTarget });
  expect(effort).toBeLessThan(1.001 * congruence(K, SigmaTarget).trace());
});

test('a state that is pure noise can be assigned', () => {
  const design = solve({
    A: [
      [0.5, 1],
      [0, 0],
    ],
    B: [1, 0],
    dt: 1,
    SigmaTarget: identity(2).times(2),
  });
  expectNear(design.Sigma, diagonal([2, 1]), 1e-7);
});

test('a variance that is fixed far below the target is found', () => {
  expectNear(solve({ ...unreached, W: diagonal([2e-10, 1]) }).variance[0], 1e-10, 1e-5);
});

test('a gain that cancels the plant passes its check, and a wrong gain does not', () => {
  const A = fromRows([
    [1, 2],
    [2, -1],
  ]);
  const B = fromRows([
    [1, 0.3],
    [0.7, 1],
  ]);
  const { K } = solve({ A, B, W: zeros(2), SigmaTarget: identity(2) });
  const plant = { A, B, noise: zeros(2), discrete: false };
  expect(stationarity(plant, K.times(1.001), identity(2))).toBeGreaterThan(1e-5);
});

test.each([
  [{ ...thesis, U: 1 }, 'invalid', 'U', /discrete time/],
  [{ ...discrete, U: null, skew: zeros(2) }, 'invalid', 'skew', /continuous time/],
  [{ ...constrained, skew: identity(2) }, 'invalid', 'skew', /skew-symmetric/],
  [{ ...discrete, U: identity(2).times(0.5) }, 'invalid', 'U', /orthogonal/],
  [
    { ...thesis, constraints: [{ weights: zeros(2), max: 1 }] },
    'invalid',
    'constraints{1}.weights',
    /nothing/,
  ],
  [
    { ...thesis, constraints: [{ weights: correlation, min: 2, max: 1 }] },
    'invalid',
    'constraints{1}.min',
    /at most/,
  ],
  [{ ...randomPlant(60, 2), SigmaTarget: 1 }, 'invalid', 'A', /too large/],
  [{ ...thesis, nearest: false }, 'infeasible', 'SigmaTarget', /not assignable.*nearest/],
  [{ ...unreached, maxVariance: [0.4, null] }, 'infeasible', 'maxVariance', /Loosen/],
  [{ ...unreached, A: identity(2) }, 'infeasible', 'B', /no input reaches/],
  [{ ...unreached, W: zeros(2) }, 'infeasible', 'B', /no noise/],
])('refusal %#', (input, status, field, words) => {
  expectRefusal(assignCovariance.run(input), status, field, words);
});

test('limits and bounds can be loosened, each in its own direction', () => {
  const [limit, min, max] = assignCovariance.loosenings(constrained);
  expect([limit.field, min.field, max.field]).toEqual([
    'maxVariance',
    'constraints{1}.min',
    'constraints{1}.max',
  ]);
  expect([Math.sign(min.loosest), Math.sign(max.loosest)]).toEqual([-1, 1]);
});

test('the target can be dragged even when there is no design', () => {
  const [plane] = assignCovariance.pictures(thesis, undefined);
  expect(plane.handles).toMatchObject([{ kind: 'ellipse', covarianceField: 'SigmaTarget' }]);
});
