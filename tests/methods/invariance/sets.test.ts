import { describe, expect, test } from 'vitest';
import { Program, product } from '../../../core/conic/index.ts';
import { Random, column, fromRows, identity, range } from '../../../core/linalg/index.ts';
import { readFields } from '../../../core/methods/index.ts';
import { invariantSet } from '../../../core/methods/invariance/index.ts';
import { setChecks } from '../../../core/methods/invariance/sets/checks.ts';
import { bodyOf } from '../../../core/methods/invariance/sets/support.ts';
import { labellingFields, systemFields } from '../../../core/methods/invariance/system/fields.ts';
import { readSystem } from '../../../core/methods/invariance/system/system.ts';
import { inOtherUnits, randomUnits } from '../../support/units.ts';
import { BOUNDS, cart, findSet, movedCart, solved, square, trailer, unstable } from './plants.ts';

const FAMILIES = ['ellipsoid', 'polynomial', 'polytope'];
const setOf = (input) => solved(findSet(input)).sets[0];

describe.each(FAMILIES)('family %s', (family) => {
  test('does not depend on the units or the origin', () => {
    const moved = setOf({ ...movedCart([1e-5, 1e4], [3e-2, -2e6], 1e3), family });
    expect(moved.area / 0.1 / setOf({ ...cart, family }).area).toBeCloseTo(1, 3);
  });

  test.each([1, 2, 3])('does not depend on random units, seed %i', (seed) => {
    const units = randomUnits(seed, 3, 2);
    const [plain, moved] = [trailer, inOtherUnits(trailer, units, BOUNDS)].map((plant) =>
      setOf({ ...plant, family }),
    );
    expect(moved.area / units.x[0] / units.x[1] / plain.area).toBeCloseTo(1, 3);
  });

  test.each([1e3, 1e5, 1e8])('is not lost between walls that are %f away', (far) => {
    expect(setOf({ ...unstable, xMin: -far, xMax: far, family }).xMax[0]).toBeCloseTo(0.5, 4);
    const [near, loose] = [50, far].map((speed) =>
      setOf({ ...cart, xMin: [-1, -speed], xMax: [4, speed], family }),
    );
    expect(loose.area / near.area).toBeCloseTo(1, 3);
  });

  test('takes a far-off box given by H and h alone', () => {
    const { xMin, xMax, ...plant } = movedCart([1e-4, 1e3], [5, -2e6], 1);
    const H = [...identity(2).to2DArray(), ...identity(2).times(-1).to2DArray()];
    const set = setOf({ ...plant, H, h: [...xMax, ...xMin.map((low) => -low)], family });
    expect(set.area / 0.1 / setOf({ ...cart, family }).area).toBeCloseTo(1, 3);
  });

  test('finds the interval of an unstable scalar plant', () => {
    const set = setOf({ ...unstable, family });
    expect(set.xMax[0]).toBeCloseTo(0.5, 5);
    expect(set.xMin[0]).toBeCloseTo(-0.5, 5);
    expect(set).not.toHaveProperty('outline');
  });

  test('fills the walls when free inputs reach every state', () => {
    const set = setOf({ ...square, B: identity(2), family });
    for (const end of set.xMax) expect(end).toBeCloseTo(1, 5);
  });

  test('treats a repeated free input, and one with no effect, as nothing new', () => {
    const B = fromRows([
      [0, 0, 0],
      [1, -1e6, 0],
    ]);
    expect(setOf({ ...square, B, family }).area).toBeCloseTo(setOf({ ...square, family }).area, 3);
  });

  test('refuses a plant that cannot be stabilised', () => {
    const result = findSet({
      ...square,
      A: [
        [1.2, 0],
        [0, 0.5],
      ],
      family,
    });
    expect(result.status).toBe('infeasible');
    expect(result.message).toMatch(family === 'polytope' ? /is flat/ : /cannot be certified/);
  });

  test('lets a mode that leads nowhere fill its walls', () => {
    const modes = [{}, { xMax: 0.25, xMin: -0.25 }];
    const { sets } = solved(
      findSet({ ...unstable, modes, transitions: [{ from: 1, to: 2 }], family }),
    );
    expect(sets[1].xMax[0]).toBeCloseTo(0.25, 5);
    expect(sets[0].xMax[0]).toBeCloseTo(0.375, 4);
  });

  test('draws its walls and handles with no result', () => {
    const [picture] = invariantSet.pictures({ ...cart, center: [1, 0], family }, undefined);
    expect(picture.marks.map(({ label }) => label)).toEqual(['Safe set']);
    const fields = new Set(picture.handles.map(({ moves }) => moves[0].field));
    expect(fields.has('xMax')).toBe(true);
    expect(fields.has('center')).toBe(family !== 'polytope');
  });
});

describe('smooth sets', () => {
  test.each([
    [4, 3.267],
    [6, 3.239],
    [8, 3.183],
    [18, 3.398],
    [22, 3.439],
  ])('degree %i has the reference area', (degree, area) => {
    const set = setOf({ ...square, family: 'polynomial', symmetric: true, degree });
    expect(Math.abs(set.area - area)).toBeLessThan(0.005);
  });

  test('a given lambda is used', () => {
    const set = setOf({ ...cart, lambda: 1 });
    expect(set.lambda).toBe(1);
    expect(set.volume).toBeCloseTo(10.925, 2);
  });

  test('a center off the middle is surrounded, and a gap in it takes the default', () => {
    const set = setOf({ ...cart, center: [3, null], lambda: 1 });
    expect(set.center[0]).toBeCloseTo(3, 12);
    expect(set.center[1]).toBeCloseTo(0, 12);
    expect(set.volume).toBeCloseTo(10, 1);
  });

  test('a lambda that cannot work is named in the advice', () => {
    const transitions = [0.1, -0.1].map((c) => ({ from: 1, to: 1, c }));
    const plant = { A: 0.5, xMin: -1, xMax: 1, transitions };
    expect(findSet({ ...plant, lambda: 1 }).message).toMatch(
      /cannot be certified.*leave lambda out/,
    );
    expect(setOf(plant).lambda).toBeLessThan(1);
  });

  test('a center that is a steady state but for rounding allows lambda = 1', () => {
    const plant = { A: 1.3355408677286653, B: -0.09908511379061238, c: -0.057472332061528436 };
    const bounds = {
      xMin: -1.8836237767200907,
      xMax: 0.685126216063333,
      uMin: -0.4433246951822003,
    };
    const set = setOf({ ...plant, ...bounds, uMax: 0.9824502892127875 });
    expect(set.lambda).toBe(1);
    expect(set.objective).toBeCloseTo(0.02609815, 7);
  });

  test('a pole that grows very slowly, out of reach of the input, rules out every set', () => {
    const result = findSet({
      ...square,
      A: fromRows([
        [1.0001, 0],
        [0.1, 0.5],
      ]),
    });
    expect(result).toMatchObject({ status: 'infeasible', field: 'B' });
    expect(result.message).toMatch(/none exists.*1\.0001/);
  });

  test('a warm start gives the same set in fewer iterations', () => {
    const input = { ...cart, family: 'polynomial' };
    let warmStart;
    findSet({ ...input, uMax: 0.51 }, { remember: (memo) => (warmStart = structuredClone(memo)) });
    const [cold, warm] = [undefined, warmStart].map((start) => {
      let iterations = 0;
      const result = findSet(input, { warmStart: start, progress: () => iterations++ });
      return { iterations, objective: solved(result).sets[0].objective };
    });
    expect(warm.objective).toBeCloseTo(cold.objective, 5);
    expect(warm.iterations).toBeLessThan(cold.iterations);
  });
});

describe('polytopes', () => {
  test('reach a limit only to the tolerance, and are outer bounds before that', () => {
    expect(solved(findSet({ ...unstable, family: 'polytope' })).iterations).toBe(23);
    const early = findSet({ ...unstable, family: 'polytope', maxIterations: 3 });
    expect(early).toMatchObject({ status: 'stalled', iterations: 3 });
    expect(early.message).toMatch(/only outer bounds/);
    expect(early.sets[0].xMax[0]).toBeCloseTo(0.5625, 12);
  });

  test('are empty under a drift that no input can cancel', () => {
    const result = findSet({ ...unstable, A: 1, c: 0.8, family: 'polytope' });
    expect(result.status).toBe('infeasible');
    expect(result.message).toMatch(/is empty/);
  });

  test('keep just the facets of a degenerate safe set', () => {
    // A cross-polytope inside the cube that it touches, with every wall given twice.
    const signs = range(16).map((k) => range(4).map((j) => ((k >> j) & 1 ? 1 : -1)));
    const walls = { H: [...signs, ...signs], h: Array(32).fill(1), xMin: -1, xMax: 1 };
    const set = setOf({ A: identity(4).times(0.5), ...walls, family: 'polytope' });
    expect(set.H).toHaveLength(16);
    expect(set.outline).toHaveLength(4);
    expect(set.area).toBeCloseTo(2, 8);
  });

  test('stop with advice when there are too many states', () => {
    const result = findSet({ A: identity(16), xMin: -1, xMax: 1, family: 'polytope' });
    expect(result.status).toBe('stalled');
    expect(result.message).toMatch(/vertices.*ellipsoid/);
  });

  test.each(range(6))('agree with one linear program over as many steps, seed %i', (seed) => {
    const random = new Random(seed);
    const [n, rounds] = [3 + (seed % 2), 4];
    const [A, B] = [random.normalMatrix(n, n).times(0.7), random.normalMatrix(n, 2).times(0.3)];
    const bounded = seed < 4 ? [0, 1] : [1];
    const uMax = range(2).map((j) => (bounded.includes(j) ? 1 : null));
    const uMin = uMax.map((limit) => limit && -0.5);
    const input = { A, B, xMin: -1, xMax: 2, uMin, uMax, family: 'polytope' };
    const [{ H, h }] = findSet({ ...input, maxIterations: rounds }).sets;

    const plan = new Program();
    const states = range(rounds + 1).map(() => plan.vector(n));
    states.forEach((x, k) => {
      plan.requireAtMost(x.minus(0.5), 1.5);
      plan.requireAtLeast(x.minus(0.5), -1.5);
      if (k === 0) return;
      const u = plan.vector(2);
      plan.requireAtMost(u.select(bounded, null), 1);
      plan.requireAtLeast(u.select(bounded, null), -0.5);
      plan.requireEqual(x, product(A, states[k - 1]).plus(product(B, u)));
    });
    const inside = new Program();
    const x = inside.vector(n);
    inside.requireAtMost(product(fromRows(H), x), column(h));
    for (const y of range(12).map(() => random.normalMatrix(n, 1))) {
      expect(inside.maximise(x.inner(y)).cost).toBeCloseTo(
        plan.maximise(states[0].inner(y)).cost,
        5,
      );
    }
  });
});

test.each(FAMILIES)(
  'the checks of family %s fail under a nearer wall or a weaker input',
  (family) => {
    const [set] = invariantSet.run({ ...cart, family }).sets;
    const systemWith = (change) =>
      readSystem(readFields({ ...systemFields, ...labellingFields }, { ...cart, ...change }));
    const body = bodyOf(set, systemWith({}).modes[0]);
    const passed = (change) => setChecks(systemWith(change), [body]).map((check) => check.passed);
    expect(passed({})).toEqual([true, true]);
    expect(passed({ xMin: [-0.999, -2] })).toEqual([false, true]);
    expect(passed({ uMax: 0.4 })).toEqual([true, false]);
  },
);

test.each([
  ['A', { A: null }, /required/],
  ['xMax', { xMax: [4, null] }, /must be bounded/],
  ['h', { xMax: null, H: [[1, -1]], h: 1 }, /must be bounded/],
  ['xMin', { xMin: [5, 0] }, /below xMax/],
  ['uMin', { uMax: null }, /both uMin and uMax/],
  ['uMin', { B: null }, /no B/],
  ['H', { H: [[1, 1]] }, /only H is given/],
  ['center', { center: [4, 0] }, /on a wall/],
  ['degree', { degree: 5 }, /even/],
  ['degree', { family: 'polynomial', degree: 24 }, /Lower the degree/],
  ['lambda', { lambda: 0 }, /positive/],
  ['plane', { plane: [2, 2] }, /two different states/],
  ['symmetric', { symmetric: true, center: [1, 1] }, /misses by/],
  ['modes', { modes: [] }, /empty/],
  ['modes{2}.A', { modes: [{}, { A: 1 }] }, /2×2/],
  ['modes{2}.center', { modes: [{}, { center: [9, 0] }] }, /of mode 2/],
  ['transitions{1}.to', { transitions: [{ from: 1, to: 2 }] }, /from 1 to 1/],
])('a bad %s is refused by name', (field, change, words) => {
  const result = findSet({ ...cart, ...change });
  expect(result).toMatchObject({ status: 'invalid', field });
  expect(result.message).toMatch(words);
});

test.each([
  [/is empty/, [-10, 20]],
  [/no interior/, [1, -1]],
])('a safe set that %s is infeasible', (words, h) => {
  for (const family of FAMILIES) {
    const result = findSet({
      ...cart,
      H: [
        [1, 1],
        [-1, -1],
      ],
      h,
      family,
    });
    expect(result.status).toBe('infeasible');
    expect(result.message).toMatch(words);
  }
});

test('the dynamics may be given by the modes alone, and every pair of modes is a transition', () => {
  const modes = [
    { A: 2, B: 0.5 },
    { A: 3, B: 0.5 },
  ];
  const { sets } = solved(findSet({ ...unstable, A: null, B: null, modes, family: 'polytope' }));
  expect(sets[0].xMax[0]).toBeCloseTo(0.375, 6);
  expect(sets[1].xMax[0]).toBeCloseTo(0.25, 6);
});

test('a loosening makes an infeasible problem solvable', () => {
  const input = { ...unstable, A: 1, c: 0.8 };
  expect(findSet(input).status).toBe('infeasible');
  const { edits, loosest } = invariantSet.loosenings(input).find(({ field }) => field === 'uMin');
  solved(findSet({ ...input, uMin: edits(loosest)[0].set }));
});

test('far walls do not hide an escape from a small set', () => {
  const system = readSystem(
    readFields({ ...systemFields, ...labellingFields }, { ...unstable, xMin: -1e6, xMax: 1e6 }),
  );
  const passes = (end) => {
    const body = bodyOf({ middle: [0], shape: fromRows([[end ** 2]]) }, system.modes[0]);
    return setChecks(system, [body])[1].passed;
  };
  expect([0.5, 0.51].map(passes)).toEqual([true, false]);
});
