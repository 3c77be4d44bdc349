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
  solveCholesky,
  symmetricEigenvalues,
  zeros,
} from '../../../../linalg/index.ts';
import { type Context, reportTo } from '../../../declaration/index.ts';
import { attempt } from '../judge.ts';
import { feedbackTerms, quadraticOver, requireGoals } from './conditions.ts';
import { type Frame, type Scaled, scaleGoals } from './frame.ts';
import type { Certified, Goals } from './goals.ts';
import type { Budget } from './work.ts';

/** Added to a pass's X before it becomes the next pass's unit. */
const REGULARISATION = 1e-6;
/** X ⪰ FLOOR·I in later passes: idle if the problem is regular, and what defines K if it is not. */
export const FLOOR = 1e-3;
/** A pass whose X and cost are within this factor of their units has lost few digits. */
const WELL_SCALED = 1e3;
/** A weaker proof of infeasibility may only show that X is far larger than its guess. */
const PROOF_ACCURACY = 1e-7;
/** A bound that rounding has left short by less than this factor is enlarged. */
const MOST_SHORTFALL = 1.01;

export interface Caution {
  /** The share by which the goals are tightened. */
  margin: number;
  /** The price of tr X, which keeps X from growing. */
  pull: number;
}

/** How a pass is posed. It is plain data, so a pass can be repeated on the next frame of a drag. */
export interface Setting {
  frame: Frame;
  hasFloor: boolean;
  tolerance: number;
  /** Gives up some cost for a design that survives rounding. */
  caution?: Caution;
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

export interface Found {
  design: Certified;
  /** Taken in the frame, where nothing in it cancels. */
  cost: number;
  /** The solver's relative error. */
  accuracy: number;
  setting: Setting;
  /** A frame in which the design is near 1 in size, with room for a singular bound. */
  frame: Frame;
  /** l₁ and l₂, in the units of `multiplierUnit`. */
  multipliers: number[];
}

export interface Pass {
  isRuledOut?: boolean;
  /** The solver's best iterate, whether it converged or not. */
  found?: Found;
  /** The frame in which this pass's answer is the unit. */
  next?: Frame;
  isWellScaled?: boolean;
  isOnFloor?: boolean;
}

/** Minimises tr(R K X K') subject to the goals, in the setting's frame. */
export function solvePass(
  { goals, keepsGain, budget, stage, context }: Task,
  setting: Setting,
): Pass {
  const { frame, hasFloor, tolerance, caution, point: warmStart } = setting;
  const scaled = scaleGoals(goals, frame);
  const program = new Program();
  const { X, Y, F, cost } = keepsGain ? keptGain(program, scaled) : freeGain(program, scaled);
  const multipliers = requireGoals(program, scaled, { X, F }, caution?.margin);
  if (hasFloor) program.requireSemidefinite(X.minus(identity(X.rows).times(FLOOR)));
  const onIteration = reportTo(context, stage);
  const priced = caution ? cost.plus(X.trace(), caution.pull) : cost;
  const solution = program.minimise(priced, { tolerance, warmStart, onIteration });
  budget.spent++;
  const { accuracy, point } = solution;
  if (solution.status === 'infeasible')
    return { isRuledOut: !caution && accuracy <= PROOF_ACCURACY };

  const bound = solution.value(X);
  const changeFrom = (factor: Matrix): Matrix => solveCholesky(factor, solution.value(Y).T).T;
  const gainOf = (change: Matrix): Matrix =>
    frame.K.plus(scaled.inputs.times(change).times(scaled.whiten));
  const [exact, widened] = [cholesky(bound), cholesky(shifted(bound, REGULARISATION))];
  const next = widened ? { T: frame.T.times(widened), K: gainOf(changeFrom(widened)) } : undefined;
  if (!exact || !next) return { next };

  const change = changeFrom(exact);
  const K = gainOf(change);
  const enlarged = bound.times(shortfall(scaled, change, bound));
  const found = {
    design: { K, SigmaBound: congruence(frame.T, enlarged) },
    cost: goals.R.inner(congruence(K.times(frame.T), enlarged)),
    accuracy,
    setting: { ...setting, point },
    frame: hasFloor ? frame : next,
    multipliers: multipliers.map((l) => solution.scalar(l) * multiplierUnit(scaled)),
  };
  const sizes = [...symmetricEigenvalues(bound), solution.cost];
  const isWellScaled = sizes.every((size) => size > 1 / WELL_SCALED && size < WELL_SCALED);
  return { found, next, isWellScaled, isOnFloor: hasFloor && sizes[0] < 2 * FLOOR };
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
export function multiplierUnit({ T, M }: Scaled): number {
  const push = T.times(M);
  return push.inner(push);
}

type Terms = Record<'X' | 'F' | 'cost', Affine> & { Y: Affine | Matrix };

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
