import { range, sum } from '../../../linalg/index.ts';
import { type Standing, type Swap, swapped } from './standing.ts';

/** A set must be this much better to count as better. */
const TIE = 1e-9;

/** The most tangents that the exhaustive search keeps. */
const MOST_TANGENTS = 500;

export interface Search {
  nodes: number;
  roots: readonly number[][];
  stand: (leaders: readonly number[]) => Standing | null;
  onTrial: (fraction?: number) => void;
  onBetter: (best: Standing) => void;
}

function coversRoots({ nodes, roots }: Search): (leaders: readonly number[]) => boolean {
  const rootOf = new Int32Array(nodes).fill(-1);
  roots.forEach((root, k) => root.forEach((node) => (rootOf[node] = k)));
  return (leaders) => new Set([-1, ...leaders.map((node) => rootOf[node])]).size > roots.length;
}

/** The best exchange of a leader for a follower, if any helps. Most are ruled out by their floor. */
function bestSwap(search: Search, at: Standing): Swap | undefined {
  const { nodes, roots } = search;
  const leaders = new Set(at.leaders);
  const followers = range(nodes).filter((node) => !leaders.has(node));
  let ceiling = at.cost * (1 - TIE);
  const candidates = at.leaders
    .flatMap((out) => {
      const root = roots.find((group) => group.includes(out));
      const isAlone = root?.every((node) => node === out || !leaders.has(node));
      const heirs = isAlone ? followers.filter((node) => root?.includes(node)) : followers;
      return heirs.map((into) => ({ out, into, floor: at.floor({ out, into }) || 0 }));
    })
    .sort((a, b) => a.floor - b.floor);

  let best: Swap | undefined;
  for (const swap of candidates) {
    if (swap.floor >= ceiling) break;
    search.onTrial();
    const cost = at.after(swap, ceiling);
    if (cost < ceiling) [best, ceiling] = [swap, cost * (1 - TIE)];
  }
  return best;
}

/** Makes the best swap until none helps. The cost falls each time, so no set comes twice. */
export function swapLeaders(search: Search, start: Standing): Standing {
  let at = start;
  for (let count = 0; count < 10 * search.nodes; count++) {
    const swap = bestSwap(search, at);
    const next = swap && search.stand(swapped(at.leaders, swap));
    if (!next || next.cost >= at.cost) break;
    at = next;
    search.onBetter(at);
  }
  return at;
}

/** The best of all the sets. One is skipped if the tangent at another proves it no better. */
export function tryAll(search: Search, start: Standing, sets: readonly number[][]): Standing {
  const covers = coversRoots(search);
  const tangents: { offset: number; slopes: Float64Array }[] = [];
  const rise = (slopes: Float64Array, leaders: readonly number[]): number =>
    sum(leaders.map((node) => slopes[node]));
  const keepTangent = ({ leaders, cost, slopes: slopesOf }: Standing): void => {
    if (tangents.length === MOST_TANGENTS) return;
    const slopes = slopesOf();
    tangents.push({ offset: Math.log(cost) - rise(slopes, leaders), slopes });
  };

  let best = start;
  keepTangent(best);
  sets.forEach((leaders, done) => {
    const ceiling = best.cost * (1 - TIE);
    const limit = Math.log(ceiling);
    if (
      !covers(leaders) ||
      tangents.some(({ offset, slopes }) => offset + rise(slopes, leaders) >= limit)
    )
      return;
    search.onTrial(done / sets.length);
    const trial = search.stand(leaders);
    if (!trial) return;
    keepTangent(trial);
    if (trial.cost >= ceiling) return;
    best = trial;
    search.onBetter(best);
  });
  return best;
}
