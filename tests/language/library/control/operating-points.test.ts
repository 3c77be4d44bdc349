import { expect, test } from 'vitest';
import { messagesOf, valueOf } from '../support.ts';

const PENDULUM = 'f = @(x, u) [x(2); -9*sin(x(1)) - 0.1*x(2) + u];';

test('a magnetic bearing in metres, beside a pressure in pascals, has its exact model', () => {
  const setup = `f = @(x, u) [x(2); 9.81 - 4e-11*(x(3)/x(1))^2; (u(1) - 8*x(3))/0.01; u(2)*1e6 - 1e3*sqrt(x(4))];
    u = [8; 2]; x = trim(f, [1e-6; 0; 0.5; 1e5], u); gap = sqrt(4e-11/9.81);
    sys = linearize(f, x, u, @(x, u) [1e6*x(1); x(3)*u(1)]);
    found = [sys.A sys.B x; sys.C sys.D [0; 0]];
    exact = [0 1 0 0 0 0 gap; 19.62/gap 0 -19.62 0 0 0 0; 0 0 -800 0 100 0 1; 0 0 0 -0.25 0 1e6 4e6
      1e6 0 0 0 0 0 0; 0 0 8 0 1 0 0];`;
  expect(messagesOf(setup)).toBe('');
  expect(valueOf('all(abs(found(:) - exact(:)) <= 1e-9*abs(exact(:)))', setup)).toBe(true);
});

test('a cart and pole written with a mass matrix linearizes without a warning', () => {
  const setup = `f = @(x, u) [x(3:4); [3, cos(x(2)); cos(x(2)), 1] \\ [u + x(4)^2*sin(x(2)); 10*sin(x(2))]];
    x = trim(f, [2 0.2 0.1 0], 0); sys = linearize(f, x, 0);`;
  expect(messagesOf(setup)).toBe('');
  expect(valueOf('isequal(x, [2 0 0 0])', setup)).toBe(true);
  expect(
    valueOf('norm([sys.A(3:4, :) sys.B(3:4)] - [0 -5 0 0 0.5; 0 15 0 0 -0.5])', setup),
  ).toBeLessThan(1e-11);
});

test.each(['', '[], '])('properties pass on, and the states label the outputs: %s', (skip) => {
  const setup = `${PENDULUM} sys = linearize(f, [0; 0], 0, ${skip}'StateName', {'angle', 'rate'}, StateUnit={'rad', 'rad/s'});`;
  expect(valueOf('[sys.OutputName{2} sys.OutputUnit{2}]', setup)).toBe('raterad/s');
});

test('with a sample time, f gives the next state; and there need be no input', () => {
  expect(messagesOf("s = linearize(@(x, u) x/2 + u, 2, 1, 'Ts', 0.1);")).toBe('');
  expect(messagesOf("s = linearize(@(x, u) x/2 + u, 0, 1, 'Ts', 0.1);")).toMatch(
    /in each step by 1/,
  );
  expect(valueOf('linearize(f, trim(f, 1, []), []).A', 'f = @(x, u) 4 - x^2;')).toBeCloseTo(-4, 10);
});

test.each([
  ['trim(f, [0.1; 0], 10)', /No steady state.*x\(2\) still changes/],
  ['trim(@(x, u) u, 0, 3)', /rate of 3, and no small change of the states/],
  ['trim(f, [0; 0; 0], 1)', /must return 3 numbers, but it returned 2/],
  ['trim(@(x, u) 1/x, 0, 1)', /f\(1\) is infinite/],
  ['trim([1 2], 0, 1)', /f must be a function/],
  ['trim(f, [], 1)', /at least one state/],
  ['trim(f, [NaN; 0], 1)', /x0 must be finite/],
  [
    "linearize(f, [0.1; 0], 0, 'StateName', {'angle', 'rate'})",
    /not steady: rate changes at a rate of -0.89/,
  ],
  ['linearize(@(x, u) -x + max(u, 0), 0, 0)', /not smooth.*corner in u\(1\)/],
  ['linearize(@(x, u) u - sign(x), 0, 0)', /not smooth.*jumps/],
  ['linearize(f, [0; 0], 0, @(x, u) abs(x(2)))', /g\(1\) has a corner in x\(2\)/],
  ['linearize(@(x, u) u - sqrt(x), 0, 0)', /no slope in x\(1\)/],
  ['linearize(f, [0; 0], 0, [1 0])', /function/],
])('%s says what is wrong', (source, message) => {
  expect(messagesOf(`${PENDULUM} ${source};`)).toMatch(message);
});
