// optimize, its settings, and the functions that read its answer.
import type { ConicOptions, ConicPoint } from '../../conic/index.ts';
import { LIMITS } from '../../limits.ts';
import { type Matrix, largest, zeros } from '../../linalg/index.ts';
import { brief, reportTo } from '../../methods/index.ts';
import type { Call, Returned } from '../builtin.ts';
import { type Definition, define } from '../library/declare.ts';
import { NamedInput } from '../methods/call.ts';
import {
  type Value,
  type ValueLike,
  cellArray,
  columnVector,
  mismatch,
  struct,
  toMatrix,
  toNumber,
  toValue,
} from '../values/index.ts';
import { type Constraint, toConstraints } from './constraints.ts';
import type { Expression } from './expression.ts';
import { TRIVIAL, notAttained } from './messages.ts';
import { requireCurvature } from './model.ts';
import { showHeldReadings, tableOf } from './readings.ts';
import { sdpvar, toExpression } from './sdpvar.ts';
import { Evaluation, type Solved, marginOf, recordSolution, solutionIn } from './solution.ts';
import { solve } from './solve.ts';

/** By problem code. */
const MEANINGS = [
  'Successfully solved',
  'Infeasible problem',
  'Unbounded objective function',
  'Maximum iterations exceeded',
  'Numerical problems',
];

const DEFAULTS = { tolerance: 1e-8, maxIterations: 100 };

function toCost(value: Value): Expression {
  const cost = toExpression(value, 'The cost');
  if (cost.constants.length !== 1 || !Number.isFinite(cost.constants[0])) {
    throw mismatch('The cost', 'a finite scalar', value);
  }
  requireCurvature(cost, 'convex');
  return cost;
}

function toSettings(value: Value, what: string): ConicOptions {
  if (value.kind !== 'struct') throw mismatch(what, 'the result of sdpsettings', value);
  const setting = (
    name: keyof typeof DEFAULTS,
    needed: string,
    test: (x: number) => boolean,
  ): number => {
    const given = value.fields.get(name)?.at(0);
    if (given && !test(toNumber(given, name))) throw mismatch(name, needed, given);
    return given ? toNumber(given) : DEFAULTS[name];
  };
  return {
    tolerance: setting('tolerance', 'between 0 and 1', (x) => x > 0 && x < 1),
    maxIterations: setting(
      'maxIterations',
      `from 1 to ${LIMITS.conicIterations}`,
      (x) => x >= 1 && x <= LIMITS.conicIterations,
    ),
  };
}

function largestValue({ values }: Solved): number {
  const entries = [...values.values()].flatMap((unknown) => [...unknown]);
  return largest(entries.filter(Number.isFinite).map(Math.abs));
}

/** Whether matrix inequalities with no constant terms were met by setting everything to zero. */
function isTrivial(constraints: readonly Constraint[], solved: Solved): boolean {
  return (
    constraints.some(({ reading }) => reading === 'semidefinite') &&
    constraints.every(({ slack }) => slack.constants.every((constant) => constant === 0)) &&
    largestValue(solved) <= 1e-6
  );
}

function optimize(call: Call): Returned {
  const constraints = call.read(0, toConstraints);
  const cost = call.has(1) ? call.read(1, toCost) : undefined;
  const settings = call.has(2) ? call.read(2, toSettings) : DEFAULTS;
  showHeldReadings(call, call.statement.from);
  const { previous, remember } = call.warmStart();
  const result = solve(constraints, cost, {
    ...settings,
    warmStart: previous as ConicPoint | undefined,
    onIteration: reportTo({ progress: (progress) => call.progress(progress) }, 'Solving'),
  });
  const { problem, reason, iterations } = result;
  if (reason) call.warn(`${MEANINGS[problem]}. ${reason}`);
  else remember(result.point);
  if (!reason && isTrivial(constraints, result)) call.warn(TRIVIAL);
  if (!reason && result.isGrowing) call.warn(notAttained(largestValue(result)));
  recordSolution(call, result);
  // No time is given, since a result must depend on the text alone.
  return struct({ problem, info: MEANINGS[problem], iterations, solvertime: NaN, yalmiptime: NaN });
}

function sdpsettings(call: Call): Returned {
  const given = new NamedInput(call, 0, "sdpsettings('verbose', 0)").values;
  const settings = struct([
    ...Object.entries({ solver: '', verbose: 0, ...DEFAULTS }),
    ...given,
  ] as [string, ValueLike][]);
  toSettings(settings, 'The settings');
  return settings;
}

function requireSolution(call: Call): Solved {
  const solution = solutionIn(call);
  if (!solution) call.warn('Nothing has been solved yet, so this is NaN. Call optimize first.');
  return solution ?? { values: new Map(), duals: new Map() };
}

function valueOf(call: Call, given: Value): Value {
  if (given.kind === 'cell') {
    return cellArray(
      given.items.map((item) => valueOf(call, item)),
      given.dims,
    );
  }
  if (given.kind === 'array') return given;
  const expression = call.read(0, (_, what) => toExpression(given, what));
  return toValue(new Evaluation(requireSolution(call).values).of(expression));
}

function dualOf({ id, slack }: Constraint, { duals }: Solved): Matrix {
  const found = duals.get(id);
  return found ? toMatrix(found) : zeros(slack.rows, slack.columns).times(NaN);
}

function dual(call: Call): Returned {
  const solution = requireSolution(call);
  const duals = call.read(0, toConstraints).map((constraint) => dualOf(constraint, solution));
  if (duals.length === 1) return duals[0];
  return columnVector(duals.flatMap((Z) => [...Z.T.data]));
}

function check(call: Call): Returned {
  const constraints = call.read(0, toConstraints);
  const solution = requireSolution(call);
  const evaluation = new Evaluation(solution.values);
  const primal = constraints.map(({ reading, slack }) => marginOf(reading, evaluation.of(slack)));
  if (call.nargout > 0) {
    const duals = constraints.map((constraint) =>
      constraint.reading === 'equation'
        ? NaN
        : marginOf(constraint.reading, dualOf(constraint, solution)),
    );
    return [columnVector(primal), columnVector(duals)];
  }
  const rows = constraints.map(({ source }, k) => [source, brief(primal[k], 3)] as const);
  call.show({ kind: 'value', value: tableOf('Margins: a negative one is a violation', rows) });
  return undefined;
}

const SOLVE_HELP = 'Minimises a convex cost under constraints; sol.problem is 0 if it is solved.';
const solver = (name: string): Definition =>
  define(
    `sol = ${name}(constraints) | sol = ${name}(constraints, cost) | sol = ${name}(constraints, cost, settings)`,
    SOLVE_HELP,
    optimize,
  );

const valueAs = (name: string): Definition =>
  define(
    `X = ${name}(expression)`,
    'The numbers that the last optimize gave an expression.',
    (call) => valueOf(call, call.args[0]),
  );

export const solving: readonly Definition[] = [
  solver('optimize'),
  solver('solvesdp'),
  {
    ...define(
      "settings = sdpsettings | settings = sdpsettings('name', value, ...)",
      "Settings for optimize: tolerance and maxIterations. YALMIP's others are accepted and ignored.",
      sdpsettings,
    ),
    anyNamed: true,
  },
  valueAs('value'),
  { ...valueAs('double'), when: (args) => sdpvar.is(args[0]) },
  define('Z = dual(constraint)', 'The multiplier of a constraint, from the last optimize.', dual),
  define(
    'check(constraints) | [primal, dual] = check(constraints)',
    'The margin by which the values meet each constraint; a negative one is a violation.',
    check,
  ),
  define('text = yalmiperror(code)', 'What a problem code of optimize means.', (call) => {
    const code = call.integer(0);
    return code in MEANINGS ? MEANINGS[code] : 'Unknown error';
  }),
  define("yalmip('clear')", 'Accepted, so that scripts run, and does nothing.', () => undefined),
];
