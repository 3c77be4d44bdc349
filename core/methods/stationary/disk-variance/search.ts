import { type ConicStatus, Program, product, symmetricBlocks } from '../../../conic/index.ts';
import {
  type Matrix,
  cholesky,
  congruence,
  diagonal,
  frobeniusNorm,
  identity,
  range,
  requireCholesky,
  shifted,
  solveCholesky,
  solveLower,
  symmetricEigenvalues,
  vectorNorm,
} from '../../../linalg/index.ts';
import { type Context, infeasible, reportTo, stalled } from '../../declaration/index.ts';
import { rateOf, requireMovablePoles } from '../shared/disk.ts';
import { type Coordinates, firstGuesses } from './coordinates.ts';
import type { Certified, DiskProblem } from './problem.ts';

const MAX_PASSES = 4;
/** Added to a pass's X before it becomes the next pass's unit. */
const REGULARISATION = 1e-6;
/** X ⪰ FLOOR·I in later passes: idle if the problem is regular, and what defines K if it is not. */
const FLOOR = 1e-3;
/** A pass whose X and cost are within this factor of their units has lost few digits. */
const WELL_SCALED = 1e3;

interface Pass {
  status: ConicStatus;
  design?: Certified;
  /** Coordinates in which this pass's answer is the unit. */
  next?: Coordinates;
  isWellScaled: boolean;
}

/**
 * The certified gain of least effort. A pass in guessed coordinates finds the size of the bound,
 * and the next one, in the coordinates of that bound, finds its digits.
 */
export function searchGain(
  problem: DiskProblem,
  accepts: (design: Certified) => boolean,
  context: Pick<Context, 'progress'>,
): Certified {
  requireMovablePoles(problem.A, problem.B, problem.disk);
  let last: Certified | undefined;
  let isRuledOut = false;
  for (const guess of firstGuesses(problem)) {
    let coordinates: Coordinates | undefined = guess;
    for (let count = 1; coordinates && count <= MAX_PASSES; count++) {
      const pass = solvePass(problem, coordinates, count, context);
      isRuledOut ||= pass.status === 'infeasible';
      if (pass.design && pass.status === 'optimal') {
        last = pass.design;
        if ((pass.isWellScaled || count > 1) && accepts(last)) return last;
      }
      coordinates = pass.next;
    }
    if (last && accepts(last)) return last;
  }
  // With no limits, a plant whose poles can be moved always has a certificate.
  if (isRuledOut && !last && problem.limits.data.some(Number.isFinite)) {
    const reason = 'One bound must prove both, so a gain may exist all the same.';
    const advice = 'Raise maxVariance or widen the disk.';
    throw infeasible(
      `This disk and these variance limits cannot be certified together. ${reason} ${advice}`,
      'maxVariance',
    );
  }
  if (last) return last;
  throw stalled(
    'No gain could be certified: this disk asks for more digits than there are. Widen it, or move it nearer the poles.',
  );
}

/**
 * With F = A X − B Y and E = (F − cX)/r, in the given coordinates and with Y measured from their K:
 *
 *     minimise tr Z,   [X, E; E', X] ⪰ 0,   [Z, R^½ Y; ·, X] ⪰ 0,   X_ii ≤ limit_i,
 *     [X − noise, F; F', X] ⪰ 0 in discrete time,   F + F' + noise ⪯ 0 in continuous time.
 */
function solvePass(
  problem: DiskProblem,
  { T, K }: Coordinates,
  count: number,
  context: Pick<Context, 'progress'>,
): Pass {
  const { disk, limits } = problem;
  const { rows: n, columns: m } = problem.B;
  const rate = rateOf(disk);
  const whiten = solveLower(T, identity(n));
  const push = whiten.times(problem.B).times(1 / rate);
  const S = diagonal(
    range(m).map((j) => disk.radius / rate / (vectorNorm(push.getColumn(j)) || 1)),
  );
  const A = whiten
    .times(problem.A.minus(problem.B.times(K)))
    .times(T)
    .times(1 / rate);
  const noise = congruence(whiten, problem.noise).times(1 / rate);
  const root = requireCholesky(problem.R).T;
  const inputUnit = Math.max(
    frobeniusNorm(root.times(K).times(T)),
    1e-3 * frobeniusNorm(root.times(S)),
  );

  const program = new Program();
  const X = program.symmetric(n);
  const Y = program.matrix(m, n);
  const Z = program.symmetric(m);
  const F = product(A, X).minus(product(push.times(S), Y));
  const E = F.plus(X, -disk.center / rate).times(rate / disk.radius);
  const input = product(K.times(T), X).plus(product(S, Y));
  program.requireSemidefinite(symmetricBlocks([[X, E], [X]]));
  program.requireSemidefinite(
    disk.discrete
      ? symmetricBlocks([[X.minus(noise), F], [X]])
      : F.plusTranspose().plus(noise).times(-1),
  );
  program.requireSemidefinite(
    symmetricBlocks([[Z, product(root.times(1 / inputUnit), input)], [X]]),
  );
  if (count > 1) program.requireSemidefinite(X.minus(identity(n).times(FLOOR)));
  for (const i of range(n).filter((state) => limits.data[state] < Infinity)) {
    const row = T.block(i, 0, 1, n);
    program.requireAtMost(X.inner(row.T.times(row).times(1 / limits.data[i])), 1);
  }
  const onIteration = reportTo(context, `Searching for the gain, pass ${count}`);
  const solution = program.minimise(Z.trace(), { tolerance: 1e-9, onIteration });
  if (solution.status === 'infeasible') return { status: solution.status, isWellScaled: false };
  return {
    status: solution.status,
    ...unscale({ T, K }, whiten, solution.value(X), S.times(solution.value(Y)), solution.cost),
  };
}

function unscale(
  { T, K }: Coordinates,
  whiten: Matrix,
  X: Matrix,
  Y: Matrix,
  cost: number,
): Omit<Pass, 'status'> {
  const gainFrom = (factor: Matrix): Matrix => K.plus(solveCholesky(factor, Y.T).T.times(whiten));
  const exact = cholesky(X);
  const widened = cholesky(shifted(X, REGULARISATION));
  const sizes = exact ? [...symmetricEigenvalues(X), cost] : [0];
  return {
    design: exact ? { K: gainFrom(exact), SigmaBound: congruence(T, X) } : undefined,
    next: widened ? { T: T.times(widened), K: gainFrom(widened) } : undefined,
    isWellScaled: sizes.every((size) => size > 1 / WELL_SCALED && size < WELL_SCALED),
  };
}
