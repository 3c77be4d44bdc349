import { type Matrix, largest, tabulate } from '../../../linalg/index.ts';
import {
  type Fallback,
  type Field,
  type GivenVector,
  type Size,
  invalid,
  vector,
} from '../../declaration/index.ts';

/** The zero-based group of each item. */
export interface Labels {
  of: number[];
  count: number;
}

export const EACH_ALONE: Fallback<Matrix> = {
  text: '1, 2, 3, ...',
  make: (sizes, [length]) => tabulate(sizes.of(length), 1, (i) => i + 1),
};

/** Labels 1, 2, ... in any order, with none skipped. Their number fixes the size `count`. */
export function labelsField(length: Size, count: Size, help: string): Field<GivenVector, Labels> {
  return vector(length, help, { whole: true, atLeast: 1 }).convert(({ data }, name, sizes) => {
    const used = new Set(data);
    const last = largest(data);
    if (used.size !== last) {
      let skipped = 1;
      while (used.has(skipped)) skipped++;
      const needed = `each number from 1 to its largest, ${last}`;
      throw invalid(name, `${name} must use ${needed}, but it skips ${skipped}.`);
    }
    sizes.match(count, last, name);
    return { of: Array.from(data, (label) => label - 1), count: last };
  });
}

/** The sum of `values` over each group. */
export function totalsBy(labels: Labels, values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(labels.count);
  labels.of.forEach((group, i) => (totals[group] += values[i]));
  return totals;
}

/** The mean of `values` over each group. */
export function meansBy(labels: Labels, values: ArrayLike<number>): Float64Array {
  const sizes = totalsBy(labels, new Float64Array(labels.of.length).fill(1));
  return totalsBy(labels, values).map((total, group) => total / sizes[group]);
}
