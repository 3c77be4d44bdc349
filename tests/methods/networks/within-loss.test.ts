import { describe, expect, test } from 'vitest';
import { diagonal, inverse, range, tabulate } from '../../../core/linalg/index.ts';
import { selectActuators, selectSensors, sparseLqr } from '../../../core/methods/networks/index.ts';
import { chain, expectRefusal, expectRelative, randomMatrices, solved } from './plants.ts';

function randomPlant(states, inputs, seed) {
  const random = randomMatrices(seed);
  return { A: random(states).times(1.5 / Math.sqrt(states)), B: random(states, inputs) };
}

const subsets = (count) =>
  range(2 ** count).map((bits) => range(count).filter((k) => (bits >> k) & 1));

describe('sparseLqr with maxLoss', () => {
  const masses = { ...chain(4), R: 10 };
  const best = solved(sparseLqr, { ...masses, maxLoss: 0.03 });

  test.each([
    ['a chain', masses],
    ['an unstable plant', randomPlant(6, 3, 1)],
    ['a sampled plant', { ...randomPlant(5, 3, 2), dt: 0.1 }],
  ])('is as sparse as any point of a path, on %s', (_, plant) => {
    const found = solved(sparseLqr, { ...plant, maxLoss: 0.05 });
    const gamma = range(16).map((k) => found.centralCost * 10 ** (k / 4 - 5));
    const points = [0, 3].flatMap((reweight) => sparseLqr.run({ ...plant, gamma, reweight }).path);
    const counts = points.filter(({ loss }) => loss <= 0.05).map(({ count }) => count);
    expect(found.loss).toBeLessThanOrEqual(0.05);
    expect(found.count).toBeLessThanOrEqual(Math.min(...counts));
  });

  test('loses what its pattern loses, checks that, and says that the search is heuristic', () => {
    const fixed = solved(sparseLqr, { ...masses, pattern: best.K });
    expectRelative(best.loss, fixed.loss, 1e-6);
    expect(best.checks.at(-1)).toEqual({
      name: 'loss',
      value: best.loss,
      limit: 0.03,
      passed: true,
    });
    expect(best.message).toContain('heuristic');
  });

  test('returns a path that goes past the limit, and draws the limit and its own point', () => {
    expect(best.path[best.point - 1].K).toBe(best.K);
    expect(best.path[best.point].loss).toBeGreaterThan(0.03);
    const [{ marks, handles }] = sparseLqr.pictures({ ...masses, maxLoss: 0.03 }, best);
    expect(marks[0]).toMatchObject({ kind: 'rule', at: 3 });
    expect(handles[0].chosen).toBe(best.point - 1);
  });

  test('does not depend on the units of the states', () => {
    const S = diagonal(range(8).map((k) => 10 ** (k - 4)));
    const [A, B, Q] = [S.times(masses.A).times(inverse(S)), S.times(masses.B), inverse(S.times(S))];
    const found = solved(sparseLqr, { A, B, G: B, Q, R: 10, maxLoss: 0.03 });
    expect(found.count).toBe(best.count);
    expectRelative(found.loss, best.loss, 1e-5);
  });

  test('a picked point beyond the limit is solved, and is searched for within its own loss', () => {
    const input = { ...masses, maxLoss: 0.03 };
    const { outcome, changes } = sparseLqr.pick(input, best, best.point + 1);
    expect(outcome.status).toBe('solved');
    expect(solved(sparseLqr, { ...input, ...changes }).count).toBe(outcome.count);
  });

  test('keeps free gains and leaves out forbidden ones', () => {
    const weights = tabulate(4, 8, (i, j) => Number(i !== j));
    const pattern = tabulate(4, 8, (i, j) => Number(j !== 5 || i === 1));
    const { K } = solved(sparseLqr, { ...masses, weights, pattern, maxLoss: 0.1 });
    expect(range(4).map((i) => K.get(i, i))).not.toContain(0);
    expect([0, 2, 3].map((i) => Math.abs(K.get(i, 5)))).toEqual([0, 0, 0]);
  });

  test('is stalled if the pattern itself loses more', () => {
    const pattern = tabulate(4, 8, (i, j) => Number(j === i + 4));
    const outcome = sparseLqr.run({ ...masses, pattern, maxLoss: 0.001 });
    expect(outcome.status).toBe('stalled');
    expect(outcome.message).toContain('No design within maxLoss');
  });

  test('needs no gain where doing nothing is within the loss', () => {
    expect(solved(sparseLqr, { A: -1, B: 1, maxLoss: 0.25 }).count).toBe(0);
    expect(solved(sparseLqr, { A: -1, B: 1, maxLoss: 0.2 }).count).toBe(1);
  });

  test('is refused without polishing', () => {
    expectRefusal(sparseLqr.run({ ...masses, maxLoss: 0.1, polish: false }), 'invalid', 'polish');
  });
});

test.each([1, 2])('the actuators within a loss are as few as any set allows, seed %i', (seed) => {
  const { A, B } = randomPlant(3, 6, seed);
  const found = solved(selectActuators, { A, B, maxLoss: 0.3 });
  const enough = subsets(6)
    .slice(1)
    .filter(
      (kept) => selectActuators.run({ A, B: B.select(null, kept) }).cost <= 1.3 * found.centralCost,
    );
  expect(found.count).toBe(Math.min(...enough.map(({ length }) => length)));
  expect(found.count).toBeLessThan(6);
});

test('the sensors within a loss are the actuators of the transposed plant', () => {
  const { A, B } = randomPlant(3, 6, 1);
  const sensors = solved(selectSensors, { A: A.T, C: B.T, maxLoss: 0.3 });
  expect(sensors.selected).toEqual(solved(selectActuators, { A, B, maxLoss: 0.3 }).selected);
});
