import { describe, expect, test } from 'vitest';
import {
  positiveDesign,
  solveComposite,
  symmetricDesign,
} from '../../../core/methods/networks/index.ts';

const A = [
  [-1, 0.5, 0],
  [1, 0.2, 0.3],
  [0, 0.4, -2],
];
const [B, C] = [[[1], [0], [2]], [[0, 1, 3]]];
const plant = { A, B, C, stateNames: ['tank', 'pipe', 'drain'] };
const Fx = [
  [-1, 0],
  [0, -1],
  [0, 0],
];

describe.each([
  ['positiveDesign', positiveDesign, { A, B, C }],
  ['symmetricDesign', symmetricDesign, { A }],
])('%s', (_, method, bare) => {
  test('gives for a model what it gives for its matrices', () => {
    const design = method.run({ plant, Fx });
    expect(design.status).toBe('solved');
    expect(design.x).toEqual(method.run({ ...bare, Fx }).x);
  });

  test('refuses a discrete model', () => {
    expect(method.run({ plant: { ...plant, dt: 0.1 }, Fx }).message).toMatch(
      /continuous time only/,
    );
  });

  test('gives the cost before polishing without the price of the entries', () => {
    const { rawCost, cost, x, polished } = method.run({ plant, Fx, gamma: 0.3, polish: true });
    expect(rawCost).toBeCloseTo(cost - 0.3 * (x[0] + x[1]), 10);
    expect(rawCost).toBeGreaterThan(polished.cost);
  });
});

test.each([
  [positiveDesign, { Fx }, {}, 'x(2), on pipe'],
  [positiveDesign, {}, { network: true }, 'tank → pipe'],
  [symmetricDesign, { Fx }, {}, '["tank","pipe"]'],
  [
    symmetricDesign,
    {
      edges: [
        [1, 2],
        [2, 3],
      ],
      xMax: 9,
      plant: { ...plant, A: A.map((row, i) => row.with(i, -2)) },
    },
    {},
    'pipe–drain',
  ],
])('pictures use the names of the states: %#', (method, fields, options, wanted) => {
  const input = { plant, ...fields };
  const words = JSON.stringify(method.pictures(input, method.run(input), options));
  expect(words).toContain(wanted);
  expect(words).not.toMatch(/(state|node) \d/i);
});

test('a state that the disturbance misses is named', () => {
  const apart = {
    ...plant,
    A: [
      [-1, 0, 0],
      [0, -1, 0],
      [0, 0, -1],
    ],
  };
  expect(positiveDesign.run({ plant: apart }).message).toMatch(/misses pipe/);
});

test('solveComposite gives the cost before polishing', () => {
  const { rawCost, polished } = solveComposite.run({ A: [[1]], b: [2], gamma: 0.5, polish: true });
  expect(rawCost).toBeCloseTo(0.5 ** 2 / 2, 8);
  expect(polished.cost).toBeCloseTo(0, 8);
});
