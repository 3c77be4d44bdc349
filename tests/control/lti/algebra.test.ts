import { describe, expect, test } from 'vitest';
import * as lti from '../../../core/control/lti/index.ts';
import * as la from '../../../core/linalg/index.ts';
import {
  disguised,
  expectClose,
  expectResponse,
  expectRoots,
  gain,
  randomModel,
  tf,
  valueOf,
  zpk,
} from './samples.ts';

const { complex } = la;
const s = tf([1, 0], [1]);

/** Strictly proper, proper, and improper of first and second degree. */
function operands(random, size, form) {
  const proper = (direct) => randomModel(random, 3, size, size, { direct });
  const improper = () => lti.times(s, proper(true));
  return [proper(false), proper(true), improper(), lti.times(improper(), s)].map((model) =>
    lti.inForm(model, form),
  );
}

describe.each(['ss', 'tf', 'zpk'])('arithmetic on %s agrees with arithmetic on values', (form) => {
  test.each([1, 2])('with %i inputs and outputs', (size) => {
    const random = new la.Random(size);
    for (const G of operands(random, size, form)) {
      const g = (point) => valueOf(G, point);
      expectResponse(lti.inverse(G), (point) => complex.inverse(g(point)), 1e-8);
      expectResponse(lti.transposed(G), (point) => complex.transpose(g(point)));
      expectResponse(lti.adjoint(G), ({ re, im }) => complex.adjoint(g({ re: -re, im })));
      for (const H of operands(random, size, form)) {
        const h = (point) => valueOf(H, point);
        const loop = (point) =>
          complex.plus(complex.identity(size), complex.times(g(point), h(point)));
        expectResponse(lti.plus(G, H), (point) => complex.plus(g(point), h(point)));
        expectResponse(lti.times(G, H), (point) => complex.times(g(point), h(point)));
        // Each derivative that a loop eliminates costs a factor of its fastest pole in cancellation.
        const tolerance = lti.isProper(G) && lti.isProper(H) ? 1e-11 : 1e-6;
        expectResponse(
          lti.feedback(G, H),
          (point) => complex.solve(loop(point), g(point)),
          tolerance,
        );
      }
    }
  });
});

test('a derivative through a plant in dense coordinates is proper again', () => {
  const plant = disguised(new la.Random(1), tf([1], [1, 3, 3, 2]));
  expect(lti.isProper(lti.times(lti.power(s, 3), plant))).toBe(true);
  expect(lti.isProper(lti.times(plant, lti.power(s, 4)))).toBe(false);
});

test('a PID loop around a state-space plant has one more state than the plant', () => {
  const pid = lti.transferModel([[lti.pidController({ Kp: 350, Ki: 300, Kd: 50, Tf: 0 }, 0)]]);
  const loop = lti.feedback(lti.inForm(tf([1], [1, 10, 20]), 'ss'), pid);
  expect(lti.poles(loop)).toHaveLength(3);
  expectResponse(loop, tf([1, 0], [1, 60, 370, 300]));
});

test('the inverse of sI − A has the characteristic polynomial under every entry', () => {
  const A = la.fromRows([
    [0, 1],
    [-2, -3],
  ]);
  const resolvent = lti.inverse(
    lti.plus(lti.times(s, lti.staticModel(la.identity(2))), lti.staticModel(A.times(-1))),
  );
  for (const { denominator } of lti.entriesOf(resolvent).flat())
    expectRoots(denominator.roots, [-1, -2]);
  expectResponse(lti.pick(resolvent, [0], [0]), tf([1, 3], [1, 3, 2]));
});

test('an inverse that is improper in one entry is proper in the others', () => {
  const [a, b, c, d] = [
    tf([1], [1, 1]),
    tf([1, 2], [1, 3, 5]),
    tf([3], [1, 4]),
    tf([1, 0], [1, 2]),
  ];
  const G = lti.concatenate(0, [lti.concatenate(1, [a, b]), lti.concatenate(1, [c, d])]);
  expectResponse(lti.inverse(G), (point) => complex.inverse(valueOf(G, point)), 1e-12);
  expect(lti.isProper(lti.pick(lti.inverse(G), [0, 1], [1]))).toBe(true);
});

test('what has no solution is refused', () => {
  const twice = lti.concatenate(0, [lti.concatenate(1, [s, s]), lti.concatenate(1, [s, s])]);
  expect(() => lti.inverse(twice)).toThrow(/no inverse/);
  expect(() => lti.feedback(gain(1), gain(1), 1)).toThrow(/no solution/);
  expect(() => lti.feedback(lti.inForm(gain(1), 'ss'), gain(1), 1)).toThrow(/no solution/);
  expect(() => lti.plus(s, tf([1], [1, 1], 0.1))).toThrow(/continuous.*discrete/);
});

describe('roots', () => {
  test('a repeated root is recovered from its coefficients', () => {
    expectRoots(lti.poles(tf([1], [1, 5, 10, 10, 5, 1])), [-1, -1, -1, -1, -1], 1e-14);
    expectRoots(
      lti.poles(tf([1], [1, 4, 8, 8, 4])),
      [
        [-1, 1],
        [-1, 1],
      ],
      1e-14,
    );
  });

  test('close roots stay apart', () => {
    expectRoots(lti.poles(tf([1], [1, 2.0001, 1.0001])), [-1, -1.0001]);
  });

  test('a product of thirty lags keeps its poles, and so does its closed loop', () => {
    const lags = la.range(30).map((k) => -1 - k);
    const G = lags.map((pole) => tf([-pole], [1, -pole])).reduce(lti.times);
    expectRoots(lti.poles(G), lags, 0);
    for (const pole of lti.poles(lti.feedback(G, gain(1)))) {
      const { re, im } = valueOf(G, pole);
      const nearest = la.smallest(lags.map((lag) => lti.distance(pole, lti.real(lag))));
      // Newton's correction to the pole.
      expect(Math.hypot(re.data[0] + 1, im.data[0]) * nearest).toBeLessThan(1e-9);
    }
  });

  test('sections that amplify and sections that attenuate take turns in a realisation', () => {
    const zeros = la.range(30).map((k) => [-30 + k, 0.5]);
    const G = zpk(
      zeros,
      [...la.range(30).map((k) => -16 - k / 1000), ...la.range(31).map((k) => -0.01 - k)],
      1,
    );
    expectResponse(lti.inForm(G, 'ss'), G);
  });

  test('a model whose coefficients overflow still has its zeros and poles', () => {
    const G = lti.inForm(
      zpk(
        [],
        la.range(100).map((k) => -1e4 - k),
        1e300,
      ),
      'ss',
    );
    expect(lti.poles(lti.inForm(G, 'zpk'))).toHaveLength(100);
    const sum = lti.plus(lti.inForm(G, 'zpk'), gain(1));
    expectResponse(sum, lti.plus(G, gain(1)));
    expect(() => lti.requireCoefficients(sum.entries[0][0])).toThrow(/overflow.*state space/);
  });

  test('a loop that is sampled very fast has the poles of its state-space form', () => {
    const G = lti.discretised(zpk([-3], [0, -1, -2, [-0.5, 2], -7], 20), 1e-4, 'zoh');
    const rates = (model) =>
      lti.poles(lti.feedback(model, gain(1))).map((pole) => lti.continuousRoot(pole, 1e-4));
    const continuous = lti.poles(lti.feedback(zpk([-3], [0, -1, -2, [-0.5, 2], -7], 20), gain(1)));
    rates(G).forEach((rate, i) => expect(lti.distance(rate, continuous[i])).toBeLessThan(1e-3));
  });
});

describe('invariant zeros', () => {
  test.each([0, 6, 12])('survive dense coordinates in units %i decades apart', (decades) => {
    const random = new la.Random(decades);
    for (let trial = 0; trial < 10; trial++) {
      const model = disguised(random, zpk([2, [-1, 3]], [0, -1, -4, [-2, 1]], -7), decades);
      const { zeros, poles, k } = lti.channel(model);
      expectRoots(zeros, [2, [-1, 3]]);
      expectRoots(poles, [0, -1, -4, [-2, 1]]);
      expectClose(k, -7);
    }
  });

  test('are those of the inverse for a square model, and a shared factor for a tall one', () => {
    const random = new la.Random(2);
    const square = randomModel(random, 6, 2, 2);
    expect(lti.zeros(square)).toHaveLength(4);
    for (const zero of lti.zeros(square)) {
      const values = complex.singularValues(valueOf(square, zero));
      expect(values[1]).toBeLessThan(1e-10 * values[0]);
    }
    const tall = lti.times(randomModel(random, 4, 3, 1), zpk([5], [-1], 1));
    expectRoots(lti.zeros(disguised(random, tall, 4)), [5]);
  });

  test('a weak link and a long chain give no zero, and keep their gain', () => {
    const A = la.fromRows([
      [-1, 1e-18],
      [0, -2],
    ]);
    const weak = lti.stateModel({ A, B: la.column([0, 1]), C: la.row([1, 0]), D: la.zeros(1) });
    expectClose(lti.channel(weak).k, 1e-18);
    const chain = lti.channel(
      lti.inForm(
        zpk(
          [],
          la.range(40).map((k) => -1 - k / 4),
          3,
        ),
        'ss',
      ),
    );
    expect(chain.zeros).toEqual([]);
    expectClose(chain.k, 3);
  });

  test('a feedthrough near rounding does not spoil the other zeros', () => {
    const model = lti.plus(lti.inForm(zpk([-3], [-1, -2], 1), 'ss'), gain(1e-11));
    expectClose(lti.zeros(model)[1].re, -3);
    expectResponse(lti.inForm(model, 'zpk'), model);
  });
});

describe('a minimal realisation', () => {
  test('drops hidden states in any coordinates', () => {
    const random = new la.Random(3);
    for (const n of [1, 3, 6]) {
      const G = randomModel(random, n, 2, 2, { direct: true });
      const doubled = disguised(random, lti.plus(G, G), 6);
      const reduced = lti.minimalModel(doubled);
      expect(lti.poles(reduced)).toHaveLength(n);
      expectResponse(reduced, doubled);
      expect(lti.poles(lti.minimalModel(lti.plus(G, lti.negated(G))))).toEqual([]);
    }
  });

  test('keeps every mode of a stiff model', () => {
    const poles = [-1e-5, -2e-5, -1, -1e5];
    const model = poles.map((pole) => lti.inForm(zpk([], [pole], -pole), 'ss')).reduce(lti.plus);
    expectRoots(lti.poles(lti.minimalModel(model)), poles);
  });

  test('of a transfer matrix has its McMillan degree', () => {
    const G = randomModel(new la.Random(4), 4, 2, 3);
    expect(lti.poles(lti.inForm(G, 'tf'))).toHaveLength(4);
  });
});

describe('sampling', () => {
  test.each(['zoh', 'foh', 'tustin'])('by %s is undone, in every form', (method) => {
    const G = randomModel(new la.Random(5), 4, 2, 2, { direct: true });
    for (const form of ['ss', 'tf']) {
      const sampled = lti.discretised(lti.inForm(G, form), 0.1, method);
      expectResponse(sampled, lti.discretised(G, 0.1, method));
      expectResponse(lti.madeContinuous(sampled, method), G);
    }
  });

  test('with prewarping is exact at that frequency', () => {
    const G = tf([1, 2, 5], [1, 1]);
    const [exact, sampled] = [G, lti.discretised(G, 0.5, 'tustin', 3)].map((model) =>
      lti.responseOf(model).atFrequency(3),
    );
    expectClose(sampled.re.data[0], exact.re.data[0]);
    expectClose(sampled.im.data[0], exact.im.data[0]);
  });

  test('by matching keeps the slope of an integrator', () => {
    const G = zpk([-2], [0, -1, -5], 3);
    const sampled = lti.discretised(G, 0.01, 'matched');
    expectClose(lti.lowFrequency(lti.channel(sampled), 0.01).gain, 0.01 * 1.2);
    expectResponse(lti.madeContinuous(sampled, 'matched'), G);
  });
});
