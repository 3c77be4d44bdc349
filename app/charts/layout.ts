// The size, margins, ranges and ticks of a picture at a given width.
import { scaleLinear, scaleLog } from 'd3-scale';
import type { Axis, Picture, Point } from '../../core/methods/index.ts';
import { fittedDomain, givenDomain, grown, holds, lengthOf, widened } from './domains.ts';
import { extentsOf } from './extent.ts';
import { type Interval, clamp } from './geometry.ts';
import { type Tick, ticksOf } from './ticks.ts';

export interface AxisLayout {
  label?: string;
  log: boolean;
  hidden: boolean;
  domain: Interval;
  /** The pixels of the domain's low and high end. */
  range: Interval;
  ticks: Tick[];
}

export interface Layout {
  width: number;
  height: number;
  frame: { left: number; right: number; top: number; bottom: number };
  grid: boolean;
  x: AxisLayout;
  y: AxisLayout;
}

export const FONT_SIZE = 12;
const CHARACTER_WIDTH = 7;
const LABEL_ROOM = 22;
const TOP = 10;
const RIGHT = 16;
const LEAST_HEIGHT = 170;
const MOST_HEIGHT = 430;
const LARGEST_CELL = 40;

const labelWidth = (labels: readonly (string | undefined)[]): number =>
  CHARACTER_WIDTH * labels.reduce((most, label) => Math.max(most, label?.length ?? 0), 0);

const heatmapOf = (picture: Picture): { rows: number; columns: number } | undefined =>
  picture.marks.find((mark) => mark.kind === 'heatmap');

/** A heat map reads like its matrix: whole indices, from the top down. */
function axesOf(picture: Picture): { x: Axis; y: Axis } {
  if (!heatmapOf(picture)) return picture;
  const y = { whole: true, ...picture.y, reverse: picture.y.reverse ?? true };
  return { x: { whole: true, ...picture.x }, y };
}

const isEqual = (picture: Picture): boolean =>
  Boolean(picture.equal) && !picture.x.log && !picture.y.log && !heatmapOf(picture);

function equalised(x: Interval, y: Interval, width: number, height: number): [Interval, Interval] {
  const unit = Math.max(lengthOf(x) / width, lengthOf(y) / height);
  return [widened(x, unit * width), widened(y, unit * height)];
}

function frameSize(
  picture: Picture,
  x: Interval,
  y: Interval,
  room: number,
  asked?: number,
): Point {
  const tallest = Math.min(MOST_HEIGHT, Math.max(LEAST_HEIGHT, 1.1 * room));
  if (heatmapOf(picture)) {
    const [columns, rows] = [lengthOf(x), lengthOf(y)];
    const cell = Math.min(LARGEST_CELL, room / columns, tallest / rows);
    // Cells are square unless the map would be a sliver.
    const side = (count: number): number => Math.max(cell * count, Math.min(110, 24 * count));
    return [Math.min(room, side(columns)), side(rows)];
  }
  if (!isEqual(picture)) return [room, asked ?? clamp(0.42 * room, 190, 280)];
  const height = asked ?? clamp((room * lengthOf(y)) / lengthOf(x), LEAST_HEIGHT, tallest);
  // A round subject gets a narrower frame rather than a sea of empty plane.
  const needed = (height * lengthOf(x)) / lengthOf(y);
  return [needed < 0.6 * room ? Math.min(room, Math.max(needed, height) * 1.25) : room, height];
}

function layOutAxis(axis: Axis, domain: Interval, pixels: Interval, upright: boolean): AxisLayout {
  const length = Math.abs(pixels[1] - pixels[0]);
  const room = length / (upright ? 16 : labelWidth(axis.names ?? []) + 10);
  let ticks = ticksOf(axis, domain, Math.max(3, length / (upright ? 48 : 75)), room);
  const labels = ticks.flatMap(({ label }) => label ?? []);
  const fit = length / (labelWidth(labels) + 12);
  if (!upright && labels.length > fit) ticks = ticksOf(axis, domain, Math.max(1, fit / 1.5), room);
  const range: Interval = axis.reverse ? [pixels[1], pixels[0]] : pixels;
  const { label, log = false, hidden = false } = axis;
  return { label, log, hidden, domain, range, ticks };
}

function withDomains(
  picture: Picture,
  box: Pick<Layout, 'width' | 'height' | 'frame'>,
  ...domains: [x: Interval, y: Interval]
): Layout {
  const { left, right, top, bottom } = box.frame;
  const axes = axesOf(picture);
  const [x, y] = isEqual(picture) ? equalised(...domains, right - left, bottom - top) : domains;
  return {
    ...box,
    grid: !heatmapOf(picture),
    x: layOutAxis(axes.x, x, [left, right], false),
    y: layOutAxis(axes.y, y, [bottom, top], true),
  };
}

/** `height` is that of the frame, where it has to match a neighbour's. */
export function layOut(picture: Picture, width: number, height?: number): Layout {
  const extents = extentsOf(picture);
  const axes = axesOf(picture);
  const padding = heatmapOf(picture) ? 0 : 0.06;
  const x = fittedDomain(axes.x, extents.x, extents.x.roomy || picture.equal ? padding * 0.7 : 0);
  const y = fittedDomain(axes.y, extents.y, padding);
  const below = (axes.x.hidden ? 8 : 24) + (axes.x.label && !axes.x.hidden ? LABEL_ROOM - 4 : 0);

  const withMargin = (margin: number): Layout => {
    const room = Math.max(40, width - margin - RIGHT);
    const [across, down] = frameSize(picture, x, y, room, height).map(Math.round);
    const left = margin + Math.round((room - across) / 2);
    const frame = { left, right: left + across, top: TOP, bottom: TOP + down };
    return withDomains(picture, { width, height: frame.bottom + below, frame }, x, y);
  };
  if (axes.y.hidden) return withMargin(RIGHT);
  // Most labels fit the usual margin, so that pictures above one another line up.
  const usual = 38 + (axes.y.label ? LABEL_ROOM : 0);
  const first = withMargin(usual);
  const needed = usual - 28 + tickLabelWidth(first);
  return needed > usual ? withMargin(Math.min(needed, width / 2)) : first;
}

export const tickLabelWidth = (layout: Layout): number =>
  labelWidth(layout.y.ticks.map(({ label }) => label));

/**
 * While a handle is dragged the axes stand `still`; under a slider they only `grow`; otherwise
 * they `settle`, which keeps them as long as they suit the new picture nearly as well as new ones.
 */
export type Hold = 'still' | 'grow' | 'settle';

export function nextLayout(
  previous: Layout | undefined,
  picture: Picture,
  width: number,
  hold: Hold,
  height?: number,
): Layout {
  const alike = (old: AxisLayout, axis: Axis): boolean =>
    old.label === axis.label && old.log === Boolean(axis.log);
  if (previous?.width !== width) return layOut(picture, width, height);
  if (hold === 'still') return previous;
  const fresh = layOut(picture, width, height);
  const resized = height !== undefined && previous.frame.bottom !== fresh.frame.bottom;
  if (
    !alike(previous.x, picture.x) ||
    !alike(previous.y, picture.y) ||
    heatmapOf(picture) ||
    resized
  ) {
    return fresh;
  }
  const extents = extentsOf(picture);

  if (hold === 'grow') {
    const [x, y] = (['x', 'y'] as const).map((name) => {
      const given = givenDomain(picture[name]);
      if (given) [extents[name].low, extents[name].high] = given;
      // Time runs to the frame's edge, so a new horizon is shown as it is.
      const flush = name === 'x' && !extents.x.roomy && !picture.equal && !extents.x.empty;
      return flush ? fresh.x.domain : grown(previous[name].domain, extents[name]);
    });
    const same = String([x, y]) === String([previous.x.domain, previous.y.domain]);
    return same ? previous : withDomains(picture, previous, x, y);
  }
  // Only a picture with handles needs to stay put, so that they remain under the pointer.
  if (!picture.handles?.length) return fresh;
  const suits = (name: 'x' | 'y'): boolean => {
    const { domain, log } = previous[name];
    const given = givenDomain(picture[name]);
    if (given) [extents[name].low, extents[name].high] = given;
    const share = lengthOf(fresh[name].domain, log) / lengthOf(domain, log);
    return holds(domain, extents[name]) && share > 0.7 && share < 1.04;
  };
  return suits('x') && suits('y') ? previous : fresh;
}

export interface Projection {
  toPixels: (point: Point) => Point;
  toData: (pixels: Point) => Point;
}

export function projectionOf(layout: Layout): Projection {
  const [x, y] = [layout.x, layout.y].map(({ log, domain, range }) =>
    log ? scaleLog(domain, range) : scaleLinear(domain, range),
  );
  return {
    toPixels: (point) => [x(point[0]), y(point[1])],
    toData: (pixels) => [x.invert(pixels[0]), y.invert(pixels[1])],
  };
}
