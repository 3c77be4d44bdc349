// What a step response can do between two samples that are too far apart for its fastest modes.
import { sum } from '../../linalg/index.ts';
import type { Factored } from './rational.ts';
import {
  angle,
  type Complex,
  continuousRoot,
  difference,
  distance,
  modulus,
  real,
  restPoint,
} from './roots.ts';
import { isAlive } from './times.ts';

/** A term exp(logSize + rate · t) cos(frequency · t + phase) of the response. */
interface Oscillation {
  mode: Complex;
  logSize: number;
  rate: number;
  /** Absent for a repeated pole, of whose term only a bound is known. */
  phase?: number;
}

export interface Point {
  time: number;
  value: number;
}

export interface Enclosure {
  low: number;
  high: number;
  /** The angle, in radians, through which the fastest living mode turns. */
  turn: number;
}

/** Past this turn, a term is bounded better by its envelope than by its curvature. */
const WIDEST_ARC = 2;

/** Poles count as one repeated pole if they are this close, as a share of their decay. */
const CROWDED = 0.25;

/**
 * Bounds on the step response of a stable channel between two of its points, from the residues of its
 * oscillating modes. The other modes must be slow enough to run straight between the points.
 */
export function enclosure(path: Factored, dt: number): (from: Point, to: Point) => Enclosure {
  const oscillations = path.poles
    .filter((pole) => pole.im >= 0 && continuousRoot(pole, dt).im > 0)
    .map((pole) => oscillationOf(path, pole, dt));
  const delay = path.poles.length * Math.abs(dt);
  return (from, to) => {
    let [first, last, slack, fastest] = [from.value, to.value, 0, 0];
    for (const { mode, logSize, rate, phase } of oscillations) {
      if (!isAlive(mode, from.time - delay)) continue;
      const sizeAt = (time: number): number => Math.exp(logSize + rate * time);
      const turn = modulus(mode) * (to.time - from.time);
      fastest = Math.max(fastest, turn);
      if (turn <= WIDEST_ARC || phase === undefined) {
        slack += sizeAt(from.time) * Math.min(turn ** 2 / 8, 2);
        continue;
      }
      first -= sizeAt(from.time) * Math.cos(mode.im * from.time + phase);
      last -= sizeAt(to.time) * Math.cos(mode.im * to.time + phase);
      slack += sizeAt(from.time);
    }
    if (!Number.isFinite(first + last + slack)) {
      return { low: -Infinity, high: Infinity, turn: fastest };
    }
    return {
      low: Math.min(first, last) - slack,
      high: Math.max(first, last) + slack,
      turn: fastest,
    };
  };
}

/** The residue of G(s) / s, or of G(z) / (z − 1), at the pole, with that of its conjugate. */
function oscillationOf({ zeros, poles, k }: Factored, pole: Complex, dt: number): Oscillation {
  const mode = continuousRoot(pole, dt);
  const decay = dt === 0 ? -pole.re : modulus(pole) * (1 - modulus(pole));
  const others = [...poles.toSpliced(poles.indexOf(pole), 1), real(restPoint(dt))];
  const isRepeated = others.some((other) => distance(other, pole) < CROWDED * decay);
  // tᵏ / k! ≤ (2 / decay)ᵏ exp(decay · t / 2) bounds the powers of time that a repeated pole brings.
  const least = isRepeated ? decay / 2 : 0;
  const logProduct = (roots: readonly Complex[]): number =>
    sum(roots.map((root) => Math.log(Math.max(distance(root, pole), least))));
  const copies = pole.im === 0 ? 1 : 2;
  const logSize = Math.log(copies * Math.abs(k)) + logProduct(zeros) - logProduct(others);
  if (isRepeated) return { mode, logSize, rate: mode.re / 2 };
  const bearings = (roots: readonly Complex[]): number =>
    sum(roots.map((root) => angle(difference(pole, root))));
  const phase = angle(real(k)) + bearings(zeros) - bearings(others);
  return { mode, logSize, rate: mode.re, phase };
}
