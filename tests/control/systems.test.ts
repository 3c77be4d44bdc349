import { describe, expect, test } from 'vitest';
import * as control from '../../core/control/index.ts';
import * as la from '../../core/linalg/index.ts';
import { expectComplexNear, expectNear, inUnits } from '../linalg/samples.ts';
import { DYNAMICS, forPlants, rows, stabilised, TIMES } from './plants.ts';

const { complex } = la;
const one = la.identity(1);

const resonance = (omega, zeta) => ({
  A: rows([0, 1], [-omega * omega, -2 * zeta * omega]),
  B: rows([0], [omega * omega]),
  C: rows([1, 0]),
});

const inParallel = (first, second) => ({
  A: la.blockDiagonal([first.A, second.A]),
  B: la.stack([first.B, second.B]),
  C: la.beside([first.C, second.C]),
});

test.each([3, 40])('the response of %d states is C (sI − A)⁻¹ B + D', (n) => {
  const random = new la.Random(n);
  const [A, B, C, D] = [
    [n, n],
    [n, 3],
    [2, n],
    [2, 3],
  ].map((size) => random.normalMatrix(...size));
  const X = complex.solve({ re: A.times(-1), im: la.identity(n).times(2) }, complex.fromReal(B));
  const G = { re: C.times(X.re).plus(D), im: C.times(X.im) };
  const response = new control.FrequencyResponse({ A, B, C, D });
  expectComplexNear(response.at(2), G, 1e-12);
  expect(response.gain(2) / complex.singularValues(G)[0]).toBeCloseTo(1, 11);
});

test('a steep roll-off keeps its digits', () => {
  const A = la.shifted(DYNAMICS.chain(null, 8), -1);
  const [B, C] = [la.identity(8).select(null, [7]), la.identity(8).select([0], null)];
  expect(new control.FrequencyResponse({ A, B, C }).gain(1e9) / 1e-72).toBeCloseTo(1, 12);
});

describe.each(TIMES)('in %s time', (_, discrete) => {
  const dt = discrete ? 0.1 : 0;

  test.each(Object.entries(DYNAMICS))('the norms of a %s plant ignore units', (_, make) => {
    forPlants(make, ({ random, n, m, A, B, units }) => {
      const system = { A: stabilised(A, discrete), B, C: random.normalMatrix(2, n), dt };
      const scaled = {
        A: inUnits(system.A, units),
        B: la.scaleRows(B, units),
        C: la.scaleColumns(system.C, la.reciprocals(units)),
        dt,
      };
      expectNear(rows([control.h2norm(scaled)]), rows([control.h2norm(system)]), 1e-9);

      const D = random.normalMatrix(2, m).times(n % 2 ? 0 : 5);
      const { norm, frequency } = control.hinfnorm({ ...scaled, D });
      const response = new control.FrequencyResponse({ ...system, D });
      expectNear(rows([norm]), rows([response.gain(frequency)]), 1e-8);
      const sweep = la.range(300).map((k) => response.gain(dt ? k / 9.6 : 10 ** (k / 30 - 5)));
      expect(la.largest(sweep)).toBeLessThanOrEqual(norm * (1 + 1e-8));
    });
  });

  test('an unstable system has a peak gain, but no norms', () => {
    const system = { A: rows([3]), B: one, C: one, dt };
    expect(control.peakGain(system)).toEqual({ norm: discrete ? 1 / 2 : 1 / 3, frequency: 0 });
    expect(control.hinfnorm(system).norm).toBe(Infinity);
    expect(control.h2norm(system)).toBe(Infinity);
    expect(control.peakGain({ ...system, A: rows([discrete ? 1 : 0]) }).norm).toBe(Infinity);
  });
});

test('a narrow peak is found far from a broad one', () => {
  const narrow = resonance(1e4, 1e-7);
  const system = inParallel(resonance(1e-2, 0.1), { ...narrow, C: narrow.C.times(1e-5) });
  const { norm, frequency } = control.hinfnorm(system);
  expect(norm / 50).toBeCloseTo(1, 7);
  expect(frequency / 1e4).toBeCloseTo(1, 9);
});

test('a peak may lie at infinity, or at the Nyquist frequency', () => {
  const highPass = { A: rows([-1]), B: one, C: rows([-1]), D: one };
  expect(control.hinfnorm(highPass)).toEqual({ norm: 1, frequency: Infinity });
  const alternating = control.hinfnorm({ A: rows([-0.5]), B: one, C: one, dt: 0.1 });
  expect(alternating.norm).toBeCloseTo(2, 14);
  expect(alternating.frequency).toBe(Math.PI / 0.1);
});

test('the H2 norm of the small difference of two models keeps its digits', () => {
  const model = resonance(2, 0.1);
  const error = inParallel(model, { ...model, C: model.C.times(-1 + 2 ** -30) });
  expect(control.h2norm(error) / 2 ** -30 / Math.sqrt(5)).toBeCloseTo(1, 7);
});

test.each(Object.entries(DYNAMICS))('sampling a %s plant keeps its steady state', (_, make) => {
  forPlants(make, ({ A: plant, B }) => {
    const [A, W] = [stabilised(plant, false), la.gram(B)];
    const sampled = control.c2d(A, B, 3, W);
    expectNear(control.dlyap(sampled.A, sampled.W), control.lyap(A, W), 1e-9);
    expectNear(la.solve(la.shifted(sampled.A, -1), sampled.B), la.solve(A, B), 1e-9);
  });
});
