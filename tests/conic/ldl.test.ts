import { expect, test } from 'vitest';
import { Arena } from '../../core/conic/arena.ts';
import { SparseLdl } from '../../core/conic/sparse/ldl.ts';
import { Pattern } from '../../core/conic/sparse/pattern.ts';
import { analyse } from '../../core/conic/sparse/supernodes.ts';
import { Random, maxAbs, range, zeros } from '../../core/linalg/index.ts';

test('random quasi-definite systems of entries and cliques are solved to rounding by one refinement', () => {
  for (const seed of range(40)) {
    const random = new Random(seed);
    const n = 1 + random.integer(160);
    const signs = range(n).map(() => (random.uniform() < 0.5 ? 1 : -1));
    const pattern = new Pattern(signs);
    const K = zeros(n);
    const values = [];
    const put = (i, j, value) => {
      values.push(value);
      K.set(i, j, K.get(i, j) + value).set(j, i, K.get(i, j));
    };
    for (const i of range(n)) {
      pattern.addEntry(i, i);
      put(i, i, signs[i]);
      const j = seed % 2 === 0 ? 0 : random.integer(n);
      if (signs[i] === signs[j]) continue;
      pattern.addEntry(i, j);
      put(i, j, random.normal());
    }
    for (const sign of [1, -1, 1, -1].slice(0, seed % 5)) {
      const share = random.uniform();
      const nodes = range(n).filter((i) => signs[i] === sign && random.uniform() < share);
      const root = nodes.map(() => random.normal());
      pattern.addClique(nodes);
      nodes.forEach((node, i) =>
        range(i + 1).forEach((j) => put(node, nodes[j], sign * root[i] * root[j])),
      );
    }

    const factors = new SparseLdl(pattern, new Arena());
    const matrix = factors.assemble();
    values.forEach((value, slot) => matrix.add(slot, value));
    factors.factor();
    const b = random.normalMatrix(n, 1);
    const x = b.copy();
    factors.solve(x.data);
    const correction = b.minus(K.times(x));
    factors.solve(correction.data);
    expect(maxAbs(K.times(x.plus(correction)).minus(b)), `seed ${seed}`).toBeLessThan(1e-11);
  }
});

test('a chain of cliques, with a row that meets them all, fills in linearly', () => {
  const entriesFor = (stages) => {
    const last = 10 * (stages + 1);
    const pattern = new Pattern(range(last + 1).map(() => -1));
    for (const k of range(stages)) pattern.addClique([...range(20).map((i) => 10 * k + i), last]);
    return analyse(pattern).entryCount;
  };
  expect(entriesFor(2000) / entriesFor(200)).toBeLessThan(10.5);
  expect(entriesFor(200) / 200).toBeLessThan(2 * 21 * 10);
});
