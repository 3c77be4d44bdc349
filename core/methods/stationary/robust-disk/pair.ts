import {
  type Matrix,
  beside,
  cholesky,
  congruence,
  gram,
  identity,
  orthogonalComplement,
  polar,
  requireCholesky,
  shifted,
  solve,
  solveLower,
  spectralNorm,
  symmetricFunction,
  symmetricRoot,
} from '../../../linalg/index.ts';
import { brief, infeasible } from '../../declaration/index.ts';
import { rateOf } from '../shared/disk.ts';
import { SLACK, requireWithinLimits } from '../shared/rules.ts';
import type { RobustProblem } from './problem.ts';

const SEARCH_INSTEAD = 'or leave SigmaBound out to search for one.';

/**
 * Wang and Ho's gains for the pair (Q, ε), with their equation relaxed to an inequality. Each K with
 * (A − cI − BKC) Ξ (A − cI − BKC)' ⪯ Π meets every goal, with a covariance below Q. Whitened by Π and
 * Ξ, that asks for a contraction of which K sets one corner, and U selects among such corners.
 */
export function assignPair(problem: RobustProblem, Q: Matrix, epsilon: number, U: Matrix): Matrix {
  const { A, B, C, disk } = problem;
  requireWithinLimits(Q, problem);
  const { rootXi, rootPi } = sidesOf(problem, Q, epsilon);
  const inputs = polar(solveLower(rootPi, B));
  const outputs = polar(C.times(rootXi).T);
  const [rows, columns] = [inputs.U, outputs.U].map((part) =>
    beside([part, orthogonalComplement(part)]),
  );
  const whitened = solveLower(rootPi, shifted(A, -disk.center)).times(rootXi);
  const turned = rows.transposedTimes(whitened).times(columns);
  const change = turned.block(0, 0, U.rows, U.columns).minus(completeCorner(turned, U));
  return solve(outputs.P, solve(inputs.P, change).T).T;
}

/**
 * The Cholesky factors of Ξ = Qh + Qh N'(I/ε − N Qh N')⁻¹ N Qh and Π = r²Qh − w(H + noise) − MM'/ε.
 * H is what the limit on the peak gain adds; Qh is Q, plus H in discrete time.
 */
function sidesOf(
  { M, N, output, noise, disk }: RobustProblem,
  Q: Matrix,
  epsilon: number,
): { rootXi: Matrix; rootPi: Matrix } {
  const H = disk.discrete ? growthThrough(output, Q) : gram(Q.timesTransposed(output));
  if (!H) {
    const advice = `Raise maxHinf, ${SEARCH_INSTEAD}`;
    throw infeasible(`SigmaBound is too large to certify this maxHinf. ${advice}`, 'SigmaBound');
  }
  const grown = disk.discrete ? Q.plus(H) : Q;
  const widening = growthThrough(N.times(Math.sqrt(epsilon)), grown);
  if (!widening) {
    const most = brief(1 / spectralNorm(congruence(N, grown)));
    throw infeasible(`With this SigmaBound, epsilon must be below ${most}.`, 'epsilon');
  }
  const spent = H.plus(noise)
    .times(rateOf(disk))
    .plus(gram(M), 1 / epsilon);
  const rootPi = cholesky(grown.times(disk.radius ** 2).minus(spent));
  if (!rootPi) {
    const found =
      'SigmaBound is not assignable: it leaves no room for the noise, the uncertainty and maxHinf.';
    throw infeasible(`${found} Widen the disk, ${SEARCH_INSTEAD}`, 'SigmaBound');
  }
  return { rootXi: requireCholesky(grown.plus(widening)), rootPi };
}

/** Q S'(I − S Q S')⁻¹ S Q, if the inverted matrix is positive definite. */
function growthThrough(S: Matrix, Q: Matrix): Matrix | undefined {
  const gap = cholesky(identity(S.rows).minus(congruence(S, Q)));
  return gap ? gram(solveLower(gap, S.times(Q)).T) : undefined;
}

/**
 * The corners D that make [D, e; b, a] a contraction (Davis, Kahan and Weinberger, 1982):
 *
 *     D = −Y a'X + (I − YY')^½ U (I − X'X)^½,   X = (I − aa')^−½ b,   Y = e (I − a'a)^−½.
 */
function completeCorner(whole: Matrix, U: Matrix): Matrix {
  const [n, m, p] = [whole.rows, U.rows, U.columns];
  const fixed = [whole.block(m, 0, n - m, n), whole.block(0, p, n, n - p)];
  const size = Math.max(...fixed.map(spectralNorm));
  if (size > 1 + SLACK) {
    const found = `the part of the loop that no gain changes has norm ${brief(size)}, above 1`;
    const advice = `Change epsilon, widen the disk, ${SEARCH_INSTEAD}`;
    throw infeasible(`SigmaBound is not assignable: ${found}. ${advice}`, 'SigmaBound');
  }
  const defect = (S: Matrix): Matrix => identity(S.rows).minus(gram(S));
  // At the paper's own equality a has norm 1, so these inverses are taken where they exist.
  const inverseRoot = (S: Matrix): Matrix =>
    symmetricFunction(S, (value) => (value > SLACK ? value ** -0.5 : 0));
  const a = whole.block(m, p, n - m, n - p);
  const X = inverseRoot(defect(a)).times(whole.block(m, 0, n - m, p));
  const Y = whole.block(0, p, m, n - p).times(inverseRoot(defect(a.T)));
  const free = symmetricRoot(defect(Y))
    .times(U)
    .times(symmetricRoot(defect(X.T)));
  return free.minus(Y.timesTransposed(a).times(X));
}
