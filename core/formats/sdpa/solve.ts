import {
  type ConicProblem,
  type ConicSolution,
  packedIndex,
  placeCones,
  solveConic,
} from '../../conic/index.ts';
import { dot, maxNorm } from '../../conic/vectors.ts';
import { smallest, symmetricEigenvalues, tabulate } from '../../linalg/index.ts';
import {
  type Check,
  type Context,
  Refusal,
  type Verdict,
  atMost,
  defineMethod,
  infeasible,
  reportTo,
  text,
} from '../../methods/declaration/index.ts';
import { readSdpa } from './read.ts';

const TOLERANCE = 1e-5;

/** How far below zero the least eigenvalue of a block-diagonal matrix lies. */
function indefiniteness({ cones }: ConicProblem, packed: Float64Array): number {
  const least = placeCones(cones).map(({ kind, size, start, end }) => {
    if (kind !== 'semidefinite') return smallest(packed.subarray(start, end));
    const entry = (i: number, j: number): number =>
      packed[start + packedIndex(Math.max(i, j), Math.min(i, j))] * (i === j ? 1 : Math.SQRT1_2);
    return symmetricEigenvalues(tabulate(size, size, entry))[0];
  });
  return Math.max(0, -smallest(least));
}

/** The error measures of the seventh DIMACS challenge, from x and the dual matrix alone. */
function checksOf(problem: ConicProblem, { x, z }: ConicSolution): Check[] {
  const { A, b, q } = problem;
  const slack = b.slice();
  A.multiplyAdd(-1, x, slack);
  const residual = q.slice();
  A.multiplyAddTransposed(1, z, residual);
  const [cost, dualCost] = [dot(q, x), -dot(b, z)];
  const errors = {
    feasible: indefiniteness(problem, slack) / (1 + maxNorm(b)),
    dualEquations: Math.sqrt(dot(residual, residual)) / (1 + maxNorm(q)),
    dualFeasible: indefiniteness(problem, z) / (1 + maxNorm(q)),
    gap: Math.abs(cost - dualCost) / (1 + Math.abs(cost) + Math.abs(dualCost)),
  };
  return Object.entries(errors).map(([name, error]) => atMost(name, error, TOLERANCE));
}

type Optimum = Pick<ConicSolution, 'cost' | 'dualCost' | 'iterations' | 'x'>;

/** The checks prove optimality, so they also judge a point at which the solver stalled. */
function solve({ file }: { file: string }, context: Context<Optimum>): Optimum & Verdict {
  const problem = readSdpa(file);
  const solution = solveConic(problem, { onIteration: reportTo(context, 'Solving') });
  const { status, cost, dualCost, iterations, x } = solution;
  if (status === 'infeasible') throw infeasible('No x meets the constraints.');
  if (status === 'unbounded') throw new Refusal('unbounded', 'The cost has no lower bound.');
  return { cost, dualCost, iterations, x, checks: checksOf(problem, solution) };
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
  checks: {
    feasible: 'The most negative eigenvalue of the constraint, relative to F₀.',
    dualEquations: 'The residual of trace(Fᵢ Y) = cᵢ, relative to c.',
    dualFeasible: 'The most negative eigenvalue of Y, relative to c.',
    gap: 'The relative difference of the two costs.',
  },
});
