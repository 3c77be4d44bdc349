// The sum-of-squares program of Legat, Tabuada and Jungers, for one group of modes. In coordinates
// about its center, a set is {ξ: y'ξ ≤ 1 whenever s(y, 1) ≤ 0}, for a form s with s(0, 1) = −1.
import { Affine, Program, product } from '../../../conic/index.ts';
import {
  type Matrix,
  beside,
  blockDiagonal,
  column,
  identity,
  ones,
  range,
  reciprocals,
  scaleRows,
  solveLower,
  stack,
  zeros,
} from '../../../linalg/index.ts';
import { type System, annihilator } from '../system/system.ts';
import { slacks } from '../system/walls.ts';
import type { Hold } from './centers.ts';
import { type Exponent, evaluation, indexer, lastPower, monomials, substitution } from './forms.ts';
import { gramBasis, requireConvex, requireSumOfSquares } from './squares.ts';

/** What all programs of one search share. Points are in each mode's units. */
export interface Setting {
  system: System;
  centers: readonly Matrix[];
  /** By transition. */
  holds: readonly Hold[];
  symmetric: boolean;
}

/** The sets of one degree, by mode, as far as they are known. */
export interface Layer {
  degree: number;
  /** Lower triangular: a point is center + frame ξ. */
  frames: Matrix[];
  forms: Matrix[];
}

export interface GroupProgram {
  /** By mode. */
  forms: Map<number, Affine>;
  /** What is to be maximised. */
  size: Affine;
  at: (lambda: number) => Program;
}

export type Size = (program: Program, forms: Map<number, Affine>) => Affine;

const LEAST_MULTIPLIER = 1e-6;

/** All that does not depend on λ is stated once; `at` adds the transitions inside the group. */
export function groupProgram(
  setting: Setting,
  layer: Layer,
  members: readonly number[],
  sizeOf: Size,
): GroupProgram {
  const { system, symmetric } = setting;
  const { degree } = layer;
  const base = new Program();
  const forms = new Map(members.map((q) => [q, newForm(base, system.n, degree, symmetric)]));
  const inner: Inclusion[] = [];

  for (const [q, s] of forms) {
    requireInsideWalls(base, s, setting, layer, q);
    const leaving = range(system.transitions.length).filter(
      (k) => system.transitions[k].from === q,
    );
    const isLifted = system.modes[q].boxed.length > 0 && leaving.length > 0;
    // The determinant already makes a quadratic form convex.
    if (!isLifted && degree > 2) requireConvex(base, s, system.n, degree, symmetric);
    for (const k of leaving) {
      const { to } = system.transitions[k];
      const S = isLifted ? lift(base, s, setting, degree, setting.holds[k].input) : s;
      const target = forms.get(to);
      const inclusion = inclusionOf(S, target ?? Affine.from(layer.forms[to]), setting, layer, k);
      if (!inclusion) continue;
      if (target) inner.push(inclusion);
      else requireInclusion(base, inclusion, symmetric ? 1 : newMultiplier(base), setting, degree);
    }
  }
  const size = sizeOf(base, forms);
  const at = (lambda: number): Program => {
    const program = base.copy();
    const multiplier = lambda ** (degree - 1);
    for (const inclusion of inner)
      requireInclusion(program, inclusion, multiplier, setting, degree);
    return program;
  };
  return { forms, size, at };
}

function isUnknown(exponent: Exponent, degree: number, symmetric: boolean): boolean {
  return lastPower(exponent) < (symmetric ? 1 : degree);
}

/** A column with a new variable in each marked place, and zeros elsewhere. */
function variablesAt(program: Program, marks: readonly boolean[]): Affine {
  let count = 0;
  const places = marks.map((isMarked) => (isMarked ? count++ : -1));
  return program.vector(count).rearranged(marks.length, 1, (k) => places[k]);
}

function newForm(program: Program, n: number, degree: number, symmetric: boolean): Affine {
  const marks = monomials(n + 1, degree).map((a) => isUnknown(a, degree, symmetric));
  return variablesAt(program, marks).plus(zeros(marks.length, 1).set(marks.length - 1, 0, -1));
}

function newMultiplier(program: Program): Affine {
  const multiplier = program.scalar();
  program.requireAtLeast(multiplier, LEAST_MULTIPLIER);
  return multiplier;
}

/** s ≤ 0 at each point (y, z): the half-space y'ξ ≤ z contains the set. */
function requireHalfSpaces(program: Program, s: Affine, points: Matrix, degree: number): void {
  const sizes = points.to2DArray().map((point) => Math.max(...point.map(Math.abs)));
  const values = evaluation(
    scaleRows(points, reciprocals(sizes)),
    monomials(points.columns, degree),
  );
  program.requireAtMost(product(values, s), 0);
}

function requireInsideWalls(
  program: Program,
  s: Affine,
  { system, centers }: Setting,
  { frames, degree }: Layer,
  q: number,
): void {
  const { walls } = system.modes[q];
  const points = beside([walls.H.times(frames[q]), column(slacks(walls, centers[q]))]);
  requireHalfSpaces(program, s, points, degree);
}

/** The form S(y, v, z) of a convex set of allowed pairs (ξ, u), whose projection has the form s. */
function lift(
  program: Program,
  s: Affine,
  { system: { n }, symmetric }: Setting,
  degree: number,
  held: Matrix,
): Affine {
  const k = held.rows;
  const exponents = monomials(n + k + 1, degree);
  const termOf = indexer(monomials(n + 1, degree));
  const own = exponents.map((a) => termOf([...a.slice(0, n), lastPower(a)]));
  const marks = exponents.map((a, term) => own[term] < 0 && isUnknown(a, degree, symmetric));
  const S = variablesAt(program, marks).plus(s.rearranged(own.length, 1, (term) => own[term]));
  requireConvex(program, S, n + k, degree, symmetric);
  const normals = stack([identity(k), identity(k).times(-1)]);
  const room = ones(2 * k, 1).minus(normals.times(held));
  requireHalfSpaces(program, S, beside([zeros(2 * k, n), normals, room]), degree);
  return S;
}

/** The forms, in (η, z), of a transition's image and target, where free inputs cannot act. */
interface Inclusion {
  image: Affine;
  target: Affine;
  variables: number;
}

/** With y = E'η: S(A'y, B'y, z − r'y) and s(y, z). There is none if free inputs do everything. */
function inclusionOf(
  S: Affine,
  target: Affine,
  { system, holds, symmetric }: Setting,
  { frames, degree }: Layer,
  k: number,
): Inclusion | undefined {
  const { from, to, step } = system.transitions[k];
  const E = annihilator(solveLower(frames[to], step.free));
  if (E.rows === 0) return undefined;
  const miss = holds[k].miss.times(symmetric ? 0 : -1);
  const map = solveLower(frames[to], beside([step.A.times(frames[from]), step.boxed, miss]));
  const z = zeros(map.columns, 1).set(map.columns - 1, 0, 1);
  return {
    image: product(substitution(beside([E.times(map).T, z]), degree), S),
    target:
      E.rows === system.n
        ? target
        : product(substitution(blockDiagonal([E.T, identity(1)]), degree), target),
    variables: E.rows,
  };
}

/** multiplier · target − image is a sum of squares. A variable multiplier needs a known target. */
function requireInclusion(
  program: Program,
  { image, target, variables }: Inclusion,
  multiplier: Affine | number,
  { symmetric }: Setting,
  degree: number,
): void {
  const scaled =
    typeof multiplier === 'number'
      ? target.times(multiplier)
      : multiplier.times(column(target.constants));
  // At 1 the pure power of z cancels, and leaving its root in the basis would leave no interior.
  const basis = gramBasis(variables, degree / 2, symmetric).filter(
    (a) => multiplier !== 1 || lastPower(a) < degree / 2,
  );
  requireSumOfSquares(program, scaled.minus(image), monomials(variables + 1, degree), basis);
}
