import { type Affine, type Program, product } from '../../../conic/index.ts';
import {
  type Matrix,
  column,
  diagonal,
  identity,
  largest,
  ones,
  requireCholesky,
  smallest,
  solveLower,
  zeros,
} from '../../../linalg/index.ts';
import { fromUnits, toUnits } from '../../units/index.ts';
import { meanRow } from '../polytope/maximal.ts';
import type { Ellipsoid, Extent, InvariantSet, PolynomialSet, PolytopeSet } from '../sets/set.ts';
import { verticesOf } from '../sets/support.ts';
import { defaultCenters } from '../smooth/centers.ts';
import { indexer, monomials } from '../smooth/forms.ts';
import { requireSumOfSquares } from '../smooth/squares.ts';
import type { System } from '../system/system.ts';
import {
  type Box,
  SMALL_SET,
  inUnits,
  pointIn,
  slacks,
  stateAt,
  unitsOf,
} from '../system/walls.ts';

/** States that ξ, in the mode's units, lies in a set that is scaled about a point inside it. */
type Membership = (program: Program, xi: Affine, scale: Affine) => void;

/** How plans must end. */
export interface Terminal {
  /** By mode; plain MPC has none. */
  members?: Membership[];
  /**
   * The share by which the sets are shrunk. On the very boundary one input may be all that is left,
   * and an unstable plant then multiplies rounding errors until none is.
   */
  margin: number;
  /** What is asked of the solver, and what is taken. Both lie below the margin. */
  accuracy: { tolerance: number; acceptable: number };
}

export const MARGIN = 4e-6;
const FINE = { tolerance: 1e-8, acceptable: 1e-7 };
/** A sum of squares that touches zero is a degenerate program, which yields fewer digits. */
const COARSE = { tolerance: 1e-7, acceptable: 1e-5 };

export function terminalOf(system: System, sets: readonly InvariantSet[] | undefined): Terminal {
  if (!sets) return { margin: 0, accuracy: FINE };
  if (sets.every((set) => 'H' in set)) return polytopes(system, sets);
  const members = sets.flatMap((set, q) => {
    if ('shape' in set) return ellipsoid(set, system.modes[q]);
    return 'frame' in set ? polynomial(set, system.modes[q]) : [];
  });
  return 'shape' in sets[0]
    ? { members, margin: MARGIN, accuracy: FINE }
    : { members, margin: 5 * MARGIN, accuracy: COARSE };
}

/** Shrunk alike about steady states, the sets stay invariant, with some input to spare. */
function polytopes(system: System, sets: readonly (PolytopeSet & Extent)[]): Terminal {
  const steady = defaultCenters(system);
  const unitBox = { middle: zeros(system.n, 1), half: ones(system.n, 1) };
  const parts = sets.map((set, q) => {
    const mode = system.modes[q];
    const box = boxFor(set, mode);
    const walls = inUnits({ H: set.H, h: column(set.h) }, box);
    const center = pointIn(box, stateAt(mode, steady[q]));
    const isInside = smallest(slacks(walls, center)) > 100 * MARGIN;
    const pivot = isInside ? center : meanRow(verticesOf(walls, unitBox));
    const H = toUnits(unitsOf(mode), 'stateRows', fromUnits(unitsOf(box), 'stateRows', walls.H));
    return { H, pivot: pointIn(mode, stateAt(box, pivot)), room: column(slacks(walls, pivot)) };
  });
  const members = parts.map(({ H, pivot, room }): Membership => {
    return (program, xi, scale) =>
      void program.requireAtMost(product(H, xi.minus(pivot)), scale.times(room));
  });
  // A polytope's own error is in half-widths, however thin the polytope is.
  const thinnest = smallest(parts.map(({ room }) => smallest(room.data)));
  return { members, margin: Math.min(MARGIN / thinnest, 0.01), accuracy: FINE };
}

/** The mode's box, drawn in along any state in which the set is small beside it. */
function boxFor({ xMin, xMax }: Extent, mode: Box): Box {
  const half = mode.half.map((width, i) => Math.min(width, (xMax[i] - xMin[i]) / 2 / SMALL_SET));
  const middle = mode.middle.map((value, i) =>
    half.data[i] < mode.half.data[i] ? (xMin[i] + xMax[i]) / 2 : value,
  );
  return { middle, half };
}

/** The function that takes ξ to L⁻¹(x − center), for a lower triangular L. */
function whitening(L: Matrix, center: Float64Array, box: Box): (xi: Affine) => Affine {
  const pivot = pointIn(box, column(center));
  const W = solveLower(L, diagonal(box.half.data));
  return (xi) => product(W, xi.minus(pivot));
}

function ellipsoid({ center, middle, shape }: Ellipsoid, box: Box): Membership {
  const L = requireCholesky(shape);
  const whiten = whitening(L, center, box);
  const offset = solveLower(L, column(middle).minus(column(center)));
  return (program, xi, scale) =>
    void program.requireNormAtMost(whiten(xi).minus(scale.times(offset)), scale);
}

/** Some μ ≥ 0 makes scale − y'ξ + μ s(y, 1) a sum of squares in y. */
function polynomial(set: PolynomialSet, box: Box): Membership {
  const n = set.center.length;
  const degree = largest(set.exponents.data);
  const whiten = whitening(set.frame, set.center, box);
  const exponents = monomials(n + 1, degree);
  const termOf = indexer(exponents);
  const I = identity(exponents.length);
  const linearTerms = monomials(n, 1).map((y) => termOf([...y, degree - 1]));
  const [linear, constant] = [I.select(null, linearTerms), I.select(null, [exponents.length - 1])];
  return (program, xi, scale) => {
    const multiple = program.nonnegative().times(column(set.coefficients));
    const terms = multiple.plus(scale.times(constant)).minus(product(linear, whiten(xi)));
    requireSumOfSquares(program, terms, exponents, monomials(n + 1, degree / 2), { precise: true });
  };
}
