import { congruence, fromRows, gram, logDeterminant } from '../../../linalg/index.ts';
import { type Check, brief } from '../../declaration/index.ts';
import { fromUnits } from '../../units/index.ts';
import { maximalSets } from '../polytope/maximal.ts';
import { monomials, quadraticParts } from '../smooth/forms.ts';
import { type SmoothSet, smoothSets } from '../smooth/search.ts';
import type { Effort } from '../smooth/trial.ts';
import { type SetOptions, planeOf } from '../system/fields.ts';
import type { System } from '../system/system.ts';
import { type Box, type Walls, stateAt, unitsOf } from '../system/walls.ts';
import { setChecks } from './checks.ts';
import { extentOf } from './outline.ts';
import type { InvariantSet, PolytopeSet, Region } from './set.ts';
import { bodyOf } from './support.ts';

export interface Found {
  sets: InvariantSet[];
  iterations?: number;
  checks: Check[];
  stalled?: string;
}

/** One set per mode, in the user's units, measured and checked. */
export function findSets(system: System, options: SetOptions, effort: Effort): Found {
  const plane = planeOf(options.plane, system.n);
  const { regions, boxes, ...ending } = findRegions(system, options, effort);
  const bodies = regions.map((region, q) => bodyOf(region, boxes[q]));
  const sets = regions.map((region, q) => {
    return { ...region, ...extentOf(region, bodies[q], boxes[q], plane) };
  });
  return { sets, ...ending, checks: setChecks(system, bodies) };
}

function findRegions(
  system: System,
  options: SetOptions,
  effort: Effort,
): { regions: Region[]; boxes: readonly Box[] } & Pick<Found, 'iterations' | 'stalled'> {
  const { modes } = system;
  if (options.family !== 'polytope') {
    return {
      regions: smoothSets(system, options, effort).map((set, q) => smooth(set, modes[q])),
      boxes: modes,
    };
  }
  const { sets, iterations, unsettled, boxes } = maximalSets(system, options.maxIterations, effort);
  const regions = sets.map((walls, q) => polytope(walls, boxes[q]));
  if (unsettled === undefined) return { regions, boxes, iterations };
  const stalled =
    `Round ${iterations} still cut ${brief(unsettled, 2)} half-widths off the polytopes, so they are only outer bounds, not invariant sets. ` +
    'Raise maxIterations, or use family "ellipsoid" or "polynomial".';
  return { regions, boxes, iterations, stalled };
}

function polytope(walls: Walls, box: Box): PolytopeSet {
  const H = fromUnits(unitsOf(box), 'stateRows', walls.H);
  return { H, h: walls.h.plus(H.times(box.middle)).data };
}

function smooth(set: SmoothSet, box: Box): Region {
  const n = box.half.rows;
  const center = stateAt(box, set.center);
  const frame = fromUnits(unitsOf(box), 'states', set.frame);
  const common = { center: center.data, lambda: set.lambda, objective: set.objective };
  if (set.degree > 2) {
    const exponents = fromRows(monomials(n + 1, set.degree).map((powers) => powers.slice(0, n)));
    return { ...common, frame, exponents, coefficients: set.form.data };
  }
  const { D, e } = quadraticParts(set.form, n);
  const shape = congruence(frame, D.plus(gram(e)));
  const volume = ballVolume(n) * Math.exp(logDeterminant(shape) / 2);
  return { ...common, middle: center.plus(frame.times(e)).data, shape, volume };
}

function ballVolume(n: number): number {
  return n < 2 ? n + 1 : (ballVolume(n - 2) * 2 * Math.PI) / n;
}
