// Feedback through few channels. With X the closed-loop covariance and Y = K X, this is convex:
//   minimise tr(Q X) + tr(R Y X⁻¹ Y') + Σ price · |a channel's rows of Y|
//   such that A X + X A' - B Y - Y'B' + V = 0, X > 0, and X agrees with the observations.
export * from './channels.ts';
export * from './checks.ts';
export * from './observations.ts';
export * from './refute.ts';
export type { AlgorithmName } from './search.ts';
export type { Design, RowSparseProblem } from './problem.ts';
