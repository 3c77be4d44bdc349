import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { care, lyap } from '../../../core/control/index.ts';
import { Random, identity, schur, shifted } from '../../../core/linalg/index.ts';
import { SCRATCH, dense as timesOf } from '../peers/index.ts';
import { table } from '../report.ts';
import { warm } from '../timing.ts';

export function dense() {
  const random = new Random(1);
  const A = shifted(random.normalMatrix(100, 100).times(0.1), -0.5);
  const [B, Large] = [random.normalMatrix(100, 20), random.normalMatrix(300, 300)];
  for (const [name, M] of Object.entries({ A, B, Large })) {
    const lines = M.to2DArray().map((entries) => entries.join(' '));
    writeFileSync(join(SCRATCH, `${name}.txt`), lines.join('\n'));
  }
  const [Q, R] = [identity(100), identity(20)];
  const work = [
    ['product100', 'Product, n = 100', () => A.times(A)],
    ['product300', 'Product, n = 300', () => Large.times(Large)],
    ['schur', 'Real Schur form, n = 100', () => schur(A)],
    ['lyap', '`lyap`, n = 100', () => lyap(A, Q)],
    ['care', '`care`, n = 100, 20 inputs', () => care({ A, B, Q, R })],
  ];
  const [scipy, octave] = ['SciPy', 'Octave'].map((peer) => timesOf(peer, SCRATCH));
  const row = table('Dense algebra (ms)', [
    'Work',
    'Ours',
    'SciPy on OpenBLAS',
    'Octave',
    'Ours / best peer',
  ]);
  for (const [key, title, call] of work) {
    const ours = warm(call);
    const peers = [scipy[key], octave[key]];
    row(title, ours, ...peers, ours / Math.min(...peers.filter(Number.isFinite)) || NaN);
  }
}
