import { describe, expect, test } from 'vitest';
import {
  Program,
  blockMatrix,
  congruent,
  geometricMean,
  product,
  rootDeterminant,
  symmetricBlocks,
} from '../../core/conic/index.ts';
import { Arena } from '../../core/conic/arena.ts';
import { Coupling } from '../../core/conic/coupling.ts';
import { ReducedProblem } from '../../core/conic/reduction.ts';
import { lqr } from '../../core/control/index.ts';
import {
  Random,
  ShapeError,
  blocks,
  column,
  congruence,
  determinant,
  fromRows,
  gram,
  identity,
  inverse,
  maxAbs,
  zeros,
} from '../../core/linalg/index.ts';

const expectNear = (A, B, tolerance) => expect(maxAbs(A.minus(B))).toBeLessThan(tolerance);

describe('an expression evaluates as the same operations on matrices', () => {
  const random = new Random(1);
  const program = new Program();
  const [X, Y] = [program.symmetric(3), program.matrix(2, 3)];
  const point = random.normalMatrix(12, 1).data;
  const [x, y] = [X.evaluate(point), Y.evaluate(point)];
  const A = random.normalMatrix(2, 3);

  test.each([
    ['product', product(A, X, A.T).plus(Y.times(A.T), 2), congruence(A, x).plus(y.times(A.T), 2)],
    ['congruent', congruent(A, X), congruence(A, x)],
    [
      'blocks',
      blockMatrix([
        [Y, 0],
        [X, A.T],
      ]),
      blocks([
        [y, zeros(2)],
        [x, A.T],
      ]),
    ],
    [
      'symmetric blocks',
      symmetricBlocks([[identity(2), Y], [X]]),
      blocks([
        [identity(2), y],
        [y.T, x],
      ]),
    ],
    ['a scalar times a matrix', X.trace().times(A), A.times(x.trace())],
    ['inner', Y.inner(A), column([y.inner(A)])],
  ])('%s', (_, expression, expected) => expectNear(expression.evaluate(point), expected, 1e-12));

  test('sizes that do not fit are refused', () => {
    expect(() => X.plus(Y)).toThrow(ShapeError);
    expect(() => blockMatrix([[X, Y]])).toThrow('Block (1, 2) must be 3×3, but it is 2×3.');
    expect(() => program.requireSemidefinite(Y)).toThrow(ShapeError);
  });
});

test('the H2 inequality gives the Riccati gain, and its multiplier the Riccati solution', () => {
  const random = new Random(2);
  const [A, B, Q, R] = [
    random.normalMatrix(5, 5),
    random.normalMatrix(5, 2),
    identity(5),
    identity(2),
  ];
  const program = new Program();
  const [X, Y, Z] = [program.symmetric(5), program.matrix(2, 5), program.symmetric(2)];
  const F = product(A, X).minus(product(B, Y));
  const decay = program.requireSemidefinite(F.plusTranspose().plus(identity(5)).times(-1));
  program.requireSemidefinite(symmetricBlocks([[Z, Y], [X]]));
  const solution = program.minimise(X.trace().plus(Z.trace()), { tolerance: 1e-10 });

  const { K, X: P } = lqr({ A, B, Q, R });
  expect(solution.cost / P.trace()).toBeCloseTo(1, 8);
  expectNear(solution.value(Y).times(inverse(solution.value(X))), K, 1e-4 * maxAbs(K));
  expectNear(solution.dual(decay), P, 1e-4 * maxAbs(P));
});

test.each([1, 2, 3, 5])('the geometric mean of %i numbers with a fixed weighted sum', (n) => {
  const program = new Program();
  const x = program.vector(n);
  const weights = column([1, 2, 3, 4, 5].slice(0, n));
  program.requireAtMost(x.inner(weights), n);
  const expected = weights.data.reduce((all, weight) => all / weight, 1) ** (1 / n);
  expect(program.maximise(geometricMean(program, x)).cost).toBeCloseTo(expected, 7);
});

test('the largest determinant below a matrix is its own', () => {
  const M = fromRows([
    [4, 1, 0],
    [1, 3, 1],
    [0, 1, 2],
  ]);
  const program = new Program();
  const X = program.symmetric(3);
  program.requireSemidefinite(X.times(-1).plus(M));
  expect(program.maximise(rootDeterminant(program, X)).cost).toBeCloseTo(
    Math.cbrt(determinant(M)),
    6,
  );
});

test('a copy takes constraints that the original does not get', () => {
  const program = new Program();
  const x = program.nonnegative();
  const tighter = program.copy();
  const floor = tighter.requireAtLeast(x, 2);
  const solution = tighter.minimise({ squares: [x] });
  expect(solution.cost).toBeCloseTo(4, 6);
  expect(solution.dual(floor).get(0, 0)).toBeCloseTo(4, 4);
  expect(program.minimise(x).cost).toBeCloseTo(0, 8);
});

test('constraints on L X Lᵀ, which the solver recognises, give the optimum of their dual', () => {
  const random = new Random(3);
  const [L, C, S] = [
    random.normalMatrix(6, 10),
    gram(random.normalMatrix(10, 12)),
    gram(random.normalMatrix(6, 8)),
  ];
  const program = new Program();
  const X = program.semidefinite(10);
  program.requireEqual(congruent(L, X), S);
  const primal = program.minimise(X.inner(C));

  const dual = new Program();
  const Y = dual.symmetric(6);
  dual.requireSemidefinite(congruent(L.T, Y).times(-1).plus(C));
  // By hand: the least tr(C X) is tr((L C⁻¹ L')⁻¹ S).
  const optimum = inverse(congruence(L, inverse(C))).inner(S);
  expect(primal.cost / optimum).toBeCloseTo(1, 7);
  expect(dual.maximise(Y.inner(S)).cost / optimum).toBeCloseTo(1, 7);
  expectNear(congruence(L, primal.value(X)), S, 1e-6 * maxAbs(S));

  const reduced = new ReducedProblem(program.toProblem(0));
  const [{ extension }] = new Coupling(reduced, new Arena()).matrices.values();
  expect(extension.side).toBe(16);
});
