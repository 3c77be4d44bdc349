// Options and outputs, by MATLAB's meaning.
import { describe, expect, test } from 'vitest';
import { evaluateCell } from '../../../core/language/index.ts';
import { messagesOf, run, valueOf } from './support.ts';

const LAG = 'G = tf(1, [1 1]); A = [0 1; -2 -3]; B = [0; 1]; C = [1 0];';

test.each([
  ["null([1 2 3; 2 4 6], 'r')", '[-2 -3; 1 0; 0 1]'],
  ["null(eye(2), 'rational')", 'zeros(2, 0)'],
  ["svd([3 0; 0 4; 0 0], 'matrix')", '[4 0; 0 3; 0 0]'],
  ["sortrows([1 2; 1 3; 0 0], [1 2], {'ascend', 'descend'})", '[0 0; 1 3; 1 2]'],
  ["issorted([3 2 2], 'descend')", 'true'],
  ["movmean([1 NaN 3], 3, 'omitnan')", '[1 2 3]'],
  ["cov([1 2; NaN 0; 3 6], 'omitrows')", '[2 4; 4 8]'],
  ['hist([1 2 3], 2)', '[2 1]'],
  ['hist([1 1; 1 2; 2 2], [1 2])', '[2 1; 1 2]'],
  ["getfield(odeset('rel', 0.1), 'RelTol')", '0.1'],
  // Arguments that an early answer does not need.
  ["max([], [], 'all')", '[]'],
  ["num2str([], '%d')", "''"],
  ["interp1([1 2], [1 2], 3, 'spline', 'extrap')", '3'],
  ['accumarray(zeros(0, 1), 1, [2 1], @max)', '[0; 0]'],
  ["zeros(1, 2, 'like', 1)", '[0 0]'],
  // Character codes.
  ["[sum('ab'), max('ab'), diff('ab'), abs('a'), mod('a', 2), 'a' / 2]", '[195 98 1 97 1 48.5]'],
  ["class([sort('ba'), unique('aa'), 'a':'c'])", "'char'"],
  ["histc('abba', 'ab')", '[2 2]'],
])('%s is %s', (found, expected) => {
  expect(valueOf(`isequal(${found}, ${expected})`)).toBe(true);
});

test.each([
  ["rank(eye(2), 'r')", /must be one real number, but it is text/],
  ["sqrt('a')", /must be numeric/],
  ["max([1 2 3], 'all')", /max\(A, \[\], 'all'\)/],
  ["sort(1:3, 'ascend', 'descend')", /not both/],
  ['chol(1, 2)', /Argument 2 of chol, the number 2, is not used/],
  ['qr(1, 2)', /takes 0 or 'econ'/],
  ["lqr(1, 1, 1, 1, 'fast')", /'fast', is not used/],
  ["odeset('RelTole', 1)", /Did you mean RelTol/],
  ["ode45(@(t, y) y, [0 1], 1, struct('Speed', 1))", /no option 'Speed'/],
  ['[z, normalRank] = tzero(tf(1, [1 1]))', /gives 1 value/],
  ['[q, count] = quad(@sin, 0, 1)', /gives 1 value/],
])('%s is refused', (source, message) => {
  const problem = { severity: 'error', message: expect.stringMatching(message) };
  expect(evaluateCell({ source }).problems).toMatchObject([problem]);
});

test.each([
  "plot(1:2, 'LineWdith', 2);",
  "xlabel('t', 'Slant', 9); ylabel('y', 'Slant', 9);",
  "subplot(2, 1, 1, 'align');",
  "fminsearch(@(x) x^2, 1, optimset('Display', 'iter'));",
  'norm(tf(1, [1 1]), Inf, 1e-3);',
])('%s runs, and says once what it did not use', (source) => {
  expect(run(source).problems).toMatchObject([{ message: expect.stringMatching(/not used/) }]);
});

test('a start and quiet options may follow a quadratic program', () => {
  const source =
    "x = quadprog(2, -2, [], [], [], [], [], [], 0, optimoptions('quadprog', 'Display', 'off'));";
  expect(messagesOf(source)).toBe('');
  expect(valueOf('x', source)).toBeCloseTo(1, 8);
});

describe('responses', () => {
  test.each([
    ['impulse(A, B, C, 0, 1, 0:4)', 'impulse(ss(A, B, C, 0), 0:4)'],
    ['initial(A, B, C, 0, [1 0], 0:4)', 'initial(ss(A, B, C, 0), [1 0], 0:4)'],
    ['lsim(A, B, C, 0, 1:5, 0:4, [1 0])', 'lsim(ss(A, B, C, 0), 1:5, 0:4, [1 0])'],
  ])('%s gives the states before the times', (legacy, modern) => {
    const setup = `${LAG} [y, x, t] = ${legacy}; [y2, t2, x2] = ${modern};`;
    expect(valueOf('[isequal({y, x, t}, {y2, x2, t2}), size(x)]', setup)).toEqual([1, 5, 2]);
  });

  test('bode of coefficients gives a row for each frequency', () => {
    expect(valueOf('[size(m), m(1)]', 'm = bode(1, [1 1], [0 1 2]);')).toEqual([3, 1, 1]);
  });

  test.each([
    ['step(G, [0 20])', 0, '1 - exp(-t)'],
    ['impulse(G, [2 20])', 2, 'exp(-t)'],
    ['initial(ss(-1, 1, 1, 0), 3, [0 20])', 0, '3*exp(-t)'],
    ['step(c2d(G, 0.1), [2 20])', 2, '1 - exp(-t)'],
  ])('%s fills the range', (call, start, exact) => {
    const found = valueOf(
      `[t(1), t(end), numel(t), norm(y - (${exact}))]`,
      `${LAG} [y, t] = ${call};`,
    );
    expect(found.slice(0, 2)).toEqual([start, 20]);
    expect(found[2]).toBeGreaterThan(100);
    expect(found[3]).toBeLessThan(1e-10);
  });
});

describe('ode45', () => {
  test.each([1.23, 4.56, 7.89])('meets a pulse of five listed times at %f', (start) => {
    const pulse = `20*(t > ${start})*(t < ${start} + 0.05)`;
    const setup = `[t, x] = ode45(@(t, x) ${pulse}, 0:0.01:10, 1);`;
    expect(valueOf('x(end)', setup)).toBeCloseTo(2, 2);
  });

  test('slides along a switch in the state without ever shorter steps', () => {
    const setup = "sol = ode45(@(t, x) 0.3 - sign(x), [0 2], 1, odeset('AbsTol', 1e-4));";
    expect(valueOf('numel(sol.x)', setup)).toBeLessThan(1000);
  });

  test.each([
    ['[]', 1.05],
    ["odeset('MaxStep', 1)", 1],
    ["odeset('MaxStep', 2.6)", 2.6],
  ])('with the options %s, its longest step is %f', (options, longest) => {
    const setup = `sol = ode45(@(t, x) 0, [0 10.5], 0, ${options});`;
    expect(valueOf('max(diff(sol.x))', setup)).toBeCloseTo(longest, 8);
  });
});

describe('residue', () => {
  test.each([
    ['-1.7', '12'],
    ['[-1 -2]', '[6 4]'],
    ['[-1+2i -1-2i -3]', '[5 5 1]'],
    ['[1i -1i 0]', '[4 4 3]'],
    ['[1+1i 2]', '[4 1]'],
    ['[-1 -1.01]', '[3 3]'],
    ['[-1e-3 -1 -1e3]', '[3 2 4]'],
    ['[-1 -1.00001]', '[1 1]'],
    ['[-1 -1.001 -1.002]', '[1 1 1]'],
  ])('finds the poles %s, %s times', (poles, counts) => {
    const setup = `z = ${poles}; m = ${counts}; each = repelem(z, m); [r, p] = residue(1, poly(each));
      for k = 1:numel(z)
        here = find(abs(p - z(k)) < 1e-8*max(abs(z(k)), 1));
        counts(k) = numel(here);
        errors(k) = abs(r(here(end))*prod(z(k) - each(each ~= z(k))) - 1);
      end`;
    expect(messagesOf(setup)).toBe('');
    expect(valueOf('isequal(counts, m)', setup)).toBe(true);
    expect(valueOf('max(errors)', setup)).toBeLessThan(1e-5);
  });

  test('sums close poles back to their ratio', () => {
    const setup = '[r, p, k] = residue([1 7], poly([-1 -1.0005])); b = residue(r, p, k);';
    expect(valueOf('norm(b - [1 7])', setup)).toBeLessThan(1e-8);
  });

  test('warns where the coefficients do not fix the poles', () => {
    expect(messagesOf('r = residue(1, poly(1:25));')).toMatch(/in doubt/);
  });
});
