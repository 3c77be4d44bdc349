import { describe, expect, test } from 'vitest';
import {
  complex,
  diagonal,
  identity,
  maxAbs,
  ones,
  shifted,
  tabulate,
} from '../../../core/linalg/index.ts';
import {
  channelFlow,
  completeCovariance,
  selectActuators,
  selectSensors,
} from '../../../core/methods/networks/index.ts';
import { readCase } from '../../support/cases.ts';
import { chain, expectRefusal, expectRelative, randomMatrices, solved } from './plants.ts';

const variances = (values) =>
  tabulate(values.length, values.length, (i, j) => (i === j ? values[i] : NaN));

describe('selection', () => {
  test.each(['proximalGradient', 'admm', 'sdp'])(
    '%s reaches the answer of the default',
    (algorithm) => {
      const input = { ...chain(3, 0.3), weights: [1, 0, 4], gamma: [0.5, 3] };
      const [usual, other] = ['newton', algorithm].map((name) =>
        solved(selectActuators, { ...input, algorithm: name }),
      );
      expectRelative(other.objective, usual.objective, 1e-6);
      expect(other.selected).toEqual(usual.selected);
      expect(usual.count).toBeLessThan(3);
    },
  );

  test.each([1, 2, 3])(
    'does not jam where noise of rank one makes X singular (seed %i)',
    (seed) => {
      const draw = randomMatrices(seed);
      const input = { A: draw(5), B: draw(5, 4), G: draw(5, 1), gamma: [1, 30] };
      const [newton, conic] = ['newton', 'sdp'].map((algorithm) =>
        solved(selectActuators, { ...input, algorithm }),
      );
      newton.path.forEach(({ objective }, k) =>
        expectRelative(objective, conic.path[k].objective, 1e-5),
      );
    },
  );

  test('keeps the actuator of an unstable mode that the noise misses, and drops a stable one', () => {
    const input = { A: diagonal([1, 1, -1]), B: identity(3), G: [1, 0, 0], gamma: 1 };
    expect(solved(selectActuators, input).selected).toEqual([1, 2]);
  });

  test('leaves a stable plant alone at a high price', () => {
    const { count, cost } = solved(selectActuators, { A: -2, B: 1, gamma: 100 });
    expect([count, cost]).toEqual([0, expect.closeTo(1 / 4, 12)]);
  });

  test('chooses sensors as it chooses the actuators of the transposed plant', () => {
    const { A, B } = chain(3, 0.1);
    const sensors = solved(selectSensors, { A: A.T, C: B.T, V: 2, gamma: 20 });
    const actuators = solved(selectActuators, { A, B, R: 2, gamma: 20 });
    expect(maxAbs(sensors.L.minus(actuators.K.T))).toBeLessThan(1e-9);
  });

  test('ends the greedy baseline where stability would be lost, and draws it', () => {
    const input = { A: diagonal([1, 2, -1]), B: identity(3), gamma: [0, 10], truncation: true };
    const result = solved(selectActuators, input);
    expect(result.truncation.map(({ selected }) => selected)).toEqual([
      [1, 2, 3],
      [1, 2],
    ]);
    const [{ marks }] = selectActuators.pictures(input, result);
    expect(marks.find(({ label }) => label === 'Greedy truncation').x).toEqual([3, 2]);
  });

  test('refuses proximal gradient on an undamped plant', () => {
    const outcome = selectActuators.run({ ...chain(2), algorithm: 'proximalGradient' });
    expectRefusal(outcome, 'invalid', 'algorithm', 'imaginary axis');
  });

  test('reports an algorithm that runs out of steps as stalled', () => {
    const input = { ...chain(2, 1e-6), gamma: 1, weights: [1, 3], algorithm: 'proximalGradient' };
    expect(selectActuators.run(input)).toMatchObject({
      status: 'stalled',
      message: expect.stringContaining('converge'),
    });
  });
});

describe('completeCovariance', () => {
  const real = {
    A: shifted(randomMatrices(4)(3), -3),
    observed: variances([0.3, 0.1, 0.2]),
    gamma: 1,
  };

  test.each(['mm', 'pal', 'admm', 'sdp'])(
    '%s reaches the answer of the default on real data',
    (algorithm) => {
      const other = solved(completeCovariance, { ...real, algorithm });
      expectRelative(other.objective, solved(completeCovariance, real).objective, 1e-5);
    },
  );

  test.each([
    ['a multiple of i, which the real form undoes', Math.PI / 2],
    ['any phase, which doubles the states', 0.7],
  ])('is unchanged when a state is turned by %s', (_, angle) => {
    const turn = { re: diagonal([1, Math.cos(angle), 1]), im: diagonal([0, Math.sin(angle), 0]) };
    const rotate = (M) =>
      complex.times(complex.times(turn, complex.fromReal(M)), complex.adjoint(turn));
    const usual = solved(completeCovariance, real);
    const turned = solved(completeCovariance, { ...real, A: rotate(real.A) });
    expectRelative(turned.objective, usual.objective, 1e-7);
    expect(complex.frobeniusNorm(complex.minus(turned.K, rotate(usual.K)))).toBeLessThan(1e-5);
  });

  test('solves the complex reference problem by the default algorithm too', () => {
    const { input, expect: rules } = readCase('completeCovariance', 'complex-sdp');
    const wanted = rules.find(({ field }) => field === 'path.0.objective').near;
    expectRelative(
      solved(completeCovariance, { ...input, algorithm: 'newton' }).objective,
      wanted,
      1e-6,
    );
  });

  test('reads one triangle as the whole, and copes with repeated outputs', () => {
    const C = [
      [1, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ];
    const observed = [
      [0.3, 0.3, 0.05],
      [null, 0.3, null],
      [null, 0.05, 0.1],
    ];
    const { Sigma } = solved(completeCovariance, { ...real, C, observed });
    expect([Sigma.get(0, 0), Sigma.get(1, 0)]).toEqual([
      expect.closeTo(0.3, 7),
      expect.closeTo(0.05, 7),
    ]);
  });

  test.each([
    ['a correlation above 1', { A: real.A, observed: shifted(ones(3), -0.5) }],
    [
      'a variance that no gain reaches',
      {
        A: [
          [-1, 1],
          [0, -1],
        ],
        B: [0, 1],
        observed: variances([0.2, 0.01]),
      },
    ],
    [
      'a state out of reach in a large model',
      {
        A: identity(40).times(-1),
        B: identity(40).block(0, 0, 40, 1),
        observed: variances(Array(40).fill(NaN).with(9, 2)),
      },
    ],
  ])('finds %s infeasible', (_, input) => {
    expectRefusal(completeCovariance.run(input), 'infeasible', 'observed');
  });

  test.each([
    ['observed', { observed: variances([1, -1, 1]) }, 'at least 0'],
    ['observed', { observed: { re: identity(3), im: ones(3) } }, 'not real'],
    [
      'W',
      {
        W: {
          re: identity(3),
          im: [
            [0, 2, 0],
            [-2, 0, 0],
            [0, 0, 0],
          ],
        },
      },
      'semidefinite',
    ],
    ['algorithm', { A: diagonal([1, -1, -2]), algorithm: 'mm' }, 'mirrored'],
  ])('refuses a bad %s', (field, change, words) => {
    expectRefusal(completeCovariance.run({ ...real, ...change }), 'invalid', field, words);
  });

  test('completes an oblique channel flow, which has no real form', () => {
    const { A, C, observed } = solved(channelFlow, { points: 5, reynolds: 200, kx: 1 });
    const [newton, conic] = ['newton', 'sdp'].map((algorithm) =>
      solved(completeCovariance, { A, C, observed, gamma: 1, algorithm }),
    );
    expectRelative(newton.objective, conic.objective, 1e-5);
  });
});

test.each([6, 7])(
  'the quadrature on %i points integrates a polynomial that vanishes at the walls',
  (points) => {
    const { y, quadrature } = solved(channelFlow, { points, statistics: false });
    const integral = y.reduce((total, height, j) => total + quadrature[j] * (1 - height ** 6), 0);
    expect(integral).toBeCloseTo(12 / 7, 13);
  },
);
