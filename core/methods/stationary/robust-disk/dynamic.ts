import { stalled } from '../../declaration/index.ts';
import { scaleGoals } from '../shared/search/frame.ts';
import { demandsOf, isUncertain, nominal } from '../shared/search/goals.ts';
import { multiplierUnit } from '../shared/search/pass.ts';
import { outOfDigits, uncertifiable } from '../shared/search/refusals.ts';
import { Budget } from '../shared/search/work.ts';
import { DynamicProgram, type DynamicSolution, dynamicUnknowns } from './dynamic-program.ts';
import type { Design } from './problem.ts';
import type { Search } from './search.ts';

/** The two multipliers, as powers of 2 times their values under state feedback. */
type Octaves = readonly [number, number];

/** Where a search ended. */
export interface DynamicMemo {
  octaves: Octaves;
  hasOwnUnits: boolean;
}

const CENTRE: Octaves = [0, 0];
const MOST_SOLVES = 150;
const SCANNED = [-2, 0, 2, 4, 6];
const MOVES: readonly Octaves[] = [
  [1, 1],
  [-1, -1],
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];
const FINEST_STEP = 1 / 8;
/** A move must save this share of the cost. */
const LEAST_SAVING = 1e-3;
/** If rounding fails a controller's checks, the goals are tightened by these shares in turn. */
const MARGINS = [1e-4, 1e-2];
const SCOPE = ' by a dynamic controller on these measurements';

/** The dynamic controller of least effort: globally without uncertainty, and locally with it. */
export function searchDynamic(
  search: Search,
  previous?: DynamicMemo,
): { design: Design; memo: DynamicMemo } {
  const { problem, accepts } = search;
  const budget = new Budget(dynamicUnknowns(problem), MOST_SOLVES);
  const warm =
    previous && new Trials(search, previous.hasOwnUnits, budget).at(previous.octaves).design;
  if (warm && accepts(warm)) return { design: warm, memo: previous };

  let unchecked: { design: Design; memo: DynamicMemo } | undefined;
  // Neither choice of units suits every plant. The first gives the observer more freedom.
  for (const hasOwnUnits of [true, false]) {
    if (budget.left <= 0) break;
    const trials = new Trials(search, hasOwnUnits, budget);
    const octaves = isUncertain(problem) ? bestMultipliers(search, trials) : CENTRE;
    if (!octaves) continue;
    if (hasOwnUnits && trials.isRuledOut(octaves)) throw uncertifiable(problem, SCOPE);
    const memo = { octaves, hasOwnUnits };
    for (const margin of [0, ...MARGINS]) {
      if (margin > 0 && budget.left <= 0) break;
      const { design } = trials.at(octaves, margin);
      if (!design) break;
      if (accepts(design)) return { design, memo };
      unchecked ??= { design, memo };
    }
  }
  if (unchecked) return unchecked;
  if (!isUncertain(problem)) throw outOfDigits();
  const advice = 'Widen the disk, shrink deltaLeft, or measure more.';
  throw stalled(
    `No dynamic controller was found for this uncertainty. The search is local, so this proves nothing. ${advice}`,
  );
}

/** Scans outwards for multipliers that work, and improves them by a pattern search. */
function bestMultipliers(search: Search, trials: Trials): Octaves | undefined {
  if (trials.isFeasible(CENTRE)) return patternSearch(trials, CENTRE);
  const { hasOwnUnits, budget } = trials;
  if (hasOwnUnits) {
    const { M, N } = nominal(search.problem.A.rows);
    const problem = { ...search.problem, M, N };
    const certain = new Trials({ ...search, problem }, hasOwnUnits, budget);
    if (certain.isRuledOut(CENTRE)) throw uncertifiable(problem, SCOPE);
  }
  const found = SCANNED.flatMap((i) => SCANNED.map((j): Octaves => [i, j]))
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b))
    .find((point) => budget.left > 1 && trials.isFeasible(point));
  return found && patternSearch(trials, found);
}

function patternSearch(trials: Trials, from: Octaves): Octaves {
  let point = from;
  for (let step = 1; step >= FINEST_STEP && trials.budget.left > 1;) {
    const [first, second] = point;
    const enough = (1 - LEAST_SAVING) * trials.at(point).cost - 1e-6;
    const better = MOVES.map(([i, j]): Octaves => [first + step * i, second + step * j]).find(
      (move) => trials.budget.left > 1 && trials.isFeasible(move) && trials.at(move).cost < enough,
    );
    if (better) point = better;
    else step /= 2;
  }
  return point;
}

/** Solves each program once. */
class Trials {
  private readonly program: DynamicProgram;
  private readonly multipliers: number[];
  private readonly known = new Map<string, DynamicSolution>();

  constructor(
    private readonly search: Search,
    readonly hasOwnUnits: boolean,
    readonly budget: Budget,
  ) {
    const { problem, start } = search;
    const scaled = scaleGoals(problem, start.frame);
    this.program = new DynamicProgram(problem, scaled, hasOwnUnits);
    this.multipliers = start.multipliers.map((value) => value / multiplierUnit(scaled));
  }

  at(point: Octaves, margin = 0): DynamicSolution {
    const key = [...point, margin].join();
    const known = this.known.get(key);
    if (known) return known;
    const progress = {
      stage: 'Searching for a dynamic controller',
      iteration: ++this.budget.spent,
    };
    const multipliers = this.multipliers.map((value, i) => value * 2 ** point[i]);
    const found = this.program.solve(multipliers, margin, () =>
      this.search.context.progress(progress),
    );
    this.known.set(key, found);
    return found;
  }

  /** The disk alone always has a controller, so there a proof of the contrary is rounding. */
  isRuledOut(point: Octaves): boolean {
    return this.at(point).status === 'infeasible' && demandsOf(this.search.problem).length > 0;
  }

  isFeasible(point: Octaves): boolean {
    const { status, design } = this.at(point);
    return design !== undefined && (status === 'optimal' || this.search.accepts(design));
  }
}
