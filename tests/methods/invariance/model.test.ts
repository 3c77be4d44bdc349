import { describe, expect, test } from 'vitest';
import { invariantSet, safeMpc } from '../../../core/methods/invariance/index.ts';
import { cart, findSet, runMpc, solved } from './plants.ts';

const { A, B, ...bounds } = cart;
const names = {
  stateNames: ['place', 'speed'],
  stateUnits: ['m', 'm/s'],
  inputNames: ['push'],
  inputUnits: ['N'],
};
const discrete = { A, B, dt: 0.5, ...names };
const continuous = {
  A: [
    [0, 1],
    [0, 0],
  ],
  B: [[0], [1]],
  ...names,
};
const run = { x0: [0, 0], xRef: [3.5, 0], N: 2, steps: 6 };

function expectSameRun(found, expected) {
  expect(found.x).toHaveLength(expected.x.length);
  found.x.flat().forEach((value, k) => expect(value).toBeCloseTo(expected.x.flat()[k], 5));
}

test('a discrete model gives what its matrices give', () => {
  expect(solved(findSet({ plant: discrete, ...bounds })).sets).toEqual(findSet(cart).sets);
  expect(solved(runMpc({ plant: discrete, ...bounds, ...run })).x).toEqual(
    runMpc({ ...cart, ...run }).x,
  );
});

test.each([
  [findSet, { plant: continuous }, /continuous.*c2d/],
  [findSet, { A, B, dt: 0 }, /continuous.*c2d/],
  [runMpc, { plant: continuous, ...run }, /continuous.*Add T/],
  [runMpc, { plant: discrete, ...run, T: 1 }, /Leave T out/],
])('the wrong kind of time is refused: %#', (method, input, words) => {
  const { status, message } = method({ ...bounds, ...input });
  expect(status).toBe('invalid');
  expect(message).toMatch(words);
});

describe('with T', () => {
  test('the drift and every mode are sampled over T/N', () => {
    const common = {
      xMin: -2,
      xMax: 2,
      uMin: -3,
      uMax: 3,
      x0: 1,
      N: 2,
      steps: 4,
      schedule: [1, 1, 2],
    };
    const exact = (a, b, c) => {
      const integral = Math.expm1(0.3 * a) / a;
      return { A: Math.exp(0.3 * a), B: b * integral, c: c * integral };
    };
    const modes = [{}, { A: 0.5, c: -0.2 }];
    const held = solved(runMpc({ ...common, plant: { A: -1, B: 2 }, c: 0.4, modes, T: 0.6 }));
    expectSameRun(
      held,
      solved(runMpc({ ...common, modes: [exact(-1, 2, 0.4), exact(0.5, 2, -0.2)] })),
    );
    expect(held.message).toMatch(/crossed between/);
  });

  test('the sets of another step length are not reused in a drag', () => {
    const input = { plant: continuous, ...bounds, ...run, T: 1, family: 'polytope' };
    let warmStart;
    safeMpc.run(input, { remember: (memo) => (warmStart = memo) });
    expect(runMpc({ ...input, N: 1 }, { warmStart }).sets).toEqual(runMpc({ ...input, N: 1 }).sets);
  });

  test('a longer horizon keeps the length of its steps', () => {
    const [horizon] = safeMpc.loosenings({ plant: continuous, ...bounds, ...run, T: 1 });
    expect(horizon.edits(5)).toEqual([
      { field: 'N', set: 5 },
      { field: 'T', set: 2.5 },
    ]);
  });
});

test('H and h are the walls too, in a mode as well', () => {
  const base = { ...cart, family: 'polytope' };
  const chosen = solved(findSet({ ...base, stateNormals: [[1, 1]], stateBounds: 2 }));
  expect(chosen.sets[0].area).toBeLessThan(findSet(base).sets[0].area);
  expect(findSet({ ...base, H: [[1, 1]], h: 2 }).sets).toEqual(chosen.sets);
  const inMode = { ...base, modes: [{ H: [[1, 1]], h: 2 }] };
  expect(findSet(inMode).sets).toEqual(chosen.sets);
  expect(invariantSet.loosenings(inMode).at(-1).field).toBe('modes{1}.h');
});

describe('a named plant', () => {
  const input = { plant: discrete, ...bounds };

  test.each([
    [invariantSet, input, {}],
    [safeMpc, { ...input, ...run }, {}],
    [safeMpc, { ...input, ...run }, { show: 'plane' }],
  ])('has no numbered signal: %#', (method, given, options) => {
    const result = method.run(given);
    const words = JSON.stringify([
      result.checks,
      method.pictures(given, result, options),
      method.loosenings(given),
    ]);
    expect(words).toContain('speed (m/s)');
    expect(words).not.toMatch(/(state|input) \d/i);
  });

  test('runs in seconds', () => {
    const given = { ...input, ...run };
    const [first] = safeMpc.pictures(given, safeMpc.run(given));
    expect([first.x.label, first.marks.at(-1).x.at(-1)]).toEqual(['Time (s)', 3]);
  });

  test('is told which wall is in the way, and how far to move it', () => {
    const given = { ...input, ...run, x0: [0, -2.5] };
    expect(runMpc(given).message).toMatch(/past the lower wall on speed/);
    const wall = safeMpc
      .loosenings(given)
      .find(({ field, entry }) => field === 'xMin' && entry === 1);
    expect(`${wall.constraint} ${wall.advice(-2.5)}`).toBe(
      'the lower wall on speed must be at most -2.5 m/s',
    );
  });
});
