import { type Matrix, range, sum } from '../../../linalg/index.ts';
import { type Handle, type Mark, type Picture, brief } from '../../declaration/index.ts';
import type { Signal } from '../../plant/index.ts';
import type { Terms } from './fields.ts';

/** Beyond this many, handles would hide the bars. */
const MOST_HANDLES = 24;

/** Where each column of Fx acts on one named state alone, the entries of x go by those names. */
export function actedOn(Fx: Matrix, states: readonly Signal[]): Signal[] | undefined {
  const targets = range(Fx.columns).map((k) => states.filter((_, i) => Fx.get(i, k) !== 0));
  const named = targets.flatMap((acted) => (acted.length === 1 && acted[0].isNamed ? acted : []));
  return new Set(named).size === Fx.columns ? named : undefined;
}

/** The entries of x as bars, under their caps. A budget stands beside them, over their total. */
export function entriesPicture(
  { xMax, budget }: Terms,
  x: readonly number[] | undefined,
  words: { title: string; entry: string; names?: readonly string[] },
): Picture {
  const m = xMax.size;
  const marks: Mark[] = [];
  const handles: Handle[] = [];
  const limit = (label: string, field: string, at: number, value: number, entry?: number): void => {
    const style = { tone: 'constraint', width: 2, label, field, entry } as const;
    marks.push({ kind: 'line', x: [at - 0.45, at + 0.45], y: [value, value], ...style });
    const place = entry === undefined ? { field } : { field, entry: [entry], length: m };
    if (entry !== undefined && m > MOST_HANDLES) return;
    handles.push({
      kind: 'point',
      label,
      at: [at, value],
      moves: [{ ...place, value, gain: [0, 1] }],
    });
  };

  if (x) marks.push({ kind: 'bars', x: range(m).map((k) => k + 1), y: x, tone: 'design' });
  else marks.push({ kind: 'rule', axis: 'y', at: 0, tone: 'faint' });
  xMax.data.forEach((cap, k) => cap < Infinity && limit('Cap', 'xMax', k + 1, cap, k));
  if (budget !== undefined) {
    if (x) marks.push({ kind: 'bars', x: [m + 1], y: [sum(x)], tone: 'reference', thickness: 0.8 });
    limit('Budget', 'budget', m + 1, budget);
  }
  const names = [
    ...(words.names ?? range(m).map((k) => String(k + 1))),
    ...(budget === undefined ? [] : ['Total']),
  ];
  const ticks = m > MOST_HANDLES ? { whole: true } : { names };
  return {
    title: words.title,
    caption:
      x && `${x.filter(Boolean).length} of ${m} are in use, with a total of ${brief(sum(x), 3)}.`,
    x: { label: words.entry, domain: [0.4, names.length + 0.6], ...ticks },
    y: { label: 'x' },
    marks,
    handles,
  };
}
