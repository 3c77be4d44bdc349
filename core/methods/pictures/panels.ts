import { largest, range } from '../../linalg/index.ts';
import type { Axis, Handle, Mark, Picture, Style } from '../declaration/index.ts';
import { type Signal, labelOf } from '../plant/index.ts';
import { canShareAxis } from './scales.ts';

/** More series than this cannot be told apart, and more panels not be taken in. */
const MOST_SHOWN = 8;

export interface Drawing {
  marks: Mark[];
  handles?: Handle[];
}

export interface Panels {
  title: string;
  caption?: string;
  x: Axis;
  /** What an axis that they all share is called, such as `State`. */
  noun: string;
  signals: readonly Signal[];
  /** Keeps alike signals apart too, as where each has limits of its own. */
  apart?: boolean;
  /** Signal i, with `style` on whatever stands for the signal itself. */
  draw: (i: number, style: Style) => Drawing;
}

/** Signals against one x axis: in one picture if they are alike, and else in a small panel each. */
export function signalPanels(panels: Panels): Picture[] {
  const { title, x, noun, signals, apart, draw } = panels;
  const shown = range(Math.min(signals.length, MOST_SHOWN));
  const cut =
    signals.length > MOST_SHOWN && `The first ${MOST_SHOWN} of ${signals.length} are drawn.`;
  const caption = [panels.caption, cut].filter(Boolean).join(' ') || undefined;
  const series = shown.map((i) => draw(i, { tone: i, label: signals[i].title }));
  const isApart = apart && signals.length > 1;
  if (!isApart && canShareAxis(signals.slice(0, MOST_SHOWN), series.map(heightOf))) {
    const { unit } = signals[0];
    const y = { label: labelOf(signals.length > 1 ? { title: noun, unit } : signals[0]) };
    const marks = series.flatMap((drawing) => drawing.marks);
    const handles = series.flatMap((drawing) => drawing.handles ?? []);
    return [{ title, caption, x, y, half: true, marks, handles }];
  }
  return shown.map((i) => ({
    x,
    y: { label: labelOf(signals[i]) },
    panelOf: { title, caption },
    ...draw(i, { tone: 'design' }),
  }));
}

function heightOf({ marks }: Drawing): number {
  const heights = marks.flatMap((mark) => {
    if (mark.kind === 'band') return [...Array.from(mark.low), ...Array.from(mark.high)];
    return 'y' in mark ? Array.from(mark.y) : [];
  });
  return largest(heights.filter(Number.isFinite).map(Math.abs));
}

/** Pictures that were asked for on their own take the whole width. */
export function widened(pictures: readonly Picture[]): Picture[] {
  return pictures.map((picture) => ({ ...picture, half: false }));
}
