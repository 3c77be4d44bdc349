import { describe, expect, it } from 'vitest';
import { jacobian, steadyState } from '../../core/control/index.ts';
import { Random, range } from '../../core/linalg/index.ts';

const { abs, cos, exp, log, max, min, sign, sin, sqrt, tanh } = Math;
const SEEDS = 20;
const vector = (f) => (x) => Float64Array.from(f(...x));
const slopeOf = (f, x) =>
  jacobian(
    vector((x) => [f(x)]),
    Float64Array.of(x),
  );

describe('jacobian', () => {
  it.each([
    ['a fine scale at zero', (x) => sin(1e6 * x), 0, 1e6],
    ['a very fine scale', (x) => tanh(1e13 * x) + x, 0, 1e13 + 1],
    ['a coarse scale at zero', (x) => exp(x / 1e6) - 1, 0, 1e-6],
    ['a weak term beside a constant', (x) => 1e6 + 1e-3 * x, 0, 1e-3],
    [
      'a term lost in a constant, beside one that is not',
      (x) => exp(x / 1e6) - 1 + x / 1e6,
      0,
      2e-6,
    ],
    ['a fine feature far from zero', (x) => sin(x - 1e6), 1e6, 1],
    ['a point that is nearly zero', (x) => exp(x), 1e-17, 1],
    ['an edge close by', (x) => log(x), 1e-13, 1e13],
    ['a root close by', (x) => sqrt(x), 1e-6, 500],
    ['a saturation close by', (x) => x + max(min(x, 1e-6), -1e-6), 0, 2],
    ['a dead zone', (x) => sign(x) * max(abs(x) - 1e-6, 0), 0, 0],
    ['a cube', (x) => x ** 3, 0, 0],
    ['drag', (x) => x * abs(x), 0, 0],
    ['a crest', (x) => cos(x) - 1, 0, 0],
    ['rounding alone', (x) => sin(x) ** 2 + cos(x) ** 2, 0.7, 0],
  ])('finds the slope with %s', (_, f, x, slope) => {
    const { J, flaws } = slopeOf(f, x);
    expect(abs(J.data[0] - slope)).toBeLessThanOrEqual(1e-8 * abs(slope));
    expect(flaws).toEqual([]);
  });

  it.each([
    ['corner', (x) => max(x, 0) + x * x, 0],
    ['corner', (x) => abs(x - 1e3), 1e3],
    ['corner', (x) => abs(x), 1e-17],
    ['jump', (x) => sign(x) + 2 * x, 0],
    ['jump', (x) => Number(x > 2), 2],
    ['jump', (x) => sign(x) + abs(x), 0],
    ['jump', Math.cbrt, 0],
    ['undefined', sqrt, 0],
  ])('reports a %s: %s', (kind, f, x) => {
    expect(slopeOf(f, x).flaws).toEqual([{ row: 0, column: 0, kind }]);
  });

  it('is as exact in any units', () => {
    for (const seed of range(SEEDS)) {
      const { f, J, units, root } = randomPlant(seed);
      const found = jacobian(f, root);
      expect(found.flaws, `seed ${seed}`).toEqual([]);
      const errors = found.J.map((slope, i, j) => abs((slope * units[j]) / units[i] - J(i, j)));
      expect(max(...errors.data), `seed ${seed}`).toBeLessThan(1e-8);
    }
  });
});

/** Monotone equations in units from 1e-6 to 1e6, with constants that cancel at a root that has zeros. */
function randomPlant(seed) {
  const random = new Random(seed);
  const [M, phase, draws] = [
    random.normalMatrix(4, 4),
    random.normalMatrix(4, 4),
    random.normalMatrix(3, 4),
  ];
  const units = draws.getRow(0).map((draw) => 10 ** (6 * sin(9 * draw)));
  const at = draws.getRow(1).map((draw, j) => (j % 2) * draw);
  const term = (i, j, z) => 0.3 * M.get(i, j) * sin(z + phase.get(i, j)) - (i === j ? 4 * z : 0);
  const total = (i, z) => range(4).reduce((sum, j) => sum + term(i, j, z[j]), 0);
  return {
    units,
    root: Float64Array.from(at, (z, j) => z * units[j]),
    start: Float64Array.from(draws.getRow(2), (z, j) => 3 * z * units[j]),
    f: (x) =>
      Float64Array.from(
        units,
        (unit, i) =>
          unit *
          (total(
            i,
            x.map((entry, j) => entry / units[j]),
          ) -
            total(i, at)),
      ),
    J: (i, j) => 0.3 * M.get(i, j) * cos(at[j] + phase.get(i, j)) - (i === j ? 4 : 0),
  };
}

describe('steadyState', () => {
  const search = (f, start, u = []) =>
    steadyState(vector(f), Float64Array.from(start), Float64Array.from(u));

  it.each([
    ['an integrator', (x, v, u) => [v, u - 2 * v - v ** 3], [5, 1], [0], [5, 0]],
    ['a flat start', (v, u) => [u - v * abs(v)], [0], [9], [3]],
    ['a start at an edge', (h, u) => [u - sqrt(h)], [0], [2], [4]],
    ['a root at an edge', (h, u) => [u - sqrt(h)], [1], [0], [0]],
    ['a double root', (v) => [-v * abs(v)], [3], [], [0]],
    ['a start from which Newton diverges', (x) => [Math.atan(x - 2)], [30], [], [2]],
    ['a diode', (v, u) => [u - 1e-12 * (exp(v / 0.025) - 1)], [0], [1e-3], [0.025 * log(1e9 + 1)]],
    ['a root far away', (p, u) => [u - p / 1e9], [0], [3], [3e9]],
    ['a tiny root', (q, u) => [u - tanh(1e12 * q)], [0], [0.5], [Math.atanh(0.5) / 1e12]],
    ['a curved valley', (x, y) => [10 * (y - x * x), 1 - x], [-1.2, 1], [], [1, 1]],
    ['an upright pendulum', (a, w) => [w, -9 * sin(a) - w], [3, 0.1], [], [Math.PI, 0]],
  ])('copes with %s', (_, f, start, u, root) => {
    const { x, failure } = search(f, start, u);
    expect(failure).toBeUndefined();
    root.forEach((entry, j) => expect(abs(x[j] - entry)).toBeLessThanOrEqual(1e-10 * abs(entry)));
  });

  it('stays near the start along a line of steady states', () => {
    const { x, failure } = search(
      (a, b, u) => [0.3 * (b - a) + u, 0.7 * (a - b) - (7 / 3) * u],
      [1, 1],
      [0.6],
    );
    expect(failure).toBeUndefined();
    expect(x[0] - x[1]).toBeCloseTo(2, 12);
    expect(abs(x[0])).toBeLessThan(4);
  });

  it.each([
    ['too much torque', (a, w, u) => [w, u - 9 * sin(a) - w], [0.1, 0], [9.001]],
    ['a force on a free mass', (x, v, u) => [v, u - v], [0, 0], [1e-6]],
    ['a force on a free pair', (a, b, u) => [0.3 * (b - a) + u, 0.7 * (a - b)], [1, 0], [1e-3]],
    ['a rate that only fades', (x) => [exp(-x)], [0], []],
    ['a rate that only fades slowly', (x) => [1 / (1 + x * x)], [1], []],
    ['a tiny rate beside a large one', (a, b) => [1e6 - a, 1e-9 * (1 + b * b)], [0, 1], []],
    ['a jump across zero', (x) => [0.5 - Number(x > 1) - x / 10], [0], []],
  ])('finds none with %s', (_, f, start, u) => {
    expect(search(f, start, u).failure).toBeDefined();
  });

  it('finds the root in any units', () => {
    for (const seed of range(SEEDS)) {
      const { f, units, root, start } = randomPlant(seed);
      const { x, failure } = steadyState(f, start, new Float64Array());
      expect(failure, `seed ${seed}`).toBeUndefined();
      expect(max(...x.map((entry, j) => abs(entry - root[j]) / units[j]))).toBeLessThan(1e-11);
    }
  });
});
