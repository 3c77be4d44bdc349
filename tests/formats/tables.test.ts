import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { casesIn, expectCase } from '../support/cases.ts';
import { A, notesOf, valuesOf, workbook } from './support.ts';

test.each(casesIn('import'))(
  'the reference case $name',
  ({ folder, file, expect: expectations }) => {
    let result;
    try {
      const values = Object.values(valuesOf(readFileSync(join(folder, file))));
      result = { variables: values.map((value) => ({ value })) };
    } catch (error) {
      result = { status: 'invalid', message: error.message };
    }
    expectCase(result, expectations);
  },
);

// prettier-ignore
describe('a table', () => {
  test.each(Object.entries({
    'commas and spaces': '1.5, -0.25, 0\n0.002, 1200, -3\n',
    'old Mac line ends': '1.5,-0.25,0\r0.002,1200,-3',
    'doubled returns, as Python writes on Windows': '1.5,-0.25,0\r\r\n0.002,1200,-3\r\r\n',
    'quoted decimal commas': '"1,5", "-0,25", "0"\n"0,002", "1200", "-3"',
    'spaces and decimal commas': '1,5 -0,25 0\n0,002 1200 -3',
    'tabs and decimal commas': '1,5\t-0,25\t0\n0,002\t1200\t-3',
    'thousands commas': '1.5,-0.25,0\n0.002,"1,200",-3',
    'thousands points': '1,5;-0,25;0\n0,002;1.200;-3',
    'thousands spaces': '1,5\t-0,25\t0\n0,002\t1 200\t-3',
    'no-break spaces in and between numbers': '1,5\u00a0-0,25\u00a00\n0,002 1\u202f200 -3',
    'a separator line': 'sep=;\n1.5;-0.25;0\n0.002;1200;-3',
    'Markdown': '| a | b | c |\n|---|:--:|---|\n| 1.5 | -0.25 | 0 |\n| 0.002 | 1200 | -3 |',
    'comments': '# made 2020, run 3\n1.5 -0.25 0\n% second row\n0.002 1200 -3',
    'empty rows and columns': '\n,1.5,-0.25,0,\n\n,0.002,1200,-3,\n,,,,',
    'a title with a number': 'Plant matrix, revision 2 of 3\n1.5 -0.25 0\n0.002 1200 -3',
    'a header with units': 'x,y,z\nm,m/s,-\n1.5,-0.25,0\n0.002,1200,-3',
    'labels with digits and spaces': 'row 1\t1.5\t-0.25\t0\nrow 2\t0.002\t1200\t-3',
    'labels last': 'x,y,z,remark\n1.5,-0.25,0,ok\n0.002,1200,-3,',
    'dates as labels': '2020-01-01,1.5,-0.25,0\n2020-01-02,0.002,1200,-3',
    'pandas, with names': ',x,y,z\n0,1.5,-0.25,0\n1,0.002,1200,-3',
    'pandas, without names': ',0,1,2\n0,1.5,-0.25,0\n1,0.002,1200,-3',
    'pandas, printed': '       0        1    2\n0  1.500    -0.25  0.0\n1  0.002  1200.00 -3.0',
    'R': '"x" "y" "z"\n"1" 1.5 -0.25 0\n"2" 0.002 1200 -3',
    'a named index': '#,x,y,z\n1,1.5,-0.25,0\n2,0.002,1200,-3',
    'a total and a footnote': 'a,1.5,-0.25,0\nb,0.002,1200,-3\nTotal,1.502,1199.75,-3\n\nSource: a test',
    'Fortran exponents': '1.5D+00 -2.5D-01 0\n2d-3 1.2E3 -3.',
    'typeset powers and dashes': '1.5 –1/4 0\n2 × 10⁻³ 1.2×10^3 －３',
    'a Markdown fence': '```csv\n1.5,-0.25,0\n0.002,1200,-3\n```',
    'rows that end in semicolons': '1.5 -0.25 0;\n0.002 1200 -3;',
  }))('with %s', (_, text) => expect(valuesOf(text)).toEqual({ data: A }));

  test.each([
    ['0,1\n-2.5,-0.3', [[0, 1], [-2.5, -0.3]]],
    ['0,1,2\n3,4,5', [[0, 1, 2], [3, 4, 5]]],
    ['k,x\n0,5\n1,6', [[0, 5], [1, 6]]],
    ['1,2\n3,4', [[1, 2], [3, 4]]],
    ['0,05\n-0,5\n3', [0.05, -0.5, 3]],
    ['x\n1\n2', [1, 2]],
    ['7', 7],
    ['NaN,inf\n-Inf,TRUE', [['NaN', 'Infinity'], ['-Infinity', 1]]],
    ['1+2i,(3-4j)\n-1e-3i,5', { re: [[1, 3], [0, 5]], im: [[2, -4], [-0.001, 0]] }],
  ])('%j keeps all its numbers', (text, data) => expect(valuesOf(text)).toEqual({ data }));

  test.each([
    ['1,2,3\n4,5,6,7\n8,9,0', 'Row 2 has 4 entries, but row 1 has 3'],
    ['1 2 3\n4 5', 'Row 2 has 2 entries'],
    ['1,2\n3\n4,5', 'row 2 has only 1 entry'],
    ['abc,2,3\n4,5,6\n7,8,9', 'Row 1, column 1 is not a number: "abc"'],
    ['about 1.5,2\n4.5,5', 'Row 1, column 1'],
    ['1,2,3\nx,y,z\n7,8,9', 'Row 2, column 1'],
    ['1,2,3\n4,5,6\nx,y,z', 'Row 3, column 1'],
    ['1\n2\nn/a', 'Row 3, column 1'],
    ['#DIV/0!\n2\n3', 'Row 1, column 1'],
    ['1,k,3\n4,m,6', 'Row 1, column 2'],
    ['x,y\n1,2 kg\n3,4 kg', 'Row 2, column 2'],
    ['1.5,(2)\n3,(4)', 'Row 1, column 2'],
    ['x,y,z\n1,,3\n4,,6', 'Row 2, column 2 is empty'],
    ['1.5,1e999', 'too large'],
    ['1,5;2.5', 'mixes marks'],
    ['1,2,3\n"4,5,6\n7,8,9', 'quotation mark in row 2'],
    ['1 2 ... 9\n1 2 ... 9', 'left out'],
    ['x,y\n', 'no numbers'],
    ['%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 5', 'Matrix Market'],
  ])('%j is refused', (text, message) => expect(() => valuesOf(text)).toThrow(message));

  test.each([
    ['1,234;2', 'decimal', { comma: [1.234, 2], point: [1234, 2] }],
    ['x\n1,5\n2,5', 'decimal', { comma: [1.5, 2.5], point: [[1, 5], [2, 5]] }],
    ['0,1,2\n1.5,2.5,3.5', 'header', { yes: [1.5, 2.5, 3.5], no: [[0, 1, 2], [1.5, 2.5, 3.5]] }],
    [',2020,2021\na,1,2', 'header', { yes: [1, 2] }],
    [',x\n3,1.5\n7,2.5', 'index', { yes: [1.5, 2.5], no: [[3, 1.5], [7, 2.5]] }],
    ['1,,3\n4,5,6', 'empty', { zero: [[1, 0, 3], [4, 5, 6]], nan: [[1, 'NaN', 3], [4, 5, 6]] }],
  ])('%j needs the choice of %s', (text, choice, answers) => {
    expect(() => valuesOf(text)).toThrow(expect.objectContaining({ choice }));
    for (const [answer, data] of Object.entries(answers)) {
      expect(valuesOf(text, { [choice]: answer })).toEqual({ data });
    }
  });

  test('of several named blocks gives each', () => {
    expect(valuesOf('A,\n0,1\n2,3\n\nB,\n4,\n5,')).toEqual({ A: [[0, 1], [2, 3]], B: [4, 5] });
  });

  test('has a note for what it kept in doubt', () => {
    expect(notesOf('year,2020,2021,2022\na,1,2,4')).toContain('Row 1 counts up like a header');
    expect(notesOf('1 5\n2 7\n3 4')).toContain('Column 1 counts up like an index');
    expect(notesOf('1.5\n\n2.5')).toContain('above row 3');
  });

  test('has a note for all that was left out', () => {
    const notes = notesOf('Plant;;\n\n;x;y\n0;1,5;2\n1;3;4');
    for (const words of ['row 1: "Plant"', 'header in row 3', 'index column 1', 'decimal marks']) {
      expect(notes).toContain(words);
    }
  });
});

// prettier-ignore
describe('a workbook', () => {
  test('gives a matrix for each sheet with numbers', () => {
    const file = workbook({
      'Read me': [['Exported today']],
      'Plant A': [[], [null, null, 'x', 'y', 'z'], [null, 'a', ...A[0]], [null, 'b', ...A[1]]],
      B: [['1,5', 1.234, '<c s="2"><f>1+1</f><v>2</v></c>', '<c t="inlineStr"><is><t>−4</t></is></c>']],
    });
    expect(valuesOf(file)).toEqual({ Plant_A: A, B: [1.5, 1.234, 2, -4] });
    expect(notesOf(file)).toContain('Skipped sheet "Read me"');
  });

  test.each([
    ['<c s="1"><v>43952</v></c>', 'is not a number: "2020-05-01"'],
    ['<c t="e"><v>#DIV/0!</v></c>', '(cell B2 of sheet "S") is not a number'],
    ['<c><f>A1</f></c>', 'formula with no saved value'],
    [null, '(cell B2 of sheet "S") is empty'],
    ['<c><v>1</c>', 'not valid XML'],
  ])('with the cell %s is refused', (cell, message) => {
    expect(() => valuesOf(workbook({ S: [[1, 2], [3, cell]] }))).toThrow(message);
  });
});
