import { describe, expect, test } from 'vitest';
import { plus } from '../../../app/charts/geometry.ts';
import { layOut, projectionOf } from '../../../app/charts/layout.ts';
import { flip } from '../../../app/widgets/handles/cells.ts';
import { gripsOf, railOf } from '../../../app/widgets/handles/grips.ts';
import { fromRows, symmetricEigenvalues } from '../../../core/linalg/index.ts';
import type { Handle, Mark, Point } from '../../../core/methods/index.ts';
import { inputsOf, textsOf } from './support.ts';

const plane = { domain: [-5, 5] } as const;
const layout = layOut({ x: plane, y: plane, equal: true, marks: [] }, 500);
const { toPixels } = projectionOf(layout);

function setUp(args: string, handle: Handle, on = layout) {
  const inputs = inputsOf(`d = f(${args})`, 'plot(d)');
  const grips = gripsOf(handle, on, inputs);
  const grip = (part: string) => grips.find((other) => other.part === part);
  const after = (move) => textsOf(inputs.with(move.writes))[0].slice(6, -1);
  const drag = (part: string, to: Point) => after(grip(part).dragTo(toPixels(to)));
  return { inputs, grips, grip, after, drag };
}

describe('a point', () => {
  const limit = (limits = {}): Handle => ({
    kind: 'point',
    label: 'limit',
    at: [1, 2],
    moves: [{ field: 'b', value: 2, gain: [0, 1], ...limits }],
  });

  test('writes a number as short as a pixel allows, and stays on its line', () => {
    const { drag, grip } = setUp('b=2', limit());
    expect(drag('point', [3, 3.14159])).toBe('b=3.14');
    expect(grip('point').dragTo(toPixels([3, 3])).at).toEqual(toPixels([1, 3]));
  });

  test('keeps within its limits and its slider', () => {
    expect(setUp('b=2', limit({ max: 2.4999 })).drag('point', [1, 4])).toBe('b=2.4999');
    expect(setUp('b=2', limit({ min: 1 / 3 })).drag('point', [1, -4])).toMatch(/^b=0.333[4-9]$/);
    const { grip } = setUp('b=slider(2, min=1, max=3)', limit());
    expect(grip('point').dragTo(toPixels([1, 4])).at).toEqual(toPixels([1, 3]));
  });

  test('keeps the digits of a number that did not move', () => {
    const moves = [
      { field: 'p', entry: [0], value: 1.23456, gain: [1, 0] },
      { field: 'p', entry: [1], value: 2, gain: [0, 1] },
    ] as const;
    const { drag } = setUp('p=[1.23456 2]', { kind: 'point', label: 'p', at: [1.23456, 2], moves });
    expect(drag('point', [1.23456, 3])).toBe('p=[1.23456 3]');
  });

  test('writes a variance that is drawn as a deviation', () => {
    const { drag, grip } = setUp('b=4', limit({ value: 4, squared: true }));
    expect(drag('point', [1, 4])).toBe('b=16');
    expect(grip('point').dragTo(toPixels([1, 4])).at).toEqual(toPixels([1, 4]));
    expect(Number(drag('point', [1, -3]).slice(2))).toBeLessThan(0.001);
  });

  test('follows the pointer on a log axis', () => {
    const logarithmic = layOut({ x: plane, y: { log: true, domain: [1e-6, 10] }, marks: [] }, 500);
    const { grip, after } = setUp('b=2', limit({ min: 1e-9 }), logarithmic);
    expect(after(grip('point').dragTo(projectionOf(logarithmic).toPixels([1, 3e-5])))).toBe(
      'b=3e-5',
    );
  });

  test('answers every arrow key, by at least a step of its slider', () => {
    const { grip, after } = setUp('b=slider(2, min=0, max=9, step=1)', limit());
    const steps: Point[] = [
      [0, -4],
      [4, 0],
      [0, 4],
      [-4, 0],
    ];
    expect(steps.map((step) => after(grip('point').nudge(step))[9])).toEqual(['3', '3', '1', '1']);
  });

  test('is locked if its value is computed', () => {
    expect(setUp('b=2*c', limit()).grip('point').locked.message).toContain('2*c');
  });

  test('on a rim lets the disk be stretched from any side', () => {
    const rim: Handle = {
      kind: 'point',
      label: 'rim',
      at: [3, 0],
      moves: [{ field: 'r', value: 2, gain: [1, 0] }],
    };
    const disk: Mark = { kind: 'disk', center: [1, 0], radius: 2, field: 'r' };
    const { grip, after } = setUp('r=2', rim);
    const rail = railOf(rim, grip('point'), [disk], layout);
    expect(after(grip('point').dragTo(rail.carry(toPixels([1, 2]), toPixels([1, 3]))))).toBe('r=3');
  });
});

describe('an ellipse', () => {
  const ellipse = (covariance): Handle => ({
    kind: 'ellipse',
    label: 'target',
    center: [0, 0],
    covariance,
    sigmas: 1,
    states: [0, 1],
    meanField: 'mu',
    covarianceField: 'S',
  });

  test('moves, stretches and turns', () => {
    const { drag } = setUp('mu=zeros(3, 1), S=diag([4 1 7])', ellipse([4, 0, 1]));
    expect(drag('move', [1, -2])).toBe('mu=[1; -2; 0], S=diag([4 1 7])');
    expect(drag('along', [3, 0.4])).toBe('mu=zeros(3, 1), S=diag([9 1 7])');
    expect(drag('across', [0, 2.5])).toBe('mu=zeros(3, 1), S=diag([4 6.25 7])');
    expect(drag('turn', [-2, -2])).toBe('mu=zeros(3, 1), S=[2.5 1.5 0; 1.5 2.5 0; 0 0 7]');
    expect(drag('turn', [0.02, -2])).toBe('mu=zeros(3, 1), S=diag([1 4 7])');
  });

  test('given by one number stays a circle', () => {
    const { drag, grips } = setUp('mu=[0 0], S=4', ellipse([4, 0, 4]));
    expect(grips.map(({ part }) => part)).toEqual(['move', 'along']);
    expect(drag('along', [3, 0])).toBe('mu=[0 0], S=9');
  });

  test('with a computed covariance can still be moved', () => {
    const { grips } = setUp('mu=[0 0], S=c*S0', ellipse([4, 0, 1]));
    expect(grips.map(({ locked }) => locked?.message)).toEqual([
      undefined,
      'It is computed, by c*S0',
    ]);
  });

  test('keeps the whole covariance symmetric and definite, however it is dragged', () => {
    const { inputs, grips } = setUp(
      'mu=[0 0 0], S=[4 1 1.8; 1 1 0.7; 1.8 0.7 1]',
      ellipse([4, 1, 1]),
    );
    for (const grip of grips.slice(1)) {
      for (const step of [
        [-300, 0],
        [300, 40],
        [0, 200],
        [-60, -200],
        [35, 35],
      ] as Point[]) {
        const literal = inputs
          .with(grip.dragTo(plus(grip.at, step)).writes)
          .literal({ field: 'S' });
        const S = fromRows(literal.map((row) => row.map(({ value }) => value)));
        expect(S.to2DArray()).toEqual(S.T.to2DArray());
        expect(symmetricEigenvalues(S)[0]).toBeGreaterThan(0);
      }
    }
  });
});

test('a marker jumps to the nearest stop, and steps along them', () => {
  const stops = [0.123456, 1, 10].map((value, k) => ({ at: [2 - k, k] as Point, value }));
  const { drag, grip, after } = setUp('g=1', {
    kind: 'marker',
    label: 'g',
    place: { field: 'g' },
    stops,
    chosen: 1,
  });
  expect(drag('marker', [3, -1])).toBe('g=0.1235');
  expect(after(grip('marker').nudge([-4, 0]))).toBe('g=10');
});

test('a cell flips, and brings its pattern into the call', () => {
  const handle = {
    kind: 'cells',
    label: 'links',
    field: 'P',
    rows: 2,
    columns: 2,
    values: [1, 0, 1, 1],
  } as const;
  const once = inputsOf('d = f(A=A)', 'plot(d)');
  const twice = once.with([flip(handle, once, 1, 0)]);
  expect(textsOf(twice)[0]).toBe('d = f(A=A, P=[1 0; 0 1])');
  expect(textsOf(twice.with([flip(handle, twice, 1, 0)]))[0]).toBe('d = f(A=A, P=[1 0; 1 1])');
});

test.each([1e-7, 1e-3, 1, 1e7])('a limit near %d is written in a few digits', (scale) => {
  const panel = layOut({ x: plane, y: { domain: [0, 4 * scale] }, marks: [] }, 280, {
    height: 120,
  });
  const pixel = projectionOf(panel).toPixels([0, Math.E * scale]);
  for (const power of [1, 2]) {
    const moves = [{ field: 'b', value: scale ** power, gain: [0, 1], squared: power === 2 }];
    const { grip, after } = setUp(
      'b=1',
      { kind: 'point', label: 'b', at: [0, scale], moves },
      panel,
    );
    const written = Number(after(grip('point').dragTo(pixel)).slice(2));
    expect(written / (Math.E * scale) ** power).toBeCloseTo(1, 2);
    expect(written).toBe(Number(written.toPrecision(3)));
  }
});

test('an ellipse in unlike units is stretched and turned as it is seen', () => {
  const unlike = layOut(
    { x: { domain: [-5e4, 5e4] }, y: { domain: [-5e-4, 5e-4] }, marks: [] },
    500,
  );
  const handle = {
    ...{ kind: 'ellipse', label: 'S', center: [0, 0], covariance: [4e8, 0, 1e-8] },
    ...{ sigmas: 1, states: [0, 1], covarianceField: 'S' },
  };
  const { grip, after } = setUp('S=[4e8 0; 0 1e-8]', handle, unlike);
  const taller = grip('across').dragTo(
    plus(grip('across').at, [0, (unlike.frame.top - unlike.frame.bottom) / 10]),
  );
  expect(after(taller)).toBe('S=[4e8 0; 0 4e-8]');
  const [xx, xy, yy] = grip('turn').nudge([10, 0]).handle.covariance;
  expect((xx * yy - xy ** 2) / 4).toBeCloseTo(1, 1);
  expect(Math.abs(Math.log10(yy / 1e-8))).toBeLessThan(0.5);
});
