import { expect, test } from 'vitest';
import { messagesOf, valueOf } from '../support.ts';

const NARROW = `p = exp(1i*pi*(11:2:19)/20); G = c2d(tf(zpk([], [p conj(p)], 1)), 0.02, 'tustin');
  [z, p, k] = zpkdata(G, 'v'); [A, B, C, D] = ssdata(G); b = k*poly(z); a = poly(p);`;

test.each([
  "[n, d] = tfdata(G, 'v')",
  'd = G.den',
  "d = get(G, 'den')",
  '[n, d] = zp2tf(z, p, k)',
  '[n, d] = ss2tf(A, B, C, D)',
])('%s warns where coefficients cannot hold the model', (source) => {
  expect(messagesOf(`${NARROW} ${source};`)).toMatch(/^Coefficients cannot hold.*wholly wrong/);
});

test.each([
  'H = tf(b, a, 0.02)',
  'H = filt(b, a)',
  "H = tf(b, a, 'Ts', 1)",
  'z = tf2zp(b, a)',
  'y = step(1, poly(repmat([-1e-3 + 1i, -1e-3 - 1i], 1, 5)), 0:1)',
])('%s warns where coefficients fix the model poorly', (source) =>
  expect(messagesOf(`${NARROW} ${source};`)).toMatch(/^These coefficients fix/),
);

test('so does a polynomial that is typed term by term', () => {
  const source = `${NARROW} q = tf('z', 1); P = 0; for k = 0:10, P = P + a(k + 1)*q^(10 - k); end`;
  expect(messagesOf(source)).toMatch(/^These coefficients fix/);
  expect(messagesOf("s = tf('s'); P = s^4 + 4*s^3 + 6*s^2 + 4*s + 1;")).toBe('');
});

test('the model itself is exact, and draws no warning', () => {
  expect(messagesOf(`${NARROW} y = step(feedback(G, 0.5)); g = dcgain(G);`)).toBe('');
  expect(valueOf('dcgain(G)', NARROW)).toBeCloseTo(1, 10);
});

test.each([
  'tf(1, [1 3 3 1])',
  'tf(10, [1 7 10 0])',
  'tf([1 1], [1 10 0 0])',
  'tf(1, [1 0 4])',
  'tf(1, [1 10 35 50 24])',
  'tf([4.5 0], [1 0.18 -31 -4.4])',
  'zpk([], [-1e-3 -1e5], 1e6)',
])('ordinary work on %s draws no warning', (plant) => {
  const source = `for Ts = [0.5 0.1 0.01]
      G = c2d(${plant}, Ts); [n, d] = tfdata(G, 'v'); H = tf(n, d, Ts); z = zero(ss(H));
      [n, d] = tfdata(feedback(tf(ss(G)), 1), 'v');
    end`;
  expect(messagesOf(source)).toBe('');
});

test('nor do a long filter and a long delay', () => {
  const source = `H = filt(hamming(151)', 1); b = H.num; z = tf('z', 1);
    [n, d] = tfdata(feedback(0.1/(z - 0.8)/z^100, 1));`;
  expect(messagesOf(source)).toBe('');
});

test('stepinfo says when it cannot follow the ringing', () => {
  const source = `s = tf('s'); S = stepinfo(1/(s + 1) + 1e6*s*(s + 1)/((s + 1)^2 + 1e12)^2);`;
  expect(messagesOf(source)).toMatch(/rings for too many cycles/);
});

test.each(['[z conj(z)]', '[z conj(z)]*1i'])(
  'poly of the 140 roots %s keeps its digits',
  (roots) => {
    const worst = valueOf(`max(abs(abs(poly(${roots})) - 1))`, 'z = exp(2i*pi*(1:70)/141);');
    expect(worst).toBeLessThan(1e-11);
  },
);
