// The tarball of `npm pack`, installed outside the checkout.
import { execSync } from 'node:child_process';
import { cpSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { methods } from '../core/methods/index.ts';
import { ROOT, scratchFolder, serve, sigmapad } from './support/command.ts';

const { folder, write } = scratchFolder();
const shell = (command, cwd = folder) => execSync(command, { cwd, encoding: 'utf8' });
const installed = () => realpathSync(join(folder, 'node_modules/.bin/sigmapad'));

beforeAll(() => {
  // Some versions of npm run `prepare` in spite of --ignore-scripts, which would rebuild under the
  // other tests. So the built files are packed from a copy that has no scripts.
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  cpSync(join(ROOT, 'dist'), join(folder, 'source/dist'), { recursive: true });
  write('source/package.json', JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = shell('npm pack --silent ./source').trim();
  write('package.json', '{"type": "module"}');
  shell(`npm install --prefer-offline --no-audit --no-fund ./${tarball}`);
}, 180_000);

test('the command runs a notebook and serves the app', async () => {
  const notebook = join(ROOT, 'tests/fixtures/format-1/notebook.md');
  expect(JSON.parse(shell(`npx --no sigmapad run --json "${notebook}"`)).values.K).toBe(8);
  const page = await fetch(await serve([], installed()));
  expect(await page.text()).toContain('<script');
});

test('the exports are every method, and these few names', () => {
  const script = write(
    'names.js',
    "console.log(JSON.stringify(Object.keys(await import('sigmapad'))))",
  );
  const expected = [
    'FormatError',
    'Matrix',
    'pick',
    'runNotebook',
    'toJson',
    ...methods.map(({ info }) => info.name),
  ];
  expect(sigmapad([], { command: script }).json().sort()).toEqual(expected.sort());
});

const PROGRAM = `
import { Matrix as MlMatrix } from 'ml-matrix';
import { Matrix, lqr, runNotebook } from 'sigmapad';

const design = lqr({ A: new MlMatrix([[3]]), B: [[1]], Q: 16, R: 1 });
if (design.status !== 'solved') throw new Error(design.message);
const K: Matrix = design.K;
const { values } = await runNotebook('x = 2 * a', { script: true, set: { a: 21 } });
console.log(K.get(0, 0).toFixed(9), new MlMatrix([[2]]).mmul(K).get(0, 0).toFixed(0), values.x);

// @ts-expect-error B is required
lqr({ A: 1 });
// @ts-expect-error there is no such result
design.gain;
`;

test('a typed program compiles, and runs in Node and from a bundler for the browser', async () => {
  write('program.ts', PROGRAM);
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2023', 'program.ts'];
  expect(sigmapad(options, { command: compiler, cwd: folder }).stdout).toBe('');
  const lib = { entry: 'program.js', formats: ['es'], fileName: 'bundle' };
  await build({ root: folder, configFile: false, logLevel: 'error', build: { lib } });
  for (const file of ['program.js', 'dist/bundle.js']) {
    expect(shell(`node ${file}`)).toBe('8.000000000 16 42\n');
  }
});
