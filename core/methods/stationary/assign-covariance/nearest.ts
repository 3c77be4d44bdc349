import { Program, build } from '../../../conic/index.ts';
import { uncontrollablePoles } from '../../../control/index.ts';
import {
  type Matrix,
  cholesky,
  congruence,
  frobeniusNorm,
  gram,
  requireCholesky,
  shifted,
  smallest,
  solveLower,
  symmetricEigenvalues,
  symmetricFunction,
  zeros,
} from '../../../linalg/index.ts';
import {
  type Context,
  type Refusal,
  infeasible,
  reportTo,
  stalled,
} from '../../declaration/index.ts';
import type { Plant } from '../../plant/index.ts';
import { followBarrier } from './barrier.ts';
import type { Rule } from './problem.ts';
import { type Region, regionOf, valueOf } from './region.ts';

/** A point is inside once its least slack exceeds the first; the second is deep enough. */
const LEAST_DEPTH = 1e-8;
const AMPLE_DEPTH = 0.1;
/** Added to a covariance that was too thin to judge, before it becomes the unit. */
const REGULARISATION = 1e-6;
/** One pass looks this many times as far as its unit. */
const REACH = 1e4;
/** The reach holds a pass back once its multiplier exceeds this. */
const HELD_BACK = 1e-7;
const MOST_PASSES = 6;

type Reporter = Pick<Context, 'progress'>;

/** A point inside the region of the covariances L S L'. */
interface Inside {
  L: Matrix;
  region: Region;
  x: Matrix;
}

interface Deepest {
  x: Matrix;
  depth: number;
  /** Whether a deeper point may lie beyond the pass's reach. */
  isHeldBack?: boolean;
}

/**
 * The assignable covariance within the rules that has the least relative entropy to the target, and
 * by how much its relative entropy may exceed the least.
 */
export function nearestAssignable(
  plant: Plant,
  rules: readonly Rule[],
  target: Matrix,
  context: Reporter,
): { Sigma: Matrix; gap: number } {
  const root = requireCholesky(target);
  const inside = pointInside(plant, rules, root, context);
  if (!inside) throw whyEmpty(plant, rules, root, context);
  const { L, region } = inside;
  const weights = gram(solveLower(root, L).T);
  const { x, gap } = followBarrier(region, weights, inside.x, context);
  return { Sigma: congruence(L, valueOf(region.S, x)), gap: gap / 2 };
}

function whyEmpty(plant: Plant, rules: readonly Rule[], root: Matrix, context: Reporter): Refusal {
  if (rules.length > 0 && pointInside(plant, [], root, context)) {
    const field = rules.some(({ min }) => min > -Infinity) ? 'constraints' : 'maxVariance';
    const found = 'No assignable covariance lies within maxVariance and the constraints.';
    return infeasible(`${found} Loosen them, or lower the noise.`, field);
  }
  // A controllable plant can always hold some covariance, so there only rounding finds none.
  if (uncontrollablePoles(plant.A, plant.B).re.length === 0) return undecided();
  const cause = 'Some mode that no input reaches is unstable, or is stable and has no noise.';
  return infeasible(`No positive definite covariance is assignable. ${cause}`, 'B');
}

function undecided(): Refusal {
  return stalled(
    'Whether any covariance is assignable could not be decided. Try a target nearer to what the plant does.',
  );
}

/**
 * Undefined if the region is empty. The search starts where the target is I. If the region may lie
 * beyond its reach, or be too thin to tell from singular, it goes on in the coordinates of its best point.
 */
function pointInside(
  plant: Plant,
  rules: readonly Rule[],
  root: Matrix,
  context: Reporter,
): Inside | undefined {
  let L = root;
  let wasThin = false;
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    const region = regionOf(plant, rules, L);
    if (!region) return undefined;
    const { x, depth, isHeldBack } = deepestPoint(region, context);
    if (depth > LEAST_DEPTH) return { L, region, x };
    const S = valueOf(region.S, x);
    if (isHeldBack) {
      L = L.times(requireCholesky(symmetricFunction(S, (value) => Math.max(Math.abs(value), 1))));
      continue;
    }
    const thin = cholesky(shifted(S, REGULARISATION));
    if (!thin || wasThin) return undefined;
    [L, wasThin] = [L.times(thin), true];
  }
  throw undecided();
}

/** The point whose least slack is greatest, or the origin if that is well inside already. */
function deepestPoint({ S, walls }: Region, context: Reporter): Deepest {
  const terms = [S, ...walls];
  const at = (x: Matrix): Deepest => ({
    x,
    depth: smallest(terms.map((term) => symmetricEigenvalues(valueOf(term, x))[0])),
  });
  const origin = at(zeros(S.slopes.length, 1));
  if (S.slopes.length === 0 || origin.depth > AMPLE_DEPTH / 10) return origin;

  const program = new Program();
  const [x, depth] = [program.vector(S.slopes.length), program.scalar()];
  const reach = program.requireNormAtMost(x.times(1 / (REACH * (1 + frobeniusNorm(S.origin)))), 1);
  program.requireAtMost(depth, AMPLE_DEPTH);
  for (const { origin: constant, slopes } of terms) {
    const slack = build(constant.rows, constant.rows, (entry, i, j) => {
      entry.addConstant(constant.get(i, j));
      slopes.forEach((slope, k) => entry.add(x, k, slope.get(i, j)));
      if (i === j) entry.add(depth, 0, -1);
    });
    program.requireSemidefinite(slack);
  }
  const onIteration = reportTo(context, 'Looking for an assignable covariance');
  const solution = program.maximise(depth, { tolerance: 1e-9, onIteration });
  const found = at(solution.value(x));
  const isHeldBack = solution.status !== 'optimal' || solution.dual(reach).get(0, 0) > HELD_BACK;
  return { ...found, isHeldBack };
}
