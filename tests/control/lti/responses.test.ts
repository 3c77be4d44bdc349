import { describe, expect, test } from 'vitest';
import * as lti from '../../../core/control/lti/index.ts';
import * as la from '../../../core/linalg/index.ts';
import { disguised, expectClose, gain, randomModel, tf, valueOf, zpk } from './samples.ts';

const LIMITS = { rise: [0.1, 0.9], settling: 0.02 };
const STEP = { kind: 'step' };

describe('margins', () => {
  const least = (L) => lti.leastMargins(lti.allMargins(L));

  test('of 1 / (s (s + 1) (s + 2)), in any coordinates', () => {
    const L = tf([1], [1, 3, 2, 0]);
    for (const model of [L, disguised(new la.Random(1), L, 6)]) {
      const { gain } = lti.allMargins(model);
      expectClose(gain[0].margin, 6);
      expectClose(gain[0].frequency, Math.SQRT2);
    }
  });

  test('include both crossings of a resonance a millionth wide', () => {
    const L = tf([3e-6], [1, 2e-6, 1]);
    const half = Math.sqrt(9e-12 - 4e-12) / 2;
    const { phase } = lti.allMargins(L);
    expect(phase).toHaveLength(2);
    expectClose(phase[1].frequency - phase[0].frequency, 2 * half, 1e-5);
  });

  test('are found far from every pole', () => {
    expectClose(least(tf([1e12], [1, 1])).phase.frequency, 1e12);
    expectClose(least(tf([1e-9], [1, 1, 0])).phase.frequency, 1e-9);
    expectClose(least(tf([1e-9], [1, -1], 1)).phase.frequency, 1e-9, 1e-6);
  });

  test('at the ends of the axis, and where there is none', () => {
    expect(least(tf([2], [1, -1])).gain).toEqual({ frequency: 0, margin: 0.5 });
    expect(least(tf([1, 1], [1, 0, 0])).gain).toEqual({ frequency: 0, margin: 0 });
    expect(least(tf([0.5], [1, 0], 0.1)).gain).toEqual({ frequency: 10 * Math.PI, margin: 2 });
    expect(least(tf([-0.5, 1], [1, 2])).gain).toEqual({ frequency: Infinity, margin: 2 });
    expect(least(gain(0.5))).toEqual({
      gain: { frequency: NaN, margin: Infinity },
      phase: { frequency: NaN, margin: Infinity },
    });
    expectClose(least(tf([1], [1, 0, 0])).gain.margin, 1);
  });

  test('do not take the jump at an undamped pole or zero for a crossing', () => {
    expect(lti.allMargins(zpk([], [-1, [0, 2]], 1)).gain).toEqual([]);
    expect(lti.allMargins(zpk([[0, 2]], [-1, -1.2, -30], 1)).gain).toEqual([]);
  });

  test.each([0, 0.1])(
    'are just the gains at which the count of unstable poles changes, at dt = %f',
    (dt) => {
      const random = new la.Random(2);
      for (let trial = 0; trial < 14; trial++) {
        const L = randomModel(random, 1 + (trial % 9), 1, 1, { dt, direct: trial % 4 === 0 });
        const unstable = (k) =>
          lti.poles(lti.feedback(L, gain(k))).filter((pole) => !lti.isDecaying(pole, dt)).length;
        const margins = lti.allMargins(L).gain.map(({ margin }) => margin);
        for (const k of margins) expect(unstable(k * 0.99999)).not.toBe(unstable(k * 1.00001));
        for (let k = 1e-3; k < 1e3; k *= 1.5) {
          if (!margins.some((margin) => margin >= k && margin <= 1.5 * k))
            expect(unstable(k)).toBe(unstable(1.5 * k));
        }
      }
    },
  );
});

describe('phase', () => {
  const degrees = (model, w) =>
    (lti.continuousPhase(lti.channel(model), model.dt)(w) * 180) / Math.PI;

  test.each([
    ['three integrators', tf([1], [1, 0, 0, 0]), -270, -270],
    ['an unstable pole', tf([1], [1, -1]), -180, -90],
    ['a zero on the right', tf([-1, 1], [1, 2, 1]), 0, -270],
    ['an undamped pair', tf([1], [1, 0, 1]), 0, -180],
    ['a delay of order ten', lti.transferModel([[lti.padeDelay(1, 10)]]), 0, -1800],
  ])('of %s runs between the right ends', (_, model, low, high) => {
    expect(degrees(model, 1e-9)).toBeCloseTo(low, 3);
    expect(degrees(model, 1e12)).toBeCloseTo(high, 3);
  });

  test.each([0, 0.2])('is the angle of the response, at dt = %f', (dt) => {
    const model = lti.times(
      randomModel(new la.Random(3), 7, 1, 1, { dt }),
      tf([1], [1, -lti.restPoint(dt)], dt),
    );
    for (const w of [0.01, 0.7, 3, 15]) {
      const angle = lti.angle(la.complex.entry(lti.responseOf(model).atFrequency(w), 0, 0));
      expect(Math.cos((degrees(model, w) * Math.PI) / 180 - angle)).toBeCloseTo(1, 12);
    }
  });
});

describe('a step response', () => {
  test('of second order has the overshoot and peak time of the formulas', () => {
    const [[info]] = lti.modelStepInfo(tf([4], [1, 1.2, 4]), LIMITS);
    const damped = Math.sqrt(1 - 0.3 ** 2);
    expectClose(info.overshoot, 100 * Math.exp((-0.3 * Math.PI) / damped), 1e-4);
    expectClose(info.peakTime, Math.PI / (2 * damped), 1e-4);
  });

  test('of a stiff model is timed on its slow mode and on its fast one', () => {
    const [[info]] = lti.modelStepInfo(
      lti.plus(tf([0.95e6], [1, 1e6]), tf([0.05e-3], [1, 1e-3])),
      LIMITS,
    );
    expectClose(info.riseTime, Math.log(0.85 / 0.05) / 1e6, 1e-4);
    expectClose(info.settlingTime, 1e3 * Math.log(2.5), 1e-4);
  });

  test.each([1e3, 1e5, 1e7])('that rings at %f rad/s settles as its envelope does', (w) => {
    // 1 − exp(−t) + 0.3 exp(−0.05 t) sin(w t)
    const G = lti.plus(tf([1], [1, 1]), zpk([0], [[-0.05, w]], 0.3 * w));
    const [[info]] = lti.modelStepInfo(G, LIMITS);
    const period = (2 * Math.PI) / w;
    expect(Math.abs(info.settlingTime - 20 * Math.log(15))).toBeLessThan(period + 1e-3);
    const top = Math.log(1 / 0.015) / 0.95;
    expectClose(info.overshoot, 100 * (0.3 * Math.exp(-0.05 * top) - Math.exp(-top)), 1e-4);
  });

  test('that rings for many samples is timed to the sample', () => {
    const dt = 1e-3;
    const G = lti.plus(tf([1], [1, 1]), zpk([0], [[-0.1, 300]], 18));
    const times = la.range(20_000).map((k) => k * dt);
    const values = times.map(
      (t) => 1 - Math.exp(-t) + 0.06 * Math.exp(-t / 10) * Math.sin(300 * t),
    );
    const wanted = lti.stepInfo({ times, values, initial: 0, final: 1, held: true }, LIMITS);
    const [[info]] = lti.modelStepInfo(lti.discretised(G, dt, 'zoh'), LIMITS);
    for (const [name, value] of Object.entries(wanted)) expectClose(info[name], value, 1e-8);
  });

  test('that is far larger than its final value is followed until it settles', () => {
    // 1 + ((1e7 − 1) t − 1) exp(−t)
    const [[{ settlingTime: t }]] = lti.modelStepInfo(tf([1e7, 1], [1, 2, 1]), LIMITS);
    expectClose(((1e7 - 1) * t - 1) * Math.exp(-t), 0.02, 1e-4);
  });

  test.each([
    ['a lag', tf([1], [1, 1]), 5, 8],
    ['twenty equal lags', zpk([], la.range(20).fill(-1), 1), 33, 45],
    ['a slow pole that a zero all but cancels', zpk([-1.0001e-3], [-1e-3, -10], 10), 0.5, 1],
    ['an oscillator', tf([1], [1, 0, 1]), 20, 70],
    ['an unstable pole', tf([1], [1, -100]), 0.02, 0.1],
    ['a lag sampled very fast', lti.discretised(tf([1], [1, 1]), 1e-7, 'zoh'), 5, 8],
    ['a delay of thirty samples', zpk([], la.range(30).fill(0), 1, 1), 31, 45],
  ])('of %s is shown for a fitting time', (_, model, least, most) => {
    const time = lti.finalTime(lti.realisation(model), model.dt, STEP);
    expect(time).toBeGreaterThanOrEqual(least);
    expect(time).toBeLessThanOrEqual(most);
  });

  test('is exact on a graded grid, over twelve decades of speed', () => {
    const model = lti.plus(tf([1e8], [1, 1e8]), tf([1e-4], [1, 1e-4]));
    const times = lti.gradedTimes(lti.poles(model), 0, 5e4, 0.1, 3000);
    const [{ outputs }] = lti.respond(lti.realisation(model), 0, STEP, times);
    expect(times.length).toBeLessThan(1000);
    times.forEach((t, k) =>
      expectClose(outputs.data[k], -Math.expm1(-1e8 * t) - Math.expm1(-1e-4 * t), 1e-7),
    );
  });
});

test('the static gain is infinite only where an integrator is not cancelled', () => {
  const model = lti.concatenate(0, [
    tf([-1], [1, 0, 0]),
    tf([2, 0], [1, 4, 0]),
    tf([1, 0], [1, 1]),
  ]);
  for (const form of [model, disguised(new la.Random(4), model)]) {
    const [first, second, third] = lti.dcGain(form).data;
    expect(first).toBe(-Infinity);
    expectClose(second, 0.5);
    expect(third).toBeCloseTo(0, 12);
  }
});

test.each([
  ['a strictly proper loop', zpk([-3], [0, -1, [-2, 2]], 1)],
  ['a loop that passes through infinity', zpk([1, 2], [-1, -3], -1)],
  ['an improper loop', zpk([-1, -2], [0], 1)],
])('the root locus of %s holds closed-loop poles, in small steps', (_, L) => {
  const { gains, roots } = lti.rootLocus(lti.channel(L), 0);
  roots.slice(1).forEach((all, k) => {
    all.forEach((root, i) => {
      if (!(lti.modulus(root) < 6)) return;
      expect(lti.distance(root, roots[k][i])).toBeLessThan(0.2);
      expectClose(gains[k + 1] * valueOf(L, root).re.data[0], -1, 1e-6);
    });
  });
});
