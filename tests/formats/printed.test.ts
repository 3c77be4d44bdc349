import { describe, expect, test } from 'vitest';
import { A, fixture, valuesOf } from './support.ts';

const raw = String.raw;

// prettier-ignore
describe('a printed matrix', () => {
  test.each(Object.entries({
    'MATLAB, wide and scaled': '>> A\n\nA =\n\n   1.0e+03 *\n\n  Columns 1 through 2\n\n  0.0015 -0.00025\n  0.000002 1.2\n\n  Column 3\n\n  0\n -0.003\n\n>> ',
    'MATLAB, with a class': 'ans =\n\n  2×3 single matrix\n\n 1.5 -0.25 0\n 0.002 1200 -3',
    'MATLAB, rational': 'A =\n 3/2 -1/4 0\n 1/500 1200 -3',
    'a literal': 'A = [1.5, -0.25, ...\n 0  % first\n 2e-3 1200 -3];',
    'NumPy, str': '[[ 1.5e+00 -2.5e-01\n   0.0e+00]\n [ 2.0e-03  1.2e+03\n  -3.0e+00]]',
    'NumPy, in IPython': 'In [3]: A\nOut[3]:\narray([[1.5, -0.25, 0. ],\n  [0.002, 1200., -3. ]], dtype=float32)',
    'Python, source': 'A = np.array([\n  [1.5, -0.25, 0],\n  [np.float64(0.002), 1200, -3],\n])',
    'Julia': 'julia> A\n2×3 Matrix{Float64}:\n 1.5  -0.25  0.0\n 0.002  1200.0  -3.0',
    'Julia, sparse': '2×3 SparseMatrixCSC{Float32, Int64} with 5 stored entries:\n 1.5 -0.25 ⋅\n 2.0f-3 1200.0 -3.0',
    'Julia, show': 'Float32[1.5 -0.25 0.0; 0.002 1200.0 -3.0]',
    'LaTeX, an array': raw`$$\mathbf{A} = \left[\begin{array}{r|rr} \frac{3}{2} & -\tfrac14 & \phantom{-}0 \\[2pt] \hline 2\cdot 10^{-3} & 1\,200 & - 3 \\ \end{array}\right].$$`,
    'LaTeX, decimal commas': raw`\begin{pmatrix} 1{,}5 & -0{,}25 & 0 \\ 0{,}002 & 1200 & -3 \end{pmatrix}`,
    'LaTeX, a table': raw`\begin{tabular}{lrrr}\toprule & $x$ & $y$ & $z$ \\ \midrule a & 1.5 & $-0.25$ & 0 \\ b & 0.002 & 1200 & $-3$ \\ \bottomrule\end{tabular}`,
    'LaTeX, rows alone': raw`1.5 & -0.25 & 0 \\ 0.002 & 1200 & -3`,
    'JSON': '{"A": [[1.5, -0.25, 0], [0.002, 1200, -3]]}',
  }))('from %s', (_, text) => expect(Object.values(valuesOf(text))).toEqual([A]));

  test.each([
    ['[[1. +2.j  3.5-1.j]]', { data: { re: [1, 3.5], im: [2, -1] } }],
    ['[1 +2i]', { data: { re: [1, 0], im: [0, 2] } }],
    ['2-element Vector{ComplexF64}:\n 1.0 + 2.0im\n 3.0 - 1.0e-3im', { data: { re: [1, 3], im: [2, -0.001] } }],
    ['array([[[1, 2], [3, 4]], [[5, 6], [7, 8]]])', { data: [[[1, 2], [3, 4]], [[5, 6], [7, 8]]] }],
    ['1×2×2 Array{Int64, 3}:\n[:, :, 1] =\n 1 2\n\n[:, :, 2] =\n 3 4', { data: [[[1, 2]], [[3, 4]]] }],
    [`[${'0.12345678 '.repeat(5)}0.12345678\n 0.5 0.25]`, { data: [...Array(6).fill(0.12345678), 0.5, 0.25] }],
    ['A = [0 1; 2 3];\ndt = 0.1; % seconds\nB = []', { A: [[0, 1], [2, 3]], dt: 0.1, B: [] }],
    [raw`A_{1} = \begin{bmatrix}1&2\end{bmatrix}, \quad B = \begin{bmatrix}10^{-2}\end{bmatrix}`, { A_1: [1, 2], B: 0.01 }],
  ])('%j', (text, values) => expect(valuesOf(text)).toEqual(values));

  test('from Octave, several at once', () => {
    const row = (first) => Array.from({ length: 20 }, (_, j) => (first + 2 * j) / 8);
    expect(valuesOf(fixture('octave-display.txt'))).toEqual({
      A,
      Z: { re: [[1, 3], [0, 0.1]], im: [[2, 0], [-4, 0]] },
      S: [[0, 5, 0, 0], [0, 0, 0, 0], [0, 0, -7, 0]],
      mask: [[1, 0], [0, 1]],
      pages: [[[1, 3, 5], [2, 4, 6]], [[7, 9, 11], [8, 10, 12]]],
      identity: [[1, 0], [0, 1]],
      wide: [row(1), row(2)],
      scaled: [[1000, 2500], [125, -3000]],
    });
  });

  test.each([
    ['array([[1, 2, ..., 9],\n [1, 2, ..., 9]])', 'left out'],
    ['[[1 2]\n ...\n [3 4]]', 'left out'],
    ['9×2 Matrix{Float64}:\n 1.0 2.0\n ⋮\n 3.0 4.0', 'left out'],
    ['3×2 Matrix{Float64}:\n 1.0 2.0\n 3.0 4.0', 'The heading says 3×2'],
    ['[[1, 2], [3]]', 'Row 2 has 1 entry'],
    ['[[1, 2], [3, 4]', 'brackets do not match'],
    ['[[1; 2] [3; 4]]', 'not a number'],
    ['[1,,2]', 'column 2 is empty'],
    ["[1 2; 3 4]'", 'followed by'],
    ['np.array([[1, 2], [3, 4]]).T', 'followed by ".T"'],
    ['[1 - 2]', 'not a number'],
    ['A =\n Columns 3 through 4\n 1 2', 'columns before them are missing'],
    ['A =\n Columns 1 through 2\n 1 2\n 3 4\n Column 3\n 5', 'rows are missing'],
    ['S =\n (1,1) 5\n (2,2) 6', 'does not give its size'],
    ['A(:,:,2) =\n 1 2', 'before page 2'],
    [raw`\frac{1}{2}\begin{bmatrix}1&2\end{bmatrix}`, 'beside a matrix'],
    [raw`\begin{bmatrix}1&2\end{bmatrix}^\top`, 'beside a matrix'],
    [raw`\begin{bmatrix}1&2\end{bmatrix}\begin{bmatrix}3\\4\end{bmatrix}`, 'side by side'],
    [raw`\begin{bmatrix}1&\alpha\end{bmatrix}`, 'Row 1, column 2'],
    [raw`\begin{bmatrix}1&2\\3\end{bmatrix}`, 'Row 2 has 1 entry'],
    ['{"A": [[1, 2], [3]]}', 'In "A": Row 2'],
  ])('%j is refused', (text, message) => expect(() => valuesOf(text)).toThrow(message));
});
