import {
  type Matrix,
  column,
  identity,
  maxAbs,
  range,
  stronglyConnectedGroups,
} from '../../../linalg/index.ts';
import {
  type ValuesOf,
  brief,
  choice,
  invalid,
  matrix,
  number,
  wholeNumber,
} from '../../declaration/index.ts';
import type { PositiveSystem } from '../positive/index.ts';

function faultInLaplacian(L: Matrix): string | undefined {
  const at = L.data.findIndex((value, k) => value > 0 && k % (L.rows + 1) !== 0);
  if (at >= 0) {
    const entry = `entry (${Math.floor(at / L.rows) + 1}, ${(at % L.rows) + 1}) is ${brief(L.data[at])}`;
    return `${entry}. For an adjacency matrix W, give diag(sum(W, 2)) - W`;
  }
  const [sums, allowed] = [L.sum('row'), 1e-9 * maxAbs(L)];
  const row = sums.findIndex((total) => Math.abs(total) > allowed);
  return row < 0 ? undefined : `row ${row + 1} sums to ${brief(sums[row])}`;
}

export const fields = {
  L: matrix(['n', 'n'], 'The network: L(i, j) = -weight if node i listens to node j.').rule(
    'a Laplacian, with zero row sums and no positive entry off the diagonal',
    faultInLaplacian,
  ),
  count: wholeNumber('The number of leaders, up to n.', { atLeast: 1 }).convert(
    (count, name, sizes) => {
      if (count <= sizes.of('n')) return count;
      throw invalid(
        name,
        `count must be at most ${sizes.of('n')}, the number of nodes, but it is ${count}.`,
      );
    },
  ),
  kappa: number('How strongly a leader is pulled to the reference.', { above: 0 }).default(1),
  norm: choice(['h2', 'hinf'], 'The total variance, or the peak gain.').default('h2'),
  search: choice(
    ['swap', 'round', 'exhaustive'],
    'Improve the rounded set by exchanges, keep it, or try every set (up to 20000).',
  ).default('swap'),
};

export type Input = ValuesOf<typeof fields>;

export function systemOf({ L, kappa }: Input): PositiveSystem {
  const I = identity(L.rows);
  return { A: L.times(-1), B: I, C: I, Fx: I.times(-kappa) };
}

/** 1 for each leader, and 0 for each follower. */
export function indicator(nodes: number, leaders: readonly number[]): Matrix {
  const x = column(new Float64Array(nodes));
  for (const leader of leaders) x.data[leader] = 1;
  return x;
}

/** The strongly connected components that listen to no outside node, in order of their first nodes. */
export function rootsOf(L: Matrix): number[][] {
  const isClosed = (group: readonly number[]): boolean => {
    const members = new Set(group);
    const outside = range(L.rows).filter((node) => !members.has(node));
    return maxAbs(L.select(group, outside)) === 0;
  };
  return stronglyConnectedGroups(L)
    .filter(isClosed)
    .sort(([a], [b]) => a - b);
}
