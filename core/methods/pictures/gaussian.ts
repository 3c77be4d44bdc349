// Marks for a Gaussian trajectory, which every finite-horizon method draws.
import { type Matrix, range } from '../../linalg/index.ts';
import { type Ellipse, type Mark, type Style, capitalised } from '../declaration/index.ts';
import { stepAxis } from './axes.ts';

/** Two zero-based states. */
export type Plane = readonly [number, number];

/** More ellipses than this would hide the path. */
const MOST_ELLIPSES = 40;

export function ellipseIn(
  [i, j]: Plane,
  mean: ArrayLike<number>,
  Sigma: Matrix,
  sigmas: number,
): Ellipse {
  const covariance = [Sigma.get(i, i), Sigma.get(i, j), Sigma.get(j, j)] as const;
  return { center: [mean[i], mean[j]], covariance, sigmas };
}

/** The mean path with its ellipses. `mu` has a row per step. */
export function cloudMarks(
  plane: Plane,
  mu: Matrix,
  Sigma: readonly Matrix[],
  sigmas: number,
  time = stepAxis(undefined),
): Mark[] {
  const last = mu.rows - 1;
  const stride = Math.ceil(last / MOST_ELLIPSES);
  const ellipses = range(mu.rows)
    .filter((k) => k % stride === 0 || k === last)
    .map((k) => ({
      ...ellipseIn(plane, mu.getRow(k), Sigma[k], sigmas),
      tip: capitalised(time.words(k)),
    }));
  const [x, y] = plane.map((state) => mu.getColumn(state));
  return [
    { kind: 'ellipses', ellipses, filled: true, tone: 'design', label: `${sigmas}σ ellipses` },
    { kind: 'line', x, y, tone: 'design', label: 'Mean' },
  ];
}

/** One entry's mean by step, in a band of so many standard deviations. */
export function bandMarks(
  entry: number,
  means: Matrix,
  covariances: readonly Matrix[],
  sigmas: number,
  style: Style,
  time = stepAxis(undefined),
): Mark[] {
  const x = range(means.rows).map(time.at);
  const y = means.getColumn(entry);
  const spread = covariances.map(
    (Sigma) => sigmas * Math.sqrt(Math.max(Sigma.get(entry, entry), 0)),
  );
  const low = y.map((mean, k) => mean - spread[k]);
  const high = y.map((mean, k) => mean + spread[k]);
  return [
    { kind: 'band', x, low, high, ...style },
    { kind: 'line', x, y, ...style },
  ];
}

/** As `bandMarks`, for an input that is held until the next step. */
export const heldBandMarks: typeof bandMarks = (entry, means, covariances, ...rest) => {
  const steps = [...range(means.rows), means.rows - 1];
  const held = steps.map((k) => covariances[k]);
  const marks = bandMarks(entry, means.select(steps, null), held, ...rest);
  return marks.map((mark) => ({ ...mark, steps: true }));
};
