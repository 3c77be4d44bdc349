// What to do instead, for the mistakes that everyone makes with LMIs.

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
