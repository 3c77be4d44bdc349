import { Text } from '@codemirror/state';
import { expect, test } from 'vitest';
import { surroundings } from '../../../app/editor/surroundings.ts';

/** The bar marks the place. */
const at = (code: string) =>
  surroundings(Text.of(code.replace('|', '').split('\n')), code.indexOf('|'));

test('a call is found across lines, with its arguments on both sides', () => {
  expect(at('d = f(A=g(1, 2), ... a comment, (\n  B=[1, 2], Si|g, N=3)').call).toEqual({
    name: 'f',
    args: ['A=g(1, 2)', 'B=[1, 2]', 'Sig', 'N=3'],
    typed: 'Si',
  });
});

test.each(['f(1)|', 'f([1 |])', 'x = (1 + |', 's.f(|'])('%s is in no call', (code) => {
  expect(at(code).call).toBeUndefined();
});

test.each([
  [`f(A', B|')`, undefined],
  [`f('a)|`, 'string'],
  [`f("50%"|`, undefined],
  [`f("a|")`, 'string'],
  [`f(x % it's (|`, 'comment'],
])('in %s, quotes and comments hide their brackets', (code, inside) => {
  expect(at(code)).toMatchObject({ inside, call: { name: 'f' } });
});
