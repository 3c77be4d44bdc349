import fc from 'fast-check';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { Reading } from '../../core/formats/data.ts';
import { variableName } from '../../core/formats/names.ts';
import { readData } from '../../core/formats/read.ts';
import { literalOf } from '../../core/formats/write/literal.ts';
import { writeCsv, writeLatex, writeMat } from '../../core/formats/write/matrix.ts';
import { displayOf, evaluateCell } from '../../core/language/index.ts';
import { KEYWORDS, END_WORDS, isValidName } from '../../core/language/syntax/keywords.ts';
import { readVariables } from '../../core/notebook/data-file.ts';
import { previewData } from '../../core/notebook/data-preview.ts';
import { scratchFolder } from '../support/command.ts';
import { PROGRAMS, output } from './programs.ts';
import { fixture } from './support.ts';

const RUNS = { seed: 1, numRuns: 200 };

function evaluated(expression) {
  const { assigned, problems } = evaluateCell({ source: `x = ${expression};` });
  expect(problems, expression).toEqual([]);
  expect([...assigned.keys()]).toEqual(['x']);
  return assigned.get('x');
}

const size = (dims) => dims.reduce((a, b) => a * b);
const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const numbers = (length, item = fc.double()) =>
  exactly(item, length).map((all) => Float64Array.from(all));
const nonzero = fc.double({ noNaN: true }).filter((x) => x !== 0);

describe('data as notebook text', () => {
  const shapes = fc.constantFrom([1, 1], [1, 1], [0, 0], [0, 2], [1, 3], [2, 1], [2, 2], [1, 2, 2]);
  const arrays = shapes.chain((dims) => {
    const codes = fc.constantFrom(
      ...Array.from('a\'"%\n\\ ;]…\0\u2028', (c) => c.charCodeAt(0)),
      0xd800,
    );
    const parts = [
      { type: fc.constant('double'), re: numbers(size(dims)) },
      { type: fc.constant('logical'), re: numbers(size(dims), fc.nat(1)) },
      { type: fc.constant('char'), re: numbers(size(dims), codes) },
    ];
    if (size(dims) > 0)
      parts.push({
        ...parts[0],
        re: numbers(size(dims), nonzero),
        im: numbers(size(dims), nonzero),
      });
    return fc
      .oneof(...parts.map((part) => fc.record(part)))
      .map((part) => ({ kind: 'array', dims, ...part }));
  });
  const containers = (inner) =>
    shapes.chain((dims) =>
      fc
        .tuple(fc.boolean(), exactly(inner, size(dims)), exactly(inner, size(dims)))
        .map(([isCell, a, b]) =>
          isCell
            ? { kind: 'cell', dims, items: a }
            : {
                kind: 'struct',
                dims,
                fields: new Map([
                  ['a', a],
                  ['b', b],
                ]),
              },
        ),
    );

  test('evaluates to exactly that data, whatever its text holds', () => {
    const data = fc.oneof(arrays, containers(fc.oneof(arrays, containers(arrays))));
    fc.assert(
      fc.property(data, (value) => void expect(evaluated(literalOf(value))).toEqual(value)),
      RUNS,
    );
  });

  test.each(['octave-v7.mat', 'arrays.npz', 'scipy.mat'])('from %s', (name) => {
    for (const { value } of readVariables({ content: fixture(name) }).variables) {
      const { dims, re, im } = evaluated(literalOf(value));
      expect(dims).toEqual(value.dims);
      // A literal such as -0-4i has no sign on its zero.
      expect([re?.map((x) => x + 0), im]).toEqual([value.re?.map((x) => x + 0), value.im]);
    }
  });

  test('is short for a large sparse matrix, and exact for a large full one', () => {
    const matrix = new Reading().array([300, 200]);
    matrix.re[301] = -1 / 3;
    matrix.re[59_999] = 1e-300;
    expect(literalOf(matrix).length).toBeLessThan(100);
    expect(evaluated(literalOf(matrix))).toEqual(matrix);
    const full = {
      ...matrix,
      dims: [30, 20, 2],
      re: matrix.re.slice(0, 1200).map((_, k) => k / 7),
    };
    expect(evaluated(literalOf(full))).toEqual(full);
  });

  test('has valid, distinct names', () => {
    const { variables, notes } = previewData({
      content: '{"a b": 1, "a-b": 2, "end": {"x\')": 3}}',
    });
    expect(variables.map(({ name }) => name)).toEqual(['a_b', 'a_b_2', 'data_end']);
    expect(variables[2].expression).toBe("struct('x', 3)");
    expect(notes).toContain('"a b" is named a_b.');
    for (const word of [...KEYWORDS, ...END_WORDS, '', '9', '中']) {
      expect(isValidName(variableName(word, 'data'))).toBe(true);
    }
  });

  test('is not made of a variable beyond the limit', () => {
    const content = writeMat(
      { rows: 1500, columns: 1500, re: new Float64Array(1500 ** 2).fill(1) },
      'M',
    );
    const { variables, notes } = previewData({ content });
    expect(variables[0].expression).toBeUndefined();
    expect(notes[0]).toContain('limit of 2000000 numbers');
  });
});

describe('an exported matrix', () => {
  const matrices = fc
    .tuple(fc.integer({ min: 1, max: 3 }), fc.constantFrom(1, 2, 3, 11), fc.boolean())
    .chain(([rows, columns, isComplex]) => {
      const entries = numbers(rows * columns, nonzero);
      const parts = fc.record(isComplex ? { re: entries, im: entries } : { re: entries });
      return parts.map((part) => ({ kind: 'matrix', rows, columns, ...part }));
    });

  test.each([
    ['CSV', writeCsv],
    ['LaTeX', writeLatex],
    ['a MAT-file', (matrix) => writeMat(matrix, 'x')],
  ])('reads back exactly from %s', (_, write) => {
    const property = fc.property(matrices, (matrix) => {
      const choices = { decimal: 'point', header: 'no' };
      expect(displayOf(readData(write(matrix), choices).found[0].value)).toEqual(matrix);
    });
    fc.assert(property, RUNS);
  });

  const re = Float64Array.of(1 / 3, -0, 5e-324, -Infinity, NaN, 1.7976931348623157e308);
  const im = Float64Array.of(1, 2, 3, 4, 5, Math.PI);

  test('is LaTeX that typesets', () => {
    const latex = writeLatex({ rows: 2, columns: 3, re, im });
    expect(latex).toContain('5 \\times 10^{-324}+3i');
    expect(katex.renderToString(latex)).toContain('∞');
  });

  const { folder, write } = scratchFolder();
  write('z.mat', writeMat({ rows: 2, columns: 3, re, im }, "Z'); quit %"));
  write('b.mat', writeMat({ rows: 1, columns: 2, re: Float64Array.of(1, 0), logical: true }, 'b'));
  const bits = Buffer.from(Float64Array.of(...re, ...im).buffer).toString('hex');

  test.skipIf(!PROGRAMS.octave)('is read bit for bit by Octave, if that is installed', () => {
    const script = `load z.mat; load b.mat; Z = Z_quit.';
      printf('%02x', typecast([real(Z(:)); imag(Z(:))], 'uint8')); printf(' %s', class(b), mat2str(b));`;
    expect(output(folder, PROGRAMS.octave, '-q', '--eval', script)).toBe(
      `${bits} logical [true false]`,
    );
  });

  test.skipIf(!PROGRAMS.python)('is read bit for bit by SciPy, if that is installed', () => {
    write('x.mat', writeMat({ rows: 2, columns: 3, re }, 'x'));
    const script = `from scipy.io import loadmat
print(loadmat('x.mat')['x'].tobytes().hex() + loadmat('z.mat')['Z_quit'].imag.tobytes().hex(), loadmat('b.mat')['b'])`;
    expect(output(folder, PROGRAMS.python, '-c', script).trim()).toBe(`${bits} [[1 0]]`);
  });
});
