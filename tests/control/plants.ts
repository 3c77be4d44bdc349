import * as la from '../../core/linalg/index.ts';
import { orthogonal, spread } from '../linalg/samples.ts';

export const rows = (...entries) => la.fromRows(entries);

export const DYNAMICS = {
  dense: (random, n) => random.normalMatrix(n, n),
  chain: (random, n) => la.tabulate(n, n, (i, j) => Number(j === i + 1)),
  stiff: (random, n) =>
    la.scaleRows(la.shifted(random.normalMatrix(n, n).times(0.3), -1), spread(random, n, 8)),
  defective(random, n) {
    const Q = orthogonal(random, n);
    return Q.times(la.shifted(DYNAMICS.chain(random, n), -0.5)).times(Q.T);
  },
  'lightly damped'(random, n) {
    const M = random.normalMatrix(n, n);
    return la.shifted(M.minus(M.T), -1e-4);
  },
};

/** Calls `check` on seeded plants of 0 to 6 states, with random units for states and inputs. */
export function forPlants(make, check) {
  for (let seed = 0; seed < 14; seed++) {
    const random = new la.Random(seed);
    const [n, m] = [seed % 7, 1 + (seed % 3)];
    const [A, B] = [make(random, n), random.normalMatrix(n, m)];
    check({ random, n, m, A, B, units: spread(random, n, 16), inputUnits: spread(random, m, 8) });
  }
}

/** A, moved or shrunk until it is stable. */
export function stabilised(A, discrete) {
  if (discrete) return A.times(0.7 / (la.spectralRadius(A) || 1));
  const abscissa = la.spectralAbscissa(A);
  return abscissa < -1e-6 ? A : la.shifted(A, -abscissa - 0.2);
}

export const TIMES = [
  ['continuous', false],
  ['discrete', true],
];
