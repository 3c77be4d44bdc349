// Solves the user's problem, and checks the answer against the constraints as they were written.
import type { ConicOptions, Solution } from '../../conic/index.ts';
import { Matrix, largest, maxAbs } from '../../linalg/index.ts';
import { brief } from '../../methods/index.ts';
import { type NumericArray, fromMatrix } from '../values/index.ts';
import { scaled } from './arithmetic.ts';
import type { Constraint } from './constraints.ts';
import { type Expression, changed, ownersIn } from './expression.ts';
import { Model } from './model.ts';
import { Evaluation, type Solved, marginOf } from './solution.ts';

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
  point: Solution['point'];
}

export type Settings = ConicOptions & { maxIterations: number };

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

/** A violation up to this share of the size of a constraint's terms is the solver's rounding. */
const TOLERANCE = 1e-5;

function firstViolation(
  constraints: readonly Constraint[],
  values: Solved['values'],
): string | undefined {
  const evaluation = new Evaluation(values);
  const sizeOf = (numbers: Iterable<number>): number =>
    Math.max(0, largest(Array.from(numbers).filter(Number.isFinite).map(Math.abs)));
  const variableSize = sizeOf([...values.values()].map(sizeOf));
  // With no constant anywhere the solution may be zero, and rounding is all there is to see.
  const floor = constraints.some(({ slack }) => sizeOf(slack.constants) > 0) ? 1e-3 : 1;
  const dataSize =
    floor * (sizeOf(constraints.map(({ slack }) => sizeOf(slack.constants))) || 1e-2);
  for (const { reading, slack, source } of constraints) {
    const termSize =
      sizeOf(slack.factors) * Math.max(variableSize, sizeOf(evaluation.point(slack)));
    const margin = marginOf(reading, evaluation.of(slack));
    const size = Math.max(termSize, sizeOf(slack.constants), dataSize);
    if (!(margin >= -TOLERANCE * size)) return `${source} is missed by ${brief(-margin, 3)}`;
  }
  return undefined;
}

const MOST_NAMED = 6;

/** The constraints that the solver's proof of infeasibility leans on. */
function conflictIn(constraints: readonly Constraint[], multipliers: readonly Matrix[]): string {
  const weights = constraints.map(({ slack }, k) => {
    const terms = [...slack.factors, ...slack.constants.filter(Number.isFinite)];
    return maxAbs(multipliers[k]) * largest(terms.map(Math.abs));
  });
  const least = 1e-6 * largest(weights);
  const sources = [
    ...new Set(constraints.filter((_, k) => weights[k] > least).map(({ source }) => source)),
  ];
  const rest = sources.length > MOST_NAMED ? `; and ${sources.length - MOST_NAMED} more` : '';
  const listed = `${sources.slice(0, MOST_NAMED).join('; ')}${rest}`;
  return `No values meet the constraints.${listed && ` The conflict is among: ${listed}.`}`;
}

type Verdict = Pick<Result, 'problem' | 'reason'>;

function judge(
  found: Attempt & { isCentred: boolean },
  violation: string | undefined,
  settings: Settings,
): Verdict {
  const { status, iterations, accuracy } = found.solution;
  if (status === 'optimal' && found.isCentred && !violation) return { problem: PROBLEMS.solved };
  const why =
    violation ??
    (found.isCentred
      ? `its accuracy is ${brief(accuracy, 2)}`
      : 'a logarithm in it does not settle');
  const reason = `The values are the best that were found, but ${why}. The problem may be badly scaled, or only just feasible.`;
  const isOut = status === 'stalled' && iterations >= settings.maxIterations;
  return { problem: isOut ? PROBLEMS.iterationLimit : PROBLEMS.numerical, reason };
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
  const { iterations, point } = found.solution;
  return { values: valuesIn(found, hasPoint), duals, iterations, point };
}

export function solve(
  constraints: readonly Constraint[],
  cost: Expression | undefined,
  settings: Settings,
): Result {
  const found = attemptUntilCentred(constraints, cost, settings);
  const { status } = found.solution;
  // A falling cost proves nothing unless some point is feasible, and can hide that none is.
  const isInDoubt = cost && (status === 'unbounded' || status === 'stalled');
  const proof = isInDoubt
    ? attemptUntilCentred(constraints, undefined, { ...settings, warmStart: undefined })
    : found;
  if (proof.solution.status === 'infeasible') {
    const reason = conflictIn(constraints, proof.multipliers);
    return { ...solvedBy(found, constraints, false), problem: PROBLEMS.infeasible, reason };
  }
  if (status === 'unbounded') {
    const reason =
      'The cost can fall without limit. A constraint may be missing, or the sign of the cost wrong.';
    return { ...solvedBy(found, constraints, false), problem: PROBLEMS.unbounded, reason };
  }
  const solved = solvedBy(found, constraints, true);
  return { ...solved, ...judge(found, firstViolation(constraints, solved.values), settings) };
}
