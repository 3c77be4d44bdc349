import { stalled } from '../../declaration/index.ts';
import { scaleGoals } from '../shared/search/frame.ts';
import { isUncertain, nominal } from '../shared/search/goals.ts';
import { multiplierUnit } from '../shared/search/pass.ts';
import { outOfDigits, uncertifiable } from '../shared/search/refusals.ts';
import { solvesAllowed } from '../shared/search/work.ts';
import { DynamicProgram, type DynamicSolution, dynamicUnknowns } from './dynamic-program.ts';
import type { Design } from './problem.ts';
import { Budget, type Search } from './search.ts';

/** The two multipliers, as powers of 2 times their values under state feedback. */
export type Octaves = readonly [number, number];

const MOST_SOLVES = 120;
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
  previous?: Octaves,
): { design: Design; memo: Octaves } {
  const trials = new Trials(search);
  const warm = previous && trials.at(previous).design;
  if (warm && search.accepts(warm)) return { design: warm, memo: previous };

  const best = isUncertain(search.problem)
    ? patternSearch(trials, firstFeasible(search, trials))
    : ([0, 0] as const);
  if (trials.at(best).status === 'infeasible') throw uncertifiable(search.problem, SCOPE);
  for (const margin of [0, ...MARGINS]) {
    if (margin > 0 && trials.budget.left <= 0) break;
    const { design } = trials.at(best, margin);
    if (design && search.accepts(design)) return { design, memo: best };
  }
  const { design } = trials.at(best);
  if (design) return { design, memo: best };
  throw outOfDigits();
}

function firstFeasible(search: Search, trials: Trials): Octaves {
  const grid = SCANNED.flatMap((i) => SCANNED.map((j): Octaves => [i, j]));
  const [centre, ...others] = grid.sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  if (trials.isFeasible(centre)) return centre;

  const { M, N } = nominal(search.problem.A.rows);
  const certain = { ...search.problem, M, N };
  if (new Trials({ ...search, problem: certain }).at(centre).status === 'infeasible') {
    throw uncertifiable(certain, SCOPE);
  }
  const found = others.find((point) => trials.budget.left > 1 && trials.isFeasible(point));
  if (found) return found;
  const advice = 'Widen the disk, shrink deltaLeft, or measure more.';
  throw stalled(
    `No dynamic controller was found for this uncertainty. The search is local, so this proves nothing. ${advice}`,
  );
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
  readonly budget: Budget;
  private readonly program: DynamicProgram;
  private readonly multipliers: number[];
  private readonly known = new Map<string, DynamicSolution>();

  constructor(private readonly search: Search) {
    const { problem, start } = search;
    const scaled = scaleGoals(problem, start.frame);
    this.program = new DynamicProgram(problem, scaled);
    this.multipliers = start.multipliers.map((value) => value / multiplierUnit(scaled));
    this.budget = new Budget(Math.min(MOST_SOLVES, solvesAllowed(dynamicUnknowns(problem))));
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

  isFeasible(point: Octaves): boolean {
    const { status, design } = this.at(point);
    return design !== undefined && (status === 'optimal' || this.search.accepts(design));
  }
}
