// What the reference pages of this family have in common.

export const WARNING =
  '**For teaching and study only: never for clinical use, or for setting or checking a real machine.**';

export const OPEN_LOOP_SOURCE =
  'Z. Wang, R. M. Jungers, Q. Flandroy, B. Herregods and C. Hernalsteens, Finite-horizon covariance control of state-affine nonlinear systems with application to proton beamline calibration';

export const SEARCH_NOTES = [
  'The problem is not convex. The answer is the best of several local searches. If none meets `kappaMax`, the roundest inputs found are returned. The status is then `infeasible` if branch and bound over the inputs rules out all of them, which takes few inputs or a wide miss, and otherwise `stalled`.',
  'kappa is a ratio of variances, so 1.09 allows the widths to differ by 4.4%.',
  'The default `lagrangian` is ours: the method of multipliers on the logarithm of the spot, with quasi-Newton steps and exact derivatives.',
  "`proximal` is the paper's Algorithm 2, which makes the spot round, and then its Algorithm 1, which lowers the cost. As printed, Algorithm 2 freezes the least variance and can stop far from a minimum; here that variance is free. In both, the curvature estimates grow by what a refused step shows, in place of the paper's step sizes.",
];

export const SPOT_RESULTS = {
  kappa: "The spot's largest variance over its least; NaN (null in JSON) if the spot is flat.",
  spot: 'The covariance of the output at the end.',
  spotMean: 'The mean of the output at the end.',
  history: 'The `cost` and `kappa` at each outer iteration of the search that won.',
};
