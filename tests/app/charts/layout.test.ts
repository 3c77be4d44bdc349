import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nextLayout } from '../../../app/charts/holding.ts';
import { layOut, projectionOf } from '../../../app/charts/layout.ts';
import { formatNumber } from '../../../app/charts/numbers.ts';
import { thinned } from '../../../app/charts/series.ts';
import { tipAt } from '../../../app/charts/tips.ts';
import type { Axis, Picture } from '../../../core/methods/index.ts';
import { PICTURES } from './pictures.ts';

const lineOf = (x: number[], y: number[], more: Partial<Picture> = {}): Picture => ({
  x: {},
  y: {},
  marks: [{ kind: 'line', x, y }],
  ...more,
});

const labelsOf = (low: number, high: number, y: Axis = {}) =>
  layOut(lineOf([], [], { y: { ...y, domain: [low, high] } }), 700).y.ticks.flatMap(
    ({ label }) => label ?? [],
  );

test('equal scales are equal, at a sensible height, whatever the shape of the data', () => {
  const size = fc.integer({ min: -8, max: 8 }).map((power) => 10 ** power);
  fc.assert(
    fc.property(size, size, fc.integer({ min: 280, max: 1200 }), (wide, tall, width) => {
      const layout = layOut(lineOf([0, wide], [0, tall], { equal: true }), width);
      const { x, y, frame } = layout;
      const perUnit = ({ range, domain }) =>
        Math.abs(range[1] - range[0]) / (domain[1] - domain[0]);
      expect(perUnit(x) / perUnit(y)).toBeCloseTo(1, 9);
      expect(frame.bottom - frame.top).toBeGreaterThanOrEqual(150);
      expect(frame.bottom - frame.top).toBeLessThanOrEqual(450);
      expect(
        x.domain[0] <= 0 && x.domain[1] >= wide && y.domain[0] <= 0 && y.domain[1] >= tall,
      ).toBe(true);
    }),
    { seed: 1 },
  );
});

test('a level line far from the origin still fills equal axes', () => {
  const { x } = layOut(lineOf([0, 1], [500, 500], { equal: true }), 600);
  expect(x.domain[1] - x.domain[0]).toBeLessThan(1.2);
});

test('any numbers at all give axes that can be drawn', () => {
  const values = fc.array(fc.double(), { maxLength: 4 });
  fc.assert(
    fc.property(values, values, fc.boolean(), fc.boolean(), (x, y, log, equal) => {
      const layout = layOut(lineOf(x, y, { y: { log }, equal }), 600);
      for (const { domain, range, ticks } of [layout.x, layout.y]) {
        expect([...domain, ...range, domain[1] - domain[0]].every(Number.isFinite)).toBe(true);
        expect(domain[0]).toBeLessThan(domain[1]);
        expect(ticks.length).toBeLessThan(80);
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('ticks read well', () => {
  expect(labelsOf(-0.25, 0.25)).toEqual(['−0.2', '−0.1', '0.0', '0.1', '0.2']);
  expect(labelsOf(0, 2e-6)).toEqual(['0', '5×10⁻⁷', '1×10⁻⁶', '1.5×10⁻⁶', '2×10⁻⁶']);
  expect(labelsOf(0.5, 3.4, { whole: true })).toEqual(['1', '2', '3']);
  expect(labelsOf(1e-6, 0.02, { log: true })).toEqual(['10⁻⁶', '10⁻⁵', '10⁻⁴', '10⁻³', '10⁻²']);
  expect(labelsOf(-270, 5, { label: 'Phase (deg)' })).toEqual([
    '−270',
    '−225',
    '−180',
    '−135',
    '−90',
    '−45',
    '0',
  ]);
  expect(labelsOf(0.8, 30, { log: true })).toEqual(['1', '2', '5', '10', '20']);
  expect([1234567, 12345.678, -0.5, 1.23456e-9, -Infinity].map((x) => formatNumber(x))).toEqual([
    '1234567',
    '12346',
    '−0.5',
    '1.235×10⁻⁹',
    '−∞',
  ]);
});

describe('the axes', () => {
  const handles = [{ kind: 'point', label: '', at: [0, 0], moves: [] }] as const;
  const upTo = (top: number) => lineOf([0, 1], [0, top], { handles });
  const first = layOut(upTo(1), 600);

  test('stand still under a handle', () => {
    expect(nextLayout(first, upTo(50), 600, 'still')).toBe(first);
  });

  test('under a slider only grow, and keep their size', () => {
    expect(nextLayout(first, upTo(0.01), 600, 'grow')).toBe(first);
    const grown = nextLayout(first, upTo(3), 600, 'grow');
    expect(grown.y.domain[1]).toBeGreaterThan(3);
    expect(grown.frame).toEqual(first.frame);
  });

  test('afterwards change only if they no longer suit', () => {
    expect(nextLayout(first, upTo(0.9), 600, 'settle')).toBe(first);
    expect(nextLayout(first, upTo(0.2), 600, 'settle')).toEqual(layOut(upTo(0.2), 600));
    expect(nextLayout(first, upTo(1.2), 600, 'settle')).toEqual(layOut(upTo(1.2), 600));
  });
});

test('a long line is thinned without losing a spike or a gap', () => {
  const x = Array.from({ length: 100_000 }, (_, k) => k);
  const y = x.map((k) => (k === 31_415 ? 9 : k === 70_001 ? NaN : Math.sin(k)));
  const kept = Array.from(thinned(x, y, layOut(lineOf(x, y), 600)).y);
  expect(kept.length).toBeLessThan(2500);
  expect(kept).toContain(9);
  expect(kept.filter(Number.isNaN)).toHaveLength(1);
});

test.each([
  ['poles', [0.41, 0.2], ['Re: 0.4', 'Im: 0.2']],
  ['bars', [2.16, 0.7], ['speed', 'variance: 1.5']],
  ['heatmap', [3, 2], ['input: 2', 'state: 3', '−2']],
  ['plane', [-2, 1], ['bound: 0.6']],
  ['plane', [-5, -0.3], undefined],
] as const)('the tooltip of %s at %j', (name, point, lines) => {
  const layout = layOut(PICTURES[name], 700);
  expect(tipAt(PICTURES[name], layout, projectionOf(layout).toPixels(point))?.lines).toEqual(lines);
});
