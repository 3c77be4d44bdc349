// The edges of a field (IEC 61217, clause 6): signed coordinates in b, in the plane Z = −distance.
import { type Matrix, fromRows, range } from '../../../linalg/index.ts';
import { brief, invalid } from '../../declaration/index.ts';
import type { OutlineInput } from './fields.ts';

/** One entry for a pair of jaws, or one for each pair of leaves. */
export interface Edges {
  low: number[];
  high: number[];
}

export interface Outline {
  X: Edges;
  Y: Edges;
  /** Of each element, in b: (X1, Y1), (X2, Y1), (X2, Y2), (X1, Y2). */
  corners: Matrix[];
}

function edgesOf(field: OutlineInput, axis: 'X' | 'Y'): Edges {
  const names = [`${axis}1`, `${axis}2`, `F${axis}`] as const;
  const [low, high, size] = names.map((name) => field[name]?.getColumn(0));
  if (size && !low && !high) {
    return { low: size.map((width) => 0 - width / 2), high: size.map((width) => width / 2) };
  }
  if (size || !low || !high) {
    throw invalid('field', `field needs either ${names[0]} and ${names[1]}, or ${names[2]} alone.`);
  }
  const crossed = low.findIndex((edge, k) => edge > high[k]);
  if (crossed < 0) return { low, high };
  const place = low.length > 1 ? `for element ${crossed + 1} ` : '';
  const found = `${place}they are ${brief(low[crossed])} and ${brief(high[crossed])}`;
  throw invalid(
    `field.${names[0]}`,
    `field.${names[0]} must not exceed ${names[1]}, but ${found}. Edges are signed coordinates.`,
  );
}

/** The leaves of one axis share the other axis's span equally, from its low end. */
function spanOf({ low, high }: Edges, element: number, count: number): number[] {
  if (low.length === count) return [low[element], high[element]];
  return [element, element + 1].map((cut) => low[0] + ((high[0] - low[0]) * cut) / count);
}

export function outlineOf(field: OutlineInput, sourceDistance: number): Outline {
  const [X, Y] = [edgesOf(field, 'X'), edgesOf(field, 'Y')];
  if (X.low.length > 1 && Y.low.length > 1) {
    throw invalid(
      'field',
      'field may have leaves along one axis only, but both X and Y are lists.',
    );
  }
  const count = Math.max(X.low.length, Y.low.length);
  const z = -(field.distance ?? sourceDistance);
  const corners = range(count).map((element) => {
    const [[x1, x2], [y1, y2]] = [spanOf(X, element, count), spanOf(Y, element, count)];
    return fromRows([
      [x1, y1, z],
      [x2, y1, z],
      [x2, y2, z],
      [x1, y2, z],
    ]);
  });
  return { X, Y, corners };
}

export type EdgeName = 'X1' | 'X2' | 'FX' | 'Y1' | 'Y2' | 'FY';

export function edgeValues({ X, Y }: Outline): Record<EdgeName, number[]> {
  const sizes = ({ low, high }: Edges): number[] => high.map((edge, k) => edge - low[k]);
  return { X1: X.low, X2: X.high, FX: sizes(X), Y1: Y.low, Y2: Y.high, FY: sizes(Y) };
}
