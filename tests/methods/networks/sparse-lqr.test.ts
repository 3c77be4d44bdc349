import { describe, expect, test } from 'vitest';
import { lqr, spectrumOf } from '../../../core/control/index.ts';
import {
  beside,
  diagonal,
  identity,
  inverse,
  maxAbs,
  ones,
  tabulate,
} from '../../../core/linalg/index.ts';
import { checkDesign } from '../../../core/methods/networks/sparse-lqr/checks.ts';
import { fields } from '../../../core/methods/networks/sparse-lqr/fields.ts';
import { readFields } from '../../../core/methods/index.ts';
import { h2Cost } from '../../../core/methods/networks/h2/index.ts';
import { addEdges, sparseLqr } from '../../../core/methods/networks/index.ts';
import { chain, expectRefusal, expectRelative, randomMatrices, solved } from './plants.ts';

describe('sparseLqr', () => {
  test('has the gradient and the Hessian that differences give', () => {
    const draw = randomMatrices(1);
    const plant = {
      A: draw(5),
      B: draw(5, 2),
      Q: identity(5),
      R: diagonal([1, 3]),
      noise: identity(5),
    };
    const J = h2Cost(plant);
    const [K, D] = [lqr(plant).K.times(1.2), draw(2, 5)];
    const [at, ahead, behind] = [0, 1e-6, -1e-6].map((step) => J(K.plus(D, step)));
    expectRelative((ahead.value - behind.value) / 2e-6, at.gradient.inner(D), 1e-6);
    const change = ahead.gradient.minus(behind.gradient).times(5e5);
    expect(maxAbs(change.minus(at.hessian(D)))).toBeLessThan(1e-6 * maxAbs(change));
  });

  test.each(['proximalGradient', 'pal', 'admm'])(
    '%s reaches the answer of the default',
    (algorithm) => {
      const blocks = { stateGroups: [3, 1, 2, 3, 1, 2], inputGroups: [2, 1, 2] };
      const pattern = tabulate(3, 6, (i, j) => Number(i + j !== 4));
      for (const extra of [{}, blocks, { ...blocks, pattern }]) {
        const input = { ...chain(3), R: 10, gamma: [0.1, 1], ...extra };
        const [usual, other] = [
          solved(sparseLqr, input),
          solved(sparseLqr, { ...input, algorithm }),
        ];
        expectRelative(other.objective, usual.objective, 1e-8);
        expect(other.count).toBe(usual.count);
      }
    },
  );

  test.each(['newton', 'pal'])('%s gives the same design in mixed units', (algorithm) => {
    const { A, B } = chain(3);
    const units = [1e-3, 1, 1e3, 1e2, 1e-2, 10];
    const [S, back] = [diagonal(units), inverse(diagonal(units))];
    const usual = solved(sparseLqr, { A, B, G: B, gamma: 0.3 });
    const scaled = { A: S.times(A).times(back), B: S.times(B), G: S.times(B), Q: back.times(back) };
    const { K } = solved(sparseLqr, { ...scaled, gamma: 0.3, weights: units, algorithm });
    expect(maxAbs(K.times(S).minus(usual.K))).toBeLessThan(1e-5);
  });

  test('solves an undamped chain at a price that leaves almost no gain', () => {
    const { path } = solved(sparseLqr, { ...chain(4), gamma: [1e3, 1e6] });
    expect(path.map(({ count }) => count)).toEqual([4, 4]);
    expectRelative(path[0].objective, 251.4496, 1e-6);
  });

  test('finds a stable start where cutting the LQR gain is unstable', () => {
    const [A, B, pattern] = [
      [
        [1, 0],
        [4, 1],
      ],
      [
        [1, 0],
        [0, 1],
      ],
      [
        [1, 0],
        [0, 1],
      ],
    ];
    const plant = { ...readFields(fields, { A, B }), R: diagonal([1, 100]) };
    const cut = lqr(plant).K.timesEach(identity(2));
    expect(spectrumOf(plant.A.minus(cut), false).isStable).toBe(false);
    const { K } = solved(sparseLqr, { A, B, R: plant.R, pattern });
    expect([K.get(0, 1), K.get(1, 0)]).toEqual([0, 0]);
  });

  test('calls a hopeless pattern stalled, since the search proves nothing', () => {
    const outcome = sparseLqr.run({
      A: [
        [0, 1],
        [0, 0],
      ],
      B: [0, 1],
      pattern: [[1, 0]],
    });
    expectRefusal(outcome, 'stalled', 'pattern');
  });

  const unseenMode = { A: diagonal([-1, 1]), B: identity(2), G: [1, 0], gamma: 0.1 };

  test('stops short of the edge of stability, and says why', () => {
    const { K, rawK, message } = solved(sparseLqr, unseenMode);
    expect(message).toContain('edge of stability');
    // The second gain is only paid for, and must exceed 1.
    expect(rawK.get(1, 1)).toBeGreaterThan(1 + 1e-4);
    expect(rawK.get(1, 1)).toBeLessThan(1.01);
    expect(K.get(0, 0)).toBeCloseTo(Math.SQRT2 - 1, 4);
  });

  test('explains a stall at the edge of stability', () => {
    const outcome = sparseLqr.run({ ...unseenMode, algorithm: 'proximalGradient' });
    expect(outcome).toMatchObject({ status: 'stalled', message: expect.stringContaining('noise') });
  });

  test('loses nothing when nothing costs anything', () => {
    expect(solved(sparseLqr, { ...chain(2, 0.5), Q: 0, gamma: 1 })).toMatchObject({
      loss: 0,
      count: 0,
    });
  });

  test('has checks that catch a wrong gain', () => {
    const given = { ...chain(3), gamma: 0.3 };
    const { K, rawK } = solved(sparseLqr, given);
    const passes = (...gains) =>
      checkDesign(readFields(fields, given), ...gains, ones(18, 1).times(0.3).data).checks.map(
        ({ passed }) => passed,
      );
    expect(passes(K, rawK)).toEqual([true, true]);
    expect(passes(K.times(-1), rawK.times(1.001))).toEqual([false, false]);
  });

  test('takes fewer steps from a warm start, and ignores one of another size', () => {
    let warmStart;
    const input = { ...chain(5), gamma: 0.1, reweight: 2 };
    const cold = solved(sparseLqr, input, { remember: (memo) => (warmStart = memo) });
    const warm = solved(sparseLqr, input, { warmStart });
    expect(warm.history.length).toBeLessThan(cold.history.length / 2);
    expectRelative(warm.objective, cold.objective, 1e-6);
    solved(sparseLqr, { ...input, ...chain(4) }, { warmStart });
  });

  test('names a skipped group', () => {
    const outcome = sparseLqr.run({ ...chain(2), stateGroups: [1, 1, 3, 3] });
    expectRefusal(outcome, 'invalid', 'stateGroups', 'skips 2');
  });

  test('draws the design at the marker, with its links on the chain', () => {
    const input = { ...chain(4), gamma: [0, 0.05, 3], pattern: beside([ones(4), ones(4)]) };
    const result = solved(sparseLqr, input);
    const linksAt = (point) => {
      const [curve, gain, network] = sparseLqr.pictures(input, result, { point });
      expect(curve.handles[0].chosen).toBe(point - 1);
      expect(gain.marks[0].values).toEqual(result.path[point - 1].K.data);
      return network.marks.find(({ label }) => label === 'Link')?.links.length ?? 0;
    };
    expect([linksAt(1), linksAt(3)]).toEqual([12, 0]);
  });
});

describe('addEdges', () => {
  const ring = (weight) => [1, 2, 3, 4, 5].map((node) => [node, (node % 5) + 1, weight]);

  test('gives the same edges on a faster clock', () => {
    const usual = solved(addEdges, { edges: ring(1), gamma: 0.5 });
    const fast = solved(addEdges, { edges: ring(1e3), Q: 1e6, gamma: 0.5 });
    expect(fast.added).toEqual(usual.added);
    expectRelative(fast.objective, 1e3 * usual.objective, 1e-8);
  });

  test('adds no candidate that lies on no cycle', () => {
    const result = solved(addEdges, { edges: ring(1), candidates: [[1, 3]] });
    expect(result).toMatchObject({ count: 0, cost: result.plantCost });
  });

  test('promises the covariance of the loop that it describes', () => {
    const input = {
      edges: [
        [1, 2, 2],
        [2, 1],
        [2, 3],
        [3, 1],
      ],
      gamma: 0.01,
    };
    const { plant, controller, Sigma } = addEdges.loop(input, solved(addEdges, input));
    const F = plant.A.minus(plant.B.times(controller.K));
    expect(spectrumOf(F, false).isStable).toBe(true);
    expect(maxAbs(F.times(Sigma).symmetrised().times(2).plus(plant.noise))).toBeLessThan(1e-9);
  });

  test.each([
    [
      'edges',
      {
        edges: [
          [1, 2],
          [2, 1],
          [3, 4],
          [4, 3],
        ],
      },
      'connect',
    ],
    ['edges', { edges: [[1, 1]] }, 'different nodes'],
    [
      'edges',
      {
        edges: [
          [1, 2, -1],
          [2, 1, -1],
        ],
      },
      'positive weight',
    ],
    ['candidates', { edges: ring(1), candidates: [[1, 6]] }, 'from 1 to 5'],
    ['weights', { edges: ring(1), weights: [1, 2] }, '20'],
  ])('refuses bad %s', (field, input, words) => {
    expectRefusal(addEdges.run(input), 'invalid', field, words);
  });
});
