import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromRows } from '../../../core/linalg/index.ts';
import { Inquiry, toJson, withEdits } from '../../../core/methods/index.ts';

/** A method whose verdict is a rule on its numbers, each of which can move over its range. */
function ask(ranges, verdict) {
  let solves = 0;
  const method = {
    loosenings: () =>
      Object.entries(ranges).map(([field, [current, loosest]]) => ({
        ...{ constraint: field, field, current, loosest },
        edits: (set) => [{ field, set }],
        advice: (value) => `must reach ${value}`,
      })),
    run(input) {
      solves++;
      const found = verdict(input);
      return { status: found === true ? 'solved' : found || 'infeasible' };
    },
  };
  const input = Object.fromEntries(Object.entries(ranges).map(([name, [now]]) => [name, now]));
  const inquiry = new Inquiry(method, input);
  const remedies = inquiry.reliefs().map((relief) => inquiry.remedy(relief));
  const values = remedies.map(({ moves }) => moves.map(({ value }) => value));
  return { advice: remedies.map(({ advice }) => advice), values, solves };
}

describe('the least loosening', () => {
  test.each([
    [0.2, 2e5, 0.3042, 0.31],
    [0.2, 2e5, 0.31, 0.31],
    [1.8, 1.998, 1.80331, 1.8034],
    [0, 1400, 0.0123, 0.013],
    [1, 0, 0.4567, 0.45],
    [1, 0, 0.003219, 0.0032],
    [1, 0, 0, 0],
    [-0.3, 100, 0.512, 0.52],
    [-2, -402, -7.77, -7.8],
    [1e-9, 1e-3, 4.44e-7, 4.5e-7],
    [1.8, 1.998, 1.9975, 1.998],
  ])('from %f towards %f, with the edge at %f, is %f', (current, loosest, edge, expected) => {
    const { values } = ask(
      { a: [current, loosest] },
      ({ a }) => (a - edge) * (loosest - current) >= 0,
    );
    expect(values).toEqual([[expected]]);
  });

  test('is within a tenth of the change, after few solves', () => {
    const exponent = (min, max) => fc.double({ min, max, noNaN: true }).map((x) => 10 ** x);
    const law = fc.property(exponent(-8, 8), exponent(-3, 5), (current, change) => {
      const edge = current * (1 + change);
      const { values, solves } = ask({ a: [current, 1e6 * current] }, ({ a }) => a >= edge);
      expect(values[0][0]).toBeGreaterThanOrEqual(edge);
      expect(values[0][0] - edge).toBeLessThanOrEqual(0.101 * (edge - current));
      expect(solves).toBeLessThanOrEqual(13);
    });
    fc.assert(law, { seed: 1, numRuns: 300 });
  });

  test('is found though the solver stalls at the loosest value', () => {
    expect(ask({ a: [1, 1e6] }, ({ a }) => (a > 50 ? 'stalled' : a >= 2.5)).values).toEqual([
      [2.5],
    ]);
  });
});

describe('the constraints in conflict', () => {
  const ranges = { a: [1, 1e6], b: [1, 1e6], c: [1, 1e6] };

  test('are those whose loosening alone is enough', () => {
    expect(ask(ranges, ({ a, c }) => a * c >= 3).advice).toEqual([
      'A must reach 3.',
      'C must reach 3.',
    ]);
  });

  test('are loosened together where none is enough alone', () => {
    const { advice } = ask(ranges, ({ a, c }) => a >= 2 && c >= 70);
    expect(advice).toEqual(['A must reach 2, and c must reach 70.']);
  });

  test('share the burden where they trade off', () => {
    const [values] = ask(ranges, ({ a, b }) => 1 / a + 1 / b <= 0.5).values;
    expect(values).toHaveLength(2);
    expect(Math.max(...values)).toBeLessThan(6);
  });

  test('are none if nothing helps', () => {
    expect(ask(ranges, () => false)).toMatchObject({ advice: [], solves: 4 });
  });
});

describe('edits', () => {
  const table = [
    [1, 2],
    [3, 4],
  ];
  test.each([
    [undefined, { set: 9 }, 9],
    [5, { entry: [1], set: 9 }, 9],
    [[1, null, 3], { entry: [2], set: 9 }, [1, null, 9]],
    [[[1, 2]], { entry: [1], set: 9 }, [[1, 9]]],
    [[[1], [2]], { entry: [1], set: 9 }, [[1], [9]]],
    [table, { entry: [1, 0], set: 9 }, table.with(1, [9, 4])],
    [fromRows(table), { entry: [1, 0], set: 9 }, table.with(1, [9, 4])],
    [fromRows([[1], [2]]), { entry: [1], set: 9 }, [[1], [9]]],
    [[1, null], { plus: 2 }, [3, null]],
    [[fromRows([[1, 2]]), null], { times: 2 }, [[[2, 4]], null]],
    [[{ max: 1 }, { max: 2 }], { field: 'x{2}.max', set: 9 }, [{ max: 1 }, { max: 9 }]],
    [{ max: 1 }, { field: 'x{1}.max', set: 9 }, { max: 9 }],
  ])('%# change a copy of the input', (x, edit, expected) => {
    const before = toJson(x);
    expect(toJson(withEdits({ x }, [{ field: 'x', ...edit }]).x)).toEqual(expected);
    expect(toJson(x)).toEqual(before);
  });
});
