import { describe, expect, test } from 'vitest';
import { h2norm } from '../../../core/control/index.ts';
import {
  Random,
  diagonal,
  identity,
  inverse,
  range,
  spectralNorm,
  tabulate,
} from '../../../core/linalg/index.ts';
import { subsets } from '../../../core/methods/networks/barrier/index.ts';
import { selectLeaders } from '../../../core/methods/networks/index.ts';
import { checkLeaders } from '../../../core/methods/networks/select-leaders/checks.ts';
import { systemOf } from '../../../core/methods/networks/select-leaders/fields.ts';
import { standingOf, swapped } from '../../../core/methods/networks/select-leaders/standing.ts';
import { readCase } from '../../support/cases.ts';

/** A one-way ring with chords of very different weights. */
function randomLaplacian(n, seed, chords = 2) {
  const random = new Random(seed);
  const W = tabulate(n, n, (i, j) =>
    j === (i + 1) % n || (i !== j && random.uniform() < chords / n)
      ? 10 ** (1.5 * random.uniform() - 0.5)
      : 0,
  );
  return diagonal(W.sum('row')).minus(W);
}

function costOf({ L, kappa, norm }, leaders) {
  const A = L.plus(
    diagonal(range(L.rows).map((node) => (leaders.includes(node) ? kappa : 0))),
  ).times(-1);
  const I = identity(L.rows);
  return norm === 'h2' ? h2norm({ A, B: I, C: I }) ** 2 : spectralNorm(inverse(A));
}

function solved(input, context) {
  const design = selectLeaders.run(input, context);
  expect(design.status, design.message).toBe('solved');
  return design;
}

describe.each(['h2', 'hinf'])('in %s', (norm) => {
  test.each([1, 2, 3])('the pruned exhaustive search equals brute force (seed %i)', (seed) => {
    const input = { L: randomLaplacian(9, seed), count: 3, kappa: 8, norm };
    const least = Math.min(...subsets(9, 3, 100).map((set) => costOf(input, set)));
    const design = solved({ ...input, search: 'exhaustive' });
    expect(design.cost / least).toBeCloseTo(1, 8);
    expect(design.lowerBound).toBeLessThan(least);
  });

  test('updates give the cost after a swap, and floors lie below it', () => {
    const input = { L: randomLaplacian(36, 4), kappa: 5, norm };
    const at = standingOf(systemOf(input), input, [3, 20]);
    for (const into of [0, 7, 35]) {
      const swap = { out: 20, into };
      const cost = costOf(input, swapped(at.leaders, swap));
      expect(at.after(swap, 1.001 * cost) / cost).toBeCloseTo(1, 8);
      expect(at.floor(swap)).toBeLessThanOrEqual(cost);
    }
  });

  test('no single exchange improves the result', () => {
    const input = { L: randomLaplacian(32, 5), count: 3, kappa: 20, norm };
    const design = solved(input);
    const leaders = design.leaders.map((node) => node - 1);
    const followers = range(32).filter((node) => !leaders.includes(node));
    const costs = leaders.flatMap((out) =>
      followers.map((into) => costOf(input, swapped(leaders, { out, into }))),
    );
    expect(Math.min(...costs)).toBeGreaterThan(design.cost * (1 - 1e-8));
  });
});

test('the peak gain of a large network is relaxed in few steps', () => {
  let steps = 0;
  const input = { L: randomLaplacian(80, 6, 5), count: 6, norm: 'hinf', search: 'round' };
  solved(input, { progress: () => steps++ });
  expect(steps).toBeLessThan(60);
});

test('rounding alone keeps the rounded set, which is streamed before the swaps', () => {
  const { input } = readCase('selectLeaders', 'swap-beats-rounding');
  const streamed = [];
  const design = solved(input, { partial: ({ cost }) => streamed.push(cost) });
  expect(solved({ ...input, search: 'round' }).leaders).toEqual(design.rounded.leaders);
  expect(streamed[0]).toBe(design.rounded.cost);
  expect(streamed.at(-1)).toBeCloseTo(design.cost, 10);
});

test.each([
  ['one node', [[0]], 1, [1]],
  [
    'no edges',
    [
      [0, 0],
      [0, 0],
    ],
    2,
    [1, 2],
  ],
  [
    'as many leaders as roots',
    [
      [0, 0, 0],
      [-1, 2, -1],
      [0, 0, 0],
    ],
    2,
    [1, 3],
  ],
])('%s leaves no choice, and no gap', (_, L, count, leaders) => {
  const design = solved({ L, count });
  expect(design.leaders).toEqual(leaders);
  expect(design.gap).toBeCloseTo(0, 10);
});

test.each([
  [
    'L',
    {
      L: [
        [1, 0],
        [0, 1],
      ],
      count: 1,
    },
  ],
  ['count', { L: [[0]], count: 2 }],
  ['kappa', { L: [[0]], count: 1, kappa: 0 }],
  ['search', { L: randomLaplacian(30, 1), count: 10, search: 'exhaustive' }],
])('a bad %s is named', (field, input) => {
  expect(selectLeaders.run(input)).toMatchObject({ status: 'invalid', field });
});

test('a pull that is lost in rounding is stalled', () => {
  expect(selectLeaders.run({ L: randomLaplacian(5, 1), count: 1, kappa: 1e-18 }).status).toBe(
    'stalled',
  );
});

test('each check can fail', () => {
  const input = { L: tabulate(2, 2, (i, j) => i * (2 * j - 1)), kappa: 1, count: 1, norm: 'h2' };
  const failed = (leaders, bound) =>
    checkLeaders(input, leaders, bound).checks.flatMap(({ name, passed }) => (passed ? [] : name));
  expect(failed([2], 0)).toEqual(['stable']);
  expect(failed([1, 2], 0)).toEqual(['leader count']);
  expect(failed([1], 10)).toEqual(['above the lower bound']);
});

test('with too few leaders the roots are still drawn', () => {
  const { input } = readCase('selectLeaders', 'infeasible-too-few');
  const [{ marks }] = selectLeaders.pictures(input, undefined);
  expect(marks.find(({ label }) => label === 'In a root').tips).toEqual(['node 1', 'node 2']);
  expect(selectLeaders.loosenings(input)[0].loosest).toBe(2);
});
