// One solve at given prices. Each design that an algorithm offers is judged from its gain alone,
// against a bound from its multipliers, and slower algorithms follow until one is shown to be optimal.
import { maxAbs, unlessItBreaksDown } from '../../../linalg/index.ts';
import { CHECK_LIMITS } from '../../declaration/index.ts';
import type { Ending } from '../../optimisation/index.ts';
import { assess, closedLoop } from '../h2/index.ts';
import { alternatingOnLyapunov } from './admm.ts';
import { lowerBound } from './bound.ts';
import { type Bound, dualityGap, gapOf, negligibleCost } from './checks.ts';
import { alternatingSplit, multipliersOutside, proximalLagrangianSplit } from './eliminated.ts';
import { newton } from './newton.ts';
import { residualsOf } from './observations.ts';
import { type Algorithm, type Design, type Task, startFrom } from './problem.ts';
import { conicDesigns } from './sdp-rounds.ts';
import { suitsConicForm } from './sdp.ts';
import type { NoiseGuard } from './singular-noise.ts';

const FIRST_ORDER = {
  lyapunovAdmm: alternatingOnLyapunov,
  proximalGradient: multipliersOutside,
  mm: multipliersOutside,
  pal: proximalLagrangianSplit,
  admm: alternatingSplit,
};

export type AlgorithmName = 'newton' | 'sdp' | keyof typeof FIRST_ORDER;

/** The Lyapunov solves that Newton's method is given before the conic form, which costs about as much. */
const PATIENCE = 8000;
/** What is left of that each time that it fails, since the next prices are likely to be as hard. */
const PATIENCE_LEFT = 1 / 3;
const LEAST_PATIENCE = 1000;
/** A gap that settles the matter even if the algorithm did not meet its own tolerance. */
const CLOSED_GAP = 1e-6;
/** The share of the objective that a later design must save to replace an earlier one. */
const IMPROVEMENT = 1e-5;

/** A design with what it achieves. The objective and the mismatch are infinite if it is unstable. */
export interface Outcome extends Bound {
  design: Design;
  norms: Float64Array;
  objective: number;
  mismatch: number;
  converged: boolean;
}

function fits({ mismatch }: Pick<Outcome, 'mismatch'>): boolean {
  return mismatch <= CHECK_LIMITS.conicExcess.at();
}

function judge(task: Task, { at: design, converged }: Ending<Design>): Outcome {
  const { plant, g, observations } = task;
  const loop = assess(plant, design.K);
  const Y = design.K.times(loop.X);
  const isStable = loop.margin > 0;
  const mismatch = isStable ? maxAbs(residualsOf(observations, loop.X)) : Infinity;
  return {
    design,
    converged,
    norms: g.groups.norms(Y),
    objective: isStable ? loop.cost + g.value(Y) : Infinity,
    mismatch,
    // The multipliers of a run that got nowhere are not worth a Riccati equation.
    least: converged || fits({ mismatch }) ? lowerBound(task, g, design) : 0,
    negligible: negligibleCost(plant, loop),
  };
}

/** The better design, with the better bound. */
function betterOf(first: Outcome, second: Outcome): Outcome {
  const isCheaper = second.objective < (1 - IMPROVEMENT) * first.objective;
  const isBetter = fits(first) && fits(second) ? isCheaper : second.mismatch < first.mismatch;
  return { ...(isBetter ? second : first), least: Math.max(first.least, second.least) };
}

/** An objective below the bound owes that to its mismatch, and is no nearer the truth for it. */
function isSettled(outcome: Outcome): boolean {
  const gap = Math.abs(gapOf(outcome.objective, outcome));
  return fits(outcome) && (outcome.converged ? dualityGap.judge(gap).passed : gap <= CLOSED_GAP);
}

/** One run of an algorithm. If it cannot begin, or breaks down, it ends where it started. */
function run(algorithm: Algorithm, task: Task, from: Design): Ending<Design> {
  const start = startFrom(task, from);
  const ending = task.hasCollapsed(start.X)
    ? null
    : unlessItBreaksDown(() => algorithm(task, start));
  return ending ?? { at: from, converged: false };
}

/** The last two designs as the added noise fades. Each optimum starts the next solve. */
function withFadingNoise(
  algorithm: Algorithm,
  task: Task,
  guard: NoiseGuard,
  start: Design,
): Ending<Design>[] {
  const endings: Ending<Design>[] = [];
  for (const plant of guard.fading) {
    // Much added noise can contradict the observations, so a failure is not the end.
    const last = endings.at(-1);
    const relaxed = { ...task, plant, hasCollapsed: () => false };
    endings.push(run(algorithm, relaxed, last?.converged ? last.at : start));
  }
  return endings.slice(-2).reverse();
}

/**
 * In discrete time the conic optimum may lean on a random input. Its gain alone is then no optimum,
 * but Newton's method can reach a better one from there than from the start.
 */
function* conicThenNewton(task: Task, guard: NoiseGuard, from: Design): Generator<Ending<Design>> {
  let first: Design | undefined;
  for (const ending of conicDesigns(task, guard, from)) {
    first ??= ending.at;
    yield ending;
  }
  if (task.plant.discrete && first && closedLoop(task.plant, first.K).isStable)
    yield run(newton, { ...task, patience: PATIENCE }, first);
}

/** Finds the best design that it can from the stabilising one `from`, which is the answer if none is. */
export type Search = (name: AlgorithmName, task: Task, from: Design) => Outcome;

export function searchWith(guard: NoiseGuard): Search {
  let patience = PATIENCE;

  /** The designs to try, the cheapest to find first. */
  function* candidates(name: AlgorithmName, task: Task, from: Design): Generator<Ending<Design>> {
    if (name === 'sdp') {
      yield* conicDesigns(task, guard, from);
    } else if (name === 'newton' && suitsConicForm(task.plant.B)) {
      yield run(newton, { ...task, patience }, from);
      patience = Math.max(patience * PATIENCE_LEFT, LEAST_PATIENCE);
      yield* conicThenNewton(task, guard, from);
    } else if (name === 'newton') {
      const ending = run(newton, task, from);
      yield ending;
      // A long run ends with a large ρ, which blurs its multipliers. A fresh start clears them.
      if (ending.converged) yield run(newton, task, ending.at);
      yield* withFadingNoise(newton, task, guard, from);
    } else if (guard.startsSingular) {
      yield* withFadingNoise(FIRST_ORDER[name], task, guard, from);
    } else {
      yield run(FIRST_ORDER[name], task, from);
    }
  }

  return (name, task, from) => {
    let best: Outcome | undefined;
    for (const ending of candidates(name, task, from)) {
      const outcome = judge(task, ending);
      if (isSettled(outcome)) return outcome;
      best = best ? betterOf(best, outcome) : outcome;
      if (isSettled(best)) return best;
    }
    return best && best.objective < Infinity ? best : judge(task, { at: from, converged: false });
  };
}
