// The grips of an ellipse: its centre moves a mean, and the others stretch and turn a covariance.
import type { Handle, Point } from '../../../core/methods/index.ts';
import {
  type Covariance,
  type PrincipalAxes,
  covarianceOf,
  direction,
  distance,
  dot,
  minus,
  plus,
  principalAxes,
} from '../../charts/geometry.ts';
import type { Projection } from '../../charts/layout.ts';
import { formatNumber } from '../../charts/numbers.ts';
import type { Inputs, Write } from '../text/inputs.ts';
import { type Literal, entryAt } from '../text/literal.ts';
import { rounded, significant } from '../text/numerals.ts';
import { Locked, attempt } from '../text/script.ts';
import { type Grip, type Move, isForwards } from './grip.ts';
import { pointGrip } from './point.ts';

type EllipseHandle = Extract<Handle, { kind: 'ellipse' }>;

/** In pixels. The grips of a small ellipse stand off, so that each can be hit. */
const LEAST_REACH = 20;
const TURN_OFFSET = 16;
const LEAST_RADIUS = 2;
const DEGREE = Math.PI / 180;

const determinant = ([xx, xy, yy]: Covariance): number => xx * yy - xy * xy;

/** The fewest digits that keep the ellipse's area, and with it its definiteness. */
function digitsFor(covariance: Covariance): number {
  const exact = determinant(covariance);
  for (let digits = 3; digits < 12; digits++) {
    const [xx, xy, yy] = covariance.map((entry) => significant(entry, digits));
    if (Math.abs(determinant([xx, xy, yy]) - exact) <= 0.02 * exact) return digits;
  }
  return 12;
}

/** The plane is mapped linearly, so its correlations with other states follow, and the whole stays definite. */
function correlationWrites(
  { states, covarianceField: field = '' }: EllipseHandle,
  literal: Literal,
  [before, after]: readonly [PrincipalAxes, PrincipalAxes],
  aspect: number,
): Write[] {
  const frame = ({ angle }: PrincipalAxes): Point[] => [
    direction(angle),
    direction(angle + Math.PI / 2),
  ];
  const stretch = [after.along / before.along, after.across / before.across];
  return literal.flatMap((row, other) => {
    if (states.includes(other) || literal.length === 1) return [];
    const [x, y] = states.map((state) => (row[state].kind === 'locked' ? NaN : row[state].value));
    if (!(Math.hypot(x, y) > 0)) return [];
    const mapped = frame(after).reduce<Point>(
      (sum, axis, k) => plus(sum, axis, stretch[k] * dot(frame(before)[k], [x, aspect * y])),
      [0, 0],
    );
    return states.flatMap((state, k) => {
      const [value, size] = [mapped[k], Math.hypot(...mapped)].map((own) => own / aspect ** k);
      const set = Number.isFinite(value) ? rounded(value, 1e-4 * size) : 0;
      return [
        [state, other],
        [other, state],
      ].map((entry) => ({ field, entry, set }));
    });
  });
}

function centreGrip(
  handle: EllipseHandle,
  field: string,
  projection: Projection,
  inputs: Inputs | Locked,
): Grip {
  const moves = handle.states.map((state, k) => {
    const gain: Point = [1 - k, k];
    return { field, entry: [state], value: handle.center[k], gain };
  });
  const grip = pointGrip(
    { kind: 'point', label: handle.label, at: handle.center, moves },
    projection,
    inputs,
  );
  const asEllipse = (move: Move): Move => ({
    ...move,
    handle: { ...handle, center: move.handle.kind === 'point' ? move.handle.at : handle.center },
  });
  return {
    ...grip,
    part: 'move',
    label: `${handle.label}: move`,
    dragTo: (pixel) => asEllipse(grip.dragTo(pixel)),
    nudge: (step) => asEllipse(grip.nudge(step)),
  };
}

/** What the text allows: `round` if one number gives both variances. */
interface Freedom {
  literal: Literal;
  round: boolean;
  cannotStretch?: Locked;
  cannotTurn?: Locked;
}

function freedomOf(handle: EllipseHandle, field: string, inputs: Inputs | Locked): Freedom {
  const literal = inputs instanceof Locked ? inputs : attempt(() => inputs.literal({ field }));
  if (!literal || literal instanceof Locked) {
    const why = literal ?? new Locked(`Give ${field} in the call first.`);
    return { literal: [], round: false, cannotStretch: why, cannotTurn: why };
  }
  const [i, j] = handle.states;
  const [xx, yy, xy, yx] = [
    [i, i],
    [j, j],
    [i, j],
    [j, i],
  ].map((entry) => entryAt(literal, entry));
  const lockOf = (entries: (typeof xx)[]): Locked | undefined => {
    if (entries.includes(undefined)) return new Locked(`${field} has no such entry.`);
    return entries.find((entry) => entry?.kind === 'locked')?.why;
  };
  const round = xx?.kind === 'written' && yy?.kind === 'written' && xx.site.node === yy.site.node;
  const cannotTurn = lockOf([xx, yy, xy, yx]);
  return {
    literal,
    round,
    cannotTurn,
    cannotStretch: handle.covariance[1] === 0 ? lockOf([xx, yy]) : cannotTurn,
  };
}

/** How many times longer a unit of y is on the screen than a unit of x. */
function aspectOf({ toData }: Projection): number {
  const [dx, dy] = minus(toData([100, 100]), toData([0, 0]));
  const aspect = Math.abs(dx / dy);
  return Math.abs(aspect - 1) < 1e-6 ? 1 : aspect;
}

const withYTimes = ([xx, xy, yy]: Covariance, by: number): Covariance => [
  xx,
  by * xy,
  by * by * yy,
];

/** The ellipse is shaped as it is seen, with y in units that are as long as those of x. */
function shapeGrips(
  handle: EllipseHandle,
  field: string,
  projection: Projection,
  inputs: Inputs | Locked,
): Grip[] {
  const aspect = aspectOf(projection);
  const evened = ([x, y]: Point): Point => [x, aspect * y];
  const toData = (pixel: Point): Point => evened(projection.toData(pixel));
  const toPixels = ([x, y]: Point): Point => projection.toPixels([x, y / aspect]);
  const { sigmas, states, label } = handle;
  const [center, covariance] = [evened(handle.center), withYTimes(handle.covariance, aspect)];
  const { literal, round, cannotStretch, cannotTurn } = freedomOf(handle, field, inputs);
  const axes = principalAxes(covariance);
  const middle = toPixels(center);

  /** Along the line from the centre at `angle`: its direction on the screen, and its pixels per unit. */
  const ray = (angle: number): { way: Point; scale: number } => {
    const unit = 1e-3 * distance(toData(middle), toData(plus(middle, [1, 1])));
    const step = minus(toPixels(plus(center, direction(angle), unit)), middle);
    return { way: plus([0, 0], step, 1 / Math.hypot(...step)), scale: Math.hypot(...step) / unit };
  };
  const placed = (angle: number, deviation: number, offset = 0): Point => {
    const { way, scale } = ray(angle);
    return plus(middle, way, Math.max(LEAST_REACH, scale * sigmas * deviation + offset));
  };
  const reshaped = (next: PrincipalAxes, at: Point, reading: string): Move => {
    const seen = covarianceOf(next);
    const exact = withYTimes(seen, 1 / aspect);
    const [xx, skew, yy] = exact.map((entry) => significant(entry, digitsFor(exact)));
    const xy = Math.abs(skew) < 1e-9 * Math.sqrt(xx * yy) ? 0 : skew;
    const [i, j] = states;
    const changed = (k: number, set: number, ...entries: number[][]): Write[] =>
      Math.abs(seen[k] - covariance[k]) <= 1e-12 * (seen[0] + seen[2])
        ? []
        : entries.map((entry) => ({ field, entry, set }));
    const writes = [
      ...changed(0, xx, [i, i]),
      ...changed(2, yy, [j, j]),
      ...(literal.length > 1 ? changed(1, xy, [i, j], [j, i]) : []),
    ];
    if (writes.length > 0) writes.push(...correlationWrites(handle, literal, [axes, next], aspect));
    return { handle: { ...handle, covariance: [xx, xy, yy] }, at, writes, reading };
  };

  const stretcher = (part: 'along' | 'across'): Grip => {
    const angle = axes.angle + (part === 'along' ? 0 : Math.PI / 2);
    const { way, scale } = ray(angle);
    const at = placed(angle, axes[part]);
    const unit = Math.hypot(Math.cos(angle), Math.sin(angle) / aspect);
    const say = (deviation: number): string => `σ = ${formatNumber(unit * deviation, 3)}`;
    const stretch = (pixels: number): Move => {
      const least = Math.min(axes[part], LEAST_RADIUS / scale / sigmas);
      const deviation = Math.max(least, axes[part] + pixels / scale / sigmas);
      const next = round
        ? { ...axes, along: deviation, across: deviation * aspect }
        : { ...axes, [part]: deviation };
      return reshaped(next, placed(angle, deviation), say(deviation));
    };
    return {
      part,
      label: `${label}: ${round ? 'size' : part === 'along' ? 'width' : 'height'}`,
      at,
      reading: say(axes[part]),
      value: unit * axes[part],
      direction: way,
      locked: cannotStretch,
      dragTo: (pixel) => stretch(dot(minus(pixel, at), way)),
      nudge: (step) => stretch((isForwards(step) ? 1 : -1) * Math.hypot(...step)),
    };
  };

  const turnTo = (degrees: number): Move => {
    const angle = degrees * DEGREE;
    const at = placed(angle + Math.PI, axes.along, TURN_OFFSET);
    return reshaped({ ...axes, angle }, at, `${formatNumber(degrees, 3)}°`);
  };
  const degrees = axes.angle / DEGREE;
  const turner: Grip = {
    ...turnTo(degrees),
    part: 'turn',
    label: `${label}: turn`,
    value: degrees,
    locked: cannotTurn,
    dragTo(pixel) {
      const [dx, dy] = minus(center, toData(pixel));
      const turned = Math.atan2(dy, dx) / DEGREE;
      // Upright is easy to find again.
      const upright = 90 * Math.round(turned / 90);
      return turnTo(Math.abs(turned - upright) < 3 ? upright : Math.round(turned));
    },
    nudge: (step) =>
      turnTo(Math.round(degrees + (isForwards(step) ? 1 : -1) * Math.hypot(...step))),
  };

  if (cannotStretch || round) return [stretcher('along')];
  const isCircle = Math.abs(axes.along - axes.across) <= 1e-3 * axes.along;
  return [stretcher('along'), stretcher('across'), ...(isCircle ? [] : [turner])];
}

export function ellipseGrips(
  handle: EllipseHandle,
  projection: Projection,
  inputs: Inputs | Locked,
): Grip[] {
  const { meanField, covarianceField } = handle;
  return [
    ...(meanField ? [centreGrip(handle, meanField, projection, inputs)] : []),
    ...(covarianceField ? shapeGrips(handle, covarianceField, projection, inputs) : []),
  ];
}
