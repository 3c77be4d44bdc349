// Solves the user's problem, and checks the answer against the constraints as they were written.
import type { ConicOptions, Solution } from '../../conic/index.ts';
import { Matrix } from '../../linalg/index.ts';
import { brief } from '../../methods/index.ts';
import { type NumericArray, fromMatrix } from '../values/index.ts';
import { scaled } from './arithmetic.ts';
import type { Constraint } from './constraints.ts';
import { type Expression, changed, ownersIn } from './expression.ts';
import { RAISE_ITERATIONS, UNBOUNDED, UNDECIDED } from './messages.ts';
import { Model } from './model.ts';
import { conflictIn, isTranslated, worstMiss } from './reasons.ts';
import type { Solved } from './solution.ts';

/** YALMIP's codes. */
export const PROBLEMS = {
  solved: 0,
  infeasible: 1,
  unbounded: 2,
  iterationLimit: 3,
  numerical: 4,
} as const;

export interface Result extends Solved {
  problem: (typeof PROBLEMS)[keyof typeof PROBLEMS];
  /** Why it is not solved. */
  reason?: string;
  iterations: number;
  /** Whether the least cost is only approached, as the variables grow. */
  isGrowing: boolean;
  point: Solution['point'];
}

/** weight·log(t) + constant with a positive weight, which is solved exactly as a matter of t. */
function loneLogarithm(expression: Expression): { t: Expression; weight: number } | undefined {
  const { constants, variables, factors } = expression;
  if (constants.length !== 1 || variables.length !== 1 || factors[0] <= 0) return undefined;
  const { unknown, entry } = ownersIn(expression)(variables[0]);
  if (unknown.atom?.name !== 'log') return undefined;
  return { t: changed(unknown.atom.argument, (x) => x.at(entry)), weight: factors[0] };
}

/** Adds a constraint to the model, and gives the way to its multiplier. */
function impose(model: Model, { reading, slack }: Constraint): (solution: Solution) => Matrix {
  const { program } = model;
  if (reading !== 'entrywise') {
    const M = model.lower(slack, 'affine');
    const imposed =
      reading === 'equation' ? program.requireEqual(M, 0) : program.requireSemidefinite(M);
    return (solution) => solution.dual(imposed);
  }
  const logarithm = loneLogarithm(slack);
  if (logarithm) {
    const least = Math.exp(-slack.constants[0] / logarithm.weight);
    const imposed = program.requireAtLeast(model.lower(logarithm.t, 'concave'), least);
    return (solution) => solution.dual(imposed).times(least / logarithm.weight);
  }
  const finite = slack.constants.flatMap((bound, k) => (Number.isFinite(bound) ? k : []));
  const active = changed(slack, (M) => M.flat().select(finite, null));
  const imposed = program.requireAtLeast(model.lower(active, 'concave'), 0);
  return (solution) => {
    const whole = new Matrix(slack.rows, slack.columns);
    solution.dual(imposed).data.forEach((multiplier, k) => (whole.data[finite[k]] = multiplier));
    return whole;
  };
}

interface Attempt {
  model: Model;
  solution: Solution;
  multipliers: Matrix[];
}

function attempt(
  constraints: readonly Constraint[],
  cost: Expression | undefined,
  options: ConicOptions,
  centres?: ReadonlyMap<string, number>,
): Attempt {
  const model = new Model(centres);
  const imposed = constraints.map((constraint) => impose(model, constraint));
  const logarithm = cost && loneLogarithm(scaled(cost, -1));
  const t = logarithm && model.lower(logarithm.t, 'concave');
  if (t) model.program.requireAtLeast(t, 0);
  const solution = t
    ? model.program.maximise(t, options)
    : model.program.minimise(cost ? model.lowerCost(cost) : 0, options);
  const scale = t && solution.status === 'optimal' ? logarithm.weight / solution.scalar(t) : 1;
  const multipliers = imposed.map((multiplierIn) => multiplierIn(solution).times(scale));
  return { model, solution, multipliers };
}

const MOST_RESCALINGS = 12;
const MOST_SEARCHES = 4;
const SEARCH_RATIO = 1e4;

/** Logarithms are accurate near their centres, so those are moved until the answer lies near them. */
function attemptUntilCentred(
  constraints: readonly Constraint[],
  cost: Expression | undefined,
  options: ConicOptions,
): Attempt & { isCentred: boolean } {
  let centres: Map<string, number> | undefined;
  let refusal: Attempt | undefined;
  for (let round = 1; ; round++) {
    const found = attempt(constraints, cost, options, centres);
    const { model, solution } = found;
    const hasPoint = solution.status === 'optimal' || solution.status === 'stalled';
    let isCentred = true;
    centres = new Map();
    for (const [key, { argument, centre }] of model.logarithms) {
      const ratio = hasPoint ? Math.max(solution.scalar(argument) / centre, 1e-6) : SEARCH_RATIO;
      centres.set(key, centre * ratio);
      isCentred &&= Math.abs(Math.log(ratio)) <= 1;
    }
    if (isCentred || solution.status === 'unbounded' || round === MOST_RESCALINGS) {
      return { ...found, isCentred };
    }
    // Far above its centre a logarithm is underrated, so infeasibility is believed only after a search.
    if (!hasPoint) refusal ??= found;
    if (!hasPoint && round >= MOST_SEARCHES) return { ...(refusal ?? found), isCentred };
  }
}

function valuesIn({ model, solution }: Attempt, hasPoint: boolean): Map<number, Float64Array> {
  const values = new Map<number, Float64Array>();
  for (const [id, { size, numbers }] of model.variables) {
    const entries = new Float64Array(size).fill(NaN);
    if (hasPoint) for (const [entry, number] of numbers) entries[entry] = solution.point.x[number];
    values.set(id, entries);
  }
  return values;
}

/** A finer accuracy than this is not why a solve stalled. */
const ROUGH = 1e-4;

type Verdict = Pick<Result, 'problem' | 'reason'>;

function judge(
  { solution, isCentred }: Attempt & { isCentred: boolean },
  constraints: readonly Constraint[],
  values: Solved['values'],
): Verdict {
  const { status, accuracy, suspicion, isCutShort } = solution;
  const isOptimal = status === 'optimal' && isCentred;
  const miss = worstMiss(isOptimal ? constraints.filter(isTranslated) : constraints, values);
  if (isOptimal && !miss) return { problem: PROBLEMS.solved };
  const doubt =
    accuracy > ROUGH
      ? `their accuracy is only ${brief(accuracy, 2)}`
      : 'they could not be confirmed';
  const inaccurate = isCentred ? doubt : 'a logarithm in the problem does not settle';
  const advice = isCutShort ? RAISE_ITERATIONS : UNDECIDED[suspicion ?? 'neither'];
  const reason = `The values are the best that were found, but ${miss ?? inaccurate}. ${advice}`;
  return { problem: isCutShort ? PROBLEMS.iterationLimit : PROBLEMS.numerical, reason };
}

function solvedBy(
  found: Attempt,
  constraints: readonly Constraint[],
  hasPoint: boolean,
): Omit<Result, 'problem'> {
  const duals = new Map<number, NumericArray>();
  constraints.forEach(({ id }, k) => {
    duals.set(id, fromMatrix(found.multipliers[k].times(hasPoint ? 1 : NaN)));
  });
  const { iterations, point, isGrowing } = found.solution;
  return { values: valuesIn(found, hasPoint), duals, iterations, point, isGrowing };
}

export function solve(
  constraints: readonly Constraint[],
  cost: Expression | undefined,
  settings: ConicOptions,
): Result {
  const found = attemptUntilCentred(constraints, cost, { ...settings, strict: true });
  const { status } = found.solution;
  if (status === 'infeasible') {
    const reason = conflictIn(constraints, found.multipliers);
    return { ...solvedBy(found, constraints, false), problem: PROBLEMS.infeasible, reason };
  }
  if (status === 'unbounded') {
    return {
      ...solvedBy(found, constraints, false),
      problem: PROBLEMS.unbounded,
      reason: UNBOUNDED,
    };
  }
  const solved = solvedBy(found, constraints, true);
  return { ...solved, ...judge(found, constraints, solved.values) };
}
