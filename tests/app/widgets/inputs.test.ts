import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Write } from '../../../app/widgets/text/inputs.ts';
import { entryAt } from '../../../app/widgets/text/literal.ts';
import { Locked } from '../../../app/widgets/text/script.ts';
import type { Edit } from '../../../core/methods/index.ts';
import { inputsOf, scriptOf, textsOf } from './support.ts';

const call = (value: string) => `d = f(A=A, x=${value})`;

function written(above: string, value: string, entry: number[], set: number) {
  const inputs = inputsOf(above, call(value), 'plot(d)');
  return textsOf(inputs.with([{ field: 'x', entry, set }])).slice(0, 2);
}

describe('a number is written where it is defined', () => {
  test.each([
    ['0.5', [], 0.25, '0.25'],
    ['-0.5', [], 0.25, '0.25'],
    ['(0.5)', [], -2, '(-2)'],
    ['[1 2 3]', [1], -2, '[1 -2 3]'],
    ['[1; -2; 3]', [1], 4, '[1; 4; 3]'],
    ["[1, 2]'", [1], 4, "[1, 4]'"],
    ["[1 2; 3 4]'", [0, 1], 9, "[1 2; 9 4]'"],
    ['-[1 2]', [1], 3, '-[1 -3]'],
    ['[1 NaN]', [1], 0.00001, '[1 1e-5]'],
    ['[Inf 2]', [0], 3, '[3 2]'],
    ['[pi/2 2]', [1], 3, '[pi/2 3]'],
    ['[[1 2] 3]', [2], 4, '[[1 2] 4]'],
    ['[zeros(1, 2) 3]', [1], 4, '[[0 4] 3]'],
    ['2', [3], 1.5, '1.5'],
    ['[1 2]', [7, 1], 3, '[1 3]'],
    ['diag([1 2])', [1, 1], 3, 'diag([1 3])'],
    ['diag([1 2])', [0, 1], 0.5, '[1 0.5; 0 2]'],
    ['diag([1 2])', [0, 1], 0, 'diag([1 2])'],
    ['zeros(3, 1)', [1], 2, '[0; 2; 0]'],
    ['NaN(1, 3)', [2], 2, '[NaN NaN 2]'],
    ['0.1*eye(2)', [0, 0], 0.3, 'diag([0.3 0.1])'],
    ['0.1*eye(2)', [1, 0], 0.03, '[0.1 0; 0.03 0.1]'],
    ['ones(1, 2)*3', [1], 2, '[3 2]'],
  ])('in the call: %s at %j', (value, entry, set, expected) => {
    expect(written('', value, entry, set)).toEqual(['', call(expected)]);
  });

  test.each([
    ['r = 0.5; % radius', 'r', [], 0.7, 'r = 0.7; % radius'],
    ['r = 1;\nr = 2;', 'r', [], 3, 'r = 1;\nr = 3;'],
    ['r = 1; s = r; r = 2;', 's', [], 3, 'r = 3; s = r; r = 2;'],
    ['w = 0.2', '[w -w]', [1], -0.3, 'w = 0.3'],
    ['v = [1 2];', '[v 3]', [1], 5, 'v = [1 5];'],
    ['s = 2;', 's*eye(2)', [1, 1], 5, 's = 5;'],
    ['n = 2; z = zeros(n + 1, 1);', 'z', [0], 5, 'n = 2; z = [5; 0; 0];'],
    ['p.r = 1; p.c = 2;', 'p.r', [], 5, 'p.r = 5; p.c = 2;'],
    ["p = struct('r', 1, 'c', 2);", 'p.c', [], 5, "p = struct('r', 1, 'c', 5);"],
    ['v = NaN(1, 3); v(2) = 1;', 'v', [1], 5, 'v = NaN(1, 3); v(2) = 5;'],
    ['T = NaN(4, 2); T(2:end, 1) = 1;', 'T', [3, 0], 5, 'T = NaN(4, 2); T(2:end, 1) = 5;'],
    ['r = slider(0.5, min=0.1, max=1)', 'r', [], 0.7, 'r = slider(0.7, min=0.1, max=1)'],
    ['r = slider(0.5, min=0.1, max=1)', 'r', [], 7, 'r = slider(1, min=0.1, max=1)'],
    ['r = slider(2, min=0, max=9, step=2)', '-r', [], -4.9, 'r = slider(4, min=0, max=9, step=2)'],
  ])('above: %s', (above, value, entry, set, expected) => {
    expect(written(above, value, entry, set)).toEqual([expected, call(value)]);
  });

  test('a later assignment is not the definition', () => {
    const inputs = inputsOf('r = 1;', 'd = f(x=r);\nr = 2;', 'r = 3; plot(d)');
    expect(textsOf(inputs.with([{ field: 'x', set: 9 }]))).toEqual([
      'r = 9;',
      'd = f(x=r);\nr = 2;',
      'r = 3; plot(d)',
    ]);
  });

  test('in a list of structs, and in a struct of all the inputs', () => {
    const specs = inputsOf('g = struct(bound=2);', 'plot(f(specs={struct(bound=1), g}))');
    expect(textsOf(specs.with([{ field: 'specs{2}.bound', set: 3 }]))[0]).toBe(
      'g = struct(bound=3);',
    );
    const whole = inputsOf('problem = struct(A=1, x=2);', 'plot(f(problem))');
    expect(textsOf(whole.with([{ field: 'x', set: 3 }]))[0]).toBe('problem = struct(A=1, x=3);');
  });

  test('whatever is written reads back, and nothing else changes', () => {
    const starts = [
      'eye(3)',
      '2*eye(3)',
      'diag([1 2 3])',
      'zeros(3)',
      "[1 2 3; -4 5 6; 7 8 -9]'",
      '-[eye(2) [1; 2]; 3 4 5]',
    ];
    const index = fc.integer({ min: 0, max: 2 });
    const change = fc.tuple(index, index, fc.double({ noNaN: true }));
    const valuesOf = (inputs) =>
      inputs.literal({ field: 'x' }).map((row) => row.map(({ value }) => value + 0));
    fc.assert(
      fc.property(
        fc.constantFrom(...starts),
        fc.array(change, { maxLength: 4 }),
        (start, changes) => {
          let inputs = inputsOf(`M = ${start};`, 'plot(f(x=M))');
          const expected = valuesOf(inputs);
          for (const [i, j, set] of changes) {
            inputs = inputs.with([{ field: 'x', entry: [i, j], set }]);
            expected[i][j] = set + 0;
          }
          expect(valuesOf(inputs)).toEqual(expected);
        },
      ),
      { seed: 1, numRuns: 150 },
    );
  });
});

describe('what the call leaves out is added', () => {
  const add = (write: Write, design = 'd = f(A=A)') =>
    textsOf(inputsOf(design, 'plot(d)').with([write]));

  test('a number, a vector with gaps, and a plot option', () => {
    expect(add({ field: 'x', set: 2 })).toEqual(['d = f(A=A, x=2)', 'plot(d)']);
    expect(add({ field: 'x', entry: [1], length: 3, set: 2 })[0]).toBe('d = f(A=A, x=[NaN 2 NaN])');
    expect(add({ field: 'x', entry: [1], length: 2, set: 2 }, 'd = f(x=[])')[0]).toBe(
      'd = f(x=[NaN 2])',
    );
    expect(add({ field: 'at', of: 'plot', set: 4 })).toEqual(['d = f(A=A)', 'plot(d, at=4)']);
  });

  test('a long call wraps under its first argument', () => {
    const long = `d = f(A=${'a'.repeat(78)})`;
    expect(add({ field: 'x', set: 2 }, long)[0]).toBe(`${long.slice(0, -1)}, ...\n      x=2)`);
  });
});

describe('a computed value is locked, with the reason', () => {
  test.each([
    ['', '2*r', [], 'computed, by 2*r'],
    ['r = sqrt(2);', 'r', [], 'computed, by sqrt(2)'],
    ['r = 1; r = r + 1;', 'r', [], 'computed, by r + 1'],
    ['r = 1; r += 1;', 'r', [], 'computed, by r += 1'],
    ['[q, r] = g();', 'r', [], 'computed, by [q, r] = g()'],
    ['r = 1; for k = 1:3, r = k; end', 'r', [], 'inside a loop'],
    ['r = select(1, [1 2])', 'r', [], 'chosen from a list'],
    ['v = g();', '[v 3]', [1], 'computed, by g()'],
    ['v = [1 2]; v(g()) = 3;', 'v', [0], 'computed, by v(g()) = 3'],
    ['s = 2;', 's*eye(2)', [0, 1], 'computed, by s*eye(2)'],
    ['r = [1', 'r', [], 'has an error'],
    ['', '[1 2]', [5], 'no such entry'],
  ])('%s %s', (above, value, entry, reason) => {
    expect(() => written(above, value, entry, 9)).toThrow(Locked);
    expect(() => written(above, value, entry, 9)).toThrow(reason);
  });

  test('so is a design that is not a plain call', () => {
    expect(() => inputsOf('all = {f(x=1)}; d = all{1};', 'plot(d)')).toThrow('computed, by all{1}');
  });

  test('its neighbours stay free', () => {
    const literal = inputsOf('r = 2;', 'plot(f(x=[r/2 3]))').literal({ field: 'x' });
    expect([0, 1].map((k) => entryAt(literal, [k]).kind)).toEqual(['locked', 'written']);
  });

  test('names that double at each step are given up on', () => {
    const above = [
      'a0 = 1;',
      ...Array.from({ length: 60 }, (_, k) => `a${k + 1} = [a${k} a${k} a${k} a${k} a${k} a${k}];`),
    ];
    expect(() => written(above.join('\n'), 'a60', [0], 2)).toThrow(Locked);
    expect(() => written(above.join('\n'), 'a9', [0], 2)).toThrow(Locked);
  });
});

describe('a loosening is made exactly', () => {
  const loosened = (above: string, value: string, edit: Edit) =>
    textsOf(inputsOf(above, call(value), 'plot(d)').loosened([edit])).slice(0, 2);

  test('a slider is widened to take it', () => {
    expect(loosened('r = slider(0.5, min=0, max=1)', 'r', { field: 'x', set: 1.31 })[0]).toBe(
      'r = slider(1.31, min=0, max=1.31)',
    );
  });

  test.each([
    ['r/2', { set: 0.31 }, '0.31'],
    ['S', { times: 1.5 }, '1.5*S'],
    ['0.5*S', { times: 1.5 }, '0.75*S'],
    ['S + T', { times: 2 }, '2*(S + T)'],
    ['0.1', { times: 3 }, '0.3'],
    ['[1 2]', { plus: 0.2 }, '[1 2] + 0.2'],
    ['S', { plus: -1 }, 'S - 1'],
  ])('%s by %j', (value, change, expected) => {
    const above = 'r = 1; S = [1 0; 0 1];';
    expect(loosened(above, value, { field: 'x', ...change })).toEqual([above, call(expected)]);
  });

  test('a computed entry is replaced where it stands', () => {
    expect(loosened('r = 1;', '[r/2 r/2]', { field: 'x', entry: [1], set: 3 })[1]).toBe(
      call('[r/2 3]'),
    );
  });
});

test('the changes between two scripts lead from one to the other', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n'), maxLength: 8 });
  fc.assert(
    fc.property(text, text, (a, b) => {
      const [before, after] = [scriptOf(a), scriptOf(b)];
      expect(before.edited(after.changesFrom(before.cells)).cells).toEqual(after.cells);
    }),
    { seed: 1 },
  );
});
