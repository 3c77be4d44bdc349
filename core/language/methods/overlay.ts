// Lays the pictures of several designs over one another.
import { largest } from '../../linalg/index.ts';
import { type Axis, type Mark, type Picture, barThickness } from '../../methods/index.ts';

export interface Drawn {
  /** What the legend calls the design. */
  name: string;
  pictures: readonly Picture[];
}

/** Whether a mark shows the problem rather than its solution. */
function isGiven({ tone }: Mark): boolean {
  return tone === 'constraint' || tone === 'target' || tone === 'reference';
}

/** A design's own marks take its colour and its name. Several series, and secondary points, keep theirs too. */
function restyled(picture: Picture, name: string, series: number): Mark[] {
  const isSeries = ({ tone, label }: Mark): boolean => typeof tone === 'number' && !!label;
  const hasSeveral = new Set(picture.marks.filter(isSeries).map(({ label }) => label)).size > 1;
  return picture.marks.map((mark) => {
    if (isGiven(mark)) return mark;
    const isAside = mark.kind === 'points' && mark.tone === 'faint' && mark.label !== undefined;
    const label = isAside || (hasSeveral && isSeries(mark)) ? `${name}: ${mark.label}` : name;
    const faintness = mark.tone === 'faint' ? (isAside ? 0.6 : 0.25) : undefined;
    return { ...mark, tone: series, label, opacity: mark.opacity ?? faintness };
  });
}

function withoutHandles(picture: Picture): Picture {
  return { ...picture, marks: picture.marks.filter(({ isGuide }) => !isGuide), handles: undefined };
}

function spanning(a: Axis, b: Axis): Axis {
  if (!a.log !== !b.log) return { ...a, log: true, domain: undefined };
  if (!a.domain || !b.domain) return { ...a, domain: undefined };
  return { ...a, domain: [Math.min(a.domain[0], b.domain[0]), Math.max(a.domain[1], b.domain[1])] };
}

function canShare(a: Picture, b: Picture): boolean {
  const isFilled = [...a.marks, ...b.marks].some(
    ({ kind }) => kind === 'heatmap' || kind === 'links',
  );
  // Bars can be read from either scale, so they take the log axis if one design needs it.
  const areBars = [a, b].every(({ marks }) => marks.some(({ kind }) => kind === 'bars'));
  const y = areBars ? { ...b.y, log: a.y.log } : b.y;
  const agree = (p: Axis, q: Axis): boolean =>
    p.label === q.label && !p.log === !q.log && p.names?.join('\n') === q.names?.join('\n');
  const isSamePanel = a.panelOf?.title === b.panelOf?.title && (!a.panelOf || a.title === b.title);
  return !isFilled && isSamePanel && agree(a.x, b.x) && agree(a.y, y);
}

function merge(base: Picture, more: Picture): Picture {
  const present = new Set(base.marks.filter(isGiven).map((mark) => JSON.stringify(mark)));
  const added = more.marks.filter((mark) => !isGiven(mark) || !present.has(JSON.stringify(mark)));
  const [x, y] = [spanning(base.x, more.x), spanning(base.y, more.y)];
  const panelOf = base.panelOf && { title: base.panelOf.title };
  return { ...base, x, y, panelOf, caption: undefined, marks: [...base.marks, ...added] };
}

/** The bars of each design narrow, and take a part of the width that they had. Their points go with them. */
function sideBySide(picture: Picture): Picture {
  const bars = picture.marks
    .filter((mark) => mark.kind === 'bars')
    .filter((mark) => !isGiven(mark));
  const designs = [...new Set(bars.map(({ tone }) => tone))];
  const count = designs.length;
  if (count < 2) return picture;
  const width = largest(bars.map((own) => 2 * Math.abs(own.offset ?? 0) + barThickness(own)));
  const marks = picture.marks.map((mark) => {
    if (!designs.includes(mark.tone)) return mark;
    const shift = width * (designs.indexOf(mark.tone) - (count - 1) / 2);
    if (mark.kind === 'points') return { ...mark, x: Array.from(mark.x, (x) => x + shift / count) };
    if (mark.kind !== 'bars') return mark;
    return {
      ...mark,
      thickness: barThickness(mark) / count,
      offset: ((mark.offset ?? 0) + shift) / count,
    };
  });
  return { ...picture, marks };
}

/** A panel that has no partner still joins its group. */
function placeFor(pictures: readonly Picture[], { panelOf }: Picture): number {
  const last = pictures.findLastIndex((other) => panelOf && other.panelOf?.title === panelOf.title);
  return last < 0 ? pictures.length : last + 1;
}

function apart(picture: Picture, name: string): Picture {
  const { title, panelOf } = picture;
  if (panelOf) return { ...picture, panelOf: { ...panelOf, title: `${name}: ${panelOf.title}` } };
  return { ...picture, title: title ? `${name}: ${title}` : name };
}

/**
 * Pictures with the same axes are merged, and so are panels, one by one. Those that cannot be, such as heat maps, stand apart under
 * their design's name. Only the first design keeps its handles.
 */
export function overlay(designs: readonly Drawn[]): Picture[] {
  const result: Picture[] = [];
  designs.forEach(({ name, pictures }, series) => {
    const open = new Set(result);
    for (const own of pictures) {
      const picture = series === 0 ? own : withoutHandles(own);
      const styled = { ...picture, marks: restyled(picture, name, series) };
      const fitting = [...open].filter((other) => canShare(other, picture));
      const partner = fitting.find(({ title }) => title === picture.title) ?? fitting.at(0);
      if (partner) {
        result[result.indexOf(partner)] = merge(partner, styled);
        open.delete(partner);
      } else if (canShare(picture, picture)) result.splice(placeFor(result, picture), 0, styled);
      else result.push(apart(picture, name));
    }
  });
  return result.map(sideBySide);
}
