import { Program, build } from '../../../conic/index.ts';
import {
  Matrix,
  cholesky,
  column,
  congruence,
  diagonalOf,
  frobeniusNorm,
  gram,
  identity,
  pack,
  requireCholesky,
  shifted,
  smallest,
  solveCholesky,
  solveLower,
  sum,
  symmetricEigenvalues,
  triangle,
  zeros,
} from '../../../linalg/index.ts';
import { type Context, infeasible, reportTo, stalled } from '../../declaration/index.ts';
import { halving } from '../../optimisation/index.ts';
import type { Plant } from '../shared/plant.ts';
import type { Rule } from './problem.ts';
import { type Region, type Term, regionOf, valueOf } from './region.ts';

/** A point is inside once its least slack exceeds the first; the second is deep enough. */
const LEAST_DEPTH = 1e-8;
const AMPLE_DEPTH = 0.1;
/** Added to a covariance that was too thin to judge, before it becomes the unit. */
const REGULARISATION = 1e-6;
const LAST_BARRIER = 1e-10;
const MOST_STEPS = 200;

type Reporter = Pick<Context, 'progress'>;

/**
 * The assignable covariance within the rules that has the least relative entropy to the target.
 * It is sought where the target is I. If every candidate is too thin to tell from a singular one
 * there, it is sought once more in the coordinates of the best of them.
 */
export function nearestAssignable(
  plant: Plant,
  rules: readonly Rule[],
  target: Matrix,
  context: Reporter,
): Matrix {
  const root = requireCholesky(target);
  let L = root;
  for (let pass = 1; pass <= 2; pass++) {
    const region = regionOf(plant, rules, L);
    if (!region) break;
    const { x, depth } = deepestPoint(region, context);
    if (depth > LEAST_DEPTH) {
      const weights = gram(solveLower(root, L).T);
      return congruence(L, valueOf(region.S, followBarrier(region, weights, x, context)));
    }
    const thin = cholesky(shifted(valueOf(region.S, x), REGULARISATION));
    if (!thin) break;
    L = L.times(thin);
  }
  if (rules.length > 0 && isAnyAssignable(plant, root, context)) {
    const field = rules.some(({ min }) => min > -Infinity) ? 'constraints' : 'maxVariance';
    const found = 'No assignable covariance lies within maxVariance and the constraints.';
    throw infeasible(`${found} Loosen them, or lower the noise.`, field);
  }
  const cause = 'Some mode that no input reaches is unstable, or is stable and has no noise.';
  throw infeasible(`No positive definite covariance is assignable. ${cause}`, 'B');
}

function isAnyAssignable(plant: Plant, L: Matrix, context: Reporter): boolean {
  const region = regionOf(plant, [], L);
  return region !== undefined && deepestPoint(region, context).depth > LEAST_DEPTH;
}

/** The point whose least slack is greatest, or the origin if that is well inside already. */
function deepestPoint({ S, walls }: Region, context: Reporter): { x: Matrix; depth: number } {
  const terms = [S, ...walls];
  const at = (x: Matrix): { x: Matrix; depth: number } => ({
    x,
    depth: smallest(terms.map((term) => symmetricEigenvalues(valueOf(term, x))[0])),
  });
  const origin = at(zeros(S.slopes.length, 1));
  if (S.slopes.length === 0 || origin.depth > AMPLE_DEPTH / 10) return origin;

  const program = new Program();
  const [x, depth] = [program.vector(S.slopes.length), program.scalar()];
  program.requireNormAtMost(x.times(1e-4 / (1 + frobeniusNorm(S.origin))), 1);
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
  if (solution.status === 'optimal' || found.depth > LEAST_DEPTH) return found;
  throw stalled(
    'Whether any covariance is assignable could not be decided. Try a target nearer to what the plant does.',
  );
}

/**
 * Minimises tr(weights S) − log det S − μ Σ log det(wall) by Newton's method, for μ = 1, 0.1, ….
 * Over μ that is self-concordant, so the step 1/(1 + decrement) is safe where a longer one fails.
 */
function followBarrier(
  region: Region,
  weights: Matrix,
  from: Matrix,
  { progress }: Reporter,
): Matrix {
  let x = from;
  let iteration = 0;
  const last = region.walls.length > 0 ? LAST_BARRIER : 1;
  for (let mu = 1; mu > last / 2 && x.size > 0; mu /= 10) {
    const barrier = new Barrier(region, weights, mu);
    const enough = mu > 2 * last ? 0.3 : 1e-5;
    for (let count = 0, decrement = Infinity; count < MOST_STEPS && decrement > enough; count++) {
      progress({ stage: 'Finding the nearest assignable covariance', iteration: ++iteration });
      const next = barrier.step(x);
      if (!next) return x;
      ({ x, decrement } = next);
    }
  }
  return x;
}

class Barrier {
  private readonly terms: { term: Term; share: number }[];
  private readonly linear: Matrix;

  constructor(
    { S, walls }: Region,
    weights: Matrix,
    private readonly mu: number,
  ) {
    this.terms = [{ term: S, share: 1 }, ...walls.map((term) => ({ term, share: mu }))];
    this.linear = column(S.slopes.map((slope) => slope.inner(weights)));
  }

  /** One damped Newton step, or undefined if rounding allows none. */
  step(x: Matrix): { x: Matrix; decrement: number } | undefined {
    const { gradient, hessian } = this.derivatives(x);
    const root = cholesky(hessian);
    if (!root) return undefined;
    const direction = solveCholesky(root, gradient).times(-1);
    const slope = gradient.inner(direction);
    const decrement = Math.sqrt(Math.max(-slope, 0) / this.mu);
    const before = this.value(x);
    const next = halving((length) => {
      const trial = x.plus(direction, length);
      const value = this.value(trial);
      const isSafe = decrement < 0.25 || length <= 1 / (1 + decrement);
      return (isSafe ? value < Infinity : value <= before + 0.1 * length * slope) ? trial : null;
    });
    return next ? { x: next, decrement } : undefined;
  }

  /** Infinity outside the region. */
  private value(x: Matrix): number {
    const logarithms = this.terms.map(({ term, share }) => {
      const root = cholesky(valueOf(term, x));
      return root ? 2 * share * sum(diagonalOf(root).map(Math.log)) : -Infinity;
    });
    return this.linear.inner(x) - sum(logarithms);
  }

  private derivatives(x: Matrix): { gradient: Matrix; hessian: Matrix } {
    let gradient = this.linear;
    let hessian = zeros(x.size);
    for (const { term, share } of this.terms) {
      const I = identity(term.origin.rows);
      const whiten = solveLower(requireCholesky(valueOf(term, x)), I);
      const ratios = new Matrix(x.size, triangle(I.rows));
      term.slopes.forEach((slope, k) =>
        ratios.data.set(pack(congruence(whiten, slope)), k * ratios.columns),
      );
      gradient = gradient.plus(ratios.times(column(pack(I))), -share);
      hessian = hessian.plus(gram(ratios), share);
    }
    return { gradient, hessian };
  }
}
