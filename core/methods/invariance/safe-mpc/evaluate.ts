import { type Matrix, maxAbs, range, sum } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck, judgeWorst } from '../../declaration/index.ts';
import { beyondWalls } from '../sets/checks.ts';
import type { InvariantSet } from '../sets/set.ts';
import type { Mode } from '../system/mode.ts';
import type { Problem } from './problem.ts';

export interface Run {
  /** One row per step. */
  x: Matrix;
  u: Matrix;
  completed: number;
}

export interface MpcResult extends Run {
  cost?: number;
  sets?: InvariantSet[];
}

const stepsCompleted = defineCheck(
  'steps completed',
  { relation: 'at least', formula: '`steps`', at: (steps: number) => steps },
  'How many steps had a plan.',
);
const statesSafe = defineCheck(
  'states safe',
  CHECK_LIMITS.conicExcess,
  'How far a state of the run lies past a wall, in half-widths of the safe set.',
);
const inputsAllowed = defineCheck(
  'inputs allowed',
  CHECK_LIMITS.exact,
  'How far an input of the run lies past a bound.',
);

export const RUN_CHECKS = [stepsCompleted, statesSafe, inputsAllowed];

const rowOf = (M: Matrix, k: number): Matrix => M.select([k], null).T;

/** The zero-based mode at a step. */
export function modeAt({ route }: Problem, step: number): number {
  return step === 0 ? route[0].from : route[step - 1].to;
}

export function runChecks(problem: Problem, { x, u, completed }: Run): Check[] {
  const modeOf = (step: number): Mode => problem.system.modes[modeAt(problem, step)];
  const outside = range(x.rows).flatMap((k) =>
    beyondWalls(modeOf(k), modeOf(k).safe.H.times(rowOf(x, k)).data),
  );
  const places = range(x.rows).flatMap((k) =>
    modeOf(k).wallNames.map((wall) => `${wall}, ${problem.time.words(k)}`),
  );
  const excess = u.map((value, k, j) =>
    Math.max(0, value - modeOf(k).uMax.data[j], modeOf(k).uMin.data[j] - value),
  );
  return [
    stepsCompleted.judge(completed, problem.steps),
    judgeWorst(statesSafe, outside, (i) => places[i]),
    inputsAllowed.judge(maxAbs(excess)),
  ];
}

export function runCost({ Q, R, xRef, reward }: Problem, { x, u, completed }: Run): number {
  const costs = range(completed).map((k) => {
    const [next, input] = [rowOf(x, k + 1), rowOf(u, k)];
    const error = next.minus(xRef);
    return error.inner(Q.times(error)) + input.inner(R.times(input)) - reward.inner(next);
  });
  return sum(costs);
}
