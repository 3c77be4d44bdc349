import { describe, expect, test } from 'vitest';
import { identity, zeros } from '../../../core/linalg/index.ts';
import { solveComposite } from '../../../core/methods/networks/index.ts';
import { readCase } from '../../support/cases.ts';
import { expectRefusal, expectRelative, randomMatrices, solved } from './plants.ts';

const draw = randomMatrices(5);
const fit = { A: draw(12, 6), b: draw(12, 1), gamma: [0.3, 2] };
const problems = {
  bounded: {
    ...fit,
    lower: -0.1,
    upper: [0.2, null, 0.2, 0.2, 0.2, 0.2],
    reweight: 1,
    polish: true,
  },
  grouped: {
    ...fit,
    penalty: 'group',
    groups: [2, 1, 3, 2, 1, 3],
    radius: [0.1, null, 0],
    polish: true,
  },
  transformed: { ...fit, transform: draw(4, 6), polish: true },
  modes: { modes: [-0.5, 0.4, -3, 0.4], gamma: [0.1, 3], polish: true },
};

describe.each(Object.entries(problems))('the %s problem', (name, input) => {
  const usual = solved(solveComposite, input);
  const hasTransform = name === 'transformed' || name === 'modes';

  test.each(['secondOrder', 'pal', 'admm', ...(hasTransform ? [] : ['proximalGradient'])])(
    'has the same answer by %s',
    (algorithm) => {
      const other = solved(solveComposite, { ...input, algorithm });
      expectRelative(other.objective, usual.objective, 1e-7);
      expectRelative(other.polished.cost, usual.polished.cost, 1e-7);
      expect(other.count).toBe(usual.count);
    },
  );
});

test.each(['newton', 'pal', 'admm'])(
  '%s does not care about the units of the data',
  (algorithm) => {
    const { x } = solved(solveComposite, fit);
    for (const size of [1e-8, 1e8]) {
      const gamma = fit.gamma.map((value) => 1e3 * size * value);
      const scaled = solved(solveComposite, {
        A: fit.A.times(1e3),
        b: fit.b.times(size),
        gamma,
        algorithm,
      });
      scaled.x.forEach((entry, k) => expect((1e3 * entry) / size).toBeCloseTo(x[k], 6));
    }
  },
);

test.each(['pal', 'admm', 'proximalGradient'])(
  '%s lowers the singular values by gamma',
  (algorithm) => {
    const input = {
      H: identity(4),
      c: [-3, 0, 0, -1],
      penalty: 'nuclear',
      shape: [2, 2],
      gamma: 2,
      algorithm,
    };
    const { z, count } = solved(solveComposite, input);
    expect(z).toEqual([1, 0, 0, 0].map((entry) => expect.closeTo(entry, 8)));
    expect(count).toBe(1);
  },
);

test('solves a linear programme on a box', () => {
  const { z } = solved(solveComposite, {
    H: zeros(3),
    c: [1, -1, 0.2],
    lower: -1,
    upper: 2,
    gamma: 0.5,
  });
  expect(z).toEqual([-1, 2, 0]);
});

test.each(['newton', 'pal', 'admm'])('%s finds contradictory bounds infeasible', (algorithm) => {
  const { input } = readCase('solveComposite', 'contradictory-bounds');
  expectRefusal(solveComposite.run({ ...input, algorithm }), 'infeasible', 'lower');
});

test('says that an objective may be unbounded', () => {
  const outcome = solveComposite.run({
    H: [
      [1, 0],
      [0, 0],
    ],
    c: [1, 1],
    gamma: 0.5,
  });
  expect(outcome).toMatchObject({
    status: 'stalled',
    message: expect.stringContaining('no lower bound'),
  });
});

test('follows a flow whose solution is known', () => {
  const times = [0, 0.5, 0.5, 3];
  const { trajectory } = solved(solveComposite, { H: 2, c: -2, times });
  times.forEach((time, k) => expect(trajectory.x.data[k]).toBeCloseTo(1 - Math.exp(-2 * time), 8));
});

test('stops a stiff flow, and keeps what it reached', () => {
  const outcome = solveComposite.run({ H: 1e9, c: -1, times: [0, 1e-9, 1] });
  expect(outcome).toMatchObject({ status: 'stalled', message: expect.stringContaining('stiff') });
  expect(outcome.trajectory.x.rows).toBe(2);
});

test.each([
  ['A', { gamma: 1 }],
  ['b', { A: fit.A }],
  ['H', { ...fit, H: 1 }],
  ['c', { ...fit, c: 1 }],
  ['lower', { ...fit, lower: 1, upper: 0 }],
  ['radius', { ...fit, radius: 1 }],
  ['shape', { ...fit, penalty: 'nuclear', shape: [2, 2] }],
  ['polish', { ...fit, penalty: 'nuclear', shape: [2, 3], polish: true }],
  ['times', { ...fit, times: [1, 0] }],
  ['x0', { modes: [1, 1], x0: 0 }],
  ['algorithm', { A: draw(2, 4), b: [1, 2], algorithm: 'secondOrder' }],
  ['algorithm', { ...problems.transformed, algorithm: 'proximalGradient' }],
])('refuses a bad %s', (field, input) => {
  expectRefusal(solveComposite.run(input), 'invalid', field, field);
});

test('draws a placement as robots, with a handle on each anchor', () => {
  const { input } = readCase('solveComposite', 'placement-flow');
  const [{ marks, handles }] = solveComposite.pictures(input, solved(solveComposite, input));
  expect(handles[1].moves.map(({ entry, value }) => [entry, value])).toEqual([
    [[2], 0.4],
    [[3], 1.2],
  ]);
  const { links } = marks.find(({ label }) => label === 'Taut link');
  for (const { from, to } of links)
    expect(Math.hypot(from[0] - to[0], from[1] - to[1])).toBeCloseTo(0.5, 6);
});
