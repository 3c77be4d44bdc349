import { expect, test } from 'vitest';
import { runNotebook } from '../../core/notebook/run.ts';
import { settled } from './harness.ts';

test.each([
  ...[
    'clear',
    'clear all',
    'clearvars',
    'clear variables',
    'clear()',
    'clear y*',
    'clear -x k',
  ].map((clear) => [
    ['y = 1:4;', clear, 'y(2) = 7; r = y;'],
    [0, 7],
  ]),
  [
    ['y = 1:4;', "feval('clear')", 'y(2) = 7; r = y;'],
    [0, 7],
  ],
  [
    ['for k = 1:4, y(k) = k; end', 'clear', 'y(end + 1) = 5;', 'y(end + 1) = 6; r = y;'],
    [5, 6],
  ],
  [
    ['y = 1:4; clear', '[y(2), k] = max([1 9]); r = y;'],
    [0, 9],
  ],
  [['c = {1, 2, 3};', 'clear', 'c{1} = 5; r = numel(c);'], 1],
  [['s.a = 1;', 'clear', "s.b = 2; r = isfield(s, 'a');"], false],
  [['y = [1 1 1];', 'clear', 'for k = 1:2, y(k) = k > 1 && y(k - 1); end, r = numel(y);'], 2],
  [['n = 3;', 'clear', "r = exist('n', 'var');"], 0],
  // What is read, assigned afresh or spared keeps its value.
  [
    ['y = 1:3;', 'clear', 'r = y;'],
    [1, 2, 3],
  ],
  [
    ['y = 1:3;', 'clear', 'y(1) = y(3); r = y;'],
    [3, 2, 3],
  ],
  [
    ['y = 1:3;', 'clear', 'y(1) = []; y(1) += 1; r = y;'],
    [3, 3],
  ],
  [
    ['y = 1:4;', 'clear; y = [5 6];', 'y(1) = 7; r = y;'],
    [7, 6],
  ],
  [
    ['y = 1:2; z = y;', 'clearvars -except y', 'y(1) = 7; z(1) = 7; r = [y z];'],
    [7, 2, 7],
  ],
  [
    ['y = 1:2; z = y;', 'clear z*', 'y(1) = 7; z(1) = 7; r = [y z];'],
    [7, 2, 7],
  ],
  [
    ['y = 1:2;', 'if false, clear, end, clear global', 'y(1) = 7; r = y;'],
    [7, 2],
  ],
  [
    ['y = 1:2;', 'f(); y(1) = 7; r = y;', 'function f(), clear, end'],
    [7, 2],
  ],
])('%j, as one script and as cells', async (cells, expected) => {
  const script = await runNotebook(cells.join('\n'), { script: true });
  expect(script.errors).toEqual([]);
  expect(script.values.r).toEqual(expected);
  const markdown = cells.map((cell) => `~~~sigmapad\n${cell}\n~~~`).join('\n');
  expect(await runNotebook(markdown)).toEqual(script);
});

test('a clear that is typed or taken out reruns the cells that fill, and no others', async () => {
  const h = await settled(['y = 1:3;', '', 'n = numel(y);', 'y(1) = 7;']);
  h.edit(1, 'clear');
  expect(await h.drain()).toEqual(['clear', 'y(1) = 7;']);
  expect(h.value(3, 'y')).toBe(7);
  h.edit(1, 'clc');
  await h.drain();
  expect(h.value(3, 'y')).toEqual([7, 2, 3]);
});

test('a failed cell that clears holds up only the cells that fill', async () => {
  const h = await settled(['y = 1:3;', 'clear; oops', 'n = numel(y);', 'y(1) = 7;']);
  expect(h.statuses()).toEqual(['done', 'failed', 'done', 'waiting']);
});
