// Feedback through few channels. With X the closed-loop covariance and Y = K X, this is convex:
//   minimise tr(Q X) + tr(R Y X⁻¹ Y') + Σ price · |a channel's rows of Y|
//   such that A X + X A' - B Y - Y'B' + V = 0, X > 0, and X agrees with the observations.
// In discrete time, which takes no observations, H stands for Y X⁻¹ Y' in the cost and in
//   A X A' - X - B Y A' - A Y'B' + B H B' + V = 0,   H ⪰ Y X⁻¹ Y'.
// Any slack in H is a random input, which a gain cannot give. There is none if R + B'PB > 0 at the
// optimum, with P the multiplier of the equation. Else the duality gap of the gain stays open.
export * from './channels.ts';
export * from './checks.ts';
export * from './observations.ts';
export * from './refute.ts';
export type { AlgorithmName } from './search.ts';
export type { Design, RowSparseProblem } from './problem.ts';
