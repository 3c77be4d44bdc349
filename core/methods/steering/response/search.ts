import {
  Affine,
  type Constraint,
  Program,
  type Solution,
  entriesOf,
  product,
  symmetricBlocks,
  total,
} from '../../../conic/index.ts';
import {
  identity,
  largest,
  maxAbs,
  range,
  requireCholesky,
  solveLower,
} from '../../../linalg/index.ts';
import { type Context, reportTo, stalled } from '../../declaration/index.ts';
import { unitAlong } from '../../units/index.ts';
import { dualBound } from '../../optimisation/index.ts';
import type { Design } from '../shared/controller.ts';
import { MeanModel, rootsOf } from '../shared/mean-model.ts';
import type { Setting } from '../shared/setting.ts';
import { conflict } from '../shared/obstacles.ts';
import { Responses } from './responses.ts';

/** A lower bound on the slack that is more than the solver's error. */
const CLEAR_SLACK = 1e-6;

/** Every policy but the Markov one is a single convex program in the responses to the noise. */
export function searchResponses(setting: Setting, context: Pick<Context, 'progress'>): Design {
  const { problem } = setting;
  const model = new ResponseProgram(setting, false);
  const negligibleCost = 1e-3 * setting.units.cost;
  const options = { tolerance: 1e-9, onIteration: reportTo(context, 'Steering') };
  const cost = { squares: model.costRoots };
  const solution = model.program.minimise(cost, { ...options, negligibleCost });
  if (solution.status === 'optimal') {
    const v = model.mean.inputs(solution);
    const feedback =
      problem.policy === 'openLoop' ? {} : { historyGain: model.responses.historyGain(solution) };
    const lowerBound = setting.plan.cost + Math.max(0, dualBound(solution.problem, solution.point));
    return { controller: { v, ...feedback }, iterations: 1, lowerBound };
  }
  if (solution.status === 'infeasible') throw model.explain(solution);

  const elastic = new ResponseProgram(setting, true);
  const loosened = elastic.program.minimise(elastic.slack, options);
  const leastSlack = dualBound(loosened.problem, loosened.point);
  if (loosened.status === 'optimal' && leastSlack > CLEAR_SLACK) throw elastic.explain(loosened);
  throw stalled('No feasible design was found, and none was ruled out.');
}

/** An elastic program loosens every bound by a slack t ≥ 0, and so is always feasible. */
class ResponseProgram {
  readonly program = new Program();
  readonly slack: Affine;
  readonly mean: MeanModel;
  readonly responses: Responses;
  /** The sum of their squares is the cost above that of the mean's plan. */
  readonly costRoots: Affine[];
  private readonly chances: Constraint[];
  private readonly others: Constraint[] = [];

  constructor(
    private readonly setting: Setting,
    elastic: boolean,
  ) {
    const { program } = this;
    const { problem, units } = setting;
    const { Q, R, rows, budget } = problem;
    this.slack = elastic ? program.nonnegative() : Affine.from(0);
    this.mean = new MeanModel(program, setting, rows.length > 0 || budget !== undefined);
    this.responses = new Responses(program, setting, setting.guess.K);
    const { Z, Theta } = this.responses;

    const effortRoots = rootsOf(R).map((root, k) => product(root, Theta[k]));
    const stateRoots = rootsOf(Q).map((root, k) => product(root, Z[k]));
    this.costRoots = [...this.mean.costRoots(), ...effortRoots, ...stateRoots];
    if (budget) {
      const roots = withoutZeros(entriesOf([this.mean.effortRoots(), ...effortRoots]));
      this.others.push(program.requireNormAtMost(roots.times(budget ** -0.5), this.slack.plus(1)));
    }
    this.requireTarget();
    this.chances = rows.map((row) => {
      const unit = unitAlong(row.normal.data, units[row.on]);
      const spread = product(row.normal.T, (row.on === 'state' ? Z : Theta)[row.step]);
      const margin = this.slack.plus(this.mean.margin(row), 1 / unit);
      return program.requireNormAtMost(withoutZeros(spread.times(row.z / unit)), margin);
    });
  }

  /** Names the constraints by their multipliers, in a certificate or an elastic optimum. */
  explain(solution: Solution): Error {
    const { problem } = this.setting;
    const price = (constraint: Constraint): number => maxAbs(solution.dual(constraint));
    const prices = this.chances.map(price);
    const matters = largest(prices) > 1e-6 * Math.max(0, ...this.others.map(price));
    return conflict(problem, matters ? problem.rows[prices.indexOf(largest(prices))] : undefined);
  }

  /** Z_N Z_N' ⪯ SigmaN, split by source: [S_j, Z_Nj; Z_Nj', I] ⪰ 0 and Σ S_j ⪯ SigmaN. */
  private requireTarget(): void {
    const { program, responses } = this;
    const { N, n, SigmaN } = this.setting.problem;
    if (!SigmaN) return;
    const I = identity(n);
    const whitened = product(solveLower(requireCholesky(SigmaN), I), responses.Z[N]);
    const shares = responses.sources.map(({ first, count }) => {
      const Z = whitened.block(0, first, n, count);
      if (Z.isConstant) return Z.evaluate([]).times(Z.evaluate([]).T);
      const S = program.symmetric(n);
      program.requireSemidefinite(symmetricBlocks([[S, Z], [identity(count)]]));
      return S;
    });
    // As an equation with a slack matrix, the sum does not tie all the S_j into one dense block.
    const used = total([...shares, program.semidefinite(n)]);
    this.others.push(program.requireEqual(this.slack.plus(1).times(I), used));
  }
}

/** The entries that are not zero for every value of the variables, as a column. */
function withoutZeros(x: Affine): Affine {
  const used = range(x.size).filter((k) => x.constants[k] !== 0 || x.starts[k + 1] > x.starts[k]);
  return x.flat().select(used, null);
}
