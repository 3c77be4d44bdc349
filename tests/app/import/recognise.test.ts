import { expect, test } from 'vitest';
import { looksLikeData, takesData } from '../../../app/import/recognise.ts';

test.each([
  '1\t2\t3',
  '1,5;2\r\n3;4\r\n',
  'x (m)\ty [m/s]\n1\t2\n3\t4',
  '1.5  −0.25\n0 1',
  'A =\n\n   1.0e+03 *\n\n  1 2',
  'array([[1., 2.],\n [3., 4.]])',
  '[[1 2]\n [3 4]]',
  '[[1, 2], [3, 4]]',
  '2×2 Matrix{Float64}:\n 1.0 2.0',
  '\\begin{bmatrix} 1 \\end{bmatrix}',
  '1 & 2 \\\\ 3 & 4',
])('%j is data', (text) => expect(looksLikeData(text)).toBe(true));

test.each([
  '0.25',
  '1 + 2',
  '[1 2; 3 4]',
  '[[1 2]; [3 4]]',
  'A = [1 2\n3 4];',
  'A = [\n1 2\n3 4\n5 6\n];',
  'x = 1\ny = 2',
  'plot(1, 2)\nfigure 2',
  '% 1 2\n% 3 4',
  'hold on',
])('%j is code', (text) => expect(looksLikeData(text)).toBe(false));

test('data is read only where a statement or its value starts', () => {
  expect(['', 'x = 1;\n', 'A = ', 'plant.A='].map(takesData)).not.toContain(false);
  expect(['A = [', 'A = [\n', '% ', "s = '", 'f(a, ...\n'].map(takesData)).not.toContain(true);
});
