import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Random, identity } from '../../../core/linalg/index.ts';
import { designMethods, findMethod } from '../../../core/methods/index.ts';
import { springChain } from '../chains.ts';
import { references } from '../peers/index.ts';
import { figure, geometricMean, skip, table } from '../report.ts';
import { elapsed, warm } from '../timing.ts';

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** Every solved reference case of every design method. */
export function cases({ references: folder, method: only }) {
  if (!folder) skip('the reference programs', 'give --references FOLDER');
  const columns = [
    'Method',
    'Cases',
    'Our slowest (ms)',
    'Mean speed-up',
    'Least speed-up',
    'Cases under 3×',
  ];
  const row = table('Design methods against their reference programs', columns);
  for (const method of designMethods.filter(({ info }) => only?.includes(info.name) ?? true)) {
    const place = join('tests/cases', method.info.name);
    const files = readdirSync(place)
      .map((name) => join(place, name))
      .filter((file) => readJson(file).expect.some((rule) => rule.equals === 'solved'));
    const theirs = folder ? references(folder, files) : {};
    const timed = files.map((file) => {
      const { input } = readJson(file);
      const ms = warm(() => method.run(input), { least: 2, seconds: 0.4 });
      return { name: basename(file, '.json'), ms, speedUp: theirs[file] / ms };
    });
    const speedUps = timed.map(({ speedUp }) => speedUp);
    const slow = timed
      .filter(({ speedUp }) => speedUp < 3)
      .map(({ name, speedUp }) => `${name} ${figure(speedUp)}`);
    const slowest = Math.max(...timed.map(({ ms }) => ms));
    row(
      `\`${method.info.name}\``,
      files.length,
      slowest,
      geometricMean(speedUps),
      Math.min(...speedUps),
      slow.join(', '),
    );
  }
}

function laplacianOf({ edges }) {
  const n = Math.max(...edges.flatMap(([from, to]) => [from, to]));
  const L = identity(n).times(0);
  for (const [i, j, weight] of edges) {
    L.set(i - 1, j - 1, L.get(i - 1, j - 1) - weight).set(
      i - 1,
      i - 1,
      L.get(i - 1, i - 1) + weight,
    );
  }
  return L;
}

/** Single runs of problems at the top of the sizes that are meant to be comfortable. */
export function large({ network }) {
  if (!network)
    skip('leader selection', 'give --network FILE, with {"edges": [[i, j, weight], ...]}');
  const row = table('Large problems, run once', ['Problem', 'Status', 'Time (s)']);
  const once = (title, name, input) => {
    let status;
    const ms = elapsed(() => ({ status } = findMethod(name).run(input)));
    row(title, status, ms / 1000);
  };
  const random = new Random(1);
  const plant = { A: random.normalMatrix(20, 20).times(0.25), B: random.normalMatrix(20, 10) };
  once('`diskVariance`, 20 states and 10 inputs', 'diskVariance', {
    ...plant,
    dt: 1,
    center: 0.2,
    radius: 0.6,
  });
  const chain = springChain(100);
  const path = { ...chain, G: chain.B, R: 10, gamma: [0.03, 0.1], reweight: 3 };
  once('`sparseLqr`, 100 masses, two values of gamma', 'sparseLqr', path);
  if (!network) return;
  const L = laplacianOf(readJson(network));
  once(`\`selectLeaders\`, 10 of ${L.rows} nodes`, 'selectLeaders', { L, count: 10 });
}
