import { describe, expect, test } from 'vitest';
import { assess } from '../../../core/methods/stationary/assess/index.ts';
import { assignCovariance } from '../../../core/methods/stationary/assign-covariance/index.ts';
import { diskVariance } from '../../../core/methods/stationary/disk-variance/index.ts';
import { robustDisk } from '../../../core/methods/stationary/robust-disk/index.ts';
import { expectRefusal, solved } from './support.ts';

const I = [
  [1, 0],
  [0, 1],
];
const labels = { stateNames: ['sway', 'rate'], stateUnits: ['deg', 'deg/s'], inputNames: ['push'] };
const continuous = {
  A: [
    [0, 1],
    [-2, -0.1],
  ],
  B: [[0], [1]],
  dt: 0,
};
const discrete = {
  A: [
    [0.96, 0.2],
    [-0.4, 0.94],
  ],
  B: [[0.02], [0.2]],
  dt: 0.2,
};
const diskFor = ({ dt }) => (dt ? { center: 0.3, radius: 0.6 } : { center: -2, radius: 1.5 });
const limited = { W: 0.01, maxVariance: [null, 5] };

describe.each([
  ['diskVariance', diskVariance, diskFor],
  ['robustDisk', robustDisk, diskFor],
  ['assignCovariance', assignCovariance, () => ({ SigmaN: I })],
  ['assess', assess, () => ({ K: [[1, 2]] })],
])('%s', (_, method, goalsFor) => {
  test.each([continuous, discrete])('takes a model as it takes matrices (dt $dt)', (matrices) => {
    const goals = { ...goalsFor(matrices), ...limited };
    const input = { plant: { ...matrices, C: I, ...labels }, ...goals };
    const design = solved(method, input);
    const bare = solved(method, { ...matrices, ...goals });
    expect([design.K, design.Sigma]).toEqual([bare.K, bare.Sigma]);
    expect(method.loop(input, design).dt).toBe(matrices.dt);
    expect(method.plant(input).measured.map(({ name }) => name)).toEqual(labels.stateNames);
    expect(design.checks.flatMap(({ at }) => at ?? [])).toEqual(['rate']);

    const { choices } = method.info.plotOptions.show;
    const shown = JSON.stringify([
      choices.map((show) => method.pictures(input, design, { show })),
      method.pictures(input, undefined),
      method.loosenings(input),
    ]);
    expect(shown).toContain('Limit on rate');
    expect(shown).not.toMatch(/(state|input|output) \d/i);
  });

  test('does not let dt change the kind of time of a model', () => {
    const goals = goalsFor(discrete);
    expectRefusal(method.run({ plant: continuous, ...goals, dt: 0.2 }), 'invalid', 'dt', /c2d/);
    expectRefusal(method.run({ plant: discrete, ...goals, dt: 0 }), 'invalid', 'dt', /d2c/);
  });
});

test("advice and refusals use the state's name and unit", () => {
  const input = { plant: { ...continuous, ...labels }, ...diskFor(continuous), ...limited };
  const [{ constraint, advice }] = diskVariance.loosenings(input);
  expect(`${constraint} ${advice(9)}`).toBe(
    'the variance limit on rate must be at least 9 (deg/s)² (a standard deviation of 3 deg/s)',
  );
  const refused = diskVariance.run({ ...input, SigmaBound: 6 });
  expectRefusal(refused, 'infeasible', 'SigmaBound', /allows rate a variance of 6 \(deg\/s\)²/);
});

test("robustDisk measures a model's outputs, and takes Cm for C", () => {
  const goals = { ...diskFor(continuous), feedback: 'dynamic' };
  const { controller } = solved(robustDisk, { plant: { ...continuous, C: [[1, 0]] }, ...goals });
  expect(controller.B.shape).toBe('2×1');
  expect(solved(robustDisk, { ...continuous, Cm: [[1, 0]], ...goals }).controller).toEqual(
    controller,
  );
});

test('assignCovariance takes SigmaTarget for SigmaN, and its handle edits the name that was used', () => {
  const [chosen, other] = ['SigmaN', 'SigmaTarget'].map((name) => {
    const input = { ...continuous, [name]: I };
    expect(assignCovariance.pictures(input, undefined)[0].handles[0].covarianceField).toBe(name);
    return solved(assignCovariance, input);
  });
  expect(other).toEqual(chosen);
});
