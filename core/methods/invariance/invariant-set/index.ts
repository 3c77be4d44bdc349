import {
  type Context,
  type ValuesOf,
  type Verdict,
  defineMethod,
} from '../../declaration/index.ts';
import { SAMPLED, SET_CHECKS } from '../sets/checks.ts';
import { findSets } from '../sets/find.ts';
import { intervalPicture, setsInPlane } from '../sets/pictures.ts';
import type { InvariantSet } from '../sets/set.ts';
import { SETS_RESULT, SIZE_LIMITS, SOURCE, EXAMPLE_SYSTEM } from '../sets/text.ts';
import type { Optima } from '../smooth/trial.ts';
import {
  WALL_ALIASES,
  labellingFields,
  planeOf,
  setFields,
  systemFields,
} from '../system/fields.ts';
import { boundLoosenings } from '../system/loosenings.ts';
import { readSystem } from '../system/system.ts';

const fields = { ...systemFields, ...setFields, ...labellingFields };

const MAXIMAL = 'The set is maximal by construction, which no check confirms.';
const NOT_MAXIMAL =
  'A larger invariant set may exist, and no check shows this one to be the largest of its family.';

interface SetResult {
  sets: InvariantSet[];
  iterations?: number;
}

function solve(
  input: ValuesOf<typeof fields>,
  { progress, warmStart = {}, remember }: Context<SetResult, Optima>,
): SetResult & Verdict {
  const optima: Optima = {};
  const found = findSets(readSystem(input), input, { progress, previous: warmStart, optima });
  remember(optima);
  const scope = input.family === 'polytope' ? MAXIMAL : NOT_MAXIMAL;
  return { ...found, message: `${SAMPLED} ${scope}` };
}

export const invariantSet = defineMethod({
  name: 'invariantSet',
  title: 'Controlled invariant sets',
  summary:
    'For the discrete-time plant $x^+ = Ax + Bu + c$ with walls on its states and bounds on its inputs, finds a region from which the walls can be avoided for ever. ' +
    'With modes there is a region for each: the environment picks a transition, and then some allowed input leads into the region of the next mode.',
  sources: [SOURCE],
  notes: [
    'The family `polytope` is the maximal invariant set, to 1e-7 half-widths of the safe set, so its `infeasible` means that no invariant set holds a ball of 1e-6 half-widths. Its rounds may settle only in the limit; when `stalled`, the polytopes are outer bounds and are not invariant.',
    'Ellipsoids and polynomial sets come from a sum-of-squares program on the half-spaces that contain the set. Its conditions are only sufficient, so `infeasible` means that no set around `center` can be certified, unless its message names an unstable pole that no input reaches. Groups of modes are solved one after another, and `lambda` is searched on a grid, so the sets need not be the largest of their family.',
    "An ellipsoid's `objective` is the n-th root of a determinant: its volume, less a penalty for lying off `center`. That of a polynomial set is a heuristic mean over directions, so the area need not grow with `degree`, and the polynomial need not be unique.",
    'The paper maximises the volume of a set of states and inputs, and fixes λ = 1. We maximise the volume in the states, and search λ, since λ = 1 fails where the modes share no steady state. Its size measure for polynomials gave us sets smaller than the ellipse, so we use our own.',
    SIZE_LIMITS,
  ],
  example: EXAMPLE_SYSTEM,
  plant: { time: 'discrete' },
  aliases: WALL_ALIASES,
  fields,
  solve,
  results: { sets: SETS_RESULT, iterations: 'For polytopes, the rounds of cuts.' },
  headline: ['sets', 'iterations'],
  checks: SET_CHECKS,
  pictures(input, result) {
    const system = readSystem(input);
    const sets = result?.sets ?? [];
    if (system.n === 1) return [intervalPicture(system, sets)];
    const plane = planeOf(input.plane, system.n);
    return [setsInPlane(system, sets, plane, input.family !== 'polytope')];
  },
  loosenings: (input) => boundLoosenings(readSystem(input)),
});
