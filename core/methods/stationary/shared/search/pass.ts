import {
  type Affine,
  type ConicPoint,
  type ConicStatus,
  Program,
  product,
} from '../../../../conic/index.ts';
import {
  type Matrix,
  cholesky,
  congruence,
  identity,
  shifted,
  solveCholesky,
  symmetricEigenvalues,
  zeros,
} from '../../../../linalg/index.ts';
import { type Context, reportTo } from '../../../declaration/index.ts';
import { feedbackTerms, quadraticOver, requireGoals } from './conditions.ts';
import { type Frame, type Scaled, scaleGoals } from './frame.ts';
import type { Certified, Goals } from './goals.ts';

const MAX_PASSES = 4;
/** Added to a pass's X before it becomes the next pass's unit. */
const REGULARISATION = 1e-6;
/** X ⪰ FLOOR·I in later passes: idle if the problem is regular, and what defines K if it is not. */
export const FLOOR = 1e-3;
/** A pass whose X and cost are within this factor of their units has lost few digits. */
const WELL_SCALED = 1e3;

/** How a pass is posed. It is plain data, so a pass can be repeated on the next frame of a drag. */
export interface Setting {
  frame: Frame;
  hasFloor: boolean;
  /** The optimum of the same pass on a nearby problem. */
  point?: ConicPoint;
}

export interface Task {
  goals: Goals;
  /** Look only for a certificate of the frame's gain. */
  keepsGain?: boolean;
  accepts: (design: Certified) => boolean;
  stage: string;
  context: Pick<Context, 'progress'>;
}

export interface Found {
  design: Certified;
  setting: Setting;
  /** A frame in which the design is near 1 in size, with room for a singular bound. */
  frame: Frame;
  /** l₁ and l₂, in the units of `multiplierUnit`. */
  multipliers: number[];
}

interface Pass {
  status: ConicStatus;
  found?: Found;
  /** The frame in which this pass's answer is the unit. */
  next?: Frame;
  isWellScaled: boolean;
}

export interface Descent {
  accepted?: Found;
  /** The last optimum, even if it was not accepted. */
  last?: Found;
  /** Whether the passes ended with a proof that there is no certificate. */
  isRuledOut: boolean;
}

/**
 * A pass in a guessed frame finds the size of the bound, and the next one, in the frame of that
 * bound, finds its digits.
 */
export function descend(task: Task, frame: Frame, mostPasses = MAX_PASSES): Descent {
  let setting: Setting = { frame, hasFloor: false };
  let last: Found | undefined;
  let isRuledOut = false;
  for (let count = 1; count <= mostPasses; count++) {
    const { status, found, next, isWellScaled } = solvePass(task, setting);
    isRuledOut = status === 'infeasible';
    last = found ?? last;
    if (found && (isWellScaled || count > 1) && task.accepts(found.design)) {
      return { accepted: found, last, isRuledOut };
    }
    if (!next) break;
    setting = { frame: next, hasFloor: true };
  }
  return { accepted: last && task.accepts(last.design) ? last : undefined, last, isRuledOut };
}

/** Minimises tr(R K X K') subject to the goals, in the setting's frame. */
export function solvePass(
  { goals, keepsGain, stage, context }: Task,
  { frame, hasFloor, point }: Setting,
): Pass {
  const scaled = scaleGoals(goals, frame);
  const program = new Program();
  const { X, Y, F, cost } = keepsGain ? keptGain(program, scaled) : freeGain(program, scaled);
  const multipliers = requireGoals(program, scaled, { X, F });
  if (hasFloor) program.requireSemidefinite(X.minus(identity(X.rows).times(FLOOR)));
  const onIteration = reportTo(context, stage);
  const solution = program.minimise(cost, { tolerance: 1e-9, warmStart: point, onIteration });
  const { status } = solution;
  if (status === 'infeasible') return { status, isWellScaled: false };

  const bound = solution.value(X);
  const change = scaled.inputs.times(solution.value(Y));
  const gainFrom = (factor: Matrix): Matrix =>
    frame.K.plus(solveCholesky(factor, change.T).T.times(scaled.whiten));
  const [exact, widened] = [cholesky(bound), cholesky(shifted(bound, REGULARISATION))];
  const next = widened ? { T: frame.T.times(widened), K: gainFrom(widened) } : undefined;
  if (status !== 'optimal' || !exact || !next) return { status, next, isWellScaled: false };

  const sizes = [...symmetricEigenvalues(bound), solution.cost];
  const found = {
    design: { K: gainFrom(exact), SigmaBound: congruence(frame.T, bound) },
    setting: { frame, hasFloor, point: solution.point },
    frame: hasFloor ? frame : next,
    multipliers: multipliers.map((l) => solution.scalar(l) * multiplierUnit(scaled)),
  };
  const isWellScaled = sizes.every((size) => size > 1 / WELL_SCALED && size < WELL_SCALED);
  return { status, found, next, isWellScaled };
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
