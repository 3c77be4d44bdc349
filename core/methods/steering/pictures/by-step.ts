import { range, smallest } from '../../../linalg/index.ts';
import { type Mark, type Picture, brief } from '../../declaration/index.ts';
import { bandMarks } from '../../pictures/index.ts';
import type { SteeringResult } from '../shared/evaluate.ts';
import type { Row, SteeringProblem } from '../shared/problem.ts';

const STEP = { label: 'Step', whole: true };
/** The risk axis shows this many decades below the least limit. */
const DECADES = 4;
/** More series than this cannot be told apart. */
const MOST_SERIES = 8;

/** The chance of breaking each half-space, by step, under its limit. */
export function riskPicture(problem: SteeringProblem, result: SteeringResult): Picture {
  const limits = problem.rows.map((row) => row.risk);
  const floor = smallest(limits) / 10 ** DECADES;
  const marks: Mark[] = [];
  let series = 0;
  for (const on of ['state', 'input'] as const) {
    const violations = result[`${on}Violation`] ?? [];
    const x = range(violations.length);
    for (const index of range(problem.halfSpaces[on])) {
      const limit = x.map(() => NaN);
      for (const row of problem.rows)
        if (row.on === on && row.index === index) limit[row.step] = row.risk;
      const y = violations.map((chances) => Math.max(chances[index] ?? NaN, floor));
      const label = `${on === 'state' ? 'Wall' : 'Input limit'} ${index + 1}`;
      const tips = violations.map(
        (chances, k) => `${label}, step ${k}: ${brief(chances[index] ?? 0, 3)}`,
      );
      marks.push(
        {
          kind: 'line',
          x,
          y: limit,
          tone: 'constraint',
          dashed: true,
          label: 'Limit',
          field: `${on}Risk`,
        },
        { kind: 'line', x, y, tone: series, label },
        { kind: 'points', x, y, tone: series++, label, radius: 2, tips },
      );
    }
  }
  const ceiling = Math.min(1, 10 * limits.reduce((a, b) => Math.max(a, b)));
  return {
    title: 'Risk by step',
    caption: `Chances below ${brief(floor, 1)} are drawn at the bottom.`,
    x: STEP,
    y: { label: 'Chance of crossing', log: true, domain: [floor / 2, ceiling] },
    half: true,
    marks,
  };
}

/** The mean of each state or input with its spread, and the limits that bear on one entry alone. */
export function bandsPicture(
  problem: SteeringProblem,
  result: SteeringResult,
  on: Row['on'],
  sigmas: number,
): Picture {
  const [means, covariances] =
    on === 'state' ? [result.mu, result.Sigma] : [result.v, result.inputCovariance];
  const name = on === 'state' ? 'State' : 'Input';
  const entries = range(Math.min(means.columns, MOST_SERIES));
  const marks = entries.flatMap((i) =>
    bandMarks(i, means, covariances, sigmas, { tone: i, label: `${name} ${i + 1}` }),
  );
  const x = range(means.rows);
  for (const index of range(problem.halfSpaces[on])) {
    const y = x.map(() => NaN);
    for (const row of problem.rows) {
      const used = row.normal.data.filter(Boolean);
      if (row.on === on && row.index === index && used.length === 1)
        y[row.step] = row.bound / used[0];
    }
    if (y.every(Number.isNaN)) continue;
    marks.push({
      kind: 'line',
      x,
      y,
      tone: 'constraint',
      dashed: true,
      label: 'Limit',
      field: `${on}Bounds`,
      entry: index,
    });
  }
  return {
    title: `${name}s, ±${brief(sigmas, 3)}σ`,
    x: STEP,
    y: { label: name },
    half: true,
    marks,
  };
}
