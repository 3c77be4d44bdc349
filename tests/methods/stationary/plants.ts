// Awkward plants, each with noise in one channel, and a wide disk that leaves it a little decay.
import { c2d } from '../../../core/control/index.ts';
import { fromRows } from '../../../core/linalg/index.ts';

const eye = (n) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => +(i === j)));
const only = (n, k) => eye(n).map((row, i) => row.map((entry) => (i === k ? entry : 0)));
const plant = (A, B, C, noisy, disk) => ({
  A,
  B,
  C,
  W: only(A.length, noisy),
  R: eye(B[0].length),
  ...disk,
});

const sampled = c2d(
  fromRows([
    [0, 1, 0],
    [3, 0, 1],
    [0, 0, -40],
  ]),
  fromRows([[0], [0], [40]]),
  1e-4,
);

export const PLANTS = {
  stiff: plant(
    [
      [-0.05, 12, 0, 0],
      [0, -0.6, 90, 0],
      [0, 0, -2, 7],
      [-0.01, 0, 0, -900],
    ],
    [
      [0, 0],
      [0, 0],
      [0, 0.08],
      [3000, 0],
    ],
    [
      [1, 0, 0, 0],
      [0, 1, 0, 0],
    ],
    2,
    { center: -4000, radius: 3996 },
  ),
  'light modes': plant(
    [
      [0, 1, 0, 0],
      [-700, -0.02, 0, 0],
      [0, 0, 0, 1],
      [0, 0, -0.4, -0.0003],
    ],
    [[0], [0.1], [0], [-0.8]],
    [
      [0.3, 0, 0.9, 0],
      [0, -0.5, 0, 0.2],
    ],
    1,
    { center: -20000, radius: 19999.98 },
  ),
  integrators: plant(
    [
      [0, 3, 0, 0],
      [0, 0, 0.2, 0],
      [0, 0, 0, 5],
      [0, 0, 0, 0],
    ],
    [[0], [0], [0], [20]],
    [
      [1, 0, 0, 0],
      [0, 0, 1, 0],
    ],
    1,
    { center: -500, radius: 499.5 },
  ),
  'fast sampling': plant(sampled.A.to2DArray(), sampled.B.to2DArray(), [[1, 0, 0]], 1, {
    dt: 1e-4,
    center: 0,
    radius: 0.99995,
  }),
};
