import { type Matrix, beside, largest, zeros } from '../../../linalg/index.ts';
import { type Context, Refusal, type Verdict, brief, stalled } from '../../declaration/index.ts';
import { SAMPLED, beyondWalls } from '../sets/checks.ts';
import { type Found, findSets } from '../sets/find.ts';
import type { Optima } from '../smooth/trial.ts';
import { type MpcResult, type Run, runChecks, runCost } from './evaluate.ts';
import { type Memo, keyOf, recall } from './memo.ts';
import { Planner } from './plan.ts';
import { type MpcInput, type Problem, readProblem } from './problem.ts';
import { terminalOf } from './terminal.ts';

type MpcContext = Context<MpcResult, Memo>;

const NO_PROMISE = 'With no terminal set, nothing is promised beyond the steps that were run.';
const NOT_LEAST = 'No check shows each plan to be the cheapest, and a cheaper run may exist.';
const AT_SAMPLES = ' The walls are kept at the samples, and may be crossed between them.';

/** N alone would only cut the same T into shorter steps. */
const lookFurther = ({ T }: MpcInput): string => (T ? 'Raise T and N' : 'Raise N');

export function solve(input: MpcInput, context: MpcContext): MpcResult & Verdict {
  const problem = readProblem(input);
  const { system, route, x0, N, time } = problem;
  const start = system.modes[route[0].from];
  const beyond = beyondWalls(start, start.safe.H.times(x0).data);
  const outside = largest(beyond);
  if (outside > 1e-9) {
    const wall = start.wallNames[beyond.indexOf(outside)];
    const message = `x0 lies ${brief(outside, 3)} half-widths outside the safe set, past ${wall}.`;
    throw noPlan(message, 'x0', problem, runOf(problem, [x0], []));
  }

  const found = terminalSets(input, problem, context);
  const planner = new Planner(problem, terminalOf(system, found?.sets));
  const { run, ending } = closeLoop(problem, planner, context);
  const { completed } = run;
  if (ending === 'infeasible' && !found) {
    const advice =
      completed === 0
        ? 'Move x0 or widen the bounds.'
        : `${lookFurther(input)}, or choose a family of terminal sets.`;
    const message = `At ${time.words(completed)}, no inputs keep the next ${N} state${N === 1 ? '' : 's'} safe. ${advice}`;
    throw noPlan(message, completed === 0 ? 'x0' : 'N', problem, run);
  }
  if (ending === 'infeasible' && completed === 0) {
    throw noPlan(unreachable(input, problem), 'x0', problem, run, found);
  }
  return {
    ...run,
    cost: runCost(problem, run),
    sets: found?.sets,
    checks: [...runChecks(problem, run), ...(found?.checks ?? [])],
    stalled: ending && `Rounding kept the solver from a plan at ${time.words(completed)}.`,
    message: `${found ? SAMPLED : NO_PROMISE} ${NOT_LEAST}${input.T ? AT_SAMPLES : ''}${caution(planner.cautiousSteps, problem)}`,
  };
}

function terminalSets(
  input: MpcInput,
  { system }: Problem,
  context: MpcContext,
): Found | undefined {
  const { family } = input;
  if (family === 'none') return undefined;
  const { progress, warmStart, remember } = context;
  const key = keyOf(input);
  if (warmStart?.key === key) {
    remember(warmStart);
    return recall(warmStart);
  }
  const optima: Optima = {};
  const effort = { progress, previous: warmStart?.optima ?? {}, optima };
  const found = findSets(system, { ...input, family }, effort);
  if (found.stalled) throw stalled(found.stalled);
  remember({ key, found, optima });
  return found;
}

/** Plans, applies the first input to the plant as it was given, and plans again. */
function closeLoop(
  problem: Problem,
  planner: Planner,
  { progress }: MpcContext,
): { run: Run; ending?: 'infeasible' | 'stalled' } {
  const { system, route, steps, x0 } = problem;
  const states = [x0];
  const inputs: Matrix[] = [];
  for (let step = 0; step < steps; step++) {
    progress({ stage: 'Running the loop', iteration: step, fraction: step / steps });
    const planned = planner.input(states[step], step);
    if (typeof planned === 'string')
      return { run: runOf(problem, states, inputs), ending: planned };
    const { from, A, B, c } = route[step];
    const { uMin, uMax } = system.modes[from];
    const u = planned.map((value, j) => Math.min(uMax.data[j], Math.max(uMin.data[j], value)));
    inputs.push(u);
    states.push(A.times(states[step]).plus(B.times(u)).plus(c));
  }
  return { run: runOf(problem, states, inputs) };
}

function runOf({ system }: Problem, states: Matrix[], inputs: Matrix[]): Run {
  const u = beside([zeros(system.m, 0), ...inputs]).T;
  return { x: beside(states).T, u, completed: inputs.length };
}

function caution(steps: readonly number[], { time }: Problem): string {
  if (steps.length === 0) return '';
  const first = time.words(steps[0]);
  const where = steps.length === 1 ? first : `${steps.length} steps, from ${first}`;
  return ` At ${where}, rounding hid the cheapest plan, and a safe one was taken instead.`;
}

/** Only a maximal set of a plant that never switches proves that nothing can be done. */
function unreachable(input: MpcInput, { system }: Problem): string {
  const { family, N, T } = input;
  const reason = `no safe plan of ${N} step${N === 1 ? '' : 's'} ends in the invariant set`;
  if (family === 'polytope' && system.transitions.length === 1) {
    const held = T ? ` by inputs held for ${brief(T / N, 4)} s` : '';
    return `From x0 the walls cannot be avoided for ever${held}: ${reason}, which is maximal. Move x0 or widen the bounds.`;
  }
  const larger = family === 'polytope' ? '' : ' A larger family of sets may also do.';
  return `Safety from x0 cannot be certified: ${reason}. ${lookFurther(input)}, move x0 or widen the bounds.${larger}`;
}

/** The run so far goes with the refusal, so that it can be drawn. */
function noPlan(
  message: string,
  field: string,
  problem: Problem,
  run: Run,
  found?: Found,
): Refusal {
  const checks = runChecks(problem, run).map((check) => ({ ...check }));
  const sets = found?.sets.map((set) => ({ ...set }));
  return new Refusal('infeasible', message, field, { ...run, sets, checks });
}
