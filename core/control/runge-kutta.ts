/**
 * The Runge–Kutta pair of orders 5 and 4 of Dormand and Prince (1980), from its second stage on.
 * The last stage is taken at the fifth-order step itself, so it is also the first of the next step.
 */
export const DORMAND_PRINCE = {
  /** Where in the step each stage is taken. */
  NODES: [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1],
  /** Each stage's weights on the slopes before it. */
  STAGES: [
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
  ],
  /** The weights of the difference between the two orders. */
  ERROR: [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40],
};
