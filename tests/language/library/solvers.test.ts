import { describe, expect, test } from 'vitest';
import { messagesOf, run, valueOf } from './support.ts';

describe('ode45', () => {
  test('follows an oscillator, forwards and backwards, and between its steps', () => {
    const setup = `f = @(t, x) [x(2); -x(1)]; options = odeset('RelTol', 1e-9, 'AbsTol', 1e-10);
      [t, x] = ode45(f, [0 10], [0 1], options); sol = ode45(f, [0 -3], [0 1], options);`;
    expect(valueOf('[t(1), t(end)]', setup)).toEqual([0, 10]);
    expect(valueOf('max(abs(x(:, 1) - sin(t)))', setup)).toBeLessThan(1e-8);
    expect(valueOf('norm(deval(sol, [-1 -2.5], 1) - sin([-1 -2.5]))', setup)).toBeLessThan(1e-8);
  });

  test('stops at a terminal event, crossed in the stated direction', () => {
    const setup = `options = odeset('Events', @(t, x) deal(x(1) - 1, 1, -1));
      [t, x, te] = ode45(@(t, x) [x(2); -2], [0 10], [0; 2.5], options);`;
    expect(valueOf('norm([t(end), te] - 2)', setup)).toBeLessThan(1e-12);
  });

  test('says where a solution escapes, and when the sizes differ', () => {
    expect(messagesOf('[t, x] = ode45(@(t, x) x^2, [0 2], 1);')).toMatch(
      /t = (0\.99|1\.00).*infinity/,
    );
    expect(messagesOf('[t, x] = ode45(@(t, x) 1, [0 2], [1 1]);')).toMatch(/2 numbers.*returned 1/);
  });
});

describe('searches', () => {
  test('fminbnd finds inner and end minima', () => {
    expect(valueOf('fminbnd(@cos, 0, 5)')).toBeCloseTo(Math.PI, 6);
    expect(valueOf('fminbnd(@exp, 1, 5)')).toBeCloseTo(1, 6);
  });

  test.each([
    ['fzero(@(x) x^2 + 1, 0)', /keeps its sign/],
    ['fzero(@(x) x^2 + 1, [0 1])', /must change sign/],
    ['fzero(@tan, [1 2])', /without passing through zero/],
    ['fsolve(@(x) x^2 + 1, 1)', /No solution/],
    ['fminsearch(@(x) x, 1)', /not settled/],
    ['integral(@(x) 1, 0, 1)', /one value for each point/],
    ['integral(@(x) 1./x, 0, 1)', /may not exist|NaN or Inf/],
  ])('%s does not pass for an answer', (source, message) =>
    expect(messagesOf(source)).toMatch(message),
  );
});

describe('programs', () => {
  test('quadprog meets the optimality conditions', () => {
    const setup = `H = [2 0 0; 0 2 0; 0 0 2]; f = [-6; -4; 2]; A = [1 1 0]; E = [1 -1 0];
      [x, cost, flag, ~, l] = quadprog(H, f, A, 3, E, 2, [-Inf -Inf 0]);`;
    expect(valueOf("norm([x', cost, flag] - [2.5 0.5 0 -10.5 1])", setup)).toBeLessThan(1e-7);
    const gradient = "H*x + f + A'*l.ineqlin + E'*l.eqlin - l.lower + l.upper";
    expect(valueOf(`norm(${gradient})`, setup)).toBeLessThan(1e-7);
  });

  test('linprog and lsqlin find their corners', () => {
    expect(valueOf('norm(linprog([-1 -2], [1 1], 4, [], [], [0 0], [3 3]) - [1; 3])')).toBeLessThan(
      1e-7,
    );
    expect(valueOf('norm(lsqlin(eye(2), [2; -1], [], [], [], [], [0 0]) - [2; 0])')).toBeLessThan(
      1e-7,
    );
    expect(valueOf('norm(quadprog([2 1; 1 2], [3 3]) + 1)')).toBeLessThan(1e-7);
  });

  test('they tell infeasible, unbounded and nonconvex problems', () => {
    expect(valueOf('flag', '[~, ~, flag] = linprog(1, [1; -1], [0; -1]);')).toBe(-2);
    expect(messagesOf('x = linprog(1, 1, 0);')).toMatch(/no lower bound/);
    expect(messagesOf('x = quadprog(-1, 0);')).toMatch(/semidefinite/);
  });
});

describe('random numbers', () => {
  test('depend on the seed alone, and rng restores them', () => {
    const draw = (seed, source = '') => run(`${source} x = randn;`, seed).assigned.get('x').re[0];
    expect(draw(1)).toBe(draw(1));
    expect(draw(1)).not.toBe(draw(2));
    expect(draw(1, 'rng(7);')).toBe(draw(2, 'rng(7);'));
    expect(valueOf('a == b', 's = rng; a = rand; rng(s); b = rand;')).toBe(true);
  });

  test('have the stated distributions', () => {
    const setup = 'X = mvnrnd([1 2], [2 1; 1 1], 20000);';
    expect(valueOf('norm(cov(X) - [2 1; 1 1]) + norm(mean(X) - [1 2])', setup)).toBeLessThan(0.12);
    expect(valueOf('abs(std(normrnd(1, 3, 1, 20000)) - 3)')).toBeLessThan(0.06);
    expect(valueOf('abs(mean(unifrnd(1, 3, 1, 20000)) - 2)')).toBeLessThan(0.02);
    expect(valueOf('unique(randi([-1 1], 1, 200))')).toEqual([-1, 0, 1]);
    expect(valueOf('sort(randperm(5))')).toEqual([1, 2, 3, 4, 5]);
  });
});
