// What a controller makes of the chance constraints.
import {
  type Matrix,
  deviationAlong,
  largest,
  normalTail,
  smallest,
} from '../../../linalg/index.ts';
import { type Check, judgeWorst } from '../../declaration/index.ts';
import { CHANCES } from './checks.ts';
import { nameOf } from './names.ts';
import type { Row, SteeringProblem } from './problem.ts';

/** Below these shares of its size, a row has no spread and is on its limit. */
const PINNED = { sigma: 1e-4, margin: 1e-3 };
/** Where every step has normals of its own, their ranges come from a sample of about this many moments. */
const MOST_SAMPLES = 1e5;

/** By step and half-space; `null` where there is no bound. */
export type Violations = (number | null)[][];

export interface Moments {
  means: readonly Matrix[];
  covariances: readonly Matrix[];
}

/** Of a'x, or a'u, over the horizon. */
interface Range {
  lowest: number;
  highest: number;
  widest: number;
}

/**
 * The actual probabilities, and the worst z·sigma − margin. A row is judged against the range that
 * its own margin and sigma take over the horizon, so a loose bound at another step hides nothing.
 */
export function assessRows(
  problem: SteeringProblem,
  on: Row['on'],
  moments: Moments,
): { violations: Violations; check: Check } | undefined {
  const { means, covariances } = moments;
  const rows = problem.rows.filter((row) => row.on === on);
  if (rows.length === 0) return undefined;
  const ranges = rangesAlong(rows, moments);
  const violations: Violations = means.map(() =>
    new Array<null>(problem.halfSpaces[on]).fill(null),
  );
  const excesses = rows.map(({ step, index, normal, bound, z }, i) => {
    const { lowest, highest, widest } = ranges[i];
    const margin = bound - normal.inner(means[step]);
    const sigma = deviationAlong(normal, covariances[step]);
    const size = Math.max(bound - lowest, highest - bound, widest, Math.abs(margin), sigma) || 1;
    const excess = (z * sigma - margin) / size;
    // On its limit with no spread, a row's margin / sigma is 0 / 0.
    const isPinned = sigma <= PINNED.sigma * size && margin < PINNED.margin * size;
    violations[step][index] =
      isPinned && CHANCES[on].judge(excess).passed ? 0 : normalTail(margin / sigma);
    return excess;
  });
  const check = judgeWorst(CHANCES[on], excesses, (i) => nameOf(problem.names, rows[i]));
  return { violations, check };
}

function rangesAlong(rows: readonly Row[], { means, covariances }: Moments): Range[] {
  // Each row's normal, as the first of a run of equal ones in its half-space.
  const latest = new Map<number, Matrix>();
  const normals = rows.map(({ index, normal }) => {
    const before = latest.get(index);
    if (before?.data.every((entry, j) => entry === normal.data[j])) return before;
    latest.set(index, normal);
    return normal;
  });
  const stride = Math.ceil((new Set(normals).size * means.length) / MOST_SAMPLES);
  const steps = [...means.keys()].filter((k) => k % stride === 0);
  const known = new Map<Matrix, Range>();
  return normals.map((normal) => {
    const range = known.get(normal) ?? rangeAlong(normal);
    known.set(normal, range);
    return range;
  });

  function rangeAlong(normal: Matrix): Range {
    const values = steps.map((k) => normal.inner(means[k]));
    const widest = largest(steps.map((k) => deviationAlong(normal, covariances[k])));
    return { lowest: smallest(values), highest: largest(values), widest };
  }
}
