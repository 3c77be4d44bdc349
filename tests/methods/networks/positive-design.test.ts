import { describe, expect, test } from 'vitest';
import { Random, identity, range, tabulate } from '../../../core/linalg/index.ts';
import { positiveDesign } from '../../../core/methods/networks/index.ts';
import { readCase } from '../../support/cases.ts';

const { A, Fx } = readCase('positiveDesign', 'two-components').input;
const pair = { A, Fx };

function solved(input) {
  const design = positiveDesign.run(input);
  expect(design.status, design.message).toBe('solved');
  return design;
}

test.each([
  // With x² added: 1 / (2 x), 1 / x and 1 / x².
  ['h2', 0.25 ** (1 / 3)],
  ['hinf', 0.5 ** (1 / 3)],
  ['power', 1],
])('an integrator has the closed form in %s', (norm, x) => {
  expect(solved({ A: 0, norm }).x[0]).toBeCloseTo(x, 7);
});

test.each([1e-6, 1e6])('rates in units of %d give the same doses', (unit) => {
  const scaled = (M) => M.map((row) => row.map((entry) => unit * entry));
  const limits = { R: 0, budget: 5, xMax: [2, null], norm: 'hinf' };
  const design = solved({ A: scaled(A), Fx: scaled(Fx), ...limits });
  expect(design.hinf * unit).toBeCloseTo(solved({ ...pair, ...limits }).hinf, 7);
});

test('many states, solved through quadratic models, agree with one', () => {
  const one = solved({ A: 1, gamma: 0.3 });
  expect(solved({ A: identity(30), gamma: 0.3 }).cost / one.cost).toBeCloseTo(30, 6);
});

describe('count', () => {
  const random = new Random(2);
  const drugs = { A: identity(6).times(0.5), Fx: tabulate(6, 9, () => -3 * random.uniform() ** 2) };

  test('beyond 40 supports, reweighting chooses one and says so', () => {
    const design = solved({ ...drugs, count: 3 });
    expect(design.count).toBe(3);
    expect(design.message).toMatch(/may do better/);
    const xMax = design.x.map((dose) => (dose === 0 ? 0 : null));
    expect(design.cost).toBeCloseTo(solved({ ...drugs, xMax }).cost, 8);
  });

  test('too few is infeasible if every support was tried, and otherwise stalled', () => {
    expect(positiveDesign.run({ ...pair, count: 1 })).toMatchObject({
      status: 'infeasible',
      field: 'count',
    });
    expect(positiveDesign.run({ A: identity(9), count: 4 })).toMatchObject({
      status: 'stalled',
      field: 'count',
    });
  });
});

describe('schedule', () => {
  const power = { ...pair, norm: 'power' };

  test('that holds the optimum costs the optimum', () => {
    const { x, cost } = solved(power);
    expect(solved({ ...power, schedule: [x, x], period: 500 }).scheduleCost).toBeCloseTo(cost, 7);
  });

  test.each([1, 1e4])('that is unstable over a period of %d has no cost', (period) => {
    expect(
      solved({
        ...power,
        schedule: [
          [1.5, 0],
          [0, 1.5],
        ],
        period,
      }).scheduleCost,
    ).toBeNull();
  });
});

test('polishing with nothing to keep x finite is stalled, and keeps the design', () => {
  const design = positiveDesign.run({ ...pair, R: 0, gamma: 1, polish: true });
  expect(design.status).toBe('stalled');
  expect(design.message).toMatch(/xMax or a budget/);
  expect(design.x).toEqual(solved({ ...pair, R: 0, gamma: 1 }).x);
});

test.each([
  ['B', { B: [1, 0, 1, 0] }],
  ['B', { B: [1, -1, 1, 1] }],
  ['C', { C: [[0, 1, 0, 1]] }],
  ['count', { count: 3 }],
  ['count', { count: 1, gamma: 1 }],
  ['schedule', { schedule: [[2, 2]] }],
  ['R', { R: 0 }],
  ['Fx', { Fx: range(4).map(() => Array(3001).fill(-1)) }],
])('a bad %s is named', (field, rest) => {
  expect(positiveDesign.run({ ...pair, ...rest })).toMatchObject({ status: 'invalid', field });
});

test('B and C may reach states along the graph', () => {
  expect(solved({ ...pair, B: [0, 1, 1, 0], C: [[1, 0, 0, 1]] }).count).toBe(2);
});

test('an infeasible budget is drawn short of the stable region, and can be loosened', () => {
  const input = { ...pair, budget: 1.9 };
  const [{ marks, handles }] = positiveDesign.pictures(input, undefined);
  const stable = marks.find(({ label }) => label === 'Stable');
  expect(Math.min(...stable.x.map((x, k) => x + stable.y[k]))).toBeCloseTo(2, 1);
  expect(handles[0].moves[0]).toMatchObject({ field: 'budget', value: 1.9 });
  const [{ field, loosest }] = positiveDesign.loosenings(input);
  solved({ ...input, [field]: loosest });
});
