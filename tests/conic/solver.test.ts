import { describe, expect, test } from 'vitest';
import { Program, solveConic, symmetricBlocks } from '../../core/conic/index.ts';
import { NumericalError, column, fromRows, identity, range } from '../../core/linalg/index.ts';
import { dot, outside, plantedProblem } from './planted.ts';

const largestSize = (vector) => Math.max(0, ...vector.map(Math.abs));

describe.each([
  { name: 'a linear cost', options: {} },
  { name: 'a quadratic cost', options: { quadratic: true } },
  { name: 'variables in units 1e12 apart', options: { quadratic: true, spread: 12 } },
])('planted problems with $name', ({ options }) => {
  test('reach their optimum, inside the cones', () => {
    for (const seed of range(120)) {
      const { problem, cost } = plantedProblem(seed, options);
      const { status, x, s, z, cost: found } = solveConic(problem);
      expect(status, `seed ${seed}`).toBe('optimal');
      expect(Math.abs(found - cost) / (1 + Math.abs(cost)), `seed ${seed}`).toBeLessThan(1e-6);
      const residual = s.map((value, i) => value - problem.b[i]);
      problem.A.multiplyAdd(1, x, residual);
      expect(largestSize(residual) / largestSize(problem.b), `seed ${seed}`).toBeLessThan(1e-6);
      expect(Math.max(outside(s, problem.cones), outside(z, problem.cones))).toBeLessThan(1e-12);
    }
  });
});

function expectInfeasible(program) {
  const problem = program.toProblem(0);
  const { status, z } = solveConic(problem);
  expect(status).toBe('infeasible');
  const combination = new Float64Array(problem.A.columns);
  problem.A.multiplyAddTransposed(1, z, combination);
  expect(dot(problem.b, z)).toBeLessThan(0);
  expect(largestSize(combination) / -dot(problem.b, z)).toBeLessThan(1e-6);
  expect(outside(z, problem.cones)).toBeLessThan(1e-12 * largestSize(z));
}

describe('an infeasible problem gets a certificate', () => {
  test('a Lyapunov inequality for an unstable matrix', () => {
    const program = new Program();
    const P = program.symmetric(2);
    const A = fromRows([
      [0.1, 1],
      [0, -1],
    ]);
    program.requireSemidefinite(P.minus(identity(2)));
    program.requireSemidefinite(P.times(A).plusTranspose().times(-1));
    expectInfeasible(program);
  });

  test('a ball and a half-plane that miss each other', () => {
    const program = new Program();
    const x = program.vector(3);
    program.requireNormAtMost(x, 1);
    program.requireAtLeast(x.sum(), Math.sqrt(3) + 1e-4);
    expectInfeasible(program);
  });

  test.each(['free', 'variable', 'inequality'])(
    'equations that contradict, on a %s matrix',
    (role) => {
      const program = new Program();
      const X = role === 'variable' ? program.semidefinite(2) : program.symmetric(2);
      if (role === 'inequality')
        program.requireSemidefinite(symmetricBlocks([[X, identity(2)], [X]]));
      program.requireEqual(X.at(0, 1).times(2), 0);
      program.requireEqual(X.at(0, 1), 0.3);
      expectInfeasible(program);
    },
  );

  test('an equation with no variables', () => {
    const program = new Program();
    program.nonnegative();
    program.requireEqual(1, 0);
    expectInfeasible(program);
  });
});

test('a problem that is infeasible, and whose cost has a free direction too, is infeasible', () => {
  const program = new Program();
  const [x, y] = [program.scalar(), program.scalar()];
  program.requireAtLeast(y, 1);
  program.requireAtMost(y, 0);
  expect(program.minimise(x).status).toBe('infeasible');
});

describe('an unbounded problem gets a ray', () => {
  test('along a cone', () => {
    const program = new Program();
    const X = program.semidefinite(3);
    program.requireEqual(X.at(0, 0), 1);
    const solution = program.maximise(X.at(1, 2));
    expect(solution.status).toBe('unbounded');
    expect(solution.cost).toBe(Infinity);
    expect(solution.scalar(X.at(1, 2))).toBeGreaterThan(0);
  });

  test('along a variable that nothing constrains', () => {
    const program = new Program();
    const [x, y] = [program.scalar(), program.scalar()];
    expect(program.minimise({ linear: y, squares: [x.minus(1)] }).status).toBe('unbounded');
  });

  test('along a direction that an inequality does not see', () => {
    const program = new Program();
    const [x, y] = [program.scalar(), program.scalar()];
    program.requireSemidefinite(x.plus(y).times(identity(2)));
    expect(program.minimise(x).status).toBe('unbounded');
  });
});

describe('awkward but solvable problems', () => {
  test('repeated equations and an unused variable', () => {
    const program = new Program();
    const x = program.nonnegative(2);
    program.scalar();
    for (const factor of [1, 2, -3]) program.requireEqual(x.sum().times(factor), factor);
    expect(program.minimise(x.at(0).plus(x.at(1), 2)).cost).toBeCloseTo(1, 7);
  });

  test('a bound that is far from binding costs no digits', () => {
    const program = new Program();
    const x = program.scalar();
    program.requireAtLeast(x, 1e-3);
    program.requireAtMost(x, 1e12);
    expect(program.minimise(x).cost * 1e3).toBeCloseTo(1, 6);
  });

  test('right-hand sides that are only rounding do not set the scale', () => {
    const program = new Program();
    const [x, y] = [program.scalar(), program.scalar()];
    program.requireEqual(x.minus(y), 3e-18);
    program.requireAtLeast(x.plus(y), -3e-36);
    program.requireAtMost(x, 0.5);
    expect(program.maximise(y).cost).toBeCloseTo(0.5, 7);
  });

  test('variables that barely enter the constraints do not blur the cost', () => {
    const program = new Program();
    const [x, y] = [program.vector(3), program.scalar()];
    program.requireNormAtMost(x.times(1e-9).plus(y), 1);
    program.requireAtLeast(x.sum().times(1e-9).plus(y), 0.1);
    const { status, cost } = program.minimise({ squares: [x] });
    expect(status).toBe('optimal');
    expect(Math.abs(cost)).toBeLessThan(1e-6);
  });

  test('overlapping balls are solved to ten digits', () => {
    const program = new Program();
    const x = program.vector(9);
    for (const first of range(7)) program.requireNormAtMost(x.block(first, 0, 3, 1), 1);
    const gain = column(range(9).map((i) => Math.sin(1 + i * i)));
    expect(program.maximise(x.inner(gain), { tolerance: 1e-10 }).accuracy).toBeLessThan(1e-10);
  });

  test('no constraints, and no variables', () => {
    const program = new Program();
    expect(program.minimise(3).cost).toBe(3);
    const x = program.scalar();
    expect(program.minimise({ squares: [x.minus(2)] }).scalar(x)).toBeCloseTo(2, 6);
  });
});

test('too few iterations give stalled, with the best iterate', () => {
  const { problem, cost } = plantedProblem(1);
  const solution = solveConic(problem, { maxIterations: 3 });
  expect(solution).toMatchObject({ status: 'stalled', iterations: 3 });
  expect(Math.abs(solution.cost / cost - 1)).toBeLessThan(0.5);
});

test('a warm start from a nearby optimum saves iterations, and a misfit one is ignored', () => {
  const { problem } = plantedProblem(5);
  const moved = { ...problem, q: problem.q.map((value) => 1.001 * value) };
  const cold = solveConic(moved);
  const warm = solveConic(moved, { warmStart: solveConic(problem) });
  expect(warm.cost / cold.cost).toBeCloseTo(1, 6);
  expect(warm.iterations).toBeLessThan(cold.iterations);
  expect(solveConic(moved, { warmStart: solveConic(plantedProblem(6).problem) })).toEqual(cold);
});

test('data that are not finite are refused', () => {
  const { problem } = plantedProblem(2);
  problem.b[0] = NaN;
  expect(() => solveConic(problem)).toThrow(NumericalError);
});
