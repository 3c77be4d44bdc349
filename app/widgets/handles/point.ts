// Grips whose numbers follow the pointer, and markers that jump from stop to stop.
import type { Follower, Handle, Point } from '../../../core/methods/index.ts';
import { clamp, distance, dot, minus, plus } from '../../charts/geometry.ts';
import type { Projection } from '../../charts/layout.ts';
import { formatNumber } from '../../charts/numbers.ts';
import type { Inputs } from '../text/inputs.ts';
import { rounded, significant, tidy } from '../text/numerals.ts';
import { Locked, attempt } from '../text/script.ts';
import { type SliderRange, onSlider } from '../text/sliders.ts';
import { type Grip, type Move, isForwards } from './grip.ts';

type PointHandle = Extract<Handle, { kind: 'point' }>;
type MarkerHandle = Extract<Handle, { kind: 'marker' }>;

/** The shortest number within a pixel of `value` that is within the limits. */
function settled(value: number, { min, max }: Follower, perPixel: number): number {
  const limited = clamp(value, min, max);
  for (let resolution = perPixel, tries = 0; tries < 3; resolution /= 10, tries++) {
    const short = rounded(limited, resolution);
    if (short === clamp(short, min, max)) return short;
  }
  return limited === tidy(limited) ? limited : withinLimits(limited, min, max);
}

/** A limit such as 1 - 0.3 may be a hair off its short form. The short form is what was meant. */
function withinLimits(limit: number, min?: number, max?: number): number {
  const meant = tidy(limit);
  if (meant === significant(limit, 6)) return meant;
  const inwards = limit === min ? 1 : limit === max ? -1 : 0;
  return significant(limit + inwards * 1e-3 * Math.abs(limit), 4);
}

const drawnValue = ({ value, squared }: Follower): number => (squared ? Math.sqrt(value) : value);

/** How far the handle moves when its numbers change. Numbers that move together count once. */
function displacement(before: readonly Follower[], after: readonly Follower[]): Point {
  const moving = before.filter(({ gain }) => dot(gain, gain) > 0);
  const change = (follower: Follower): number =>
    drawnValue(after[before.indexOf(follower)]) - drawnValue(follower);
  const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];
  const first = moving.at(0);
  if (!first) return [0, 0];
  const second = moving.find(({ gain }) => cross(first.gain, gain) !== 0);
  if (!second) return plus([0, 0], first.gain, change(first) / dot(first.gain, first.gain));
  const [a, b] = [first.gain, second.gain];
  const sum = plus(plus([0, 0], [b[1], -b[0]], change(first)), [-a[1], a[0]], change(second));
  return plus([0, 0], sum, 1 / cross(a, b));
}

const readingOf = (moves: readonly Follower[]): string =>
  moves
    .map(({ value, squared }) => `${squared ? 'variance ' : ''}${formatNumber(value, 5)}`)
    .join(', ');

export function pointGrip(
  handle: PointHandle,
  projection: Projection,
  inputs: Inputs | Locked,
): Grip {
  const { toData, toPixels } = projection;
  const at = toPixels(handle.at);
  const ranges = handle.moves.map((place) =>
    inputs instanceof Locked ? inputs : attempt(() => inputs.range(place)),
  );
  const free = handle.moves.filter((_, k) => !(ranges[k] instanceof Locked));
  const locked = free.length === 0 ? ranges.find((range) => range instanceof Locked) : undefined;

  const moved = (valueOf: (follower: Follower, range: SliderRange) => number): Move => {
    const moves = handle.moves.map((follower, k) => {
      const range = ranges[k];
      if (range instanceof Locked) return follower;
      return { ...follower, value: onSlider(valueOf(follower, range), range) };
    });
    const next = { ...handle, moves, at: plus(handle.at, displacement(handle.moves, moves)) };
    const writes = moves.flatMap((follower, k) =>
      follower.value === handle.moves[k].value ? [] : { ...follower, set: follower.value },
    );
    return { handle: next, at: toPixels(next.at), writes, reading: readingOf(moves) };
  };
  const followed = (follower: Follower, pixel: Point): number => {
    const { value, gain } = follower;
    const change = (target: Point): number => dot(gain, minus(toData(target), toData(at)));
    const steps = [plus(pixel, [1, 0]), plus(pixel, [0, 1])].map(
      (near) => change(near) - change(pixel),
    );
    const perPixel = Math.hypot(...steps);
    // A number that the pointer has not moved keeps all its digits.
    if (!(Math.abs(change(pixel)) >= perPixel / 2)) return value;
    if (!follower.squared) return settled(value + change(pixel), follower, perPixel);
    const root = Math.max(perPixel, Math.sqrt(value) + change(pixel));
    return settled(root ** 2, follower, root * perPixel);
  };

  const gains = free.map(({ gain }) => gain);
  const oneWay = gains.length > 0 && gains.every(([x, y]) => x * gains[0][1] === y * gains[0][0]);
  const direction = oneWay ? screenDirection(gains[0], handle.at, projection) : undefined;
  return {
    part: 'point',
    label: handle.label,
    at,
    reading: readingOf(handle.moves),
    value: handle.moves.at(0)?.value ?? 0,
    direction,
    locked,
    dragTo: (pixel) => moved((follower) => followed(follower, pixel)),
    nudge(step) {
      // Every arrow key moves a grip that has just one way to go.
      const along = direction && (isForwards(direction) === isForwards(step) ? 1 : -1);
      const crosswise = direction && Math.abs(dot(direction, step)) < Math.hypot(...step) / 2;
      const pixel =
        direction && along && crosswise
          ? plus(at, direction, along * Math.hypot(...step))
          : plus(at, step);
      return moved((follower, { step: least = 0 }) => {
        const change = followed(follower, pixel) - follower.value;
        const value = tidy(follower.value + Math.sign(change) * Math.max(Math.abs(change), least));
        return change === 0
          ? follower.value
          : least
            ? clamp(value, follower.min, follower.max)
            : value;
      });
    },
  };
}

/** The unit vector on the screen along which a number with this gain grows fastest. */
function screenDirection(gain: Point, point: Point, { toData, toPixels }: Projection): Point {
  const at = toPixels(point);
  const [x, y] = [plus(at, [1, 0]), plus(at, [0, 1])].map((near) =>
    dot(gain, minus(toData(near), toData(at))),
  );
  return plus([0, 0], [x, y], 1 / Math.hypot(x, y));
}

export function markerGrip(
  handle: MarkerHandle,
  { toPixels }: Projection,
  inputs: Inputs | Locked,
): Grip {
  const { stops, place, label } = handle;
  const pixels = stops.map((stop) => toPixels(stop.at));
  const range = inputs instanceof Locked ? inputs : attempt(() => inputs.range(place));
  const jump = (chosen: number): Move => {
    const { value } = stops[chosen];
    const short = Number.isInteger(value) ? value : significant(value, 4);
    const clashes = stops.some(
      (other) => other.value !== value && significant(other.value, 4) === short,
    );
    const writes = chosen === handle.chosen ? [] : [{ ...place, set: clashes ? value : short }];
    return {
      handle: { ...handle, chosen },
      at: pixels[chosen],
      writes,
      reading: formatNumber(value),
    };
  };
  const { at, reading } = jump(handle.chosen);
  return {
    part: 'marker',
    label,
    at,
    reading,
    value: stops[handle.chosen].value,
    locked: range instanceof Locked ? range : undefined,
    dragTo(pixel) {
      const away = pixels.map((stop) => distance(stop, pixel));
      return jump(away.reduce((best, far, k) => (far < away[best] ? k : best), handle.chosen));
    },
    nudge(step) {
      const placed = pixels.filter((pixel) => pixel.every(Number.isFinite));
      const trend = dot(minus(placed[placed.length - 1], placed[0]), step);
      const onwards = trend === 0 ? isForwards(step) : trend > 0;
      return jump(clamp(handle.chosen + (onwards ? 1 : -1), 0, stops.length - 1));
    },
  };
}
