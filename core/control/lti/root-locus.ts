import { largest, range, smallest } from '../../linalg/index.ts';

import { cascade } from './cascade.ts';
import { type Factored, valueAt } from './rational.ts';
import { type Complex, distance, LOW_ORDER, modulus, real, restPoint } from './roots.ts';
import { eigenvaluesOf } from './spectrum.ts';
import type { StateSpace } from './state-space.ts';
import { rootsOfSum } from './sum-roots.ts';

/** The closed-loop poles at each gain, ordered so that each position follows one branch. */
export interface RootLocus {
  gains: number[];
  roots: Complex[][];
}

const MOST_GAINS = 1200;
const MOST_PASSES = 60;
/** How far a pole may move between gains, as a share of its distance from the rest point. */
const STRIDE = 0.03;

/**
 * The roots of 1 + gain · L = 0, at the given gains or at enough to draw smooth branches. They come
 * from the matrices of L, if it has such a `source`.
 */
export function rootLocus(
  L: Factored,
  dt: number,
  gains?: readonly number[],
  source?: StateSpace,
): RootLocus {
  const rootsAt = closedLoop(L, dt, source?.rates ? undefined : source);
  const stations =
    gains?.map((gain) => ({ gain, roots: rootsAt(gain) })) ?? refined(L, dt, rootsAt);
  const roots: Complex[][] = [];
  for (const station of stations) roots.push(matched(roots.at(-1) ?? station.roots, station.roots));
  return { gains: stations.map(({ gain }) => gain), roots };
}

function closedLoop(L: Factored, dt: number, source?: StateSpace): (gain: number) => Complex[] {
  const { zeros, poles, k } = L;
  const proper = zeros.length <= poles.length;
  const { A, B, C, D } =
    source ?? (proper ? cascade(zeros, poles, k, dt) : cascade(poles, zeros, 1 / k, dt));
  const coupling = B.times(C);
  const padded = (roots: readonly Complex[]): Complex[] =>
    range(A.rows).map((i) => roots.at(i) ?? real(Infinity));
  return (gain) => {
    if (gain === 0) return padded(poles);
    if (!Number.isFinite(gain)) return padded(zeros);
    if (!source && poles.length > Math.max(zeros.length, LOW_ORDER) && k !== 0) {
      return rootsOfSum({ roots: poles, leading: 1 }, { roots: zeros, leading: gain * k });
    }
    const pivot = (proper ? 1 / gain : gain) + D.get(0, 0);
    return pivot === 0 ? padded([]) : eigenvaluesOf(A.plus(coupling, -1 / pivot), dt);
  };
}

/** The least and the greatest distance of a root from the rest point. */
export function extentOf({ zeros, poles }: Factored, dt: number): [near: number, far: number] {
  const rest = real(restPoint(dt));
  const distances = [...zeros, ...poles].map((root) => distance(root, rest)).filter(Boolean);
  if (dt !== 0) distances.push(2);
  return distances.length > 0 ? [smallest(distances), largest(distances)] : [1, 1];
}

interface Station {
  gain: number;
  roots: Complex[];
}

function refined(L: Factored, dt: number, rootsAt: (gain: number) => Complex[]): Station[] {
  const rest = real(restPoint(dt));
  const [near, far] = extentOf(L, dt);
  const reach = (root: Complex): number => Math.max(distance(root, rest), near);
  // The last gain takes each branch out of sight, or next to its zero.
  const ends = L.zeros.map((zero) => ({ re: zero.re, im: zero.im + 0.003 * reach(zero) }));
  const last = largest(
    [...ends, { re: 0, im: 6 * far }].map((point) => 1 / modulus(valueAt(L, point))),
  );
  const isCoarse = (from: Station, to: Station): boolean =>
    matched(from.roots, to.roots).some((root, i) => {
      const nearer = Math.min(reach(root), reach(from.roots[i]));
      // Where a branch meets the real axis, it turns a corner.
      const stride = (root.im === 0) === (from.roots[i].im === 0) ? STRIDE : STRIDE / 20;
      return nearer < 4 * far && !(distance(root, from.roots[i]) <= stride * nearer);
    });

  const at = (gain: number): Station => ({ gain, roots: rootsAt(gain) });
  const stations = [at(0), at(Number.isFinite(last) && last > 0 ? last : 1)];
  let open = [[stations[0], stations[1]]];
  for (let pass = 0; pass < MOST_PASSES && stations.length + open.length < MOST_GAINS; pass++) {
    open = open.flatMap(([from, to]) => {
      if (to.gain - from.gain < 1e-9 * to.gain || !isCoarse(from, to)) return [];
      const middle = at(from.gain === 0 ? to.gain / 16 : Math.sqrt(from.gain) * Math.sqrt(to.gain));
      stations.push(middle);
      return [
        [from, middle],
        [middle, to],
      ];
    });
  }
  return stations.sort((a, b) => a.gain - b.gain);
}

/** `next` in the order that puts each root beside its nearest in `previous`, closest pairs first. */
function matched(previous: readonly Complex[], next: readonly Complex[]): Complex[] {
  const pairs = previous.flatMap((from, i) =>
    next.map((to, j) => ({ i, j, gap: Math.min(distance(from, to) || 0, Number.MAX_VALUE) })),
  );
  const partners = new Map<number, number>();
  const taken = new Set<number>();
  for (const { i, j } of pairs.sort((a, b) => a.gap - b.gap)) {
    if (partners.has(i) || taken.has(j)) continue;
    partners.set(i, j);
    taken.add(j);
  }
  return previous.map((_, i) => next[partners.get(i) ?? i]);
}
