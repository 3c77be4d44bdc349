// One program at one λ, and the further ones that a thin ellipsoid needs.
import type { ConicPoint } from '../../../conic/index.ts';
import {
  type Matrix,
  congruence,
  diagonalOf,
  requireCholesky,
  scaleBoth,
  smallest,
  sum,
  symmetricEigenvalues,
  symmetricFunction,
} from '../../../linalg/index.ts';
import { type Context, reportTo } from '../../declaration/index.ts';
import { quadraticParts } from './forms.ts';
import { type GroupProgram, type Layer, type Setting, groupProgram } from './program.ts';
import { type Failure, isBoundToBeFlat } from './refusals.ts';
import { ellipsoidSize } from './sizes.ts';

/** The solver's optima, by program, from which the next frame of a drag starts. */
export type Optima = Record<string, ConicPoint | undefined>;

export interface Effort extends Pick<Context, 'progress'> {
  previous: Optima;
  optima: Optima;
}

export interface Trial {
  lambda: number;
  objective: number;
  forms: Map<number, Matrix>;
  /** Those in which the forms are written, by mode. */
  frames: readonly Matrix[];
  isOptimal: boolean;
}

/** An eigenvalue of D below this has too few digits in its frame. */
const THIN = 1e-6;
/** The solver cannot tell a smaller eigenvalue from 0. */
const RESOLUTION = 1e-8;
const MOST_ZOOMS = 2;
/** A shape whose correlations have a smaller eigenvalue is singular to rounding. */
const SINGULAR = 1e-12;

export function attempt(
  group: GroupProgram,
  { frames }: Layer,
  lambda: number,
  kind: string,
  effort: Effort,
): Trial | 'infeasible' {
  const key = `${kind} ${[...group.forms.keys()].join()} ${lambda}`;
  const solution = group.at(lambda).maximise(group.size, {
    warmStart: effort.previous[key],
    onIteration: reportTo(effort, `Finding ${kind} at λ = ${lambda}`),
  });
  if (solution.status === 'infeasible') return 'infeasible';
  const forms = new Map([...group.forms].map(([q, s]) => [q, solution.value(s)]));
  const isOptimal = solution.status === 'optimal';
  if (isOptimal) effort.optima[key] = solution.point;
  return { lambda, objective: solution.cost, forms, frames, isOptimal };
}

/**
 * Far walls leave a set that is tiny in their units, and that the solver cannot tell from a flat
 * one. So a thin ellipsoid is sought again, in the frame that makes it round.
 */
export function attemptEllipsoids(
  setting: Setting,
  layer: Layer,
  group: GroupProgram,
  lambda: number,
  effort: Effort,
): Trial | Failure {
  const { n } = setting.system;
  const members = [...group.forms.keys()];
  let trial = attempt(group, layer, lambda, 'ellipsoids', effort);
  for (let zooms = 1; trial !== 'infeasible' && !isRound(trial, n); zooms++) {
    if (zooms > MOST_ZOOMS || isBoundToBeFlat(setting.system, members)) {
      return trial.isOptimal ? 'flat' : 'stalled';
    }
    const zoomed = { ...layer, frames: framesAround(trial, n) };
    const program = groupProgram(setting, zoomed, members, ellipsoidSize(n));
    trial = attempt(program, zoomed, lambda, `thin ellipsoids, pass ${zooms},`, effort);
  }
  if (trial === 'infeasible') return trial;
  if (!trial.isOptimal || isSingular(trial, n)) return 'stalled';
  const { frames, objective } = trial;
  const logVolume = sum(members.map((q) => sum(diagonalOf(frames[q]).map(Math.log))));
  return { ...trial, objective: objective * Math.exp((2 * logVolume) / (n * members.length)) };
}

function isRound({ forms }: Trial, n: number): boolean {
  const thinnest = [...forms.values()].map((s) => symmetricEigenvalues(quadraticParts(s, n).D)[0]);
  return smallest(thinnest) >= THIN;
}

function framesAround({ forms, frames }: Trial, n: number): Matrix[] {
  return frames.map((frame, q) => {
    const s = forms.get(q);
    if (!s) return frame;
    const D = symmetricFunction(quadraticParts(s, n).D, (value) => Math.max(value, RESOLUTION));
    return frame.times(requireCholesky(D));
  });
}

function isSingular({ forms, frames }: Trial, n: number): boolean {
  return [...forms].some(([q, s]) => {
    const shape = congruence(frames[q], quadraticParts(s, n).D);
    const weights = diagonalOf(shape).map((square) => 1 / Math.sqrt(square));
    return symmetricEigenvalues(scaleBoth(shape, weights, weights))[0] < SINGULAR;
  });
}
