// A local search among patterns. It drops and adds groups, and so swaps them, around the sparsest
// pattern that is within a limit on the cost. Like any local search, it may miss the best.
import { range } from '../../../linalg/index.ts';

/** The best design that was found on one pattern. */
export interface Fit<Design> {
  design: Design;
  /** For each group. */
  kept: readonly boolean[];
  cost: number;
}

export interface Patterns<Design> {
  /** For each group, an estimate of the rise in cost if it is dropped, or of the fall if it is added. */
  worth: (fit: Fit<Design>) => Float64Array;
  /** Optimises on a pattern near that of `from`. Gives nothing if no stable design is found. */
  refit: (from: Fit<Design>, kept: readonly boolean[], tick: () => void) => Fit<Design> | undefined;
  /** How many of the likeliest groups are tried, in each direction. */
  breadth: number;
  /** The most fits and steps of fitting, together. */
  budget: number;
}

/** How many patterns of one size are searched from. */
const BEAM = 5;
/** How many sizes are searched from, on each side of the limit. */
const REACH = 3;

const keyOf = (kept: readonly boolean[]): string => kept.map(Number).join('');

/** Every pattern that was fitted. `Origin` is handed down from a fit to those that are made from it. */
export class Exchange<Design, Origin> {
  /** By their size, and cheapest first. */
  private readonly levels = new Map<number, (Fit<Design> & { origin: Origin })[]>();
  private readonly tried = new Set<string>();
  private readonly searched = new Set<Fit<Design>>();

  constructor(
    private readonly patterns: Patterns<Design>,
    /** The groups that count towards the size. The others are never dropped. */
    private readonly isPriced: readonly boolean[],
    private readonly limit: number,
  ) {}

  /** Sparsest first, and among equals cheapest first. */
  get fits(): (Fit<Design> & { origin: Origin })[][] {
    return [...this.levels].sort(([a], [b]) => a - b).map(([, fits]) => fits);
  }

  sizeOf({ kept }: Fit<Design>): number {
    return kept.filter((isKept, g) => isKept && this.isPriced[g]).length;
  }

  add(fit: Fit<Design>, origin: Origin): void {
    const [size, key] = [this.sizeOf(fit), keyOf(fit.kept)];
    const level = this.levels.get(size) ?? [];
    if (level.some(({ kept, cost }) => cost <= fit.cost && keyOf(kept) === key)) return;
    this.tried.add(key);
    const ranked = [...level, { ...fit, origin }].sort((a, b) => a.cost - b.cost);
    this.levels.set(size, ranked.slice(0, BEAM));
  }

  /** Goes on until no pattern near the limit has an untried neighbour, or the budget is spent. */
  search(watch: (spent: number) => void): void {
    const { budget, refit } = this.patterns;
    let work = 0;
    const tick = (): void => watch(Math.min(++work / budget, 1));
    for (let from = this.next(); from && work < budget; from = this.next()) {
      this.searched.add(from);
      for (const kept of this.neighbours(from)) {
        if (this.tried.has(keyOf(kept)) || work >= budget) continue;
        this.tried.add(keyOf(kept));
        tick();
        const fit = refit(from, kept, tick);
        if (fit) this.add(fit, from.origin);
      }
    }
  }

  /** The unsearched fit that is nearest to the limit in size, and best of its size. */
  private next(): (Fit<Design> & { origin: Origin }) | undefined {
    const { fits } = this;
    const within = fits.findIndex(([best]) => best.cost <= this.limit);
    const edge = (within < 0 ? fits.length : within) - 0.5;
    const open = fits.flatMap((level, place) => {
      const distance = Math.abs(place - edge);
      if (distance > REACH) return [];
      return level.map((fit, rank) => ({ fit, delay: distance + rank + Number(place < edge) / 2 }));
    });
    return open
      .filter(({ fit }) => !this.searched.has(fit))
      .sort((a, b) => a.delay - b.delay)
      .at(0)?.fit;
  }

  private neighbours(from: Fit<Design>): boolean[][] {
    const { breadth } = this.patterns;
    const worth = this.patterns.worth(from);
    const rising = range(worth.length).sort((g, h) => worth[g] - worth[h]);
    const drops = rising.filter((g) => from.kept[g] && this.isPriced[g]);
    const adds = rising.filter((g) => !from.kept[g] && worth[g] > 0).reverse();
    const slack = this.limit - from.cost;
    const moves = [
      ...[1, 1 / 3].map((share) => leap(slack > 0 ? drops : adds, worth, share * Math.abs(slack))),
      ...drops.slice(0, breadth).map((g) => [g]),
      ...adds.slice(0, breadth).map((g) => [g]),
    ];
    return moves.map((flipped) => from.kept.map((isKept, g) => isKept !== flipped.includes(g)));
  }
}

/** The first groups that together are worth no more than `total`, so that a far limit is neared quickly. */
function leap(groups: readonly number[], worth: Float64Array, total: number): number[] {
  let sum = 0;
  return groups.filter((g) => (sum += worth[g]) <= total);
}

/** A step takes about n³ operations, so a large plant is given fewer. */
export function budgetFor(states: number): number {
  return Math.min(Math.max(1e8 / states ** 3, 400), 4000);
}
