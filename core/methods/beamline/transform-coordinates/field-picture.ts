import { largest, smallest } from '../../../linalg/index.ts';
import type { Follower, Handle, Mark, Picture, Point } from '../../declaration/index.ts';
import { type CoordinateInput, type OutlineInput, settingsOf } from './fields.ts';
import { type Outline, outlineOf } from './outline.ts';

/** A handle on each edge that was given along one axis. A size is dragged by its high edge. */
function edgeHandles(field: OutlineInput, outline: Outline, axis: 'X' | 'Y'): Handle[] {
  const { low, high } = outline[axis];
  const hasLeaves = low.length > 1;
  const pointAt = (along: number, across: number): Point =>
    axis === 'X' ? [along, across] : [across, along];
  return low.flatMap((_, k) => {
    const elements = hasLeaves ? [outline.corners[k]] : outline.corners;
    const span = elements.flatMap((corners) => corners.getColumn(axis === 'X' ? 1 : 0));
    const middle = (smallest(span) + largest(span)) / 2;
    const handle = (
      name: string,
      edge: number,
      gain: number,
      limits: Pick<Follower, 'min' | 'max'>,
    ): Handle => {
      const place = { field: `field.${name}`, entry: hasLeaves ? [k] : undefined };
      return {
        kind: 'point',
        label: hasLeaves ? `${name} of element ${k + 1}` : name,
        at: pointAt(edge, middle),
        moves: [{ ...place, value: gain * edge, gain: pointAt(gain, 0), ...limits }],
      };
    };
    if (field[`F${axis}`]) return [handle(`F${axis}`, high[k], 2, { min: 0 })];
    return [
      handle(`${axis}1`, low[k], 1, { max: high[k] }),
      handle(`${axis}2`, high[k], 1, { min: low[k] }),
    ];
  });
}

export function fieldPicture(input: CoordinateInput, field: OutlineInput): Picture {
  const outline = outlineOf(field, settingsOf(input).sourceDistance);
  const marks = outline.corners.map((element): Mark => {
    const [x, y] = [element.getColumn(0), element.getColumn(1)];
    return { kind: 'polygon', x, y, filled: true, tone: 'design', label: 'Field' };
  });
  marks.push({
    kind: 'points',
    x: [0],
    y: [0],
    symbol: 'cross',
    tone: 'constraint',
    label: 'Beam axis',
  });
  return {
    title: 'The field, from the source',
    x: { label: `X of b (${input.units})` },
    y: { label: `Y of b (${input.units})` },
    equal: true,
    half: true,
    marks,
    handles: [...edgeHandles(field, outline, 'X'), ...edgeHandles(field, outline, 'Y')],
  };
}
