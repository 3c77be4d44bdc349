import { type Matrix, range } from '../../../linalg/index.ts';
import { type Context, type Verdict, allPassed, brief } from '../../declaration/index.ts';
import { arrives, loopChecks, planChecks } from './checks.ts';
import { type DualMode, runDualMode } from './dual-mode.ts';
import { type Finished, type Horizon, INTERVALS, bestPlan, finish } from './plan.ts';
import { type RecedingInput, requireSolvable, toTransfer } from './problem.ts';
import { Shooter } from './shooting.ts';
import { requireReachable } from './unreached.ts';

const LOCAL = 'The plan is a local optimum: a cheaper one may exist.';

export interface Scan {
  T: number[];
  cost: number[];
}

export interface RecedingResult {
  T: number;
  cost: number;
  hamiltonian: number;
  costate0: Matrix;
  time: number[];
  K: Matrix[];
  Sigma: Matrix[];
  scan?: Scan;
  loop?: DualMode;
}

interface Planned {
  plan: Finished;
  scan?: Scan;
}

export function solve(
  input: RecedingInput,
  context: Context<RecedingResult, Planned>,
): RecedingResult & Verdict {
  const transfer = toTransfer(input);
  requireSolvable(transfer, input);
  const { T, maxT = 10 / (transfer.rate || 1), updateTime, duration } = input;
  const horizon = { T: T ?? maxT, isFree: T === undefined };
  requireReachable(transfer, horizon);
  const shooterFor = (stage: string): Shooter => {
    let iteration = 0;
    return new Shooter(transfer, () => context.progress({ stage, iteration: ++iteration }));
  };

  const shooter = shooterFor('Planning the transfer');
  const judged = (planned: Planned): RecedingResult & Verdict => {
    const result = { ...schedule(shooter, planned.plan), scan: planned.scan };
    return { ...result, checks: planChecks(transfer, result, planned.plan.isFree) };
  };
  let planned = context.warmStart && fromPrevious(shooter, horizon, context.warmStart);
  let result = planned && judged(planned);
  if (!planned || !result || !allPassed(result.checks)) {
    planned = fromScratch(shooter, horizon);
    result = judged(planned);
  }
  context.remember(planned);
  const isAtLimit = horizon.isFree && !planned.plan.isFree;
  const message = isAtLimit ? `${LOCAL} T is at maxT, and a longer time would cost less.` : LOCAL;
  if (updateTime === undefined) return { ...result, message };

  const loop = runDualMode(shooterFor('Replanning'), planned.plan, updateTime, duration);
  const checks = [...result.checks, ...loopChecks(transfer, loop)];
  const missed = `The loop switches at a divergence of ${brief(loop.switchDivergence, 3)} from SigmaN.`;
  const stalled = arrives.judge(loop.switchDivergence).passed
    ? undefined
    : `${missed} Use a shorter updateTime.`;
  return { ...result, loop, checks, message, stalled };
}

function fromScratch(shooter: Shooter, horizon: Horizon): Planned {
  const { plan, met } = bestPlan(shooter, horizon);
  const scan = { T: met.map(({ T }) => T), cost: met.map(({ cost }) => cost) };
  return { plan, scan: horizon.isFree ? scan : undefined };
}

/** From the costate of the drag's last frame. Its scan still holds if the plan has not moved. */
function fromPrevious(shooter: Shooter, horizon: Horizon, previous: Planned): Planned | undefined {
  const { P, T, cost, isFree } = previous.plan;
  const S = shooter.transfer.Sigma0;
  if (P.rows !== S.rows) return undefined;
  const guess =
    horizon.isFree && isFree ? { S, P, T, isFree } : { S, P, T: horizon.T, isFree: false };
  const plan = finish(shooter, guess, horizon);
  if (!plan || (horizon.isFree && !plan.isFree && plan.H < 0)) return undefined;
  return { plan, scan: Math.abs(plan.cost - cost) <= 1e-6 * cost ? previous.scan : undefined };
}

function schedule({ extremals, transfer }: Shooter, plan: Finished): RecedingResult {
  const { T, cost, H, P, steps } = plan;
  const phases = [{ S: plan.S, P }];
  extremals.fly(plan, T, steps, (at, step) => {
    if (step % (steps / INTERVALS) === 0) phases.push(at);
  });
  return {
    T,
    cost,
    hamiltonian: H,
    costate0: P,
    time: range(INTERVALS + 1).map((k) => T * (k / INTERVALS)),
    K: phases.map((at) => transfer.toGain.times(at.P)),
    Sigma: phases.map(({ S }) => S),
  };
}
