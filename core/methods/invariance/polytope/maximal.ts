import { type Matrix, column, largest, ones, range, smallest } from '../../../linalg/index.ts';
import { type Context, infeasible, shareOfDigits } from '../../declaration/index.ts';
import type { Mode } from '../system/mode.ts';
import { type System, narrowedTo } from '../system/system.ts';
import { SMALL_SET, type Box, type Walls, largestBall, slacks, stateAt } from '../system/walls.ts';
import { type Facet, facetsOf, wallsOf } from './facet.ts';
import { Polytope, SHALLOW } from './polytope.ts';
import { predecessor } from './predecessor.ts';

/** In half-widths: a round that cuts no more is the last, and a set no thicker is flat. */
const SETTLED = 1e-7;
const FLAT = 1e-6;
/** An iterate that is narrower along a state is cut again, in units of its own. */
const NARROW = 1e-4;

export interface Maximal {
  /** By mode: its own box, or a narrower one that holds the set. */
  boxes: readonly Box[];
  /** In the units of those boxes. */
  sets: Walls[];
  iterations: number;
  /** The deepest cut of the last round, unless the rounds have settled. */
  unsettled?: number;
}

/**
 * Starts from the safe sets, and repeats C_q ← C_q ∩ Pre(C_q') for each transition. Every iterate
 * contains the maximal invariant sets, which may be reached only in the limit. So where far walls
 * leave an iterate narrow, the search can start again, once, in a box around it.
 */
export function maximalSets(
  system: System,
  maxIterations: number,
  { progress }: Pick<Context, 'progress'>,
  mayNarrow = true,
): Maximal {
  const { n, modes, transitions } = system;
  const sets = modes.map(({ walls }) => Polytope.within(n, 1, facetsOf(walls)));
  sets.forEach((set, q) => requireSolid(set, modes[q], 0));
  let hasChanged = modes.map(() => true);
  let [iterations, depth, settled] = [0, Infinity, SETTLED];

  while (depth > settled && iterations < maxIterations) {
    iterations++;
    const cuts = sets.map((set, q) => {
      const facets = transitions
        .filter(({ from, to }) => from === q && hasChanged[to])
        .flatMap(({ to, step }) => predecessor(sets[to], step));
      return deepestFirst(set, facets);
    });
    depth = largest(cuts.map((list) => list.at(0)?.depth ?? 0));
    hasChanged = sets.map((set, q) => cuts[q].filter(({ facet }) => set.cut(facet)).length > 0);
    const extents = sets.some((set) => set.isEmpty) ? [] : sets.map(extentOf);
    const narrowest = smallest(extents.map(({ half }) => smallest(half.data)));
    if (mayNarrow && narrowest < NARROW) {
      const boxes = extents.map((extent, q) => boxAround(extent, modes[q]));
      return maximalSets(narrowedTo(system, boxes), maxIterations, { progress }, false);
    }
    sets.forEach((set, q) => requireSolid(set, modes[q], iterations));
    const finest = SETTLED * Math.min(1, narrowest / SMALL_SET);
    settled = Math.max(finest, SHALLOW);
    const fraction = shareOfDigits(depth, settled);
    progress({ stage: 'Cutting the polytopes', iteration: iterations, fraction });
  }
  const unsettled = depth > settled ? depth : undefined;
  return {
    boxes: modes,
    sets: sets.map((set) => wallsOf(set.properFacets())),
    iterations,
    unsettled,
  };
}

/** Deep cuts make many shallow ones redundant. */
function deepestFirst(set: Polytope, facets: Facet[]): { facet: Facet; depth: number }[] {
  return facets
    .map((facet) => ({ facet, depth: set.depth(facet) }))
    .filter(({ depth }) => depth > 0)
    .sort((a, b) => b.depth - a.depth);
}

function extentOf(set: Polytope): Box {
  const vertices = set.vertices();
  const coordinates = range(set.n).map((j) => vertices.getColumn(j));
  const [low, high] = [smallest, largest].map((end) => column(coordinates.map(end)));
  return { middle: low.plus(high).times(0.5), half: high.minus(low).times(0.5) };
}

/** In the user's units, with room for what the cuts cannot resolve. */
function boxAround(extent: Box, box: Box): Box {
  const padded = extent.half.map((width) => 2 * width + 10 * SHALLOW);
  return { middle: stateAt(box, extent.middle), half: box.half.timesEach(padded) };
}

export function meanRow(points: Matrix): Matrix {
  return points.transposedTimes(ones(points.rows, 1)).times(1 / points.rows);
}

function requireSolid(set: Polytope, mode: Mode, rounds: number): void {
  if (!set.isEmpty) {
    const walls = wallsOf(set.facets());
    if (smallest(slacks(walls, meanRow(set.vertices()))) >= FLAT) return;
    if (largestBall(walls).radius >= FLAT) return;
  }
  if (rounds === 0) {
    const { field } = mode.source('stateBounds');
    throw infeasible(`The safe set${mode.suffix} has no interior. Move its walls apart.`, field);
  }
  const steps = `${rounds} step${rounds === 1 ? '' : 's'}`;
  const finding = set.isEmpty
    ? `empty: from no state can the walls be avoided for ${steps}`
    : `flat: the states from which the walls can be avoided for ${steps} hold no ball of ${FLAT} half-widths`;
  const advice =
    'Widen the input bounds or the walls, bring in any wall that is only there to bound the set, and check that the plant can be stabilised.';
  throw infeasible(`The maximal invariant set${mode.suffix} is ${finding}. ${advice}`);
}
