import { expect, test } from 'vitest';
import { describeLiteral, largeLiterals } from '../../../app/editor/literals.ts';

const folds = (text: string) =>
  largeLiterals(text).map(({ from, to }) => describeLiteral(text.slice(from, to)));

test('data is folded to its size, however it is written', () => {
  expect(folds(`A = [\n${'1e-3, -2 NaN;\n'.repeat(30)}];`)).toEqual(['30×3 numbers']);
  expect(folds(`z = [${'1 + 2i ...\n'.repeat(25)}]`)).toEqual(['1×25 numbers']);
  expect(folds(`c = {${'[1 2; 3 4],\n'.repeat(40)}}`)).toEqual(['40 matrices']);
  expect(folds(`M = [${`${'0.125 '.repeat(1000)}\n`.repeat(1000)}]`)).toEqual([
    '1000×1000 numbers',
  ]);
});

test('small literals and code are never folded', () => {
  expect(folds(`A = [${'1 2 3\n'.repeat(8)}]`)).toEqual([]);
  expect(folds(`A = [${'1 2 3\n'.repeat(40)} 0 0 f(x)]`)).toEqual([]);
});
