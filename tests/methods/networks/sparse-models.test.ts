import { describe, expect, test } from 'vitest';
import {
  completeCovariance,
  selectActuators,
  selectSensors,
  sparseLqr,
} from '../../../core/methods/networks/index.ts';
import { toJson } from '../../../core/methods/index.ts';
import { solved } from './plants.ts';

// The second state is in micrometres.
const A = [
  [-1, 0.5e-6],
  [1e6, -2],
];
const B = [
  [1, 0],
  [0, 1e5],
];
const C = [
  [1, 0],
  [0, 1],
];
const W = [
  [1, 0],
  [0, 1e12],
];
const Q = [
  [1, 0],
  [0, 1e-12],
];
const [names, units] = [
  ['level', 'gap'],
  ['m', 'µm'],
];
const labels = { stateNames: names, stateUnits: units, outputNames: names, outputUnits: units };
const plant = { A, B, C, ...labels, inputNames: ['pump', 'piezo'] };
const observed = [
  [0.5, null],
  [null, null],
];
const gamma = [1e-9, 1e-7];

describe.each([
  ['sparseLqr', sparseLqr, { A, B }, { W, Q, gamma }],
  ['selectActuators', selectActuators, { A, B }, { W, Q, gamma, truncation: true }],
  ['selectSensors', selectSensors, { A, C }, { W, V: W, Q, gamma }],
  ['completeCovariance', completeCovariance, { A, B }, { W, observed, gamma }],
])('%s', (_, method, bare, rest) => {
  const design = solved(method, { plant, ...rest });

  test('gives for a model what it gives for its matrices', () => {
    const fromMatrices = method.run({ ...bare, ...rest });
    expect(toJson(design.K ?? design.L)).toEqual(toJson(fromMatrices.K ?? fromMatrices.L));
  });

  test('names every signal that it draws', () => {
    const pictures = JSON.stringify(method.pictures({ plant, ...rest }, design));
    expect(pictures).toMatch(/gap \(µm\)|piezo/);
    expect(pictures).not.toMatch(/(state|input|output|sensor|actuator|channel|node) \d/i);
  });

  test('does not take a continuous model as discrete', () => {
    expect(method.run({ plant, ...rest, dt: 0.1 })).toMatchObject({ status: 'invalid' });
  });
});

test('completeCovariance refuses a discrete model', () => {
  const { message } = completeCovariance.run({ plant: { ...plant, dt: 0.1 }, observed });
  expect(message).toContain('continuous time only');
});

test('selectSensors takes Cm for C', () => {
  expect(solved(selectSensors, { A, Cm: C }).cost).toBe(solved(selectSensors, { A, C }).cost);
});

test('each point of a selection says what it keeps', () => {
  const input = { plant, W, Q, gamma: [0, 1e-7, 100] };
  const design = solved(selectActuators, input);
  expect(design.message).toBe('Kept: none.');
  expect(selectActuators.pick(input, design, 1).outcome.message).toBe('Kept: pump, piezo.');
});

test('gains that differ by decades only through their units are shaded alike', () => {
  const [{ marks }] = sparseLqr.pictures({ plant, W, Q }, solved(sparseLqr, { plant, W, Q }));
  const [{ values, shades }] = marks;
  expect(values[1] / values[0]).toBeLessThan(1e-5);
  expect(shades[1] / shades[0]).toBeGreaterThan(0.1);
});

test("unlike deviations are drawn against the model's own, and are dragged at their own scale", () => {
  const input = { plant, W, observed };
  const [{ marks, handles }] = completeCovariance.pictures(
    input,
    solved(completeCovariance, input),
  );
  expect(marks[0].y).toEqual([1, 1]);
  const [{ at, moves }] = handles;
  expect(at[1] * moves[0].gain[1]).toBeCloseTo(Math.sqrt(0.5), 12);
});
