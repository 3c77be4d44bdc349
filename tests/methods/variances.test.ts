import { expect, test } from 'vitest';
import { overlay } from '../../core/language/methods/overlay.ts';
import { Random, diagonal, identity, range } from '../../core/linalg/index.ts';
import { assess } from '../../core/methods/stationary/assess/index.ts';
import { diskVariance } from '../../core/methods/stationary/disk-variance/index.ts';

const drawn = (method, input, options = {}) => {
  const result = method.run(input);
  return method.pictures(input, result.checks && result, { show: 'variances', ...options });
};
const barsOf = ({ marks }) => marks.filter(({ kind }) => kind === 'bars');
const layoutOf = (pictures) => pictures.map(({ x, y, panelOf }) => [x, y.label, y.log, !panelOf]);

/** An oscillator whose second state is in units `scale` times smaller. */
const oscillator = (scale) => ({
  A: [
    [0, 1 / scale],
    [-2 * scale, -0.1],
  ],
  B: [[0], [scale]],
  W: diagonal([0.1, 0.1 * scale ** 2]),
});
const disk = { center: -2, radius: 1.5 };
const labels = { stateNames: ['sway', 'rate'], stateUnits: ['deg', 'deg/s'] };

test('like states share a picture of standard deviations', () => {
  const input = { ...oscillator(1), ...disk, maxVariance: [0.25, null] };
  const [picture, ...rest] = drawn(diskVariance, input);
  expect(rest).toEqual([]);
  expect(barsOf(picture)[0].y).toEqual(Array.from(diskVariance.run(input).variance, Math.sqrt));
  expect(picture.handles).toMatchObject([
    { label: 'Limit on state 1', at: [1, 0.5], moves: [{ value: 0.25, squared: true }] },
    { label: 'New limit on state 2', moves: [{ entry: [1], length: 2 }] },
  ]);
});

test.each([
  ['sizes', oscillator(1e6), ['State 1', 'State 2']],
  ['units', { ...oscillator(1), ...labels }, ['sway (deg)', 'rate (deg/s)']],
])('states of unlike %s each fill a panel', (_, plant, headings) => {
  const panels = drawn(diskVariance, { ...plant, ...disk });
  expect(panels.map(({ y }) => y.label)).toEqual(headings);
  for (const panel of panels) {
    const [[height], top] = [barsOf(panel)[0].y, panel.y.domain[1]];
    expect(height / top).toBeGreaterThan(0.15);
    expect(panel.handles[0].at[1]).toBeGreaterThan(height);
    expect(panel.handles[0].at[1]).toBeLessThan(top);
  }
});

test('a bound far above the true value does not set the scale', () => {
  const input = { A: -1, B: 1, W: 1e-8, ...disk, SigmaBound: 1 };
  const [picture] = drawn(diskVariance, input);
  expect(barsOf(picture)[0].y[0] / picture.y.domain[1]).toBeGreaterThan(0.15);
  expect(picture.caption).toMatch(/above the scale/);
});

test.each([1, 1e6])('no limit changes the layout, even an infeasible one (scale %d)', (scale) => {
  const input = { ...oscillator(scale), ...disk };
  const free = drawn(diskVariance, input);
  expect(diskVariance.run({ ...input, maxVariance: [1e-5, null] }).status).toBe('infeasible');
  for (const limit of [1e-5, 0.2, 1e3]) {
    const limited = drawn(diskVariance, { ...input, maxVariance: [limit, null] });
    expect(layoutOf(limited)).toEqual(layoutOf(free));
    const waiting = limited.flatMap(({ handles }) => handles)[1];
    expect(Math.abs(Math.log10(waiting.at[1] / scale))).toBeLessThan(1);
  }
});

test('a state that the noise misses has its handle at its own scale', () => {
  const plant = { A: diagonal([-1, -1]), B: diagonal([1, 1e6]), W: diagonal([1, 0]) };
  const [first, second] = drawn(assess, { ...plant, K: diagonal([1, 1e-6]) });
  expect(second.handles[0].at[1] / first.handles[0].at[1] / 1e6).toBeCloseTo(1, 1);
});

test('many unlike states go on a log axis, and a few of them can be picked', () => {
  const random = new Random(1);
  const sizes = range(40).map(() => 10 ** (3 * random.normal()));
  const input = {
    A: identity(40).times(-1),
    B: identity(40),
    K: identity(40),
    W: diagonal(sizes.map((size) => size ** 2)),
    maxVariance: sizes.map((size, i) => (i === 6 ? size ** 2 : null)),
    margins: false,
  };
  const [picture] = drawn(assess, input);
  expect(picture).toMatchObject({ y: { log: true }, handles: [{ label: 'Limit on state 7' }] });
  const picked = drawn(assess, input, { states: [7, 30] }).flatMap(({ handles }) => handles);
  expect(picked.map(({ moves }) => moves[0].entry)).toEqual([[6], [29]]);
});

test.each([
  ['panels', { ...oscillator(1), ...labels }, [[3, 2]], 2, undefined],
  ['one picture', oscillator(1), [[3, 2]], 1, undefined],
  [
    'a loop that spreads like states',
    { ...oscillator(1), W: diagonal([0, 1]) },
    [[1e8, 1e4]],
    1,
    true,
  ],
])('two designs on one plant merge: %s', (_, plant, K, count, log) => {
  const merged = overlay([
    { name: 'disk', pictures: drawn(diskVariance, { ...plant, ...disk }) },
    { name: 'own', pictures: drawn(assess, { ...plant, K }) },
  ]);
  expect(merged).toHaveLength(count);
  for (const picture of merged) {
    expect(picture.y.log).toBe(log);
    expect(barsOf(picture).map(({ label }) => label)).toEqual(['disk', 'own']);
    expect(picture.marks.filter(({ isGuide }) => isGuide)).toHaveLength(picture.handles.length);
  }
});
