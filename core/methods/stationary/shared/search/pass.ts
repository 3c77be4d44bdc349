import { type Affine, type ConicPoint, Program, product } from '../../../../conic/index.ts';
import { stationaryCovariance } from '../../../../control/index.ts';
import {
  type Matrix,
  cholesky,
  congruence,
  generalisedSymmetricEigenvalues,
  gram,
  identity,
  largest,
  shifted,
  smallest,
  solveCholesky,
  symmetricEigenvalues,
  zeros,
} from '../../../../linalg/index.ts';
import { type Context, reportTo } from '../../../declaration/index.ts';
import { dualBound } from '../../../optimisation/index.ts';
import { attempt } from '../judge.ts';
import { type Imposed, feedbackTerms, quadraticOver, requireGoals } from './conditions.ts';
import type { Candidate, Caution, Pass } from './descent.ts';
import { type Frame, type Scaled, scaleGoals } from './frame.ts';
import type { Certified, Goals } from './goals.ts';
import { type Budget, stateUnknowns, toleranceFor } from './work.ts';

/** Added to a pass's X before it becomes the next pass's unit. */
const REGULARISATION = 1e-6;
/** X ⪰ FLOOR·I in later passes: idle if the problem is regular, and what defines K if it is not. */
export const FLOOR = 1e-3;
/** A bound that rounding has left short by less than this factor is enlarged. */
const MOST_SHORTFALL = 1.01;

/** How a pass is posed. It is plain data, so a pass can be repeated on the next frame of a drag. */
export interface Setting {
  frame: Frame;
  hasFloor: boolean;
  caution: Caution;
  /** The optimum of the same pass on a nearby problem. */
  point?: ConicPoint;
}

export interface Task {
  goals: Goals;
  /** Look only for a certificate of the frame's gain. */
  keepsGain?: boolean;
  accepts: (design: Certified) => boolean;
  budget: Budget;
  stage: string;
  context: Pick<Context, 'progress'>;
}

export interface Found extends Candidate {
  design: Certified;
  setting: Setting;
  /** A frame in which the design is near 1 in size, with room for a singular bound. */
  frame: Frame;
  /** l₁ and l₂, in the units of `multiplierUnit`. */
  multipliers: number[];
}

/** Minimises tr(R K X K') subject to the goals, in the setting's frame. */
export function solvePass(
  { goals, keepsGain, budget, stage, context }: Task,
  setting: Setting,
): Pass<Frame, Found> {
  const { frame, hasFloor, caution, point: warmStart } = setting;
  const scaled = scaleGoals(goals, frame);
  const { T, idleCost: negligible } = scaled;
  const posed = pose(scaled, keepsGain, caution.margin, hasFloor ? FLOOR : undefined);
  const { X, Y, cost } = posed;
  const onIteration = reportTo(context, stage);
  const priced = cost.plus(X.trace(), caution.pull);
  const tolerance = toleranceFor(stateUnknowns(goals));
  const solution = posed.program.minimise(priced, { tolerance, warmStart, onIteration });
  budget.spent++;
  if (solution.status === 'infeasible') return { least: 0, negligible };

  const { point } = solution;
  const asked = hasFloor ? pose(scaled, keepsGain, 0, 0) : posed;
  const least = scaled.costUnit * dualBound(asked.program.toProblem(asked.cost), point);
  const bound = solution.value(X);
  const next = frameOf(scaled, bound, solution.value(Y));
  const root = cholesky(bound);
  if (!root || !next) return { next, least, negligible };

  const change = solveCholesky(root, solution.value(Y).T).T;
  const K = gainOf(scaled, change);
  const enlarged = bound.times(shortfall(scaled, change, bound));
  const SigmaBound = congruence(T, enlarged);
  const found = {
    design: { K, SigmaBound },
    writtenCost: congruence(K.T, goals.R).inner(SigmaBound),
    cost: goals.R.inner(congruence(K.times(T), enlarged)),
    violation: violationOf(
      asked.inequalities.map((side) => solution.value(side)),
      bound,
    ),
    setting: { ...setting, point },
    frame: hasFloor ? frame : next,
    multipliers: posed.multipliers.map((l) => solution.scalar(l) * multiplierUnit(scaled)),
  };
  return { found, next, least, negligible };
}

function gainOf({ K, inputs, whiten }: Scaled, change: Matrix): Matrix {
  return K.plus(inputs.times(change).times(whiten));
}

/** The frame in which X and Y are the unit, with room for a singular X. */
export function frameOf(scaled: Scaled, X: Matrix, Y: Matrix): Frame | undefined {
  const root = cholesky(shifted(X, REGULARISATION));
  if (!root) return undefined;
  return { T: scaled.T.times(root), K: gainOf(scaled, solveCholesky(root, Y.T).T) };
}

export function violationOf(inequalities: readonly Matrix[], X: Matrix): number {
  const lowest = smallest(inequalities.map((side) => symmetricEigenvalues(side)[0]));
  return Math.max(-lowest, 0) / Math.abs(symmetricEigenvalues(X)[0]);
}

/** The factor by which the covariance exceeds X. A slow pole magnifies the solver's residual into it. */
function shortfall({ A, B, G, disk }: Scaled, change: Matrix, X: Matrix): number {
  const ratio = attempt(() => {
    const Sigma = stationaryCovariance(A.minus(B.times(change)), gram(G), disk.discrete);
    return largest(generalisedSymmetricEigenvalues(Sigma, X));
  });
  return ratio !== undefined && ratio > 1 && ratio < MOST_SHORTFALL ? ratio : 1;
}

/** What takes a multiplier from a frame's units to ones that all frames share. */
export function multiplierUnit({ T, M, rate }: Scaled): number {
  const push = T.times(M);
  return rate * push.inner(push);
}

type Terms = Record<'X' | 'F' | 'cost', Affine> & { Y: Affine | Matrix };

function pose(
  scaled: Scaled,
  keepsGain: boolean | undefined,
  margin: number,
  floor?: number,
): Terms & Imposed & { program: Program } {
  const program = new Program();
  const terms = keepsGain ? keptGain(program, scaled) : freeGain(program, scaled);
  const imposed = requireGoals(program, scaled, terms, margin);
  const { X } = terms;
  if (floor !== undefined) program.requireSemidefinite(X.minus(identity(X.rows).times(floor)));
  return { ...terms, ...imposed, program };
}

function freeGain(program: Program, scaled: Scaled): Terms {
  const { X, Y, F, input } = feedbackTerms(program, scaled);
  return { X, Y, F, cost: quadraticOver(program, input, X) };
}

function keptGain(program: Program, { A, T, K, price }: Scaled): Terms {
  const X = program.symmetric(A.rows);
  const input = price.times(K).times(T);
  const cost = X.inner(input.transposedTimes(input));
  return { X, Y: zeros(K.rows, K.columns), F: product(A, X), cost };
}
