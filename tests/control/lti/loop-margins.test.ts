import { describe, expect, it } from 'vitest';
import { loopMargins, lqr, c2d, spectrumOf } from '../../../core/control/index.ts';
import {
  blocks,
  column,
  diagonal,
  fromRows,
  identity,
  range,
  row,
  tabulate,
  zeros,
} from '../../../core/linalg/index.ts';

/** Whether the loop is stable with the complex factor re + i·im at one input, by its real form. */
function isStableWith({ plant, controller, dt }, input, re, im = 0) {
  const { A, B, C = identity(A.rows) } = plant;
  const law = controller.K
    ? { A: zeros(0), B: zeros(0, C.rows), C: zeros(B.columns, 0), D: controller.K.times(-1) }
    : controller;
  const closed = (factors, own) => {
    const BF = B.times(diagonal(factors));
    return blocks([
      [A.times(own).plus(BF.times(law.D).times(C)), BF.times(law.C)],
      [law.B.times(C).times(own), law.A.times(own)],
    ]);
  };
  const inputs = range(B.columns);
  const real = closed(
    inputs.map((j) => (j === input ? re : 1)),
    1,
  );
  const imaginary = closed(
    inputs.map((j) => (j === input ? im : 0)),
    0,
  );
  return spectrumOf(
    blocks([
      [real, imaginary.times(-1)],
      [imaginary, real],
    ]),
    dt > 0,
  ).isStable;
}

/** An unstable plant whose states differ by 1e6, under a regulator with or without an observer. */
function sample(seed, dt, isObserved) {
  const entry = (salt) => (i, j) =>
    Math.sin(seed * 17 + salt + 3.1 * i * i + 7.7 * j * (i + j + 1));
  let [A, B] = [tabulate(4, 4, entry(0)), tabulate(4, 2, entry(1))];
  if (dt) ({ A, B } = c2d(A, B, dt));
  const C = tabulate(2, 4, entry(2));
  const { K } = lqr({ A, B, Q: identity(4), R: identity(2), dt });
  const L = lqr({ A: A.T, B: C.T, Q: identity(4), R: identity(2), dt }).K.T;
  const [S, back] = [diagonal([1e-3, 1, 1e3, 1]), diagonal([1e3, 1, 1e-3, 1])];
  const plant = { A: S.times(A).times(back), B: S.times(B) };
  if (!isObserved) return { plant, controller: { K: K.times(back) }, dt };
  const controller = {
    A: A.minus(B.times(K)).minus(L.times(C)),
    B: L,
    C: K.times(-1),
    D: zeros(2),
  };
  return { plant: { ...plant, C: C.times(back) }, controller, dt };
}

const NEAR = 1e-3;

describe('margins one loop at a time', () => {
  const kinds = [0, 0.1].flatMap((dt) => [false, true].map((isObserved) => ({ dt, isObserved })));

  it.each(kinds)('end where the scaled loop turns unstable: %o', ({ dt, isObserved }) => {
    for (const seed of range(6)) {
      const loop = sample(seed, dt, isObserved);
      loopMargins(loop).forEach(({ gain, phase, instability }, input) => {
        expect(instability).toBeUndefined();
        const bearsGain = (factor) => isStableWith(loop, input, factor);
        const bearsLag = (lag) => isStableWith(loop, input, Math.cos(lag), -Math.sin(lag));
        const factor = Math.min(gain.margin, 1e4);
        const lag = (Math.min(phase.margin, 180) * Math.PI) / 180;
        for (const share of [-1 + NEAR, -0.5, 0.5, 1 - NEAR]) {
          expect(bearsGain(factor ** share)).toBe(true);
          expect(bearsLag(lag * share)).toBe(true);
        }
        if (gain.margin < Infinity) expect(bearsGain(gain.margin ** (1 + NEAR))).toBe(false);
        if (phase.margin < Infinity) expect(bearsLag(lag * (1 + NEAR))).toBe(false);
      });
    }
  });

  it.each(kinds)('give the largest disk of stable factors: %o', ({ dt, isObserved }) => {
    for (const skew of [0, 1, -0.5]) {
      const loop = sample(2, dt, isObserved);
      const [a, b] = [(1 - skew) / 2, (1 + skew) / 2];
      loopMargins(loop, skew).forEach(({ disk }, input) => {
        const bears = (radius) =>
          range(91).every((k) => {
            const [x, y] = [Math.cos, Math.sin].map((f) => radius * f((k * Math.PI) / 90));
            const size = (1 - b * x) ** 2 + (b * y) ** 2;
            return isStableWith(
              loop,
              input,
              ((1 + a * x) * (1 - b * x) - a * b * y * y) / size,
              y / size,
            );
          });
        expect(bears(0.999 * disk.size)).toBe(true);
        expect(bears(1.02 * disk.size)).toBe(false);
      });
    }
  });

  it('are none if a mode that the loop hides is unstable', () => {
    const A = diagonal([-1, 0.5]);
    const margins = (B, K) => loopMargins({ plant: { A, B }, controller: { K }, dt: 0 })[0];
    const unmoved = margins(column([1, 0]), row([3, 1]));
    expect(unmoved.instability).toEqual({ pole: { re: 0.5, im: 0 }, hidden: 'unmoved' });
    expect([unmoved.gain.margin, unmoved.phase.margin, unmoved.disk.size]).toEqual([1, 0, 0]);
    expect(margins(column([1, 1]), row([3, 0])).instability.hidden).toBe('unseen');
    expect(margins(column([1, 1]), row([3, 0.1])).instability.hidden).toBeUndefined();
  });

  it('are endless at an input that the controller leaves alone', () => {
    const plant = { A: diagonal([1, -1]), B: identity(2) };
    const [used, idle] = loopMargins({
      plant,
      controller: {
        K: fromRows([
          [2, 0],
          [0, 0],
        ]),
      },
      dt: 0,
    });
    expect(used.gain.margin).toBeCloseTo(0.5, 12);
    expect(used.phase.margin).toBeCloseTo(60, 9);
    expect([idle.gain.margin, idle.phase.margin]).toEqual([Infinity, Infinity]);
    expect(idle.disk.gain).toEqual([0, Infinity]);
  });
});
