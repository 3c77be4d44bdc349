import { largest, range } from '../../../linalg/index.ts';
import type { Mark, Picture } from '../../declaration/index.ts';
import type { Iteration } from './record.ts';

/** How the cost met its lower bound, and how the broken limits died out. */
export function historyPictures(history: readonly Iteration[], marked?: number): Picture[] {
  const x = range(history.length).map((k) => k + 1);
  const series = (name: keyof Iteration): number[] => history.map((entry) => entry[name]);
  const rule: Mark[] = marked
    ? [{ kind: 'rule', axis: 'x', at: Math.min(marked, history.length), tone: 'faint' }]
    : [];
  const shared = { x: { label: 'Iteration', whole: true }, half: true };
  const top = 1.1 * largest(series('cost'));
  return [
    {
      ...shared,
      title: 'The cost and its lower bound',
      caption: history.length === 0 ? 'The plain regulator meets every limit.' : undefined,
      // Early lower bounds can be far below zero, which no cost is.
      y: { label: 'Cost', domain: top > 0 ? [0, top] : undefined },
      marks: [
        ...rule,
        { kind: 'line', x, y: series('cost'), tone: 'design', label: 'Cost' },
        {
          kind: 'line',
          x,
          y: series('lowerBound'),
          tone: 'target',
          dashed: true,
          label: 'Lower bound',
        },
      ],
    },
    {
      ...shared,
      title: 'Limits still broken',
      y: { label: 'Violations', whole: true },
      marks: [
        ...rule,
        {
          kind: 'line',
          x,
          y: series('violations'),
          steps: true,
          tone: 'constraint',
          label: 'Violations',
        },
      ],
    },
  ];
}
