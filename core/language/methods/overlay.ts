// Lays the pictures of several designs over one another.
import type { Axis, Mark, Picture } from '../../methods/index.ts';

export interface Drawn {
  /** What the legend calls the design. */
  name: string;
  pictures: readonly Picture[];
}

/** Whether a mark shows the problem rather than its solution. */
function isGiven({ tone }: Mark): boolean {
  return tone === 'constraint' || tone === 'target' || tone === 'reference';
}

/** A design's own marks take its colour and its name. */
function restyled(picture: Picture, name: string, series: number): Mark[] {
  return picture.marks.map((mark) => {
    if (isGiven(mark)) return mark;
    const opacity = mark.tone === 'faint' ? (mark.opacity ?? 0.25) : mark.opacity;
    return { ...mark, tone: series, label: name, opacity };
  });
}

function spanning(a: Axis, b: Axis): Axis {
  if (!a.domain || !b.domain) return { ...a, domain: undefined };
  return { ...a, domain: [Math.min(a.domain[0], b.domain[0]), Math.max(a.domain[1], b.domain[1])] };
}

function canShare(a: Picture, b: Picture): boolean {
  const isFilled = [...a.marks, ...b.marks].some(
    ({ kind }) => kind === 'heatmap' || kind === 'links',
  );
  const agree = (p: Axis, q: Axis): boolean => p.label === q.label && !p.log === !q.log;
  return !isFilled && agree(a.x, b.x) && agree(a.y, b.y);
}

function merge(base: Picture, more: Picture): Picture {
  const present = new Set(base.marks.filter(isGiven).map((mark) => JSON.stringify(mark)));
  const added = more.marks.filter((mark) => !isGiven(mark) || !present.has(JSON.stringify(mark)));
  const [x, y] = [spanning(base.x, more.x), spanning(base.y, more.y)];
  return { ...base, x, y, caption: undefined, marks: [...base.marks, ...added] };
}

/**
 * Pictures with the same axes are merged. Those that cannot be, such as heat maps, stand apart under
 * their design's name. Only the first design keeps its handles.
 */
export function overlay(designs: readonly Drawn[]): Picture[] {
  const result: Picture[] = [];
  designs.forEach(({ name, pictures }, series) => {
    const open = new Set(result.keys());
    for (const own of pictures) {
      const picture = series === 0 ? own : { ...own, handles: undefined };
      const styled = { ...picture, marks: restyled(picture, name, series) };
      const partner = [...open].find((k) => canShare(result[k], picture));
      if (partner !== undefined) {
        result[partner] = merge(result[partner], styled);
        open.delete(partner);
      } else if (canShare(picture, picture)) result.push(styled);
      else result.push({ ...picture, title: picture.title ? `${name}: ${picture.title}` : name });
    }
  });
  return result;
}
