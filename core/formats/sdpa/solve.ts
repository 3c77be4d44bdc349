import {
  type ConicProblem,
  type ConicSolution,
  placeCones,
  solveConic,
} from '../../conic/index.ts';
import { unpack } from '../../conic/membership.ts';
import { slackAt } from '../../conic/problem.ts';
import { dot, maxNorm } from '../../conic/vectors.ts';
import { smallest, symmetricEigenvalues, vectorNorm } from '../../linalg/index.ts';
import {
  CHECK_LIMITS,
  type Check,
  type CheckRule,
  type Context,
  Refusal,
  type Verdict,
  defineCheck,
  defineMethod,
  infeasible,
  reportTo,
  text,
} from '../../methods/declaration/index.ts';
import { readSdpa } from './read.ts';

const error = (name: string, meaning: string): CheckRule =>
  defineCheck(name, CHECK_LIMITS.conicExcess, meaning);

const FEASIBLE = error(
  'feasible',
  'The most negative eigenvalue of the constraint, relative to F₀.',
);
const DUAL_EQUATIONS = error('dualEquations', 'The residual of trace(Fᵢ Y) = cᵢ, relative to c.');
const DUAL_FEASIBLE = error('dualFeasible', 'The most negative eigenvalue of Y, relative to c.');
const GAP = error('gap', 'The relative difference of the two costs.');
const COMPLEMENTARITY = error(
  'complementarity',
  'The trace of the constraint times Y, relative to the costs.',
);

/** How far below zero the least eigenvalue of a block-diagonal matrix lies. */
function indefiniteness({ cones }: ConicProblem, packed: Float64Array): number {
  const least = placeCones(cones).map(({ kind, size, start, end }) => {
    const rows = packed.subarray(start, end);
    return smallest(kind === 'semidefinite' ? symmetricEigenvalues(unpack(size, rows)) : rows);
  });
  return Math.max(0, -smallest(least));
}

/**
 * The error measures of the seventh DIMACS challenge, from x and the dual matrix alone. The gap is
 * the complementarity plus x times the dual residual, and where x is large the two can cancel.
 */
function checksOf(problem: ConicProblem, { x, z }: ConicSolution): Check[] {
  const { A, b, q } = problem;
  const slack = slackAt(problem, x);
  const residual = q.slice();
  A.multiplyAddTransposed(1, z, residual);
  const [cost, dualCost] = [dot(q, x), -dot(b, z)];
  const costSize = 1 + Math.abs(cost) + Math.abs(dualCost);
  return [
    FEASIBLE.judge(indefiniteness(problem, slack) / (1 + maxNorm(b))),
    DUAL_EQUATIONS.judge(vectorNorm(residual) / (1 + maxNorm(q))),
    DUAL_FEASIBLE.judge(indefiniteness(problem, z) / (1 + maxNorm(q))),
    GAP.judge(Math.abs(cost - dualCost) / costSize),
    COMPLEMENTARITY.judge(Math.abs(dot(slack, z)) / costSize),
  ];
}

function whyStalled({ suspicion }: ConicSolution): string {
  if (suspicion) return `The problem looks ${suspicion}, but no proof of that could be verified.`;
  return 'The solver could not confirm its best point.';
}

type Optimum = Pick<ConicSolution, 'cost' | 'dualCost' | 'iterations' | 'x'>;

function solve({ file }: { file: string }, context: Context<Optimum>): Optimum & Verdict {
  const problem = readSdpa(file);
  const solution = solveConic(problem, { strict: true, onIteration: reportTo(context, 'Solving') });
  const { status, cost, dualCost, iterations, x } = solution;
  if (status === 'infeasible') throw infeasible('No x meets the constraints.');
  if (status === 'unbounded') throw new Refusal('unbounded', 'The cost has no lower bound.');
  const stalled = status === 'stalled' ? whyStalled(solution) : undefined;
  return { cost, dualCost, iterations, x, checks: checksOf(problem, solution), stalled };
}

/** Declared as a method, so that its status follows from its checks as any other's does. */
export const sdpa = defineMethod({
  name: 'sdpa',
  title: 'A semidefinite program in an SDPA file',
  summary: 'Minimises $c^T x$ subject to $x_1 F_1 + \\dots + x_m F_m - F_0 \\succeq 0$.',
  sources: [],
  example: {},
  fields: { file: text('The text of an SDPA sparse file.') },
  solve,
  results: {
    cost: "The least c'x.",
    dualCost: 'The lower bound that the dual matrix Y gives.',
    iterations: 'Of the interior-point method.',
    x: 'The variables.',
  },
  headline: ['cost'],
  checks: [FEASIBLE, DUAL_EQUATIONS, DUAL_FEASIBLE, GAP, COMPLEMENTARITY],
});
