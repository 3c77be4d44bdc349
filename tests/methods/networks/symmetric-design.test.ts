import { describe, expect, test } from 'vitest';
import {
  Random,
  column,
  fromRows,
  identity,
  kron,
  range,
  tabulate,
} from '../../../core/linalg/index.ts';
import { readFields } from '../../../core/methods/index.ts';
import { symmetricDesign } from '../../../core/methods/networks/index.ts';
import { assess } from '../../../core/methods/networks/symmetric-design/checks.ts';
import { fields, problemOf } from '../../../core/methods/networks/symmetric-design/fields.ts';
import { readCase } from '../../support/cases.ts';

const network = readCase('symmetricDesign', 'consensus-h2').input;

function solved(input, context) {
  const design = symmetricDesign.run(input, context);
  expect(design.status, design.message).toBe('solved');
  return design;
}

test.each([
  // 1 / (2 x) + x², and 1 / x + x².
  ['h2', 0.25 ** (1 / 3)],
  ['hinf', 0.5 ** (1 / 3)],
])('an integrator has the closed form in %s', (norm, x) => {
  expect(solved({ A: 0, Fx: -1, norm }).x[0]).toBeCloseTo(x, 7);
});

test.each([
  ['h2', 4],
  ['h2', 5],
  ['hinf', 4],
  ['hinf', 5],
])('sites changes nothing in %s with %i complex blocks', (norm, sites) => {
  const random = new Random(sites);
  const shift = (by) => tabulate(sites, sites, (i, j) => Number((j + by) % sites === i));
  const circulant = () =>
    range(sites)
      .map((by) =>
        kron(
          shift(by),
          tabulate(2, 2, () => random.uniform() - 0.5),
        ),
      )
      .reduce((total, part) => total.plus(part));
  const input = {
    A: circulant(),
    F: [identity(2 * sites).times(-1), circulant()],
    norm,
    gamma: 0.2,
  };
  expect(solved({ ...input, sites }).cost / solved(input).cost).toBeCloseTo(1, 8);
});

test('a stencil is the list of its matrices, priced by their entries', () => {
  const ring = (k) => tabulate(4, 4, (i, j) => Number((i + k) % 4 === j || (j + k) % 4 === i));
  const A = ring(1).times(0.4);
  const counts = [4, 8, 4];
  const R = tabulate(3, 3, (i, j) => (i === j ? counts[i] : 0));
  const listed = solved({ A, F: range(3).map(ring), R, weights: counts, gamma: 0.1 });
  expect(solved({ A, stencil: 2, gamma: 0.1 }).cost).toBeCloseTo(listed.cost, 9);
});

test('the bound holds on an unbalanced network', () => {
  const A = [
    [0, 0, 0],
    [10, -10, 0],
    [0, 1, -1],
  ];
  const design = solved({
    A,
    edges: [
      [1, 3],
      [2, 3],
    ],
    consensus: true,
  });
  expect(design.performance).toBeLessThan(0.99 * design.bound);
});

test('doses are nonnegative unless xMin is null', () => {
  const input = { A: -1, Fx: 1 };
  expect(solved(input).x).toEqual([0]);
  expect(solved({ ...input, xMin: null }).x[0]).toBeLessThan(-0.1);
});

test('a price that no link is worth leaves exact zeros', () => {
  const design = solved({ ...network, gamma: 1e4 });
  expect(design.count).toBe(0);
  expect(design.polished.count).toBe(0);
  const H = [
    [1, -1],
    [-1, 1],
  ];
  const A = tabulate(3, 3, (i, j) => (i === j ? -400 : 70));
  expect(solved({ A, stencil: 1, H, h: 0, gamma: 1000, norm: 'hinf', polish: true }).x).toEqual([
    0, 0,
  ]);
});

test('an optimum that hugs the edge of stability is reached without crawling', () => {
  const random = new Random(5);
  const A = tabulate(5, 5, () => 2000 * (random.uniform() - 0.3));
  const design = solved({ A, Fx: tabulate(5, 4, () => -random.uniform()) });
  expect(design.history.length).toBeLessThan(120);
});

test('reweighting drops more links, and a path is streamed', () => {
  const [lengths, stages] = [[], new Set()];
  const context = {
    partial: ({ path }) => lengths.push(path.length),
    progress: ({ stage }) => stages.add(stage),
  };
  const plain = solved({ ...network, gamma: [0.01, 0.05, 0.1] }, context);
  expect(lengths).toEqual([1, 2]);
  expect(stages).toContain('gamma = 0.05');
  expect(solved({ ...network, gamma: 0.1, reweight: 5 }).count).toBeLessThan(plain.count);
});

test('the checks fail for a wrong x', () => {
  const problem = problemOf(
    readFields(fields, {
      A: fromRows([
        [1, 5],
        [0, 1],
      ]),
      Fx: [-1, -1],
    }),
  );
  const passed = (x) => assess(problem, column([x])).checks.map((check) => check.passed);
  expect([0.5, 2, 4].map(passed)).toEqual([
    [false, false],
    [true, false],
    [true, true],
  ]);
});

describe('bad input names its field', () => {
  const A = [
    [-1, 1],
    [1, -1],
  ];
  test.each([
    ['F', {}],
    ['F', { F: [] }],
    ['stencil', { Fx: [-1, -1], stencil: 0 }],
    ['edges', { F: [A], edges: [[1, 2]] }],
    ['edges', { edges: [[1, 1]] }],
    ['stencil', { stencil: 2 }],
    ['consensus', { stencil: 1, consensus: true }],
    ['sites', { edges: [[1, 2]], consensus: true, sites: 2 }],
    ['sites', { stencil: 1, sites: 3 }],
    ['R', { stencil: 1, R: 0 }],
    ['weights', { stencil: 1, weights: 0 }],
    ['xMax', { stencil: 1, xMin: 1, xMax: 0 }],
    ['h', { stencil: 1, H: [[1, 1]] }],
  ])('%s in %j', (field, rest) => {
    expect(symmetricDesign.run({ A, ...rest })).toMatchObject({ status: 'invalid', field });
  });
});

test('a network is drawn as one, and an infeasible cap keeps its handle', () => {
  const titles = symmetricDesign.pictures(network, solved(network)).map(({ title }) => title);
  expect(titles).toEqual(['What sparsity costs', 'The network']);
  const { input } = readCase('symmetricDesign', 'infeasible-nonnormal');
  const [{ handles }] = symmetricDesign.pictures(input, undefined);
  expect(handles[0].moves[0]).toMatchObject({ field: 'xMax', value: 2 });
});
