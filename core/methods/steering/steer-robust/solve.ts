import type { ConicPoint } from '../../../conic/index.ts';
import { Matrix, isFinite, triangle } from '../../../linalg/index.ts';
import {
  type Context,
  Refusal,
  type Verdict,
  brief,
  infeasible,
  isSound,
  stalled,
} from '../../declaration/index.ts';
import { type Claim, withLeastCost } from '../shared/least-cost.ts';
import { AS_DESIGNED, type Achieved, evaluate } from './checks.ts';
import { type Form, type RobustController, mismatch, runController } from './closed-loop.ts';
import type { Objective } from './coordinates.ts';
import { lawOn } from './laws.ts';
import { type Policies, closedLoop, policiesOf } from './policies.ts';
import type { RobustProblem } from './problem.ts';
import { type Optimum, optimise } from './program.ts';

export interface RobustResult extends RobustController, Achieved {
  boundScale?: number;
  conversionError: number;
  checkedForm: Form;
}

export type RobustMemo = ConicPoint;

/** With more gains than this, the small program for the factor on the bounds is worth solving first. */
const MANY_GAINS = 300;
/** Rounding in H beyond this starts to use up what the checks allow. */
const NOTICEABLE = 1e-7;
/** A lower bound on the factor on the bounds that is more than rounding above 1. */
const TOO_TIGHT = 1 + 1e-7;

export function steerRobustly(
  problem: RobustProblem,
  context: Context<never, RobustMemo>,
): RobustResult & Verdict {
  const { N, m, p, limits, objective } = problem;
  const { progress } = context;
  const policies = policiesOf(problem);
  if (!isFinite(policies.base) || !isFinite(policies.innovations.unseen)) {
    throw stalled('The responses overflow: the plant grows too fast for this horizon.');
  }
  const minimise = (goal: Objective, warmStart?: ConicPoint): Optimum =>
    optimise({ problem, policies, objective: goal, progress, warmStart });
  const canScale = objective !== 'boundScale' && limits.some(({ kind }) => kind !== 'linear');
  const isLarge = m * p * triangle(N) > MANY_GAINS;

  if (canScale && isLarge) refuseIfTooTight(problem, minimise('boundScale'));
  const optimum = minimise(objective, context.warmStart);
  const result = optimum.status === 'infeasible' ? undefined : judge(problem, policies, optimum);
  const isSolved = result && isSound(result);
  if (canScale && !isLarge && !isSolved) refuseIfTooTight(problem, minimise('boundScale'));
  if (!result)
    throw infeasible(
      `${subjectOf(problem, canScale)} ${canScale ? 'specs' : 'the linear limits of specs'}.`,
      'specs',
    );
  if (optimum.point) context.remember(optimum.point);
  return withLeastCost(result, claimOf(problem, optimum, result));
}

function claimOf({ objective }: RobustProblem, optimum: Optimum, result: RobustResult): Claim {
  const { lowerBound, negligible } = optimum;
  const name = objective === 'boundScale' ? 'factor on the bounds' : 'cost';
  return { achieved: result[objective] ?? NaN, lowerBound, negligible, name };
}

/** With more than one ball the quadratic limits are safe rather than exact, and so is a refusal. */
function subjectOf({ set }: RobustProblem, isQuadratic: boolean): string {
  const isExact =
    !isQuadratic || (set.pieces.length <= 1 && set.pieces.every(({ norm }) => norm === 'ball'));
  return isExact ? 'No affine controller meets' : 'No affine controller can be shown to meet';
}

function refuseIfTooTight(problem: RobustProblem, { status, value, lowerBound }: Optimum): void {
  if (status === 'infeasible') {
    throw infeasible(`${subjectOf(problem, false)} the linear limits of specs.`, 'specs');
  }
  if (status !== 'optimal' || !(lowerBound > TOO_TIGHT)) return;
  const hasLinear = problem.limits.some(({ kind }) => kind === 'linear');
  const bounds = hasLinear ? 'The bounds other than the linear ones' : 'The bounds';
  const message = `${subjectOf(problem, true)} specs. ${bounds} must be ${brief(value)} times as large.`;
  throw new Refusal('infeasible', message, 'specs', { boundScale: value });
}

function judge(
  problem: RobustProblem,
  policies: Policies,
  optimum: Optimum,
): RobustResult & Verdict {
  const { N, m } = problem;
  const { seen, status } = optimum;

  const purified = lawOn('purified', problem, policies, seen);
  const measured = lawOn('measured', problem, policies, seen);
  const controller = {
    h: new Matrix(N, m, purified.offset.data),
    H: purified.gain,
    feedforward: new Matrix(N, m, measured.offset.data),
    K: measured.gain.map((entry) => 0 - entry),
  };

  const designed = closedLoop(policies.innovations, seen);
  const runs = {
    H: runController(problem, controller, 'H'),
    K: runController(problem, controller, 'K'),
  };
  const errors = { H: mismatch(problem, designed, runs.H), K: mismatch(problem, designed, runs.K) };
  const checkedForm = errors.H > NOTICEABLE && errors.K < errors.H ? 'K' : 'H';
  if (!isFinite(runs[checkedForm])) throw stalled('The controller overflows when it is run.');
  const boundScale = problem.objective === 'boundScale' ? optimum.value : undefined;
  const { checks, ...achieved } = evaluate(problem, runs[checkedForm], boundScale ?? 1);
  const conversionError = mismatch(
    problem,
    runs[checkedForm],
    runs[checkedForm === 'H' ? 'K' : 'H'],
  );
  return {
    ...achieved,
    boundScale,
    ...controller,
    conversionError,
    checkedForm,
    checks: [...checks, AS_DESIGNED.judge(errors[checkedForm])],
    stalled: status === 'optimal' ? undefined : 'The cone solver did not converge.',
    message: caveat(checkedForm, conversionError),
  };
}

function caveat(form: Form, error: number): string | undefined {
  const off = `off by ${brief(error, 2)} of a signal's range`;
  if (form === 'K') {
    return `Run feedforward and K, on which the checks were made. The plant's growth magnifies rounding in h and H, which are ${off}.`;
  }
  if (AS_DESIGNED.judge(error).passed) return undefined;
  return `Run h and H, on which the checks were made. K magnifies rounding, and is ${off}.`;
}
