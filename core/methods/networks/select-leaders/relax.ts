import { column, fromRows, range } from '../../../linalg/index.ts';
import type { Watch } from '../../optimisation/index.ts';
import { type Optimum, type Region, interiorAt, minimise } from '../barrier/index.ts';
import { positivePlant } from '../positive/index.ts';
import { type Input, indicator, systemOf } from './fields.ts';

/** Minimises f over 0 ≤ x ≤ 1 and Σ x = count, with Σ x ≥ 1 on each root. */
export function relax(input: Input, roots: readonly number[][], watch: Watch): Optimum {
  const { L, count, norm } = input;
  const n = L.rows;
  const everyone = indicator(n, range(n)).data;
  const region: Region = {
    lower: new Float64Array(n),
    upper: everyone,
    H: fromRows([
      everyone,
      ...[range(n), ...roots].map((group) => indicator(n, group).times(-1).data),
    ]),
    h: column([count, -count, ...roots.map(() => -1)]),
  };
  // Each root shares one leader, and the room that is left shares the others. So only what every
  // feasible point pins is pinned here, and the point is stable.
  const base = new Float64Array(n);
  for (const root of roots) for (const node of root) base[node] = 1 / root.length;
  const spare = count === roots.length ? 0 : (count - roots.length) / (n - roots.length);
  const start = column(base.map((share) => 1 - (1 - share) * (1 - spare)));
  const charges = { R: L.times(0), prices: new Float64Array(n) };
  const domain = { region, interior: interiorAt(region, start), start };
  return minimise(positivePlant(systemOf(input), norm), charges, domain, watch);
}

/** The nodes by falling weight. Weights that agree to four decimals go by number. */
export function ranking(relaxed: readonly number[]): number[] {
  const rounded = relaxed.map((weight) => Math.round(1e4 * weight));
  return range(relaxed.length).sort((a, b) => rounded[b] - rounded[a] || a - b);
}

/** The top node of each root, and then the top of the rest. */
export function round(
  relaxed: readonly number[],
  roots: readonly number[][],
  count: number,
): number[] {
  const ranked = ranking(relaxed);
  const firsts = roots.flatMap((root) => ranked.find((node) => root.includes(node)) ?? []);
  return [...new Set([...firsts, ...ranked])].slice(0, count).sort((a, b) => a - b);
}
