import { describe, expect, test } from 'vitest';
import { fromRows } from '../../core/linalg/index.ts';
import {
  common,
  defineMethod,
  horizonTimeFields,
  labelFields,
  list,
  matrix,
  record,
  signalFields,
  stepsOf,
  toJson,
  vector,
} from '../../core/methods/index.ts';

const walls = { stateBounds: vector('n', 'The walls.').optional() };

/** A method that returns what its solver received. */
const echo = (time) =>
  defineMethod({
    name: 'echo',
    plant: { time, measurement: 'C' },
    aliases: { h: 'stateBounds', gain: 'B' },
    fields: {
      N: common.N.default(4),
      A: common.A,
      B: common.B,
      C: matrix(['p', 'n'], 'The measurement.').optional(),
      ...(time === 'either' ? { dt: common.dt } : horizonTimeFields),
      ...walls,
      modes: list(record(walls, 'A mode.')).optional(),
      ...signalFields,
      ...labelFields('output', 'p'),
    },
    solve: (input) => ({ ...input, checks: [] }),
    pictures: () => [{ marks: [{ field: 'stateBounds' }] }],
    checks: [],
  });

const BARE = {
  A: [
    [0, 1],
    [0, 0],
  ],
  B: [[0], [1]],
};
const MODEL = {
  ...BARE,
  C: [[1, 0]],
  stateNames: ['drop', 'rate'],
  stateUnits: ['m', null],
  inputNames: 'thrust',
  outputNames: ['height'],
};

describe('a model', () => {
  test('gives the matrices, the sample time and the names', () => {
    const input = { plant: { ...MODEL, dt: 0.1 } };
    expect(toJson(echo('either').run(input))).toMatchObject({ ...BARE, C: [[1, 0]], dt: 0.1 });
    const { states, inputs, measured, timing } = echo('either').plant(input);
    expect([...states, ...inputs, ...measured].map(({ name, unit }) => name + unit)).toEqual([
      'dropm',
      'rate',
      'thrust',
      'height',
    ]);
    expect(timing.words).toBe('Discrete time, sampled every 0.1 s');
  });

  test('is overridden by a field, which does not inherit its names', () => {
    const { inputs, output } = echo('either').plant({ plant: MODEL, B: BARE.A, C: [[0, 1]] });
    expect(inputs.map(({ title }) => title)).toEqual(['Input 1', 'Input 2']);
    expect(toJson(output)).toMatchObject({
      C: [[0, 1]],
      D: [[0, 0]],
      signals: [{ name: 'rate' }],
    });
  });

  test('with feedthrough is no measurement', () => {
    const outcome = echo('either').run({ plant: { ...MODEL, D: 2 } });
    expect(outcome).toMatchObject({ status: 'invalid', field: 'plant' });
  });
});

test.each([
  ['horizon', { plant: MODEL }, /continuous.*Add T/],
  ['horizon', { ...BARE, dt: 0 }, /continuous.*Add T/],
  ['horizon', { plant: { ...MODEL, dt: -1 }, T: 2 }, /Leave T out/],
  ['horizon', { ...BARE, dt: 0.1, T: 2 }, /Leave T out/],
  ['discrete', { plant: MODEL }, /c2d/],
  ['continuous', { plant: { ...MODEL, dt: 0.1 } }, /continuous time only/],
  ['either', { plant: MODEL, dt: 0.1 }, /does not convert/],
  ['either', { plant: { ...MODEL, dt: 0.1 }, dt: 0 }, /does not convert/],
])('a method in %s time refuses the other kind: %#', (time, input, words) => {
  const { status, message } = echo(time).run(input);
  expect(status).toBe('invalid');
  expect(message).toMatch(words);
});

test.each([
  [BARE, { isContinuous: false, dt: undefined }],
  [
    { ...BARE, dt: 0.2 },
    { isContinuous: false, dt: 0.2 },
  ],
  [
    { plant: MODEL, T: 2 },
    { isContinuous: true, dt: 0.5 },
  ],
])('a horizon knows its time: %#', (input, timing) => {
  expect(echo('horizon').plant(input).timing).toMatchObject(timing);
});

test('a continuous plant is sampled exactly', () => {
  const [A, B] = [BARE.A, BARE.B].map((M) => Array(2).fill(fromRows(M)));
  const [first, second] = stepsOf({ A, B, G: B, W: Array(2).fill(fromRows([[3]])), T: 4 });
  expect(second).toBe(first);
  [2, 2].forEach((value, i) => expect(first.B.data[i]).toBeCloseTo(value, 12));
  [8, 6, 6, 6].forEach((value, i) => expect(first.noise.data[i]).toBeCloseTo(value, 12));
});

describe('another name', () => {
  const method = echo('either');

  test('works in the input, in its records and in the result', () => {
    const result = toJson(method.run({ ...BARE, h: [1, 2], modes: [{ h: [3, 4] }] }));
    expect([result.h, result.stateBounds, result.modes[0].stateBounds].flat(2)).toEqual([
      1, 2, 1, 2, 3, 4,
    ]);
  });

  test('is the one that messages and pictures use', () => {
    const { field, message } = method.run({ ...BARE, h: [1, 2, 3] });
    expect([field, message.split(' ')[0]]).toEqual(['h', 'h']);
    expect(method.pictures({ ...BARE, h: [1, 2] })[0].marks[0].field).toBe('h');
  });

  test('cannot stand beside the chosen one', () => {
    expect(method.run({ ...BARE, gain: BARE.B }).message).toMatch(/only one/);
  });
});
