import {
  Matrix,
  beside,
  column,
  congruence,
  frobeniusNorm,
  fromRows,
  identity,
  orthogonalComplement,
  orthonormalRange,
  pack,
  range,
  row,
  scaleRows,
  reciprocals,
  triangle,
  truncatedSvd,
  unpack,
  vectorNorm,
} from '../../../linalg/index.ts';
import type { Plant } from '../../plant/index.ts';
import { beyondInputs } from '../shared/holding.ts';
import { drift, whitened } from '../shared/covariance.ts';
import { withInverse } from '../shared/rules.ts';
import type { Rule } from './problem.ts';

/** Equations of unit length that are dependent to within this are dependent. */
const DEPENDENT = 1e-11;
const INCONSISTENT = 1e-8;
const ROUNDING = 1e-13;

/** The symmetric matrix origin + Σ xₖ·slopes[k], which must be positive definite. */
export interface Term {
  origin: Matrix;
  slopes: Matrix[];
}

/** The assignable covariances L S L' within the rules, as a function of free coordinates x. */
export interface Region {
  S: Term;
  /** The rules' slacks, and in discrete time S − noise. */
  walls: Term[];
}

export function valueOf({ origin, slopes }: Term, x: Matrix): Matrix {
  const value = origin.copy();
  slopes.forEach(({ data }, k) => {
    for (let at = 0; at < data.length; at++) value.data[at] += x.data[k] * data[at];
  });
  return value;
}

/** tr(weights' S) = side, where `size` is what the weights would be if nothing in them cancelled. */
interface Equation {
  weights: Matrix;
  side: number;
  size: number;
}

/**
 * Solves the equations for S, with x = 0 at the solution nearest to I. Gives undefined if they
 * contradict each other.
 */
export function regionOf(given: Plant, givenRules: readonly Rule[], L: Matrix): Region | undefined {
  const plant = whitened(given, L);
  const n = L.rows;
  const rules = givenRules.map(({ weights, min, max }) => {
    const turned = congruence(L.T, weights.symmetrised());
    const size = frobeniusNorm(turned);
    return { weights: turned.times(1 / size), min: min / size, max: max / size };
  });
  const driven = plant.discrete ? drivenDirections(plant) : identity(n);
  const solved = solveEquations(n, [
    ...balanceEquations(plant),
    ...pureNoiseEquations(plant.noise, driven),
    ...rules
      .filter(({ min, max }) => min === max)
      .map(({ weights, min }) => ({ weights, side: min, size: 1 })),
  ]);
  if (!solved) return undefined;

  const through = (change: (S: Matrix) => Matrix, constant: Matrix): Term => ({
    origin: change(solved.origin).plus(constant),
    slopes: solved.slopes.map(change),
  });
  const slack = (weights: Matrix, sign: number, bound: number): Term[] =>
    Number.isFinite(bound)
      ? [through((S) => row([sign * weights.inner(S)]), row([-sign * bound]))]
      : [];
  const walls = rules
    .filter(({ min, max }) => min < max)
    .flatMap(({ weights, min, max }) => [...slack(weights, 1, min), ...slack(weights, -1, max)]);
  if (plant.discrete) {
    const seen = (S: Matrix): Matrix => congruence(driven.T, S);
    walls.push(through(seen, seen(plant.noise).times(-1)));
  }
  return { S: solved, walls };
}

/** Entry (i, j) of T'(drift + noise)T = 0, for each i ≥ j. */
function balanceEquations({ A, B, noise, discrete }: Plant): Equation[] {
  const T = beyondInputs(B);
  const directions = range(T.columns).map((i) => T.select(null, [i]));
  const size = discrete ? 1 : frobeniusNorm(A);
  return directions.flatMap((left, i) =>
    directions.slice(0, i + 1).map((right) => {
      const entry = left.timesTransposed(right).symmetrised();
      return { weights: drift(A.T, entry, discrete), side: -entry.inner(noise), size };
    }),
  );
}

/** In discrete time, the range of [A B]: where the next state can be more than noise. */
function drivenDirections({ A, B }: Plant): Matrix {
  const reach = beside([A.times(1 / (frobeniusNorm(A) || 1)), withInverse(B).B]);
  return orthonormalRange(reach, ROUNDING);
}

/** (S − noise) v = 0 for each v outside that range. As an inequality it would have no interior. */
function pureNoiseEquations(noise: Matrix, driven: Matrix): Equation[] {
  const rest = orthogonalComplement(driven);
  return range(rest.columns).flatMap((i) =>
    range(driven.columns).map((j) => {
      const weights = rest.select(null, [i]).timesTransposed(driven.select(null, [j]));
      return { weights, side: weights.inner(noise), size: 1 };
    }),
  );
}

function solveEquations(n: number, equations: readonly Equation[]): Term | undefined {
  const isEmpty = ({ weights, size }: Equation): boolean =>
    frobeniusNorm(weights) <= ROUNDING * size;
  const sideSize = vectorNorm(equations.map(({ side }) => side));
  const isFalse = ({ side, size }: Equation): boolean =>
    Math.abs(side) > ROUNDING * (size + sideSize);
  if (equations.filter(isEmpty).some(isFalse)) return undefined;

  const kept = equations.filter((equation) => !isEmpty(equation));
  const packed = kept.map(({ weights }) => pack(weights));
  const units = packed.map((entries) => 1 / vectorNorm(entries));
  const rows = kept.length > 0 ? scaleRows(fromRows(packed), units) : new Matrix(0, triangle(n));
  const sides = column(kept.map(({ side }, k) => side * units[k]));

  const { U, values, V } = truncatedSvd(rows, DEPENDENT);
  const I = column(pack(identity(n)));
  const gap = sides.minus(rows.times(I));
  const origin = I.plus(V.times(scaleRows(U.transposedTimes(gap), reciprocals(values))));
  const error = frobeniusNorm(rows.times(origin).minus(sides));
  if (error > INCONSISTENT * (1 + frobeniusNorm(sides))) return undefined;
  const free = orthogonalComplement(V);
  return {
    origin: unpack(origin.data, n),
    slopes: range(free.columns).map((k) => unpack(free.getColumn(k), n)),
  };
}
