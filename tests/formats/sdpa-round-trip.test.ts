import { expect, test } from 'vitest';
import { solveConic } from '../../core/conic/index.ts';
import { readSdpa } from '../../core/formats/sdpa/read.ts';
import { writeSdpa } from '../../core/formats/sdpa/write.ts';
import { range } from '../../core/linalg/index.ts';
import { dualOfChain } from '../bench/chains.ts';
import { plantedProblem } from '../conic/planted.ts';
import { readFileSync } from 'node:fs';

test('a problem with any cones and cost keeps its optimum as an SDPA file', () => {
  for (const seed of range(20)) {
    const { problem, cost } = plantedProblem(seed, { quadratic: seed % 2 === 1 });
    const found = solveConic(readSdpa(writeSdpa({ ...problem, constant: -3 })));
    expect(Math.abs(found.cost - (cost - 3)) / (3 + Math.abs(cost)), `seed ${seed}`).toBeLessThan(
      1e-5,
    );
  }
});

test("the benchmark's file for other solvers has the steering problem's optimum", () => {
  const file = new URL('../bench/problems/chain-2-masses-20-steps.json', import.meta.url);
  const { input } = JSON.parse(readFileSync(file, 'utf8'));
  expect(solveConic(readSdpa(writeSdpa(dualOfChain(input)))).cost).toBeCloseTo(-9.270717, 5);
});
