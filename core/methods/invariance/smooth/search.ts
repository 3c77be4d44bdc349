import {
  type Matrix,
  identity,
  maxAbs,
  range,
  requireCholesky,
  solveLower,
  stronglyConnectedGroups,
  zeros,
} from '../../../linalg/index.ts';
import type { SetOptions } from '../system/fields.ts';
import type { System } from '../system/system.ts';
import { holdOf, placeCenters } from './centers.ts';
import { quadraticParts } from './forms.ts';
import { type Layer, type Setting, groupProgram } from './program.ts';
import { type Failure, asymmetric, noSet, requireAffordable } from './refusals.ts';
import { ellipsoidSize, polynomialSize } from './sizes.ts';
import { type Effort, type Trial, attempt, attemptEllipsoids } from './trial.ts';

/** A set in its mode's units: center + frame ξ, with ξ in the set of the form. */
export interface SmoothSet {
  center: Matrix;
  frame: Matrix;
  form: Matrix;
  degree: number;
  lambda: number;
  objective: number;
}

const WALK = range(10).map((k) => (10 - k) / 10);
const LEAST_GAIN = 1e-4;

/** Solves one strongly connected group of modes at a time, each after all that it can reach. */
export function smoothSets(system: System, options: SetOptions, effort: Effort): SmoothSet[] {
  const { n, modes } = system;
  const degree = options.family === 'polynomial' ? options.degree : 2;
  const setting = settingOf(system, options.symmetric);
  requireAffordable(system, degree, options.symmetric);
  const ellipsoids: Layer = { degree: 2, frames: modes.map(() => identity(n)), forms: [] };
  const layer: Layer = degree === 2 ? ellipsoids : { degree, frames: [], forms: [] };
  const sets: SmoothSet[] = [];

  for (const members of groupsOf(system)) {
    let trial = findEllipsoids(setting, ellipsoids, members, options, effort);
    ellipsoids.frames = [...trial.frames];
    trial.forms.forEach((form, q) => (ellipsoids.forms[q] = form));
    if (degree > 2) trial = findPolynomials(setting, layer, trial, options, effort);
    const { lambda, objective } = trial;
    for (const [q, form] of trial.forms) {
      layer.forms[q] = form;
      const [center, frame] = [setting.centers[q], layer.frames[q]];
      sets[q] = { center, frame, form, degree, lambda, objective };
    }
  }
  return sets;
}

function settingOf(system: System, symmetric: boolean): Setting {
  const centers = placeCenters(system);
  const holds = system.transitions.map((transition) => holdOf(transition, centers));
  const missed = holds.findIndex(({ miss }) => maxAbs(miss) >= 1e-8);
  if (symmetric && missed >= 0) throw asymmetric(system, missed, maxAbs(holds[missed].miss));
  return { system, centers, holds, symmetric };
}

function groupsOf({ modes, transitions }: System): number[][] {
  const graph = zeros(modes.length);
  for (const { from, to } of transitions) graph.set(from, to, 1);
  return stronglyConnectedGroups(graph).reverse();
}

/** Walks down λ while the ellipsoids grow, or for a polynomial set until there are any. */
function findEllipsoids(
  setting: Setting,
  layer: Layer,
  members: number[],
  options: SetOptions,
  effort: Effort,
): Trial {
  const { n, transitions } = setting.system;
  const isCyclic = transitions.some(
    ({ from, to }) => members.includes(from) && members.includes(to),
  );
  const fixed = options.symmetric ? 1 : (options.lambda ?? (isCyclic ? undefined : 1));
  const group = groupProgram(setting, layer, members, ellipsoidSize(n));

  let best: Trial | undefined;
  const failures: Failure[] = [];
  for (const lambda of fixed === undefined ? WALK : [fixed]) {
    const trial = attemptEllipsoids(setting, layer, group, lambda, effort);
    if (typeof trial === 'string') failures.push(trial);
    const objective = typeof trial === 'string' ? 0 : trial.objective;
    if (best && objective <= best.objective * (1 + LEAST_GAIN)) break;
    if (typeof trial !== 'string') best = trial;
    if (best && options.family === 'polynomial') break;
  }
  if (best) return best;
  throw noSet(setting, members, options, failures, 2);
}

/** In coordinates that make the ellipsoids round, and at their λ. */
function findPolynomials(
  setting: Setting,
  layer: Layer,
  ellipsoids: Trial,
  options: SetOptions,
  effort: Effort,
): Trial {
  const { n } = setting.system;
  const offsets = new Map<number, Matrix>();
  for (const [q, form] of ellipsoids.forms) {
    const { D, e } = quadraticParts(form, n);
    const root = requireCholesky(D);
    layer.frames[q] = ellipsoids.frames[q].times(root);
    offsets.set(q, solveLower(root, e));
  }
  const members = [...offsets.keys()];
  const size = polynomialSize(n, layer.degree, setting.symmetric, offsets);
  const group = groupProgram(setting, layer, members, size);
  const trial = attempt(group, layer, ellipsoids.lambda, 'polynomial sets', effort);
  if (trial !== 'infeasible' && trial.isOptimal) return trial;
  throw noSet(
    setting,
    members,
    options,
    [trial === 'infeasible' ? trial : 'stalled'],
    layer.degree,
  );
}
