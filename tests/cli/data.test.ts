import { describe, expect, test } from 'vitest';
import { A, fixturePath } from '../formats/support.ts';
import { scratchFolder, sigmapad } from '../support/command.ts';

const { write } = scratchFolder();

describe('inspect', () => {
  test('prints the variables, and its notes on standard error', () => {
    const run = sigmapad(['inspect', write('My plant.CSV', 'x;y;z\n1,5;-0,25;0\n0,002;1200;-3')]);
    expect(run.json()).toEqual({ variables: [{ name: 'My_plant', size: [2, 3], value: A }] });
    expect(run.stderr).toContain('Skipped the header in row 1');
    expect(run.exit).toBe(0);
  });

  test('prints a logical matrix as numbers', () => {
    const { variables } = sigmapad(['inspect', fixturePath('arrays.npz')]).json();
    expect(variables).toContainEqual({ name: 'mask', size: [2, 1], value: [1, 0] });
  });

  test('names the option that settles an ambiguity', () => {
    const asked = sigmapad(['inspect', '-'], { input: '1,234;2' });
    expect(asked.json()).toEqual({
      status: 'invalid',
      message: expect.stringContaining('--decimal'),
    });
    expect(asked.exit).toBe(2);
    const told = sigmapad(['inspect', '-', '--decimal', 'comma'], { input: '1,234;2' });
    expect(told.json().variables[0].value).toEqual([1.234, 2]);
  });
});

describe('controller', () => {
  const script = write('design.m', 'g = 1; K = [g 2];');

  test('prints a gain as code', () => {
    const run = sigmapad(['controller', script, 'K', '--language', 'c', '--set', 'g=0.25']);
    expect(run.stdout).toContain('{0.25, 2.0}');
    expect(run.exit).toBe(0);
  });

  test('prints the gain of a picked point, and says whose that of a path is', () => {
    const path = write(
      'path.m',
      `d = sparseLqr(A=[0 1; -2 -0.1], B=[0; 1], gamma=[0.001 1]); first = pick(d, 1); K = d.path(1).K;`,
    );
    const [whole, first, K] = ['d', 'first', 'K'].map(
      (name) => sigmapad(['controller', path, name, '-l', 'c']).stdout,
    );
    const gainIn = (code) => /\{[^{}\n]+\}/.exec(code)[0];
    expect(gainIn(first)).toBe(gainIn(K));
    expect(gainIn(whole)).not.toBe(gainIn(K));
    expect(first).toContain("point 1 of the path's 2");
    expect(whole).toContain("the last of the path's 2 points");
  });

  test('prints no code for a missing name, or after an error', () => {
    expect(sigmapad(['controller', script, 'L', '-l', 'c'])).toMatchObject({ exit: 2, stdout: '' });
    const failed = sigmapad(['controller', write('bad.m', 'K = 1; K = nothing;'), 'K', '-l', 'c']);
    expect(failed).toMatchObject({ exit: 1, stdout: '' });
  });
});
