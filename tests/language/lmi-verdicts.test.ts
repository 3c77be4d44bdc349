// Problems on which a solver that trusts its own tolerances gives a wrong verdict.
import { describe, expect, test } from 'vitest';
import { valueToJson } from '../../core/language/index.ts';
import { run } from './run.ts';

const SCALARS = 'x = sdpvar(1); y = sdpvar(1); z = sdpvar(1);';

/** The code, the cost, the warnings, and a reader of the variables that `afterwards` assigns. */
function optimize(setup, constraints, cost = '0', afterwards = '') {
  const { assigned, error, warnings } = run(
    `${setup}\nsol = optimize(${constraints}, ${cost}); code = sol.problem; cost = value(${cost});\n${afterwards}`,
  );
  expect(error).toBeUndefined();
  const read = (name) => valueToJson(assigned.get(name));
  const said = warnings.map(({ message }) => message).join(' ');
  return { code: read('code'), cost: read('cost'), said, read };
}

const DENSE = 'T = [1 2 -1; 0.5 -1 2; 3 1 1];';
const lyapunov = (pole) =>
  `${DENSE} A = T*[${pole} 1 0; 0 -1 2; 0 -2 -1]/T; I = eye(3); P = sdpvar(3); g = sdpvar(1);`;
const EXTRAS = [
  ['', '0'],
  [', P <= 1e6*I', '0'],
  [', P <= I', '-trace(P)'],
  [', P <= g*I, g >= 1', 'g'],
];

describe.each(['1e-4', '1e-7', 'eps'])('a Lyapunov inequality with the margin %s', (margin) => {
  const posed = ['0', `-${margin}*I`].flatMap((decay) =>
    EXTRAS.map(([more, cost]) => [`[P >= ${margin}*I, A'*P + P*A <= ${decay}${more}]`, cost]),
  );

  test.each(posed)('%s is never solved for an unstable plant', (constraints, cost) => {
    const { code } = optimize(lyapunov(0.02), constraints, cost);
    expect(margin === 'eps' ? [1, 4] : [1]).toContain(code);
  });

  test.each(posed)('%s gives a stable plant a definite P', (constraints, cost) => {
    const least = 'least = min(eig(value(P)));';
    const { code, read } = optimize(lyapunov(-0.02), constraints, cost, least);
    expect(code).toBe(0);
    expect(read('least')).toBeGreaterThan(0);
  });
});

test('a margin of eps costs a norm no digits, and is kept', () => {
  const plant = `${lyapunov(-0.5)} B = [1; 0; 2]; C = [1 1 0];`;
  const lemma = "M = [A'*P + P*A, P*B, C'; B'*P, -g, 0; C, 0, -g];";
  const measures = 'peak = norm(ss(A, B, C, 0), Inf); top = max(eig(value(M)));';
  const found = optimize(plant + lemma, '[P >= eps*I, M <= -eps*eye(5)]', 'g', measures);
  expect(found.code).toBe(0);
  expect(found.cost / found.read('peak')).toBeCloseTo(1, 5);
  expect(found.read('top')).toBeLessThan(0);
});

test('an undamped plant has a Lyapunov function, though none with room to spare', () => {
  const plant = 'A = [0 1 0; -4 0 1; 0 0 -2]; P = sdpvar(3);';
  expect(optimize(plant, "[P >= 1e-6*eye(3), A'*P + P*A <= 0, P <= eye(3)]").code).toBe(0);
});

describe('a decay rate', () => {
  const decay = (plant, rate) =>
    optimize(
      `${plant} n = size(A, 1); P = sdpvar(n); Y = sdpvar(1, n);`,
      `[P >= eye(n), A*P + P*A' + B*Y + Y'*B' + ${2 * rate}*P <= 0]`,
      '0',
      `if code == 0, D = diag(diag(value(P)).^-0.5);
       slowest = max(real(eig(A + B*(value(Y)*D)/(D*value(P)*D)*D))); end`,
    );

  test.each([
    ['nine integrators', 'A = diag(ones(8, 1), 1); B = [zeros(8, 1); 1];', 100],
    ['a dense plant', `${DENSE} A = T*[0 1 0; 0 0 1; 1 0 0]/T; B = T(:, 3);`, 200],
  ])('is met for %s, however large P must be', (_, plant, rate) => {
    const { code, read } = decay(plant, rate);
    expect(code).toBe(0);
    expect(read('slowest')).toBeLessThan(-0.999 * rate);
  });

  test.each(['eye(3)', '[1 2 -1; 0.5 -1 2; 3 1 1]'])(
    'is infeasible for a mode out of reach, in the basis %s',
    (T) => {
      const plant = `T = ${T}; A = T*[0 1 1; 2 0 1; 0 0 0.3]/T; B = T*[0; 1; 0];`;
      expect(decay(plant, 0.05).code).toBe(1);
    },
  );
});

test.each(['0', 'sum(u.^2)', 'sum(abs(u))'])(
  'a goal out of reach is infeasible, though its proof fades along the horizon: cost %s',
  (cost) => {
    const plan = 'A = [0.05 0.3; 0 0.2]; B = [0.1; 1]; x = sdpvar(2, 61); u = sdpvar(1, 60);';
    const dynamics = 'x(:, 1) == [0.1; 0], x(:, 2:end) == A*x(:, 1:60) + B*u';
    expect(optimize(plan, `[${dynamics}, -1 <= u <= 1, x(1, end) >= 1e4]`, cost).code).toBe(1);
  },
);

describe.each([1e-9, 1, 1e9])('with the cost in units of %s', (unit) => {
  test.each([
    ['[[1 + 1e-12*x, y - 2; y - 2, 1] >= 0, z >= y]', 'x^2 + y^2 + z', 2],
    ['[x >= 0, [1 + x, y - 2; y - 2, 1] >= 0]', '1e9*x + y', 1],
    ['[0 <= x <= 1e9, 0 <= y <= 1]', '-1e-9*x - y', -2],
    ['[1e-9*x <= y, y <= 1, x >= 0]', '-x', -1e9],
    ['[[y x; x 1] >= 0, x >= 1e9]', 'y', 1e18],
  ])('%s has its optimum of %s', (constraints, cost, least) => {
    const found = optimize(SCALARS, constraints, `${unit}*(${cost})`);
    expect(found.code).toBe(0);
    expect(found.cost / (unit * least)).toBeCloseTo(1, 5);
    expect(found.said).toBe('');
  });
});

test.each([
  '[x - y >= 1e-9, x <= y, x == 1]',
  '[x >= 1e-12, x <= 0, y >= 1]',
  '[x == 1, x == 1 + 1e-6]',
])('%s is infeasible', (constraints) => {
  expect(optimize(SCALARS, constraints).code).toBe(1);
});

test('an optimum that is not attained is solved, with a warning', () => {
  const plant = `A = [1 2 0; 0 -3 1; 0 0 -2]; B = [1; 0; 0]; x0 = [1; 1; 0];
    P = sdpvar(3); Y = sdpvar(1, 3); m = sdpvar(1);
    F = [P >= 1e-4*eye(3), A*P + P*A' + B*Y + Y'*B' <= 0];`;
  const found = optimize(plant, "[F, [P Y'; Y m] >= 0, [P x0; x0' 1] >= 0]", 'm');
  expect(found.code).toBe(0);
  // The unstable mode x1 + x2/2 + x3/6 starts at 1.5, and a gain of 1 just holds it.
  expect(found.cost).toBeCloseTo(1.5 ** 2, 3);
  expect(found.said).toMatch(/approached but not reached/);
});

test.each([
  ['[[y x; x 1] >= 0]', '-x', /seems to fall without limit/],
  ['[[x 1; 1 0] >= 0]', '0', /is missed by/],
])('%s has no certificate, so it gets no verdict', (constraints, cost, words) => {
  const { code, said } = optimize(SCALARS, constraints, cost);
  expect(code).toBe(4);
  expect(said).toMatch(words);
});

test('linprog follows a slight slope to its end', () => {
  const { assigned } = run('[x, cost] = linprog([-1e-9; -1], [], [], [], [], [0; 0], [1e9; 1]);');
  expect(valueToJson(assigned.get('cost'))).toBeCloseTo(-2, 6);
});
