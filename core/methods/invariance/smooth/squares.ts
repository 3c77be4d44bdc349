// Sums of squares: a polynomial is one if it equals b'G b for a basis b of monomials and some G ⪰ 0.
import { type Affine, type Program, build } from '../../../conic/index.ts';
import { range, triangle } from '../../../linalg/index.ts';
import { type Exponent, indexer, lastPower, monomials, multiply } from './forms.ts';

/** A factor no larger is what rounding left of a zero. Scaled up, it would be a false constraint. */
const ROUNDING = 1e-13;

type Place = readonly [row: number, column: number];

/**
 * The coefficients go with `exponents`, which must include every product of two of the basis. G is a
 * matrix variable if that is cheaper, or if `precise` asks for the extra digits that it yields.
 */
export function requireSumOfSquares(
  program: Program,
  given: Affine,
  exponents: readonly Exponent[],
  basis: readonly Exponent[],
  { precise = false } = {},
): void {
  const coefficients = withoutRounding(given);
  const { constants, starts } = coefficients;
  const termOf = indexer(exponents);
  const places = exponents.map((): Place[] => []);
  basis.forEach((a, i) => {
    for (let j = i; j < basis.length; j++) places[termOf(multiply(a, basis[j]))].push([i, j]);
  });
  const terms = range(exponents.length).filter((k) => places[k].length > 0);
  const strays = range(exponents.length).filter(
    (k) => places[k].length === 0 && (constants[k] !== 0 || starts[k] < starts[k + 1]),
  );
  program.requireEqual(coefficients.select(strays, null), 0);

  // The solver's work goes with the equations on a matrix variable, or the variables in an LMI.
  const spare = triangle(basis.length) - terms.length;
  const state = precise || spare > terms.length ? byEquations : byInequality;
  const used = terms.map((k) => places[k]);
  state(program, coefficients.select(terms, null), used, basis.length);
}

function withoutRounding({ size, constants, starts, variables, factors }: Affine): Affine {
  return build(size, 1, (entry, k) => {
    if (Math.abs(constants[k]) > ROUNDING) entry.addConstant(constants[k]);
    for (let at = starts[k]; at < starts[k + 1]; at++) {
      if (Math.abs(factors[at]) > ROUNDING) entry.addVariable(variables[at], factors[at]);
    }
  });
}

function byEquations(program: Program, terms: Affine, places: Place[][], order: number): void {
  const G = program.semidefinite(order);
  const sums = build(places.length, 1, (entry, k) => {
    for (const [i, j] of places[k]) entry.add(G, i * order + j, i === j ? 1 : 2);
  });
  program.requireEqual(sums, terms);
}

/** Each entry of G but the first of each term is a variable, and the first takes what is left. */
function byInequality(program: Program, terms: Affine, places: Place[][], order: number): void {
  const owners = new Map<number, { term: number; rank: number; firstSpare: number }>();
  let spareCount = 0;
  places.forEach((list, term) => {
    list.forEach(([i, j], rank) =>
      owners.set(i * order + j, { term, rank, firstSpare: spareCount }),
    );
    spareCount += list.length - 1;
  });
  const spares = program.vector(spareCount);
  const G = build(order, order, (entry, i, j) => {
    const owner = owners.get(Math.min(i, j) * order + Math.max(i, j));
    if (!owner) return;
    const { term, rank, firstSpare } = owner;
    const share = i === j ? 1 : 0.5;
    if (rank > 0) {
      entry.add(spares, firstSpare + rank - 1, share);
      return;
    }
    entry.add(terms, term, share);
    for (let k = 1; k < places[term].length; k++) entry.add(spares, firstSpare + k - 1, -share);
  });
  program.requireSemidefinite(G);
}

/** The monomials in (y, z) that a Gram basis may use. */
export function gramBasis(variables: number, degree: number, withoutZ: boolean): Exponent[] {
  return monomials(variables + 1, degree).filter((a) => !withoutZ || lastPower(a) === 0);
}

/** s(y, 1) is convex in y, shown by p'∇²s p being a sum of squares in (y, p). */
export function requireConvex(
  program: Program,
  s: Affine,
  variables: number,
  degree: number,
  withoutZ: boolean,
): void {
  const termOf = indexer(monomials(variables + 1, degree));
  const lower = gramBasis(variables, degree - 2, withoutZ);
  const pairs = monomials(variables, 2).flatMap((p) => lower.map((a) => ({ a, p })));
  const curvature = build(pairs.length, 1, (entry, k) => {
    const { a, p } = pairs[k];
    const [i, j] = [p.findIndex(Boolean), p.findLastIndex(Boolean)];
    const factor = i === j ? (a[i] + 2) * (a[i] + 1) : 2 * (a[i] + 1) * (a[j] + 1);
    entry.add(s, termOf(multiply(a, [...p, 0])), factor / (degree * (degree - 1)));
  });
  const halves = gramBasis(variables, degree / 2 - 1, withoutZ);
  const basis = monomials(variables, 1).flatMap((p) => halves.map((a) => [...a, ...p]));
  const exponents = pairs.map(({ a, p }) => [...a, ...p]);
  requireSumOfSquares(program, curvature, exponents, basis);
}
