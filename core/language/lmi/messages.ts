// What to do instead, for the mistakes that everyone makes with LMIs.
import { brief } from '../../methods/index.ts';

export const BILINEAR =
  'This is a product of two variables, so the problem is bilinear, not an LMI. ' +
  'The usual cure is a change of variables: for K*X take Y = K*X as the variable, ' +
  'and afterwards K = value(Y) / value(X). If one factor is a scalar, fix it and search over it.';

export const NOT_CONVEX_QUADRATIC =
  'This holds a product of two variables that does not make a convex quadratic, ' +
  'so the problem is bilinear, not convex. The usual cure is a change of variables, ' +
  'such as Y = K*X. A convex quadratic may be minimised or bounded from above.';

export const PRODUCT_NOT_AFFINE =
  'This must be affine in the variables, but it holds a product of two variables. ' +
  'Use a change of variables, such as g2 for gamma^2 or Y for K*X, or a Schur complement.';

export const STRICT =
  'A strict inequality cannot be solved for: an optimum lies on the boundary, which it leaves out. ' +
  "Use >= or <= with a margin, as in P >= 1e-6*eye(n), or fix the scale with P >= eye(n) and A'*P + P*A <= -eye(n).";

export const TRIVIAL =
  'Every variable is zero, which meets these constraints whatever their data are, and so proves nothing. ' +
  'Rule it out with a margin, as in P >= eye(n).';

export const INVERSE =
  'The inverse of a variable is not affine. Take it as a new variable, or use a Schur complement: ' +
  "Z >= Y*inv(X)*Y' is [Z Y; Y' X] >= 0.";

export const UNBOUNDED =
  'The cost can fall without limit. A constraint may be missing, or the sign of the cost wrong.';

export const RAISE_ITERATIONS = "Allow more with sdpsettings('maxIterations', n).";

/** By the verdict that the solver was heading for. */
export const UNDECIDED = {
  infeasible:
    'The problem looks infeasible, but no proof of that could be verified: ' +
    'a margin may be too small to tell from rounding, or the solution too large.',
  unbounded: 'The cost seems to fall without limit, but no proof of that could be verified.',
  neither: 'The problem may be badly scaled, or only just feasible.',
};

export function notAttained(largestValue: number): string {
  return (
    'The least cost is approached but not reached: variables grow without bound as the cost nears it, ' +
    `here to ${brief(largestValue, 2)}. For values of moderate size, bound them, as in P <= 1e3*eye(n), ` +
    'or allow a little more cost.'
  );
}
