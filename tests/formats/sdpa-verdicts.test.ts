import { expect, test } from 'vitest';
import { Program, symmetricBlocks } from '../../core/conic/index.ts';
import { sdpa } from '../../core/formats/sdpa/solve.ts';
import { writeSdpa } from '../../core/formats/sdpa/write.ts';
import { fromRows, identity } from '../../core/linalg/index.ts';

const solve = (program, cost) => sdpa.run({ file: writeSdpa(program.toProblem(cost)) });

test('a loose bound does not hide a margin', () => {
  const program = new Program();
  const P = program.symmetric(2);
  const A = fromRows([
    [0, 1],
    [2, -1],
  ]);
  program.requireSemidefinite(P.minus(identity(2).times(1e-6)));
  program.requireSemidefinite(P.times(-1).plus(identity(2).times(1e3)));
  program.requireSemidefinite(P.times(A).plusTranspose().times(-1));
  expect(solve(program, P.trace()).status).toBe('infeasible');
});

test('a point that the solver cannot confirm is stalled, though it passes the checks', () => {
  const program = new Program();
  program.requireSemidefinite(symmetricBlocks([[program.scalar(), 1], [0]]));
  const { status, checks } = solve(program, 0);
  expect(status).toBe('stalled');
  expect(checks.find(({ name }) => name === 'feasible').passed).toBe(true);
});

test('complementarity is checked beside the gap', () => {
  const program = new Program();
  const x = program.scalar();
  program.requireSemidefinite(symmetricBlocks([[x, 2], [x]]));
  const { status, cost, checks } = solve(program, x);
  expect(status).toBe('solved');
  expect(cost).toBeCloseTo(2, 6);
  expect(checks.find(({ name }) => name === 'complementarity').value).toBeLessThan(1e-7);
});
