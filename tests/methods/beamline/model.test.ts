import { describe, expect, test } from 'vitest';
import { maxAbs, range } from '../../../core/linalg/index.ts';
import { openLoopFields } from '../../../core/methods/beamline/steer-open-loop/fields.ts';
import { steerOpenLoop } from '../../../core/methods/beamline/steer-open-loop/index.ts';
import { toProblem } from '../../../core/methods/beamline/steer-open-loop/plant.ts';
import { readFields } from '../../../core/methods/index.ts';

const names = { stateNames: ['place', 'speed'], stateUnits: ['m', 'm/s'], inputNames: 'stiffness' };
const spring = {
  A: [
    [0, 1],
    [-1, 0],
  ],
  B: [[0], [1]],
  ...names,
};
const task = {
  N: 4,
  Au: [
    [0, 0],
    [-1, 0],
  ],
  Sigma0: [
    [3, 0],
    [0, 0.5],
  ],
  mu0: [1, 0],
  uMin: -0.8,
  uMax: 0.8,
  R: 0.1,
  starts: 1,
};
const held = { plant: spring, T: 2, b: [0, 0.3], ...task };

function solved(input) {
  const outcome = steerOpenLoop.run(input);
  expect(outcome.status, outcome.message).toBe('solved');
  return outcome;
}

test('a discrete model gives what its matrices give', () => {
  const { A, B } = spring;
  expect(solved({ plant: { ...spring, dt: 0.5 }, ...task }).u).toEqual(solved({ A, B, ...task }).u);
});

test.each([
  [{ plant: spring }, /continuous.*Add T/],
  [{ plant: { ...spring, dt: 0.5 }, T: 2 }, /Leave T out/],
])('the wrong kind of time is refused: %#', (input, words) => {
  expect(steerOpenLoop.run({ ...task, ...input })).toMatchObject({
    status: 'invalid',
    message: expect.stringMatching(words),
  });
});

describe('with T', () => {
  test('the design and its gradient are those of the motion in closed form', () => {
    const turn = ([u]) => [
      Math.sqrt(1 + u),
      Math.cos(0.5 * Math.sqrt(1 + u)),
      Math.sin(0.5 * Math.sqrt(1 + u)),
    ];
    const f = (u) => {
      const [w, cos, sin] = turn(u);
      return [
        [cos, sin / w],
        [-w * sin, cos],
      ];
    };
    const g = (u) => {
      const [w, cos, sin] = turn(u);
      return [(1 - cos) / w ** 2, sin / w].map((share) => share * (u[0] + 0.3));
    };
    const exact = { ...task, Au: undefined, f, g };
    expect(solved(held).cost).toBeCloseTo(solved(exact).cost, 7);
    const start = { objective: 'none', u0: [[0.3], [-0.5], [0.1], [0.6]] };
    const [found, wanted] = [held, exact].map((input) => solved({ ...input, ...start }).gradient);
    expect(maxAbs(found.minus(wanted))).toBeLessThan(1e-7);
  });

  test('the loop follows the promised means', () => {
    const design = solved(held);
    const { plant, controller, mu } = steerOpenLoop.loop(held, design);
    const at = (M, k) => M.select([k], null).T;
    plant.forEach(({ A, B }, k) => {
      const next = A.times(at(mu, k)).plus(B.times(at(controller.v, k)));
      expect(maxAbs(next.minus(at(mu, k + 1)))).toBeLessThan(1e-12);
    });
  });

  test('the bound that proves infeasibility holds over the whole range of an input', () => {
    const { plant } = toProblem(readFields(openLoopFields, { ...spring, ...task, T: 6 }));
    const bound = plant.spread(0, [0.1], [0.6]);
    for (const k of range(13)) {
      const change = plant
        .map(0, [-0.5 + k / 10])
        .minus(plant.map(0, [0.1]))
        .block(0, 0, 2, 2);
      change.data.forEach((entry, i) => expect(Math.abs(entry)).toBeLessThanOrEqual(bound.data[i]));
    }
  });

  test('a weak input is shown not to make the spot round', () => {
    const weak = { ...held, uMin: -0.01, uMax: 0.01, kappaMax: 1.2 };
    expect(steerOpenLoop.run(weak).status).toBe('infeasible');
  });
});

test.each(['all', 'plane'])('the pictures of %s use the names, and seconds', (show) => {
  const input = { ...held, uMax: [[0.8], [0.8], [0.7], [0.8]] };
  const words = JSON.stringify(steerOpenLoop.pictures(input, solved(input), { show }));
  expect(words).toContain('speed (m/s)');
  expect(words).toMatch(/Time \(s\)|"1.5 s"/);
  expect(words).not.toMatch(/(state|input|output) \d/i);
});
