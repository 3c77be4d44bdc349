import { expect, test, vi } from 'vitest';
import { parser } from '../../core/language/index.ts';
import { LIMITS } from '../../core/limits.ts';
import { run, valuesOf } from './run.ts';

const deep = (open, close = '', times = 5000) => `${open.repeat(times)}1${close.repeat(times)}`;

test.each([
  ['zeros(1e6)', 'zeros(1e6)', 'matrixEntries'],
  ['1:1e12', '1:1e12', 'matrixEntries'],
  ['an endless range', 'x = 1:Inf', 'matrixEntries'],
  ['an outer sum', "(1:1e5) + (1:1e5)'", 'matrixEntries'],
  ['an outer product', "(1:1e5)' * (1:1e5)", 'matrixEntries'],
  ['a far index', 'x(1e9) = 1', 'matrixEntries'],
  ['two far indices', 'x(1e5, 1e5) = 1', 'matrixEntries'],
  ['repeated indices', 'x = 1; k = ones(1, 1e4); x(k, k)', 'matrixEntries'],
  ['doubling', 'x = 1; while true, x = [x x]; end', 'matrixEntries'],
  ['doubling inside try', 'x = 1; while true, try, x = [x; x]; end, end', 'matrixEntries'],
  ['doubling a cell array', 'c = {1}; while true, c = [c c]; end', 'cellItems'],
  ['a far cell', 'c{1e7} = 1', 'cellItems'],
  ['hoarding', 'c = {}; while true, c{end + 1} = zeros(4000); end', 'workspaceEntries'],
  ['doubling by sharing', 'c = 1; for k = 1:99, c = {c, c}; end, c', 'workspaceEntries'],
  ['deep data', 'c = 1; for k = 1:2e4, c = {c}; end, c', 'nesting'],
  ['open brackets', deep('['), 'nesting'],
  ['nested parentheses', deep('(', ')', 50_000), 'nesting'],
  ['nested calls', deep('f(', ')'), 'nesting'],
  ['some nested calls', deep('f(', ')', 300), 'nesting'],
  ['nested blocks', deep('if 1\n', '\nend'), 'nesting'],
  ['many signs', deep('~'), 'nesting'],
  ['an endless sum', deep('1+'), 'chain'],
  ['endless recursion', 'f(1)\nfunction y = f(x)\ny = f(x);\nend', 'recursion'],
  ['recursion of a handle', 'f = @(g) cellfun(g, {g}); f(f)', 'recursion'],
  ['a large sdpvar', 'sdpvar(1e4)', 'conicSize'],
  ['a dense LMI', 'A = ones(90); A*sdpvar(90)*A', 'matrixEntries'],
])('%s is refused by its limit', (_, source, limit) => {
  expect(run(source).error?.message).toContain(
    `the limit is ${LIMITS[limit].toLocaleString('en-US')} `,
  );
});

test('a parser that runs out of stack, as in a worker, names the limit too', () => {
  const spy = vi.spyOn(parser, 'parse').mockImplementationOnce(function overflow() {
    return 1 + overflow();
  });
  expect(run(deep('{', '}')).error.message).toContain(`the limit is ${LIMITS.nesting} levels`);
  spy.mockRestore();
});

test('work near the limits is done', () => {
  const source = `a = ${'('.repeat(190)}1${')'.repeat(190)}; b = ${'1 + '.repeat(290)}1; c = f(250);
    for k = 1:1e12, if k > 3, break, end, end
    function y = f(n), y = 0; if n > 0, y = 1 + f(n - 1); end, end`;
  expect(valuesOf(source)).toEqual({ a: 1, b: 291, c: 250, k: 4 });
});

test('a flood of output is cut off, and the cell goes on', () => {
  const shown = run('for k = 1:2000, k, end');
  expect(shown.outputs).toHaveLength(LIMITS.outputs);
  expect(shown.assigned.get('k').re[0]).toBe(2000);
  const printed = run("for k = 1:300, fprintf('%s', blanks(10000)); end");
  expect(printed.outputs[0].text).toHaveLength(LIMITS.printedCharacters);
  for (const { warnings } of [shown, printed]) expect(warnings[0].message).toMatch(/not shown/);
});
