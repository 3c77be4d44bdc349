import { describe, expect, test } from 'vitest';
import { Verifier } from '../../core/conic/certificates.ts';
import { centring } from '../../core/conic/cones/automorphism.ts';
import { Program, placeCones, solveConic } from '../../core/conic/index.ts';
import { sizesInCones } from '../../core/conic/membership.ts';
import { Random, range } from '../../core/linalg/index.ts';
import { dot, plantedProblem } from './planted.ts';

const vector = (...entries) => new Float64Array(entries);

/** x ≥ 1, and `slope` · x ≤ y ≤ `most`. */
function wedge(slope, most) {
  const program = new Program();
  const [x, y] = [program.scalar(), program.scalar()];
  program.requireAtLeast(x, 1);
  program.requireAtMost(x.times(slope), y);
  program.requireAtMost(y, most);
  return program;
}

describe('a certificate', () => {
  const verify = (program, z) => new Verifier(program.toProblem(0)).infeasibility(z, z, 1e-10);

  test('is accepted if it is exact, however small its entries', () => {
    expect(verify(wedge(1e-15, 0), vector(1e-15, 1, 1))).toEqual(vector(1e-15, 1, 1));
  });

  test('is refused if its residual is small only in norm', () => {
    const program = new Program();
    program.requireAtLeast(program.scalar().times(1e-15), 1);
    expect(verify(program, vector(1))).toBeUndefined();
  });

  test('is refused if it only shows that there is no room', () => {
    expect(verify(wedge(1, 1 - 1e-16), vector(1, 1, 1))).toBeUndefined();
  });

  test('is no ray if a weak constraint ends it', () => {
    const problem = { ...wedge(1e-15, 1).toProblem(0), q: vector(-1, 0) };
    expect(new Verifier(problem).ray(vector(1, 0), vector(1, 0))).toBeUndefined();
  });
});

test.each([
  ['nonnegative', 2, vector(2, 1e-3), vector(1, 1)],
  ['secondOrder', 3, vector(5.1, 3, -4), vector(1, 0, 0)],
  ['semidefinite', 2, vector(4, Math.SQRT2, 0.3), vector(1, 0, 1)],
])('a point of a %s cone is mapped to its identity', (kind, size, s, identity) => {
  const T = centring({ kind, size }, s);
  const y = s.map((_, i) => Math.sin(i + 1));
  T.apply(s).forEach((value, i) => expect(value).toBeCloseTo(identity[i], 10));
  T.inverse(T.apply(y)).forEach((value, i) => expect(value).toBeCloseTo(y[i], 10));
  expect(dot(T.adjoint(y), s)).toBeCloseTo(dot(y, identity), 10);
  expect(dot(T.inverseAdjoint(y), identity)).toBeCloseTo(dot(y, s), 10);
  expect(centring({ kind, size }, y.fill(-1))).toBeUndefined();
});

test('a strict solve finds the optimum with rows and variables in units 1e8 apart', () => {
  for (const seed of range(60)) {
    const { problem, cost } = plantedProblem(seed, { quadratic: seed % 2 === 0, spread: 8 });
    const random = new Random(seed);
    const drawn = problem.b.map(() => 10 ** (8 * random.uniform() - 4));
    const units = sizesInCones(placeCones(problem.cones), drawn);
    const A = problem.A.scaled(
      units,
      problem.q.map(() => 1),
    );
    const b = problem.b.map((value, i) => value * units[i]);
    const found = solveConic({ ...problem, A, b }, { strict: true });
    expect(found.status, `seed ${seed}`).toBe('optimal');
    expect(Math.abs(found.cost - cost) / (1 + Math.abs(cost)), `seed ${seed}`).toBeLessThan(1e-5);
  }
});
