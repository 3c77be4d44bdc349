import { range } from '../../../linalg/index.ts';

/** Every ascending choice of `size` among 0 to n - 1, or `null` if there are more than `most`. */
export function subsets(n: number, size: number, most: number): number[][] | null {
  const found: number[][] = [];
  const chosen = range(size);
  while (found.push([...chosen]) <= most) {
    const last = chosen.findLastIndex((item, place) => item < n - size + place);
    if (last < 0) return found;
    const next = chosen[last] + 1;
    for (let place = last; place < size; place++) chosen[place] = next + place - last;
  }
  return null;
}
