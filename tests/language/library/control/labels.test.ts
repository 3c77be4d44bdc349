import { expect, test } from 'vitest';
import { run, valueOf } from '../support.ts';

const SETUP = `G = ss([-1 2; -2 -3], eye(2), [1 0; 0 1e6], 0, 'StateName', {'a', 'b'}, 'StateUnit', {'m', 'V'}, ...
    'InputName', {'p', 'q'}, 'InputUnit', {'N', 'A'}, 'OutputName', {'y', 'z'}, 'OutputUnit', {'mm', 'uV'});
  H = ss(-1, 1, 1, 0, 'StateName', 'c', 'StateUnit', 'K', 'InputName', 'r', 'InputUnit', 'W', 'OutputName', 'w', 'OutputUnit', 'Pa');
  t = 0:0.1:1;`;

test.each([
  ['G(2, 1)', 'a/m b/V', 'p/N', 'z/uV'],
  ["G({'z', 'y'}, 'q')", 'a/m b/V', 'q/A', 'z/uV y/mm'],
  ['d2c(c2d(G, 0.1))', 'a/m b/V', 'p/N q/A', 'y/mm z/uV'],
  ['ss(c2d(zpk(tf(G(1, 2))), 0.1))', '/ /', 'q/A', 'y/mm'],
  ['series(H, G(:, 1))', 'a/m b/V c/K', 'r/W', 'y/mm z/uV'],
  ['feedback(G(1, 1), H)', 'a/m b/V c/K', 'p/N', 'y/mm'],
  ['feedback(H, tf(1, [1 1]))', 'c/K /', 'r/W', 'w/Pa'],
  ['append(H, tf(2), G)', 'c/K a/m b/V', 'r/W / p/N q/A', 'w/Pa / y/mm z/uV'],
  ['[tf(2); H]', 'c/K', 'r/W', '/ w/Pa'],
  ['1 - H', 'c/K', 'r/W', 'w/Pa'],
  ['1000 * H', 'c/K', 'r/W', '/'],
  ['inv(1 + H)', '/', 'w/Pa', 'r/W'],
  ["H.'", '/', '/', '/'],
  ['modred(G, 1)', 'b/V', 'p/N q/A', 'y/mm z/uV'],
  ['balred(G, 1)', '/', 'p/N q/A', 'y/mm z/uV'],
  ['ss2ss(H, 2)', '/', 'r/W', 'w/Pa'],
  ['augstate(H)', 'c/K', 'r/W', 'w/Pa c/K'],
  ["set(H, 'A', -2)", 'c/K', 'r/W', 'w/Pa'],
])('units go with the names in %s', (model, ...labels) => {
  const found = ['State', 'Input', 'Output'].map((side) =>
    valueOf(`strjoin(strcat(S.${side}Name, '/', S.${side}Unit)', ' ')`, `${SETUP} S = ${model};`),
  );
  expect(found).toEqual(labels);
});

const outputOf = (source) => run(`${SETUP} ${source}`).outputs[0];
const axesOf = (source) => outputOf(source).pictures.map(({ y }) => y.label);

test('plots carry names and units', () => {
  expect(axesOf('initial(G, [1 0])')).toEqual(['y (mm)', 'z (uV)']);
  expect(outputOf('step(G)').pictures[1].title).toBe('Step response from q (A)');
  expect(axesOf('bode(H)')).toEqual(['w (dB of Pa/W)', 'w: phase (deg)']);
});

test('unlike signals never share an axis', () => {
  expect(axesOf('lsim(G, [t; t], t)')).toEqual(['p (N)', 'q (A)', 'y (mm)', 'z (uV)']);
  expect(axesOf('lsim(tf(1e-4, [1 1]), t, t)')).toEqual(['Input', 'Amplitude']);
  expect(axesOf('lsim(tf(1, [1 1]), t, t)')).toEqual(['Amplitude']);
  expect(axesOf("step(H, set(H, 'OutputUnit', 'bar'), tf(1, [1 1]))")).toEqual([
    'w (Pa)',
    'w (bar)',
  ]);
});

test('labels stay plain text', () => {
  const name = String.raw`a_b $\alpha$ <b>`;
  const setup = `S = set(H, 'OutputName', '${name}', 'OutputUnit', 'm^2');`;
  expect(axesOf(`${setup} step(S)`)).toEqual([`${name} (m^2)`]);
  expect(outputOf(`${setup} S`).value.fields[2].value).toMatchObject({
    rowLabels: [`${name} (m^2)`],
    columnLabels: ['c (K)'],
  });
  const [formula, , outputs] = outputOf(`${setup} tf(S)`).value.fields;
  expect(formula.value.latex).toBe(String.raw`\dfrac{1}{s + 1}`);
  expect(outputs.value).toEqual({ kind: 'text', text: `${name} (m^2)` });
});
