// ss, tf and zpk of one system agree in frequency and in time, each with a truth found apart from them.
import { describe, expect, test } from 'vitest';
import * as lti from '../../../core/control/lti/index.ts';
import * as la from '../../../core/linalg/index.ts';
import { expectClose, gain, tf, zpk } from './samples.ts';

const { complex } = la;
const STEP = { kind: 'step' };
const add = (a, b) => ({ re: a.re + b.re, im: a.im + b.im });

/** The model, its other forms, and its roots alone, with no memory of where they came from. */
function formsOf(model) {
  const roots = lti.transferModel([[lti.fromFactored(lti.channel(model))]], model.dt, 'zpk');
  return { ss: lti.inForm(model, 'ss'), tf: lti.inForm(model, 'tf'), zpk: roots };
}

function expectAgreement(forms, { frequencies, response, times, steps }, tolerance = 1e-9) {
  const wanted = frequencies.map(response);
  for (const [name, model] of Object.entries(forms)) {
    const { atFrequency } = lti.responseOf(model);
    const errors = frequencies.map((w, k) =>
      lti.distance(complex.entry(atFrequency(w), 0, 0), wanted[k]),
    );
    const peak = la.largest(wanted.map(lti.modulus));
    expect(la.largest(errors) / peak, `${name} in frequency`).toBeLessThan(tolerance);
    const [{ outputs }] = lti.respond(lti.realisation(model), model.dt, STEP, times);
    const error = la.maxAbs(outputs.minus(la.column(steps))) / la.maxAbs(la.column(steps));
    expect(error, `${name} in time`).toBeLessThan(tolerance);
  }
}

/** The responses of a(z) y = b(z) u, whose coefficients are equally many, at a sample time of 1. */
function differenceEquation(random, b, a) {
  const times = la.range(2 * a.length + 50);
  const steps = [];
  for (const k of times) {
    const fed = la.sum(a.map((value, i) => (i > 0 && i <= k ? value * steps[k - i] : 0)));
    steps.push((la.sum(b.slice(0, k + 1)) - fed) / a[0]);
  }
  const series = (terms, w) => terms.map((value, i) => lti.polar(value, -w * i)).reduce(add);
  const frequencies = la.range(16).map(() => Math.PI * random.uniform() ** 3);
  return { frequencies, response: (w) => complex.divide(series(b, w), series(a, w)), times, steps };
}

describe('from coefficients', () => {
  test.each([6, 45, 300])('a windowed filter of order %i, whose outer taps are rounding', (n) => {
    const random = new la.Random(n);
    const band = 2 / n + (2 * Math.floor((random.uniform() * n) / 4)) / n;
    const taps = la.range(n + 1).map((i) => {
      const k = i - n / 2;
      const window = 0.54 + 0.46 * Math.cos((2 * Math.PI * k) / n);
      return k === 0 ? band : (window * Math.sin(band * Math.PI * k)) / (Math.PI * k);
    });
    const delay = taps.map((_, i) => Number(i === 0));
    const forms = formsOf(tf(taps, delay, 1));
    expectAgreement(forms, differenceEquation(random, taps, delay));
    const expanded = forms.zpk.entries[0][0].numerator.coefficients;
    expect(la.maxAbs(la.row(expanded).minus(la.row(taps)))).toBeLessThan(1e-11);
    if (n < 100) expectClose(lti.h2Norm(forms.zpk), la.vectorNorm(taps));
  });

  test.each([3, 70, 298])('a PI loop with a dead time of %i samples', (delay) => {
    const random = new la.Random(delay);
    const [pole, Kp, Ki] = [0.9 + 0.09 * random.uniform(), 0.2 * random.uniform(), 0.2 / delay];
    const plant = tf([1 - pole], [1, -pole, ...la.range(delay).fill(0)], 1);
    const controller = tf([Kp, Ki - Kp], [1, -1], 1);
    const b = [...la.range(delay + 1).fill(0), Kp * (1 - pole), (Ki - Kp) * (1 - pole)];
    const a = b.map((value, i) => value + ([1, -1 - pole, pole].at(i) ?? 0));
    const [plants, controllers] = [plant, controller].map(formsOf);
    const loop = (form) => lti.feedback(lti.times(plants[form], controllers[form]), gain(1));
    const loops = { ss: loop('ss'), tf: loop('tf'), zpk: loop('zpk') };
    expectAgreement(loops, differenceEquation(random, b, a));
    expect(lti.isStable(loops.tf)).toBe(true);
  });
});

describe('from matrices', () => {
  /** A sum of lightly damped modes, each residue / (s − pole) and its conjugate. */
  function modal(random, n) {
    const modes = la.range(n / 2).map((k) => ({
      pole: { re: -0.02 - 0.2 * random.uniform(), im: 0.2 * (k + random.uniform()) + 0.1 },
      residue: lti.polar(random.uniform(), 7 * random.uniform()),
    }));
    const system = {
      A: la.blockDiagonal(
        modes.map(({ pole: { re, im } }) =>
          la.fromRows([
            [re, -im],
            [im, re],
          ]),
        ),
      ),
      B: la.column(modes.flatMap(({ residue }) => [residue.re, residue.im])),
      C: la.row(modes.flatMap(() => [2, 0])),
      D: la.zeros(1),
    };
    const mirror = ({ re, im }) => ({ re, im: -im });
    const mirrored = modes.map(({ pole, residue }) => ({
      pole: mirror(pole),
      residue: mirror(residue),
    }));
    return { model: lti.stateModel(system), terms: [...modes, ...mirrored] };
  }

  test.each([
    [4, 0],
    [40, 0],
    [120, 0],
    [10, 1e-4],
    [40, 0.01],
    [300, 0.05],
  ])('%i states at a sample time of %f', (n, dt) => {
    const random = new la.Random(n);
    const { model, terms } = modal(random, n);
    const total = (term) => terms.map(term).reduce(add);
    const stepOf = ({ pole, residue }, t) =>
      complex.multiply(
        complex.divide(residue, pole),
        lti.difference(lti.discreteRoot(pole, t), lti.real(1)),
      );
    const response = (w) =>
      total((term) => {
        const [point, pole] = [{ re: 0, im: w }, term.pole].map((s) =>
          dt ? lti.discreteRoot(s, dt) : s,
        );
        return complex.divide(dt ? stepOf(term, dt) : term.residue, lti.difference(point, pole));
      });
    const times = la.range(60).map((k) => k / 2);
    expectAgreement(formsOf(dt ? lti.discretised(model, dt, 'zoh') : model), {
      frequencies: la.range(16).map(() => 0.1 * n * random.uniform()),
      response,
      times,
      steps: times.map((t) => total((term) => stepOf(term, t)).re),
    });
  });

  /** Masses in a row, pushed at the listed ones and measured at the last and the first. */
  function chain(n, pushed = [0], measured = [n - 1]) {
    const K = la.tabulate(n, n, (i, j) => (i === j ? 2 : -Number(Math.abs(i - j) === 1)));
    const A = la.blocks([
      [la.zeros(n), la.identity(n)],
      [K.times(-1), K.times(-0.05)],
    ]);
    const I = la.identity(2 * n);
    const B = I.select(
      null,
      pushed.map((k) => n + k),
    );
    const D = la.zeros(measured.length, pushed.length);
    return lti.stateModel({ A, B, C: I.select(measured, null), D });
  }

  test.each([
    [5, 1e-5, 'zoh'],
    [9, 0.01, 'foh'],
    [12, 0.1, 'tustin'],
    [20, 0.01, 'zoh'],
  ])('%i masses keep their static gain at a sample time of %f, by %s', (n, dt, method) => {
    for (const form of Object.values(formsOf(chain(n)))) {
      const sampled = lti.discretised(form, dt, method);
      const returned = lti.madeContinuous(lti.inForm(sampled, 'tf'), method);
      for (const model of [...Object.values(formsOf(sampled)), returned]) {
        expectClose(lti.dcGain(model).data[0], 1 / (n + 1), 1e-8);
      }
      const closed = lti.feedback(lti.inForm(sampled, 'tf'), gain(0.05));
      expectClose(lti.dcGain(closed).data[0], 1 / (n + 1.05), 1e-8);
    }
  });

  test.each([4, 10])('a sampled transfer matrix of %i masses has each pole once', (n) => {
    const sampled = lti.discretised(chain(n, [0, n - 1], [1, n - 1]), 0.01, 'zoh');
    const G = lti.inForm(sampled, 'tf');
    expect(lti.poles(G)).toHaveLength(2 * n);
    expect(lti.poles(lti.feedback(G, lti.staticModel(la.identity(2))))).toHaveLength(2 * n);
    const square = lti.dcGain(sampled).times(lti.dcGain(sampled));
    expect(la.maxAbs(lti.dcGain(lti.times(G, G)).minus(square))).toBeLessThan(1e-9);
  });

  test('the response of a long chain keeps its digits far down the roll-off', () => {
    const [byStates, byRoots] = [chain(20), formsOf(chain(20)).zpk].map((model) =>
      complex.entry(lti.responseOf(model).atFrequency(8), 0, 0),
    );
    expect(lti.modulus(byRoots)).toBeLessThan(1e-30);
    expectClose(byStates.re, byRoots.re, 1e-6);
  });
});

describe('from roots', () => {
  const butterworth = (n) =>
    zpk(
      [],
      la
        .range(n / 2)
        .map((k) => Object.values(lti.polar(1, (Math.PI * (2 * k + n + 1)) / (2 * n)))),
      1,
    );

  test.each([8, 60, 200])('a Butterworth filter of order %i has its gain and its energy', (n) => {
    const G = butterworth(n);
    const sampled = lti.inForm(lti.discretised(G, 1, 'tustin'), 'ss');
    for (const w of [0.3, 0.99, 1.01]) {
      const value = lti.responseOf(sampled).atFrequency(2 * Math.atan(w / 2));
      expectClose(complex.frobeniusNorm(value), 1 / Math.sqrt(1 + w ** (2 * n)));
    }
    expectClose(lti.h2Norm(G), 1 / Math.sqrt(2 * n * Math.sin(Math.PI / (2 * n))));
  });

  test.each(['zoh', 'tustin', 'matched'])(
    'a gain that %s takes below every number is refused',
    (method) => {
      expect(() => lti.discretised(butterworth(60), 1e-6, method)).toThrow(
        /too small.*state space/,
      );
    },
  );

  test('fast sampling adds the roots of an Eulerian polynomial as zeros', () => {
    const eulerian = [1, 1013, 47840, 455192, 1310354, 1310354, 455192, 47840, 1013, 1];
    const lags = la.range(10).map((k) => -1 - k);
    const found = lti.zeros(lti.discretised(zpk([], lags, 1), 1e-7, 'zoh'));
    expect(found).toHaveLength(9);
    lti.zeros(tf(eulerian, [1])).forEach(({ re }, k) => expectClose(found[k].re, re, 1e-5));
  });

  test('a Smith predictor takes its dead time out of the loop', () => {
    const plant = lti.discretised(zpk([], [-0.2, -0.5], 0.1), 0.1, 'zoh');
    const delay = zpk([], la.range(140).fill(0), 1, 0.1);
    const PI = tf([2, -1.97], [1, -1], 0.1);
    const predictor = lti.feedback(PI, lti.times(plant, lti.plus(gain(1), lti.negated(delay))));
    const loop = lti.feedback(lti.times(lti.times(plant, delay), predictor), gain(1));
    const ideal = lti.times(lti.feedback(lti.times(plant, PI), gain(1)), delay);
    for (const w of [0.05, 0.4, 3]) {
      const [found, wanted] = [loop, ideal].map((model) => lti.responseOf(model).atFrequency(w));
      expect(complex.frobeniusNorm(complex.minus(found, wanted))).toBeLessThan(1e-10);
    }
  });
});

test('a product of quadratics in their natural order has the right coefficients', () => {
  const n = 101;
  const product = la
    .range((n - 1) / 2)
    .map((k) => tf([1, -2 * Math.cos((2 * Math.PI * (k + 1)) / n), 1], [1, 0, 0], 1))
    .reduce(lti.times);
  for (const value of product.entries[0][0].numerator.coefficients) expectClose(value, 1);
});

test('a dead time has a gain margin at every turn of its phase', () => {
  const L = tf([0.02], [1, -0.99, ...la.range(120).fill(0)], 0.01);
  expect(lti.allMargins(L).gain).toHaveLength(61);
});

test('the sensitivity of a sampled loop with two integrators has two zeros at z = 1', () => {
  const L = zpk([0.9], [1, 1, 0.5], 0.05, 0.1);
  const S = lti.plus(gain(1), lti.negated(lti.feedback(L, gain(1))));
  expect(lti.lowFrequency(lti.channel(S), 0.1).integrators).toBe(-2);
});
