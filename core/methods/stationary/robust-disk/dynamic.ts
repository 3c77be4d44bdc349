import { beside, zeros } from '../../../linalg/index.ts';
import { lowerFactor, withRoom } from '../shared/search/axes.ts';
import {
  type Caution,
  type Descent,
  NO_CAUTION,
  descend,
  isCertificate,
} from '../shared/search/descent.ts';
import { demandsOf, isUncertain, nominal } from '../shared/search/goals.ts';
import { uncertifiable } from '../shared/search/refusals.ts';
import { isLeast } from '../shared/search/verdict.ts';
import { Budget, toleranceFor } from '../shared/search/work.ts';
import {
  type DynamicFound,
  type DynamicPass,
  DynamicProgram,
  dynamicUnknowns,
} from './dynamic-program.ts';
import { CENTRE, type Octaves, patternSearch, scan } from './multipliers.ts';
import { type DynamicFrame, observerFrame } from './observer.ts';
import type { Search } from './search.ts';

/** Where a search ended. */
export interface DynamicMemo {
  guess: DynamicFrame;
  octaves: Octaves;
}

export type DynamicDescent = Descent<DynamicFound> & { memo?: DynamicMemo };

/** Without uncertainty, the search can do without a state feedback to start from. */
type DynamicSearch = Omit<Search, 'start'> & Partial<Pick<Search, 'start'>>;

const MOST_SOLVES = 150;
/** Where programs are so dear that few are allowed, the first only has to find the frame. */
const FEW_SOLVES = 8;
const TOLERANCES = { frame: 1e-4, multipliers: 1e-7 };
/** Where the rules on the estimate cost effort, they are loosened to these shares in turn. */
const LOOSER = [1e-2, 1e-4];
/** The cost falls as a low power of the strictness, so the rules are worth this many times their price. */
const RULES_WORTH = 4;
/** The room in the frame of a proof. */
const ROOM = 1e-4;
const SCOPE = ' by a dynamic controller on these measurements';
const STAGE = 'Searching for a dynamic controller';

/** The dynamic controller of least effort: globally without uncertainty, and locally with it. */
export function searchDynamic(search: DynamicSearch, previous?: DynamicMemo): DynamicDescent {
  const { problem } = search;
  const budget = new Budget(dynamicUnknowns(problem), MOST_SOLVES);
  if (
    previous?.guess.K.shape === problem.B.T.shape &&
    previous.guess.L.shape === problem.C.T.shape
  ) {
    const resumed = new Trials(search, previous.guess, budget).descendAt(previous.octaves);
    if (resumed.accepted) return withoutRules(resumed);
  }

  const observer = observerFrame(problem);
  let descent: DynamicDescent = { least: 0, negligible: 0 };
  for (const guess of guessesOf(search, observer)) {
    const trials = new Trials(search, guess, budget);
    if (guess === observer && trials.isStuck) requireNotRuledOut(search, guess, budget);
    const octaves = isUncertain(problem) ? trials.bestMultipliers() : CENTRE;
    if (octaves) descent = trials.withLooserRules(trials.descendAt(octaves), octaves);
    if (descent.accepted ?? budget.left <= 0) break;
  }
  return withoutRules(descent);
}

/** The lower bound, less what the rules may cost. */
function withoutRules(descent: DynamicDescent): DynamicDescent {
  const price = RULES_WORTH * Math.max(descent.accepted?.priceOfRules ?? 0, 0);
  return { ...descent, least: Math.max(descent.least - price, 0) };
}

/** The observer's guess knows little of uncertainty and maxHinf, which the state feedback has met. */
function guessesOf({ problem, start }: DynamicSearch, observer?: DynamicFrame): DynamicFrame[] {
  if (!start) return observer ? [observer] : [];
  const { T, K } = start.frame;
  if (!observer) return [{ T, K, E: T, L: zeros(problem.A.rows, problem.C.rows) }];
  return [observer, { ...observer, T: lowerFactor(beside([T, observer.E])), K }];
}

/** Refuses goals that no controller can be certified for, even without the uncertainty. */
function requireNotRuledOut(search: DynamicSearch, guess: DynamicFrame, budget: Budget): void {
  const { M, N } = nominal(guess.T.rows);
  const problem = { ...search.problem, M, N };
  // The disk alone always has a controller.
  if (demandsOf(problem).length === 0) return;
  const frame = { ...guess, T: withRoom(guess.T, ROOM) };
  const progress = { stage: STAGE, iteration: ++budget.spent };
  const program = new DynamicProgram(problem, frame, { isPriced: false });
  if (program.isRuledOut(() => search.context.progress(progress)))
    throw uncertifiable(problem, SCOPE);
}

interface Trial {
  octaves: Octaves;
  strictness: number;
}

/** The programs that start from one guess. Each is solved once. */
class Trials {
  private readonly known = new Map<string, DynamicPass>();

  constructor(
    private readonly search: DynamicSearch,
    private readonly guess: DynamicFrame,
    private readonly budget: Budget,
  ) {}

  /** Whether the first program reached no controller at all. */
  get isStuck(): boolean {
    return this.firstPass(CENTRE).found === undefined;
  }

  bestMultipliers(): Octaves | undefined {
    const costAt = (octaves: Octaves): number => {
      const { found } = this.firstPass(octaves);
      return found && isCertificate(found) ? found.cost : Infinity;
    };
    const from = costAt(CENTRE) < Infinity ? CENTRE : scan(costAt, this.budget);
    return from && patternSearch(costAt, from, this.budget, this.firstPass(CENTRE).negligible);
  }

  descendAt(octaves: Octaves): DynamicDescent {
    return this.descendFrom(this.firstPass(octaves), { octaves, strictness: 1 });
  }

  /** A design stands until looser rules give a cheaper one. */
  withLooserRules(from: DynamicDescent, octaves: Octaves): DynamicDescent {
    let best = from;
    for (const strictness of LOOSER) {
      const { accepted } = best;
      if (!accepted?.frame || this.budget.left <= 0) break;
      if (isLeast(accepted.cost, withoutRules(best)) || !isLeast(accepted.cost, best)) break;
      const trial = { octaves, strictness };
      const first = this.solve(accepted.frame, trial, NO_CAUTION);
      const looser = this.descendFrom({ ...first, negligible: best.negligible }, trial);
      if (!looser.accepted || looser.accepted.cost >= accepted.cost) break;
      best = looser;
    }
    return best;
  }

  private descendFrom(first: DynamicPass, trial: Trial): DynamicDescent {
    const { search, guess, budget } = this;
    const descent = descend({
      first,
      again: (frame, caution) => this.solve(frame, trial, caution),
      accepts: ({ design }) => search.accepts(design),
      budget,
    });
    return { ...descent, memo: { guess, octaves: trial.octaves } };
  }

  private firstPass(octaves: Octaves): DynamicPass {
    const key = octaves.join();
    const pass =
      this.known.get(key) ?? this.solve(this.guess, { octaves, strictness: 1 }, NO_CAUTION);
    this.known.set(key, pass);
    return pass;
  }

  private toleranceIn(frame: DynamicFrame): number {
    const { problem } = this.search;
    if (frame === this.guess && isUncertain(problem)) return TOLERANCES.multipliers;
    if (frame === this.guess && this.budget.left < FEW_SOLVES) return TOLERANCES.frame;
    return toleranceFor(dynamicUnknowns(problem));
  }

  private solve(
    frame: DynamicFrame,
    { octaves, strictness }: Trial,
    caution: Caution,
  ): DynamicPass {
    const { problem, start, context } = this.search;
    const multipliers = (start?.multipliers ?? []).map((value, i) => value * 2 ** octaves[i]);
    const tolerance = this.toleranceIn(frame);
    const progress = { stage: STAGE, iteration: ++this.budget.spent };
    const setting = { multipliers, caution, tolerance, strictness, guessedError: this.guess.E };
    return new DynamicProgram(problem, frame).solve(setting, () => context.progress(progress));
  }
}
