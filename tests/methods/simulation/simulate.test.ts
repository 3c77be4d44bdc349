import { describe, expect, test } from 'vitest';
import { column, diagonal, fromRows, identity, range, zeros } from '../../../core/linalg/index.ts';
import { designMethods, simulate } from '../../../core/methods/index.ts';
import { rateInterval, varianceFactors } from '../../../core/methods/simulation/intervals.ts';
import { after, expectError, run, valuesOf } from '../../language/run.ts';

const OPTIONS = { runs: 4000, seed: 1, confidence: 0.9999 };
const one = (value) => fromRows([[value]]);

/** x ← x + w with unit noise, from x = `start` exactly: the variance at step k is k. */
function walk({ start = 0, N = 4, constraints = [] } = {}) {
  const controller = { kind: 'scheduled', v: zeros(N, 1), reference: zeros(N, 1) };
  return {
    kind: 'finite',
    plant: range(N).map(() => ({ A: one(1), B: one(1), noise: one(1) })),
    controller: { ...controller, K: range(N).map(() => one(0)) },
    mu: zeros(N + 1, 1).map(() => start),
    Sigma: range(N + 1).map(one),
    constraints,
  };
}

function steady(A, noise, dt, Sigma) {
  const plant = { A, B: zeros(A.rows, 1), noise };
  return {
    kind: 'stationary',
    dt,
    plant,
    controller: { kind: 'gain', K: zeros(1, A.rows) },
    Sigma,
  };
}

function expectVariances({ varianceLow, varianceHigh, time }, expected) {
  expected.forEach((variance, i) => {
    expect(varianceLow.get(time.length - 1, i)).toBeLessThan(variance);
    expect(varianceHigh.get(time.length - 1, i)).toBeGreaterThan(variance);
  });
}

describe('intervals', () => {
  test('of a variance are those of the chi-squared table', () => {
    const [low, high] = varianceFactors(11, 0.95);
    expect([10 / low, 10 / high]).toEqual([expect.closeTo(20.483, 3), expect.closeTo(3.247, 3)]);
  });

  test('of a rate solve the corrected score equation', () => {
    const [low, high] = rateInterval(81, 263, 0.95);
    const score = (count, p) => (count - 263 * p) / Math.sqrt(263 * p * (1 - p));
    expect(score(80.5, low)).toBeCloseTo(1.959964, 5);
    expect(score(81.5, high)).toBeCloseTo(-1.959964, 5);
    expect([rateInterval(0, 20, 0.95)[0], rateInterval(20, 20, 0.95)[1]]).toEqual([0, 1]);
  });

  test('hold the truth about as often as they claim', () => {
    const held = range(400).filter((seed) => {
      const { varianceLow, varianceHigh } = simulate(walk(), { runs: 20, seed, confidence: 0.8 });
      return varianceLow.get(4, 0) < 4 && 4 < varianceHigh.get(4, 0);
    });
    expect(Math.abs(held.length / 400 - 0.8)).toBeLessThan(0.06);
  });
});

describe('a finite loop', () => {
  const wall = { on: 'state', step: 4, index: 0, normal: column([1]), bound: 2, risk: 0.2 };

  test('crosses a wall at one standard deviation in 15.9% of its runs', () => {
    const { violations, anyViolation } = simulate(walk({ constraints: [wall, wall] }), OPTIONS);
    const [{ promised, rate, low, high }] = violations;
    expect(promised).toBeCloseTo(0.158655, 5);
    expect([low < promised, promised < high, high - low < 0.05]).toEqual([true, true, true]);
    expect(anyViolation.rate).toBe(rate);
  });

  test('does not count an input that lies on its bound', () => {
    const loop = walk({ constraints: [{ ...wall, on: 'input', step: 0, bound: 2 - 1e-9 }] });
    loop.controller.v.set(0, 0, 2);
    expect(simulate(loop, OPTIONS).violations[0].rate).toBe(0);
  });

  test('keeps its variance far from the origin', () => {
    expectVariances(simulate(walk({ start: 1e9 }), OPTIONS), [4]);
  });

  test('does not echo a false promise', () => {
    const loop = { ...walk(), Sigma: [0, 1, 2, 3, 2].map(one) };
    expectVariances(simulate(loop, OPTIONS), [4]);
  });

  test('depends on its seed alone, and keeps only a few runs', () => {
    const [a, b, c] = [1, 1, 2].map((seed) => simulate(walk(), { ...OPTIONS, runs: 2500, seed }));
    expect(a).toEqual(b);
    expect(a.variance).not.toEqual(c.variance);
    expect(a.cloud[0].columns).toBe(300);
  });
});

describe('a stationary loop', () => {
  test('settles on W/2a though it is stiff, whatever was promised', () => {
    const loop = steady(diagonal([-1e-2, -1e4]), identity(2), 0, identity(2));
    expectVariances(simulate(loop, OPTIONS), [50, 5e-5]);
  });

  test.each([0, 0.5, -0.9993])('settles on W/(1 − a²) for the discrete pole %f', (a) => {
    expectVariances(simulate(steady(one(a), one(1), 1), OPTIONS), [1 / (1 - a * a)]);
  });

  test('keeps its promise without noise if it is marginal, and is refused if unstable', () => {
    const A = fromRows([
      [0, 2],
      [-0.5, 0],
    ]);
    expectVariances(simulate(steady(A, zeros(2), 0, diagonal([4, 1])), OPTIONS), [4, 1]);
    expect(() => simulate(steady(one(1), one(1), 0, one(1)), OPTIONS)).toThrow(/not stable/);
  });
});

describe('simulate', () => {
  const callOf = ({ info }) => {
    const given = Object.entries(info.example).map(([name, text]) => `${name}=${text}`);
    return `${info.name}(${given.join(', ')})`;
  };

  test.each(designMethods.map((method) => [method.info.name, callOf(method)]))(
    'bears out the example of %s, or says that it has no loop',
    (_, call) => {
      const source = `s = simulate(${call}, runs=500, confidence=0.99999)\nplot(s)`;
      const { assigned, outputs, error } = run(source);
      if (error) return expect(error.message).toMatch(/^This design cannot be simulated/);
      expect(outputs[1].pictures[0].film.frames.length).toBeGreaterThan(1);
      const test = `p = s.promisedVariance(end, :); slack = 1e-12*max(p);
        kept = all(s.varianceLow(end, :) <= p + slack & p <= s.varianceHigh(end, :) + slack);`;
      expect(valuesOf(test, { inputs: structuredClone(assigned) }).kept).toBe(true);
    },
  );

  const cart = `steerCovariance(A=[1 0.2; 0 1], B=[0.02; 0.2], W=0.001*eye(2), N=8, mu0=[-1 0], ...
    Sigma0=0.01*eye(2), muN=[0 0], inputNormals=1, inputBounds=2, inputRisk=0.05, stateNormals=[0 1], stateRisk=0.1, stateBounds=`;

  test('finds a binding risk on its limit', () => {
    const job = after(`s = simulate(${cart}0.95), runs=5000, confidence=0.999);`);
    const { violations } = valuesOf('violations = s.violations;', job);
    const riskiest = violations.filter(({ promised }) => promised > 0.099);
    expect(riskiest.length).toBeGreaterThan(0);
    for (const { low, high } of riskiest) expect([low < 0.1, high > 0.1]).toEqual([true, true]);
    for (const { low, limit } of violations) expect(low).toBeLessThan(limit);
    expect(run('s', job).outputs[0].value.text).toMatch(
      /State constraint 1, step \d +0\.1 +0\.[01]/,
    );
  });

  test('refuses what it cannot run, at its place', () => {
    const job = after(`good = ${cart}5); bad = ${cart}0.1); s = simulate(good, runs=10);`);
    expectError('simulate(bad)', 'bad', /infeasible, so it has no controller/, job);
    expectError('simulate(good, runs=1)', 'runs=1', /at least 2/, job);
    expectError('plot(s, states=[1 3])', 'states=[1 3]', /from 1 to 2/, job);
  });
});
