import { largest, range, smallest } from '../../../linalg/index.ts';
import { type Mark, type Picture, brief } from '../../declaration/index.ts';
import type { SteeringResult } from '../shared/evaluate.ts';
import type { SteeringProblem } from '../shared/problem.ts';
import { wallsOn } from './walls.ts';

/** The risk axis shows this many decades below the least limit. */
const DECADES = 4;

/** The chance of breaking each half-space, by step, under its limit. */
export function riskPicture(problem: SteeringProblem, result: SteeringResult): Picture {
  const { time } = problem.names;
  const limits = problem.rows.map((row) => row.risk);
  const floor = smallest(limits) / 10 ** DECADES;
  const walls = [...wallsOn(problem, 'state'), ...wallsOn(problem, 'input')];
  const marks = walls.flatMap(({ on, index, rows, title: label }, tone): Mark[] => {
    const chances = (result[`${on}Violation`] ?? []).map((step) => step[index]);
    const x = range(chances.length).map(time.at);
    const y = chances.map((chance) => Math.max(chance ?? NaN, floor));
    const tips = chances.map((chance, k) => `${label}, ${time.words(k)}: ${brief(chance ?? 0, 3)}`);
    const limit = x.map(() => NaN);
    for (const row of rows) limit[row.step] = row.risk;
    const field = `${on}Risk`;
    return [
      { kind: 'line', x, y: limit, tone: 'constraint', dashed: true, label: 'Limit', field },
      { kind: 'line', x, y, tone, label },
      { kind: 'points', x, y, tone, label, radius: 2, tips },
    ];
  });
  const ceiling = Math.min(1, 10 * largest(limits));
  return {
    title: 'Risk by step',
    caption: `Chances below ${brief(floor, 1)} are drawn at the bottom.`,
    x: time.axis,
    y: { label: 'Chance of crossing', log: true, domain: [floor / 2, ceiling] },
    half: true,
    marks,
  };
}
