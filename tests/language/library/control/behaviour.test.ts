// Where Octave has no such function, or departs from MATLAB: known answers and defining properties.
import { describe, expect, test } from 'vitest';
import { displayOf } from '../../../../core/language/index.ts';
import { messagesOf, run, valueOf } from '../support.ts';

const PLANT = 'A = [0 1; 2 -1]; B = [0; 1]; C = [1 0]; P = ss(A, B, C, 0); Q = diag([10 1]);';

function expectSame(found, expected, setup = '', tolerance = 1e-10) {
  const [a, b] = [found, expected].map((expression) => valueOf(`size(${expression})`, setup));
  expect(a).toEqual(b);
  const error = valueOf(
    'norm(a(:) - b(:)) / norm(b(:))',
    `${setup}; a = ${found}; b = ${expected};`,
  );
  expect(error).toBeLessThanOrEqual(tolerance);
}

test.each([
  ['[A B; C D]', '[-3 -2 1; 1 0 0; -1 -1 2]', '[A, B, C, D] = tf2ss([4 10 6], [2 6 4])'],
  [
    '[n; d]',
    '[0 0 1; 0 1 0; 1 3 2]',
    '[n, d] = ss2tf([0 1; -2 -3], [1 0; 0 1], eye(2), zeros(2), 2)',
  ],
  ['[z; p; k]', '[-2; -3; -1; 4]', '[z, p, k] = tf2zp([4 8], [1 4 3])'],
  [
    '[z; p; k]',
    '[-2; -3; -1; 4]',
    '[A, B, C, D] = zp2ss(-2, [-1 -3], 4); [z, p, k] = ss2zp(A, B, C, D)',
  ],
  ['[n; d]', '[0 4 8; 1 4 3]', '[n, d] = zp2tf(-2, [-1 -3], 4)'],
  ['[n; d]', '[1 -12 48; 1 12 48]', '[n, d] = pade(0.5, 2)'],
  ['[n; d]', '[0 1 2; 1 3 4]', '[n, d] = feedback(1, [1 1], 2, [1 2])'],
  ['[n; d]', '[0 0 5; 1 2 3]', "[n, d] = tfdata(tf(5, [1 2 3]), 'v')"],
  ['evalfr(pid(1, 2, 3, 0.5, 0.1), 2)', '1 + 0.2 + 3/(0.5 + 0.1)', ''],
  ['bandwidth(tf(2, [1 1]))', 'sqrt(10^0.3 - 1)', ''],
  ['impulse(tf(1, [1 -0.5], 0.1), 0.3)', '[0; 10; 5; 2.5]', ''],
  ['impulse(G, t)', "impulse(c2d(G, 0.1, 'impulse'), t)", 'G = tf([1 2], [1 3 7]); t = 0:0.1:2'],
  [
    'y(end, :, :)',
    'reshape(expm(A)*B, 1, 2, 2)',
    'A = [0 1; -2 -1]; B = [1 2; 3 4]; y = impulse(ss(A, B, eye(2), 0), 1)',
  ],
  ['step(tf(1, [1 1]), [2 2.5 7])', "1 - exp(-[2 2.5 7]')", ''],
  ["lsim(tf(1, [1 0]), [1 3 0], [0 1 3], [], 'zoh')", '[0; 1; 7]', ''],
  ['phase(:)', '-270 - atand([0.01; 100])', '[~, phase] = bode(tf(1, [1 1 0 0 0]), [0.01 100])'],
  ['sort(rlocus(tf(1, [1 3 0]), 2))', '[-2; -1]', ''],
  [
    '[S.GainMargin S.DelayMargin]',
    '[3 S.PhaseMargin*pi/180/S.PMFrequency]',
    'S = allmargin(tf(2, [1 3 2 0]))',
  ],
  ["[gram(H, 'c') gram(H, 'o')]", '[diag(g) diag(g)]', '[H, g] = balreal(tf([1 2], [1 3 5 1]))'],
  ['dcgain(balred(G, 1))', 'dcgain(G)', 'G = tf([1 2], [1 3 5 1])'],
  ['norm(z^2 + z)', 'sqrt(2)', "z = tf('z', 1)"],
  ['dcgain(G)', '[0.5 0; 0 3]', 'G = tf(1, [1 2]); G(2, 2) = 3'],
  ["dcgain(G('y2', :))", '0.25', "G = ss(-1, 1, [2; 1], 0, 'OutputName', {'y1', 'y2'}); G.A = -4"],
])('%s is %s', (found, expected, setup) => expectSame(found, expected, setup));

test('margins from measured points approach those of the model', () => {
  const setup = `L = tf(2, [1 3 2 0]); [a, b, c, d] = margin(L); exact = [a b c d];
    [m, p, w] = bode(L, logspace(-1, 1, 2000)); [a, b, c, d] = margin(m, p, w); read = [a b c d]`;
  expectSame('read', 'exact', setup, 1e-5);
});

test('a loop that never reaches unit gain has no phase margin, and an unstable one is flagged', () => {
  expect(valueOf('[Pm Wcp]', '[~, Pm, ~, Wcp] = margin(tf(0.5, [1 1]));')).toEqual([
    'Infinity',
    'NaN',
  ]);
  expect(messagesOf('Gm = margin(tf(10, [1 3 2 0]));')).toMatch(/not stable/);
});

test('stepinfo times a model and its samples alike', () => {
  const setup = `G = tf([-1 4], [1 1 4]); t = 0:0.001:30; list = @(S) cell2mat(struct2cell(S))`;
  expectSame('list(stepinfo(step(G, t), t, 1))', 'list(stepinfo(G))', setup, 1e-4);
  expectSame(
    'S.SettlingTime',
    'log(20)',
    "S = stepinfo(tf(1, [1 1]), 'SettlingTimeThreshold', 0.05)",
    1e-4,
  );
});

describe('design', () => {
  test.each([
    ['[X; K]', '[Y; L]', '[X, K] = icare(A, B, Q, 2); [Y, ~, L] = care(A, B, Q, 2)'],
    ['[X; K]', '[Y; L]', '[X, K] = idare(A, B, Q, 2); [Y, ~, L] = dare(A, B, Q, 2)'],
    ["icare(A, [], Q, [], [], [], -B*B')", 'care(A, B, Q)', ''],
    ['lqry(P, 3, 1)', "lqr(A, B, 3*C'*C, 1)", ''],
    ['lqi(P, eye(3), 1)', 'lqr([A [0; 0]; -C 0], [B; 0], eye(3), 1)', ''],
    [
      'lqi(c2d(P, 0.1), eye(3), 1)',
      'dlqr([F [0; 0]; -0.1*C 1], [G; 0], eye(3), 1)',
      '[F, G] = c2d(A, B, 0.1)',
    ],
    ["F*X + X*F'", '-eye(2)', 'F = [-1+2i 1; 0 -3i-2]; X = lyap(F, eye(2))'],
    [
      'sort(pole(feedback(P, reg(P, K, L), +1)))',
      '[-6; -5; -2; -1]',
      "K = place(A, B, [-1 -2]); L = place(A', C', [-5 -6])'",
    ],
    [
      'freqresp(lqgreg(kest, K), 2)',
      'freqresp(reg(P, K, L), 2)',
      'K = lqr(P, Q, 1); [kest, L] = kalman(ss(A, [B B], C, 0), 2, 0.1)',
    ],
  ])('%s is %s', (found, expected, setup) => expectSame(found, expected, `${PLANT} ${setup}`));

  test('lqrd approaches lqr as the sample time shrinks', () => {
    expectSame('lqrd(A, B, Q, 2, 1e-6)', 'lqr(A, B, Q, 2)', PLANT, 1e-5);
  });

  test("a discrete Kalman filter's errors have the covariances that it reports", () => {
    // Noise w enters the state and the sensor, and is correlated with v.
    const setup = `A = [0.5 0.2; -0.3 0.9]; G = [1; 0.5]; C = [1 2]; H = 0.7; W = [2 0.3; 0.3 0.4];
      [current, ~, P, ~, Z] = kalman(ss(A, G, C, H, 1), 2, 0.4, 0.3);
      delayed = kalman(ss(A, G, C, H, 1), 2, 0.4, 0.3, 'delayed');
      plant = ss(A, [G 0*G], [C; eye(2)], [H 1; zeros(2)], 1);
      spread = @(filter) covar([-filter(2:3, :) eye(2)] * plant, W)`;
    expectSame('[spread(delayed) spread(current)]', '[P Z]', setup);
  });

  test('icare gives empty outputs, and the reason, where there is no solution', () => {
    expect(valueOf('isempty(icare(1, 0, 1))')).toBe(true);
    expect(messagesOf('X = icare(1, 0, 1);')).toMatch(/pole at 1/);
  });
});

test.each([
  [
    'tf([-1 0 2.5], [3 -1e-7 0])',
    '(-s^2 + 2.5) / (3*s^2 - 1e-07*s)',
    '\\dfrac{-s^{2} + 2.5}{3\\,s^{2} - 1{\\times}10^{-7}\\,s}',
  ],
  [
    'zpk([1 1], [0 -1+2i -1-2i], -2)',
    '(-2*(s - 1)^2) / (s*(s^2 + 2*s + 5))',
    '\\dfrac{-2\\,(s - 1)^{2}}{s\\,(s^{2} + 2\\,s + 5)}',
  ],
  [
    "1/tf('z', 0.1)",
    '1 / z   (sample time 0.1 s)',
    '\\dfrac{1}{z}\\qquad\\small\\text{sample time 0.1 s}',
  ],
  ["[tf('s') 2]", '[s, 2]', '\\begin{bmatrix}s & 2\\end{bmatrix}'],
])('%s is shown as %s', (expression, text, latex) => {
  expect(displayOf(run(`G = ${expression};`).assigned.get('G'))).toEqual({
    kind: 'formula',
    text,
    latex,
  });
});

test('damp prints a table, slowest pole first', () => {
  const [{ text }] = run('damp(tf(1, [1 1 4 0]))').outputs;
  expect(
    text
      .split('\n')
      .map((line) => line.trim().split(/\s{2,}/))
      .slice(1, 3),
  ).toEqual([
    ['0', '-1', '0', 'Inf'],
    ['-0.5 + 1.936i', '0.25', '2', '2'],
  ]);
});

test.each([
  ['ss(eye(2), [1 2], [1 1], 0)', /B must have 2 rows.*1×2/],
  ['ss(1, 1, 1, [1 2])', /D must be 1×1.*1×2/],
  ['tf(1, [1 NaN])', /denominator must be finite/],
  ['tf(1, 0)', /denominator is zero/],
  ['tf(1, [1 1], -2)', /sample time.*-2/],
  ['zpk(1i, 1, 1)', /conjugate pairs/],
  ["tf(1, [1 1], 'InputDelay', 2)", /delays are not supported.*pade/],
  ["exp(-tf('s'))", /delays are not supported.*pade/],
  ["tf('s')^0.5", /whole number/],
  ["tf('s')^1e6", /limit is 2,000/],
  ["step(tf('s'))", /must be proper/],
  ['c2d(pid(1, 1, 1), 0.1)', /Use 'tustin'/],
  ['d2c(tf(1, [1 0.5], 1))', /pole at z = -0.5/],
  ['tf(1, [1 1], 0.1) * tf(1, [1 1], 0.2)', /0.1 and 0.2/],
  ['feedback(ss(eye(2)), 1)', /return path must be 2×2.*1×1/],
  ['margin(ss(eye(2)))', /one input and one output.*2×2/],
  ['lsim(tf(1, [1 1]), [1 2 3], [0 1])', /u must be 2×1.*1×3/],
  ['lsim(tf(1, [1 1], 0.1), [1 2], [0 1])', /one sample time, 0.1, apart/],
  ['initial(ss(-1, 1, 1, 0), [1 2])', /x0 must have 1 entries.*has 2/],
  ['step(tf(1, [1 1]), [0 2 1])', /1 follows 2/],
  ['lqr([0 1; 0 0], [0; 1], -eye(2), 1)', /Q must be positive semidefinite/],
  ['lqr([0 1; 0 0], [0; 1], eye(2), 1, [0; 5])', /\[Q N; N' R\] must be positive semidefinite/],
  ['lqr(eye(2), [1; 0], eye(2), 1)', /pole at 1.*no input can move it/],
  ['place([0 1; 0 0], [0; 1], -1)', /must be 2 poles.*are 1/],
  ["gram(ss(1, 1, 1, 0), 'c')", /pole at 1 is not stable/],
])('%s is refused', (source, message) => expect(messagesOf(source)).toMatch(message));
