import { expect, test } from 'vitest';
import { run } from '../support.ts';

const SETUP =
  'G = tf(2, [1 3 2 0]); T = feedback(G, 1); M = ss([-1 2; -2 -1], eye(2), [1 0; 1 1; 0 2], 0);';
const figuresOf = (source) =>
  run(`${SETUP} ${source}`).outputs.filter(({ kind }) => kind === 'figure');
const picturesOf = (source) => figuresOf(source)[0].pictures;
const lines = ({ marks }) => marks.filter(({ kind }) => kind === 'line');

test('a step response ends flat, at its final value', () => {
  const [picture] = picturesOf('step(T)');
  const [{ x, y }] = lines(picture);
  expect(picture.x.domain).toEqual([0, x.at(-1)]);
  expect(y.at(-1)).toBeCloseTo(1, 2);
  expect(picture.marks.find(({ kind }) => kind === 'rule').at).toBeCloseTo(1, 12);
});

test('several models are named as written, and take their line specifications', () => {
  const [first, second] = lines(picturesOf("step(T, 'r--', c2d(T, 0.5))")[0]);
  expect(first).toMatchObject({ label: 'T', tone: 4, dashed: true, steps: false });
  expect(second).toMatchObject({ label: 'c2d(T, 0.5)', steps: true });
});

test('hold lays one Bode plot over another, and legend names them', () => {
  const figures = figuresOf("bode(G); hold on; bode(T); legend('open', 'closed')");
  expect(figures).toHaveLength(1);
  for (const picture of figures[0].pictures) {
    expect(lines(picture).map(({ label, tone }) => [label, tone])).toEqual([
      ['open', 0],
      ['closed', 1],
    ]);
  }
});

test('there is a panel for each input and output', () => {
  expect(figuresOf('step(M)')[0]).toMatchObject({ columns: 2, pictures: { length: 6 } });
  expect(figuresOf('bode(M)')[0]).toMatchObject({ columns: 2, pictures: { length: 12 } });
  expect(figuresOf('initial(M, [1 0])')[0].pictures).toHaveLength(3);
  expect(lines(picturesOf('sigma(M)')[0])).toHaveLength(2);
});

test('a Bode plot reaches the top of a narrow resonance, and stops at the Nyquist frequency', () => {
  const [gain] = picturesOf('bode(tf(1, [1 2e-5 1.7]))');
  expect(Math.max(...lines(gain)[0].y)).toBeCloseTo(-20 * Math.log10(2e-5 * Math.sqrt(1.7)), 3);
  expect(picturesOf('bode(c2d(T, 0.1))')[0].x.domain[1]).toBeCloseTo(10 * Math.PI, 10);
});

test('margins are written out, and drawn as bars to 0 dB and −180°', () => {
  const [gain, phase] = picturesOf('margin(G)');
  const bar = (picture) => lines(picture).find(({ tone }) => tone === 'reference');
  expect(gain.title).toBe('Gain margin 9.54 dB at 1.41 rad/s');
  expect(phase.title).toBe('Phase margin 32.6° at 0.749 rad/s');
  expect(bar(gain).y[0]).toBeCloseTo(-20 * Math.log10(3), 10);
  expect(bar(phase).y[1]).toBeCloseTo(-180, 10);
  expect(picturesOf('margin(10*G)')[1].caption).toMatch(/not stable/);
});

test('a Nyquist plot of an integrator looks at the critical point, and breaks at an undamped pole', () => {
  const [{ x, y }] = picturesOf('nyquist(G)');
  expect(x.domain[0]).toBeLessThan(-1);
  expect(y.domain[1]).toBeLessThan(5);
  const [curve] = lines(picturesOf('nyquist(tf(1, conv([1 1], [1 0 4])))')[0]);
  expect(curve.x.filter(Number.isNaN)).toHaveLength(1);
});

test('a root locus has a branch from each pole, and a discrete map has the unit circle', () => {
  expect(
    lines(picturesOf('rlocus(G)')[0])
      .map(({ x }) => x[0])
      .sort(),
  ).toEqual([-1, -2, 0]);
  expect(picturesOf('pzmap(c2d(G, 0.1))')[0].marks.some(({ kind }) => kind === 'disk')).toBe(true);
});

test('sgrid draws rays at the angle of their damping', () => {
  const { x, y } = lines(picturesOf('pzmap(T); sgrid(0.6, [])')[0])[0];
  expect(y.at(-1) / x.at(-1)).toBeCloseTo(-0.8 / 0.6, 12);
});

test.each([
  'tf(0)',
  'tf(3)',
  'tf(1, [1 0 0])',
  'tf(1, [1 -1])',
  'tf([1 -1], [1 1])',
  'tf(1, [1 1], -1)',
  'ss(-1, 1, 0, 0)',
])('every plot of %s has finite axes', (model) => {
  const plots = [
    'step',
    'impulse',
    'bode',
    'sigma',
    'nyquist',
    'nichols',
    'margin',
    'rlocus',
    'pzmap',
  ];
  const figures = figuresOf(plots.map((plot) => `${plot}(${model});`).join(''));
  expect(figures).toHaveLength(plots.length);
  for (const { x, y } of figures.flatMap(({ pictures }) => pictures)) {
    for (const [low, high] of [x.domain, y.domain].filter(Boolean)) {
      expect(high - low).toBeGreaterThan(0);
      expect(high - low).toBeLessThan(Infinity);
    }
  }
});
