import { type Affine, type Program, product } from '../../../conic/index.ts';
import {
  type Matrix,
  column,
  diagonal,
  identity,
  largest,
  reciprocals,
  requireCholesky,
  scaleRows,
  smallest,
  solveLower,
  zeros,
} from '../../../linalg/index.ts';
import { meanRow } from '../polytope/maximal.ts';
import type { Ellipsoid, InvariantSet, PolynomialSet, PolytopeSet } from '../sets/set.ts';
import { verticesOf } from '../sets/support.ts';
import { defaultCenters } from '../smooth/centers.ts';
import { indexer, monomials } from '../smooth/forms.ts';
import { requireSumOfSquares } from '../smooth/squares.ts';
import type { System } from '../system/system.ts';
import { type Box, inUnits, slacks } from '../system/walls.ts';

/** A set that can be shrunk or grown about a point inside it. */
export interface Terminal {
  /** The share by which plans shrink it. */
  margin: number;
  /** States that ξ, in the mode's units, lies in the set at that scale. */
  contain: (program: Program, xi: Affine, scale: Affine) => void;
}

/**
 * On the very boundary of an invariant set one input may be all that is left, and an unstable
 * plant then multiplies rounding errors until none is. So plans keep this far inside.
 */
export const MARGIN = 4e-6;

export function terminalsOf(system: System, sets: readonly InvariantSet[]): Terminal[] {
  const steady = sets.some((set) => 'H' in set) ? defaultCenters(system) : [];
  return sets.map((set, q) => {
    const mode = system.modes[q];
    if ('H' in set) return polytope(set, mode, steady[q]);
    return 'shape' in set ? ellipsoid(set, mode) : polynomial(set, mode);
  });
}

/** Shrunk about a steady state, the set stays invariant, with some input to spare. */
function polytope({ H, h }: PolytopeSet, box: Box, steady: Matrix): Terminal {
  const walls = inUnits({ H, h: column(h) }, box);
  const unitBox = { middle: zeros(steady.rows, 1), half: steady.map(() => 1) };
  const isInside = smallest(slacks(walls, steady)) > 100 * MARGIN;
  const pivot = isInside ? steady : meanRow(verticesOf(walls, unitBox));
  const room = column(slacks(walls, pivot));
  return {
    // The polytope's own error is in half-widths, however thin the polytope is.
    margin: Math.min(MARGIN / smallest(room.data), 0.01),
    contain: (program, xi, scale) =>
      void program.requireAtMost(product(walls.H, xi.minus(pivot)), scale.times(room)),
  };
}

/** The function that takes ξ to L⁻¹(x − center), for a lower triangular L. */
function whitening(L: Matrix, center: Float64Array, { middle, half }: Box): (xi: Affine) => Affine {
  const pivot = scaleRows(column(center).minus(middle), reciprocals(half.data));
  const W = solveLower(L, diagonal(half.data));
  return (xi) => product(W, xi.minus(pivot));
}

function ellipsoid({ center, middle, shape }: Ellipsoid, box: Box): Terminal {
  const L = requireCholesky(shape);
  const whiten = whitening(L, center, box);
  const offset = solveLower(L, column(middle).minus(column(center)));
  return {
    margin: MARGIN,
    contain: (program, xi, scale) =>
      void program.requireNormAtMost(whiten(xi).minus(scale.times(offset)), scale),
  };
}

/** Some μ ≥ 0 makes scale − y'ξ + μ s(y, 1) a sum of squares in y. */
function polynomial(set: PolynomialSet, box: Box): Terminal {
  const n = set.center.length;
  const degree = largest(set.exponents.data);
  const whiten = whitening(set.frame, set.center, box);
  const exponents = monomials(n + 1, degree);
  const termOf = indexer(exponents);
  const I = identity(exponents.length);
  const linearTerms = monomials(n, 1).map((y) => termOf([...y, degree - 1]));
  const [linear, constant] = [I.select(null, linearTerms), I.select(null, [exponents.length - 1])];
  return {
    margin: MARGIN,
    contain(program, xi, scale) {
      const multiple = program.nonnegative().times(column(set.coefficients));
      const terms = multiple.plus(scale.times(constant)).minus(product(linear, whiten(xi)));
      requireSumOfSquares(program, terms, exponents, monomials(n + 1, degree / 2));
    },
  };
}
