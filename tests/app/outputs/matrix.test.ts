import { expect, test } from 'vitest';
import { exactEntry, figuresOf, largestEntry, shownIndices } from '../../../app/outputs/matrix.ts';
import { nextShown } from '../../../app/outputs/shown.ts';

function rowOf(re: number[], im?: number[]) {
  return {
    kind: 'matrix',
    rows: 1,
    columns: re.length,
    re: Float64Array.from(re),
    im: im && Float64Array.from(im),
  } as const;
}

test('entries split at the decimal point, and a rounded one does not pass for a whole number', () => {
  const matrix = rowOf([1, -12.3456, 0.999999, 2.5e-7, 3e-17, NaN]);
  const figures = Array.from(matrix.re, (_, k) => figuresOf(matrix, k, largestEntry(matrix)));
  expect(figures.map(({ whole, rest }) => `${whole}|${rest}`)).toEqual([
    '1|',
    '−12|.35',
    '1|.000',
    '2|.5×10⁻⁷',
    '3|×10⁻¹⁷',
    'NaN|',
  ]);
  expect(figures.map(({ slight }) => slight)).toEqual([false, false, false, false, true, false]);
});

test('a copied entry keeps every digit', () => {
  expect(exactEntry(rowOf([0.1 + 0.2], [-1e-20]), 0)).toBe('0.30000000000000004-1e-20i');
});

test('a long side shows its start and its end', () => {
  expect(shownIndices(3, 12)).toEqual([0, 1, 2]);
  expect(shownIndices(100, 12)).toEqual([0, 1, 2, 3, 4, 5, -1, 98, 99]);
});

test('an output in use outlasts a run that does not make it', () => {
  const outputs = ['A', 'B', 'A'].map(
    (name) => ({ kind: 'value', name, span: { from: 0, to: 1 }, value: rowOf([1]) }) as const,
  );
  const before = nextShown([], outputs, 'old', () => false);
  const after = nextShown(before, outputs.slice(0, 1), 'new', (key) => key === before[2].key);
  expect(after.map(({ key, text }) => [key, text])).toEqual([
    [before[0].key, 'new'],
    [before[2].key, 'old'],
  ]);
});
