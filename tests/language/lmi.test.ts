import { describe, expect, test } from 'vitest';
import { after, expectError, run, valuesOf } from './run.ts';

const PLANT = 'A = [0 1; -2 -0.3]; B = [0; 1]; C = [1 0];';

describe('the optimum is the known one', () => {
  // Each script gives `found` from optimize and `known` from a formula.
  test.each([
    [
      'a Lyapunov equation and its dual',
      `P = sdpvar(2); F = [A'*P + P*A <= -eye(2)]; optimize(F, trace(P));
      found = [value(P) dual(F)]; known = [lyap(A', eye(2)) lyap(A, eye(2))];`,
    ],
    [
      'the bounded real lemma',
      `P = sdpvar(2); g = sdpvar(1);
      optimize([A'*P + P*A, P*B, C'; B'*P, -g, 0; C, 0, -g] <= 0, g);
      found = value(g); known = norm(ss(A, B, C, 0), Inf);`,
    ],
    [
      'a Riccati equation',
      `P = sdpvar(2); optimize([A'*P + P*A + eye(2), P*B; B'*P, 1] >= 0, -trace(P));
      found = value(P); known = care(A, B, eye(2), 1);`,
    ],
    [
      'least squares, written three ways',
      `M = [1 2; 3 4; 5 7]; b = [1; 2; 2]; x = sdpvar(2, 1); e = M*x - b; found = [];
      for cost = {norm(e)^2, e'*e, sum(e.^2)}, optimize([], cost{1}); found = [found value(x)]; end
      known = repmat(M \\ b, 1, 3);`,
    ],
    [
      'a quadratic in a matrix',
      `K = sdpvar(2, 3); R = [2 1; 1 3]; M = [1 2 3; 4 5 6];
      optimize([], trace(K'*R*K) - 2*trace(M'*K)); found = value(K); known = R \\ M;`,
    ],
    [
      'a quadratic that is convex only as a whole',
      `sdpvar x y; optimize(x + y >= 1, x^2 + x*y + 2*y^2);
      found = value([x y]); known = [3 1]/4;`,
    ],
    [
      'ellipsoids of any size',
      `x = sdpvar(2, 1); found = [];
      for r = [1e-5 1 1e6], optimize(x'*[2 1; 1 2]*x <= r^2, x(1)); found(end + 1) = value(x(1))/r; end
      known = -sqrt(2/3)*[1 1 1];`,
    ],
    [
      'finite-horizon LQR over a cell array of inputs',
      `u = sdpvar(ones(1, 30), ones(1, 30)); x = [1; 0]; J = 0; S = zeros(2);
      for k = 1:30, J = J + x'*x + u{k}^2; x = A*x/2 + B*u{k}; S = eye(2) + A'*(S - S*B/(1 + B'*S*B)*B'*S)*A/4; end
      optimize([], J); found = value(J); known = S(1, 1);`,
    ],
    [
      'the largest ellipsoid, with its dual',
      `X = sdpvar(2); F = X <= [4 1; 1 9]; optimize(F, -logdet(X));
      found = [value(X) dual(F)]; known = [[4 1; 1 9] inv([4 1; 1 9])];`,
    ],
    [
      'logdet beside a linear term',
      `S = [2 0.5; 0.5 1]*1e3; X = sdpvar(2); optimize([], trace(S*X) - logdet(X));
      found = value(X)*S; known = eye(2);`,
    ],
    [
      'a bound on logdet',
      `X = sdpvar(2); F = logdet(X) >= 40; optimize(F, trace(X));
      found = [value(X) [dual(F); 0]]/exp(20); known = [1 0 1; 0 1 0];`,
    ],
    [
      'a bound on a sum of logarithms',
      `x = sdpvar(2, 1); optimize(sum(log(x)) >= 50, sum(x));
      found = value(x)/exp(25); known = [1; 1];`,
    ],
    [
      'a geometric mean',
      `x = sdpvar(3, 1); optimize([1 2 3]*x <= 3, -geomean(x));
      found = value(x); known = [1; 1/2; 1/3];`,
    ],
    [
      'infinite bounds, and the sign of multipliers',
      `x = sdpvar(2, 1); F = [[1; -Inf] <= x <= Inf, x(2) == 3];
      optimize(F, [2 5]*x); found = [value(x); dual(F)]; known = [1; 3; 2; 0; 0; 0; -5];`,
    ],
  ])('%s', (_, script) => {
    const { error } = valuesOf(`${PLANT} ${script} error = norm(found - known)/norm(known);`);
    expect(error).toBeLessThan(1e-4);
  });
});

describe('a function of an sdpvar agrees with that of its value', () => {
  const FIXED =
    'M = [1 -2 4; 3 0.5 -1]; S = [4 1; 1 3]; X = sdpvar(2, 3); P = sdpvar(2); F = [X == M, P == S];';
  const ofNumbers = (text) => text.replaceAll('X', 'M').replaceAll('P', 'S');
  const difference = (found, text) => `d = norm(${found} - (${ofNumbers(text)}));`;

  test.each([
    "[X' zeros(3, 1); 1 P(2, :)]",
    'X(:, end:-1:2) - [1; 2]',
    'S\\X/2 .* M',
    'X(M > 0)',
    'P/S + P(1)*S',
    'sum(X)',
    'sum(X, 2)',
    'mean(X)',
    'cumsum(X, 2)',
    'diff(X, 1, 2)',
    'trace(P)',
    'kron(S, X) - kron(X, S)',
    'blkdiag(P, 1, X)',
    'diag(X(1, :))',
    'diag(P)',
    'reshape(X, 3, [])',
    'repmat(X, 2, 1)',
    'triu(X, 1)',
    'toeplitz(X(1, :))',
    'dot(X(1, :), X(2, :))',
    'abs(X).^2',
    'max(X, 0)',
    'min(X, [], 2)',
  ])('%s', (text) => {
    expect(valuesOf(`${FIXED} optimize(F); ${difference(`value(${text})`, text)}`).d).toBeLessThan(
      1e-6,
    );
  });

  test.each([
    'norm(X)',
    'norm(X, 1)',
    'norm(X, Inf)',
    "norm(X, 'fro')",
    'norm(X(1, :))',
    'norm(X(1, :), 1)',
    'norm(X(1, :), Inf)',
    'max(max(abs(X)))',
    '-min(X(:))',
    'lambda_max(P)',
    '-lambda_min(P)',
    '-logdet(P)',
    '-sqrt(P(2, 2))',
    '(2*norm(X(:)))^2',
    'max(norm(P), X(2)^2)',
  ])('the least bound on %s', (text) => {
    const solve = `t = sdpvar(1); optimize([F, ${text} <= t], t);`;
    expect(valuesOf(`${FIXED} ${solve} ${difference(`value([t, ${text}])`, text)}`).d).toBeLessThan(
      1e-5,
    );
  });

  test('the nuclear norm, and assignment into a matrix', () => {
    const source = `${FIXED} t = sdpvar(1); optimize([F, norm(X, 'nuclear') <= t], t); Z = eye(2); Z(2, 3) = P(1);
      a = value(t) - sum(svd(M)); b = norm(value(Z) - [1 0 0; 0 1 4]);`;
    const { a, b } = valuesOf(source);
    expect(Math.abs(a) + b).toBeLessThan(1e-6);
  });
});

test.each([
  ['symmetric', 6],
  ['full', 9],
  ['diagonal', 3],
  ['skew', 3],
  ['toeplitz', 3],
  ['hankel', 5],
])('a %s variable has %i scalars', (structure, count) =>
  expect(valuesOf(`X = sdpvar(3, 3, '${structure}');`).X).toContain(`in ${count} variables`),
);

describe('a problem that is not solved', () => {
  test.each(['1', '1e-9'])(
    'is infeasible by a margin of %s, names the conflict and gives no values',
    (margin) => {
      const { assigned, warnings } =
        run(`A = [0.1 1; 0 -1]; P = sdpvar(2); x = sdpvar(1); m = ${margin}*eye(2);
      sol = optimize([P >= m, x >= 0, A'*P + P*A <= 0]); r = [sol.problem value(P(1))];`);
      expect([...assigned.get('r').re]).toEqual([1, NaN]);
      expect(warnings[0].message).toMatch(/among: P >= m; A'\*P \+ P\*A <= 0\.$/);
    },
  );

  test.each([
    ['optimize(x >= 0, -x)', 2],
    ['optimize([y >= 1, y <= 0], x)', 1],
    ["optimize([x 1; 1 y] >= 0, x + y, sdpsettings('maxIterations', 2, 'solver', 'sedumi'))", 3],
  ])('%s has code %i and a warning', (call, code) => {
    const { assigned, warnings } = run(`sdpvar x y; r = ${call}.problem;`);
    expect(assigned.get('r').re[0]).toBe(code);
    expect(warnings).toMatchObject([{ at: call }]);
  });
});

test('a certificate that is zero comes with a warning', () => {
  const warningsFor = (A) =>
    run(`A = ${A}; P = sdpvar(2); optimize([P >= 0, A'*P + P*A <= 0]);`).warnings;
  expect(warningsFor('[1 1; 0 1]')[0].message).toMatch(/proves nothing/);
  expect(warningsFor('[-1 1; 0 -1]')).toEqual([]);
});

describe('readings', () => {
  const tablesIn = (source) =>
    run(source)
      .outputs.filter(({ value }) => value.title)
      .map(({ value }) => value.fields.map(({ name, value: { text } }) => `${name}: ${text}`));

  test('are shown for every constraint, once', () => {
    const rows = [
      'P >= 0: 2×2 semidefinite (an LMI)',
      '-1 <= P(:): 4×1 entrywise inequality',
      'P(:) <= 1: 4×1 entrywise inequality',
      'trace(P) == 1: scalar equation',
    ];
    const list = '[P >= 0, -1 <= P(:) <= 1, trace(P) == 1]';
    for (const statement of [`F = ${list};`, `F = ${list}`, `sol = optimize(${list})`]) {
      expect(tablesIn(`P = sdpvar(2); ${statement}`)).toEqual([rows]);
    }
    expect(tablesIn('x = sdpvar(9, 1); F = []; for k = 1:9, F = [F, x(k) >= k]; end')).toEqual([
      ['x(k) >= k: scalar inequality, 9 times'],
    ]);
  });

  test.each([
    ["A'*P + A*P <= 0", /not symmetric: entries \(1, 2\) and \(2, 1\)/],
    ['P >= 1e-6', /multiply it by eye\(2\)/],
  ])('of %s come with a warning', (constraint, message) => {
    const { warnings } = run(`${PLANT} P = sdpvar(2); F = [${constraint}];`);
    expect(warnings).toMatchObject([{ at: constraint, message: expect.stringMatching(message) }]);
  });

  test('check gives the margins', () => {
    const { p } = valuesOf(
      'P = sdpvar(2); F = [P >= 0, P(:) <= 5]; optimize(P == [2 1; 1 2]); p = check([F, P(1) == 0]);',
    );
    expect(p).toEqual([1, 3, -2].map((margin) => expect.closeTo(margin, 6)));
  });
});

test.each([
  ["F = [A*X - B*K*X + X*A' <= 0]", 'B*K*X', /product of two variables.*Y = K\*X/],
  ["F = A'*X + X*B*B'*X <= 0", "A'*X + X*B*B'*X <= 0", /product of two variables.*Schur/],
  ['F = [g*X >= 0]', 'g*X', /bilinear/],
  ['F = [g*K(1) >= 1]', 'g*K(1) >= 1', /bilinear/],
  ['F = [[g^2 1; 1 1] >= 0]', '[g^2 1; 1 1] >= 0', /g2 for gamma\^2/],
  ['optimize([], -g^2)', '-g^2', /convex/],
  ['F = [X > 0]', 'X > 0', /strict inequality.*margin/],
  ['F = norm(K) >= 1', 'norm(K) >= 1', /norm is convex/],
  ['optimize([], logdet(X))', 'logdet(X)', /concave/],
  ['F = abs(g) == 1', 'abs(g) == 1', /must be affine/],
  ['inv(X)', 'inv(X)', /Schur complement/],
  ['optimize(X >= 0, K)', 'K', /finite scalar/],
  ['optimize(X)', 'X', /must be a constraint/],
  ['F = g <= NaN', 'g <= NaN', /NaN/],
  ['F = [X K]', 'X K', /same number of rows/],
  ["sdpvar(2, 2, 'complex')", "'complex'", /not supported/],
])('%s is refused at its place', (text, at, message) => {
  expectError(`${PLANT} X = sdpvar(2); K = sdpvar(1, 2); g = sdpvar(1); ${text}`, at, message);
});

test('variables, constraints and solutions cross between cells, and keep apart', () => {
  const first = after('x = sdpvar(1); F = x >= 2;');
  const second = after('y = x; x = sdpvar(1); optimize([F, x >= 5], x + y);', first);
  const third = after('solve(x);', {
    ...second,
    functions: ['function solve(v)\noptimize(v <= 1, -v);\nend'],
  });
  const read = (job) => valuesOf('r = [value([x y]) dual(F)];', job).r;
  expect(read(second)).toEqual([5, 2, 1].map((value) => expect.closeTo(value, 6)));
  expect(read(third)).toEqual([1, 2, 1].map((value) => expect.closeTo(value, 6)));
  expect(run('value(x);', first).warnings[0].message).toMatch(/Nothing has been solved/);
});
