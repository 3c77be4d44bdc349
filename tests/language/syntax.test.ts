import { highlightTree, tagHighlighter, tags } from '@lezer/highlight';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyse, linkFunctions, parse, parser } from '../../core/language/syntax/index.ts';
import { expectError, valuesOf } from './run.ts';

describe('a syntax error says what is wrong, at its place', () => {
  test.each([
    ['x = (1 + 2\ny = 3', '(', /never closed with \)/],
    ['x = [1 2\ny = 3', '[', /never closed/],
    ['x = [1 2)', ')', /does not match the \[/],
    ['x = 1)', ')', /nothing to close/],
    ['x = 1 +\n2', '+', /value is missing after \+.*\.\.\./],
    ["x = 'abc", "'", /no closing '/],
    ['y = 2x', 'x', /as in 2\*x/],
    ['x = f(1 2)', '2', /comma is missing/],
    ['if x = 1, end', '=', /use ==/],
    ['for k = 1:3\n  if k\n    x = 1;\nend', 'for', /for has no end/],
    ['x = 1\nend', 'end', /has no if, for/],
    ['x = 1\nendif', 'endif', /has no if, for/],
    ['else', 'else', /belongs to no if/],
    ['x = −1', '−', /Type - instead/],
    ['α = 1', 'α', /letters a to z/],
    ['for = 3', 'for', /is a keyword/],
    ['x + 1 = 2', 'x + 1', /Only a variable/],
    ['if 1\nfunction f()\nend\nend', 'function', /cannot be defined inside if/],
    ['function f()\nfunction g()\nend\nend', 'end', /Nested functions/],
    ['function f(x)\narguments\nx (1, 1) double\nend\nend', 'arguments', /not supported/],
    ['x = 1;\nbreak', 'break', /inside a loop/],
    ['f(a=1, 2)', '2', /cannot follow/],
    ['f(a=1, a=2)', 'a=2', /given twice/],
  ])('%s', (source, at, message) => expectError(source, at, message));
});

test('line ends, and breaks inside a call, make no difference', () => {
  const source = 'a = [1 2 ... on\n 3\n 4 5 6];\n%{\nno\n%}\nhold on\nb = max(\n a,\n 3\n);';
  expect(valuesOf(source).b).toEqual([
    [3, 3, 3],
    [4, 5, 6],
  ]);
  expect(valuesOf(`\ufeff${source.replaceAll('\n', '\r\n')}`)).toEqual(valuesOf(source));
});

test('functions need no end where a file of them has none', () => {
  expect(
    valuesOf('r = f(2);\nfunction y = f(x)\ny = g(x) + 1;\nfunction y = g(x)\ny = 3*x;').r,
  ).toBe(7);
});

describe('a large matrix of plain numbers', () => {
  const entries = ['-1.5', '2e-3', '+.5', '7.', 'Inf', '-Inf', 'NaN', '1E+2', '-0', '3'];
  const body = `${entries.join(' ')}\r\n  ${entries.toReversed().join(', ')};\n`.repeat(60);
  const literalOf = (source) => parse(source).statements[0].value;

  test('is one token, with the value and spans that it would have had', () => {
    const source = `x = [${body}];`;
    expect(literalOf(source).table).toMatchObject({ rows: 120, columns: 10 });
    const slow = `x = [${body} % a comment\n];`;
    expect(literalOf(slow).table).toBeUndefined();
    expect(valuesOf(source)).toEqual(valuesOf(slow));
    const spans = (text) =>
      literalOf(text).rows.map((row) => row.map(({ from, to }) => [from, to]));
    expect(spans(source)).toEqual(spans(slow));
  });

  test.each([
    ['1 - 2', -1],
    ['1-2', -1],
    ['2i*1i', -2],
    ['2.^2', 4],
  ])('may still hold %s', (entry, value) => {
    expect(valuesOf(`x = [${'1 '.repeat(1200)}${entry}];`).x.slice(1199)).toEqual([1, value]);
  });

  test('is refused if its rows differ', () => {
    expectError(`[${body}1 2]`, `[${body}1 2]`, /120×10 and 1×2|1×10 and 1×2/);
  });
});

describe('analysis', () => {
  test.each([
    ['x = 1; y = x + a;', ['a'], ['x', 'y'], []],
    ['x = x + 1;', ['x'], ['x'], []],
    ['x(k) = 1; s.a = 2;', ['x', 'k', 's'], ['x', 's'], []],
    ['if a, x = 1; end, y = x;', ['a', 'x'], ['y'], ['x']],
    ['if a, x = 1; else x = 2; end, y = x;', ['a'], ['x', 'y'], []],
    ['for k = 1:n, y = t; t = k; end', ['n', 't'], ['k'], ['y', 't']],
    ['try, x = f; catch e, y = e; end', ['f'], [], ['x', 'e', 'y']],
    ['x = 1; if a, return, end, y = 2;', ['a'], ['x'], ['y']],
    ['f = @(x) a*x + g(@(y) y + x);', ['a', 'g'], ['f'], []],
    ['[a, ~] = f(A=B);', ['f', 'B'], ['a'], []],
    ['[k, x(k)] = f;', ['f', 'x', 'k'], ['k', 'x'], []],
    ['clear x; clear all', ['clear'], ['x'], []],
    ["t = exist('x', 'var');", ['x', 'exist'], ['t'], []],
    ['1 + 2', [], [], ['ans']],
    ['sdpvar x y', ['sdpvar'], ['x', 'y'], []],
    ['s = optimize(F);', ['optimize', '$solution', 'F'], ['s'], ['$solution']],
    ['a = [1 2', [], ['a'], []],
    ['b = [1\na = 2', [], ['b', 'a'], []],
  ])('%s', (source, reads, writes, maybeWrites) => {
    expect(analyse(source)).toMatchObject({ reads, writes, maybeWrites });
  });

  test('finds where a name gets its value', () => {
    const source = 'r = slider(2);\nif r, q = 1; end';
    const text = (span) => span && source.slice(span.from, span.to);
    const found = analyse(source).definitions.map((place) => [text(place), text(place.value)]);
    expect(found).toEqual([
      ['r', 'slider(2)'],
      ['q', undefined],
    ]);
  });

  test('follows calls through functions, to the LMIs that they solve', () => {
    const { functions } = analyse(
      'function y = f(x)\ny = g(x);\nend\nfunction [a, b] = g(F)\na = optimize(F);\nend\nfunction h\nend',
    );
    expect(functions.map(({ signature }) => signature)).toEqual([
      'y = f(x)',
      '[a, b] = g(F)',
      'h()',
    ]);
    expect(linkFunctions(analyse('r = f(1);'), functions)).toMatchObject({
      reads: ['f', 'g', '$solution'],
      maybeWrites: ['$solution'],
    });
  });
});

test('highlighting tells a transpose from a string, and an index from a block', () => {
  const source = "if a', f(x(end), n='b'), end % c";
  const classes = ['keyword', 'string', 'operator', 'comment', 'attributeName'];
  const highlighter = tagHighlighter(classes.map((name) => ({ tag: tags[name], class: name })));
  const found = [];
  highlightTree(parser.parse(source), highlighter, (from, to, name) =>
    found.push(`${source.slice(from, to)} ${name}`),
  );
  expect(found).toEqual([
    'if keyword',
    "' operator",
    'end keyword',
    'n attributeName',
    '= operator',
    "'b' string",
    'end keyword',
    '% c comment',
  ]);
});

test('the entry for the main thread imports no numerical code', () => {
  const files = new Set([join(import.meta.dirname, '../../core/language/syntax/index.ts')]);
  for (const file of files) {
    const imports = readFileSync(file, 'utf8').matchAll(
      /^(?:import|export) (?!type )[^;]*from ['"](\.[^'"]+)['"]/gm,
    );
    for (const [, path] of imports) files.add(join(dirname(file), path));
  }
  const outside = [...files]
    .filter((file) => !file.includes('syntax'))
    .map((file) => file.split(/core./).at(-1));
  expect(outside.sort()).toEqual([join('language', 'errors.ts'), 'limits.ts']);
});
