// Newton's system is dense in the rows, and most rows never bind. So they are taken in as needed.
import { range, triangle } from '../../../linalg/index.ts';
import type { Context } from '../../declaration/index.ts';
import { unitAlong } from '../../units/index.ts';
import type { Design, SteeringController, SteeringMemo } from '../shared/controller.ts';
import { marginOn } from '../shared/mean-model.ts';
import { covariancesUnder, deviationOf, propagateMean } from '../shared/moments.ts';
import type { SteeringProblem } from '../shared/problem.ts';
import type { Setting } from '../shared/setting.ts';
import { type Saddle, findSaddle } from './saddle.ts';

/** With more rows than this, cone programs are faster. Their own time grows with the covariance. */
const CAPACITY = { least: 250, most: 800, perCovarianceEntry: 2 };
/** Up to this many rows² × steps, taking all the rows at once is faster than several passes. */
const AT_ONCE = 1.3e6;
/** A row is nearly broken if its room to spare is less than this share of its spread or its unit. */
const NEAR = 0.1;
/** So many rows add little to a Newton step. A later pass at most doubles them. */
const FIRST_ROWS = 40;
const MOST_PASSES = 10;

export type PriceContext = Pick<
  Context<never, SteeringMemo>,
  'progress' | 'warmStart' | 'remember'
>;

/** As `Saddle`, with the number of convex problems that were solved. */
export type Priced = Saddle & Pick<Design, 'iterations'>;

/** Over a long horizon with many rows, a small plant is quicker by cone programs. */
export function favoursPrices(problem: SteeringProblem): boolean {
  return fitsAtOnce(problem) || problem.N <= 2 * triangle(problem.n);
}

function fitsAtOnce({ N, rows }: SteeringProblem): boolean {
  return rows.length ** 2 * N <= AT_ONCE;
}

/**
 * Solves with some of the rows, and adds those that are nearly broken until none is broken. If there
 * is no room for them, the lower bound still holds, but there is no controller.
 */
export function withNeededRows(setting: Setting, context: PriceContext): Priced {
  const { n, rows } = setting.problem;
  const all = range(rows.length);
  const capacity = Math.min(
    CAPACITY.most,
    CAPACITY.least + CAPACITY.perCovarianceEntry * triangle(n),
  );
  const first = FIRST_ROWS + triangle(n);
  const remembered = context.warmStart?.needed?.filter((i) => i < rows.length);
  const taken = new Set(remembered ?? (fitsAtOnce(setting.problem) ? all : []));
  for (let iterations = 1; ; iterations++) {
    const chosen = [...taken].map((i) => rows[i]);
    const found = { ...findSaddle(setting, chosen, context), iterations };
    if (!found.controller) return found;
    const spare = roomToSpare(setting, found.controller);
    const near = all.filter((i) => spare[i] < NEAR);
    const missing = near.filter((i) => !taken.has(i));
    const broken = missing.filter((i) => spare[i] < 0);
    if (broken.length === 0) {
      context.remember({ needed: near.length <= capacity ? near : [...taken] });
      return found;
    }
    const room = capacity - taken.size;
    const isHopeless = taken.size > 0 && broken.length > 2 * room;
    if (isHopeless || iterations === MOST_PASSES) return { ...found, controller: undefined };
    const share = Math.min(Math.ceil(room / 2), Math.max(first, taken.size));
    for (const i of missing.length <= share ? missing : evenSample(broken, share)) taken.add(i);
  }
}

/** margin − z·sigma of each row, against its spread or its unit. */
function roomToSpare({ problem, units }: Setting, controller: SteeringController): number[] {
  const path = { mu: propagateMean(problem, controller.v), v: controller.v };
  const covariances = covariancesUnder(problem, 'markov', controller);
  return problem.rows.map((row) => {
    const spread = row.z * deviationOf(row, covariances);
    const unit = unitAlong(row.normal.data, units[row.on]);
    return (marginOn(path, row) - spread) / Math.max(spread, unit);
  });
}

/** Rows at neighbouring steps say much the same, so an even sample of them says most. */
function evenSample(indices: number[], count: number): number[] {
  if (indices.length <= count) return indices;
  return range(count).map((i) => indices[Math.floor(((i + 0.5) * indices.length) / count)]);
}
