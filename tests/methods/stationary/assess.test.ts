import { expect, test } from 'vitest';
import { valueToJson } from '../../../core/language/index.ts';
import { fromRows } from '../../../core/linalg/index.ts';
import { assess } from '../../../core/methods/stationary/assess/index.ts';
import { robustDisk } from '../../../core/methods/stationary/robust-disk/index.ts';
import { run } from '../../language/run.ts';
import { expectNear, expectRefusal, solved } from './support.ts';

const spring = {
  A: [
    [0, 1],
    [-2, -0.1],
  ],
  B: [[0], [1]],
};
const seen = { ...spring, C: [[1, 0]] };

function valuesOf(...lines) {
  const { assigned, error } = run(
    ['P = ss([0 1; -2 -0.1], [0; 1], [1 0], 0);', ...lines].join('\n'),
  );
  expect(error).toBeUndefined();
  return (name) => valueToJson(assigned.get(name));
}

test('a scalar loop has its variance, effort and margins in closed form', () => {
  // L = 2/(s − 1) fails at half its gain, and crosses 1 at √3 rad/s.
  const design = solved(assess, { A: 1, B: 1, K: 2, W: 3, R: 5 });
  const { variance, inputVariance, effort, gainMargin, phaseMargin, diskMargin } = design;
  const found = [
    ...variance,
    ...inputVariance,
    effort,
    ...gainMargin,
    ...phaseMargin,
    ...diskMargin,
  ];
  expect(found).toEqual([1.5, 6, 30, 0.5, 60, 2 / 3].map((value) => expect.closeTo(value, 6)));
});

test('K acts on the states or the outputs by its size, and asks where both fit', () => {
  const onOutput = solved(assess, { plant: seen, K: 3 });
  const onStates = solved(assess, { plant: seen, K: [[3, 0]] });
  expectNear(onOutput.Sigma, onStates.Sigma, 1e-12);

  const swapped = {
    plant: {
      ...spring,
      C: [
        [0, 1],
        [1, 0],
      ],
      stateNames: ['x', 'v'],
      outputNames: ['v', 'x'],
    },
  };
  expectRefusal(assess.run({ ...swapped, K: [[3, 0]] }), 'invalid', 'K', /reads="states"/);
  for (const [reads, K, first] of [
    ['states', [[3, 0]], 'x'],
    ['outputs', [[0, 3]], 'v'],
  ]) {
    expectNear(solved(assess, { ...swapped, K, reads }).Sigma, onStates.Sigma, 1e-12);
    expect(assess.plant({ ...swapped, K, reads }).measured[0].name).toBe(first);
  }
});

test("robustDisk's controller is taken as it is", () => {
  const design = solved(robustDisk, { ...seen, center: -2, radius: 1.8, feedback: 'dynamic' });
  const judged = solved(assess, { ...seen, controller: design.controller });
  expectNear(judged.Sigma, design.Sigma, 1e-9);
  expectNear(judged.effort, design.effort, 1e-9);
  expect(judged.controller).toEqual(design.controller);
});

test('a controller from reg needs sign=1, and is told so', () => {
  const value = valuesOf(
    "c = reg(P, place(P.A, P.B, [-1 -2]), place(P.A', P.C', [-3 -4])');",
    'poles = sort(real(assess(P, controller=c, sign=1).poles));',
    'unstable = assess(P, controller=reg(P, [3 2], [4; 5])).message;',
    'stable = assess(P, controller=reg(P, [0 0.01], [0.1; 0])).message;',
  );
  expect(value('poles').flat()).toEqual([-4, -3, -2, -1].map((pole) => expect.closeTo(pole, 8)));
  expect(value('unstable')).toMatch(/It is stable with sign=1/);
  expect(value('stable')).toMatch(/needs sign=1/);
});

test('a direct term of the plant is closed in the controller, as the refusal advises', () => {
  const value = valuesOf(
    'P.D = 0.5; c = tf([1 1], [1 4]);',
    'd = assess(P, controller=feedback(c, P.D, -1), C=P.C);',
    'gap = norm(poly(d.poles) - poly(pole(feedback(P, c))));',
  );
  expect(value('gap')).toBeLessThan(1e-10);
  const plant = { ...seen, D: 0.5 };
  expectRefusal(assess.run({ plant, K: 1 }), 'invalid', 'plant', /D is not 0/);
  solved(assess, { plant, K: [[1, 1]] });
});

test('white sensor noise through a constant gain leaves the state finite, and the input not', () => {
  const design = solved(assess, { A: 0, B: 1, K: 2, W: 1, V: 0.25 });
  expect(design.variance[0]).toBeCloseTo(0.5, 12);
  expect(design).toMatchObject({ effort: Infinity, message: expect.stringMatching(/infinite/) });
});

test.each([
  ['unstable', { ...spring, K: [[-3, 0]] }],
  ['marginal', { ...spring, K: [[0, -0.1]] }],
  ['unstable in discrete time', { ...spring, K: [[0, 0]], dt: 1 }],
])('a loop that is %s is not solved, and keeps its poles', (_, input) => {
  const result = assess.run(input);
  expect(result).toMatchObject({ status: 'stalled', message: expect.stringMatching(/not stable/) });
  expect(result.variance).toBeUndefined();
  const [poles] = assess.pictures(input, result);
  expect(poles.marks.find(({ label }) => label === 'Closed loop').x).toHaveLength(2);
});

test('a broken limit is named, and the variances are kept', () => {
  const result = assess.run({ A: 1, B: 1, K: 2, maxVariance: 0.4, stateNames: ['tilt'] });
  expect(result).toMatchObject({ status: 'stalled', message: expect.stringMatching(/of tilt/) });
  expect(result.variance[0]).toBeCloseTo(0.5, 12);
});

test.each([
  [{}, 'K', /needs a gain/],
  [{ K: 1, controller: { D: 1 } }, 'controller', /not both/],
  [{ K: [[1, 2, 3]] }, 'K', /states \(2\) or of the outputs \(1\), but it has 3/],
  [{ K: 1, reads: 'states' }, 'K', /states \(2\), but it has 1/],
  [{ controller: { A: 1, D: 1 } }, 'controller', /A, B and C together/],
  [{ controller: { A: 0.5, B: 1, C: 1, dt: 0.1 } }, 'controller', /every 0.1 s.*continuous/],
  [
    {
      controller: { A: -1, B: 1, C: 1 },
      V: fromRows([
        [1, 0],
        [0, 1],
      ]),
    },
    'V',
    /1×1/,
  ],
])('refuses %j', (given, field, words) => {
  expectRefusal(assess.run({ ...seen, ...given }), 'invalid', field, words);
});
