import { Affine, type Program, build } from '../../../conic/index.ts';
import { type Matrix, maxAbs, qr, range, sum, zeros } from '../../../linalg/index.ts';
import { type Coordinates, slopeOf } from './coordinates.ts';
import { GrowingBasis, padded, rowOf } from './growing-basis.ts';
import { type Policies, closedLoop } from './policies.ts';
import { type RobustProblem, partsOf } from './problem.ts';
import { type Term, responseOf } from './terms.ts';

/** A response in two parts, whose Gram matrices add up to that of the whole. */
export interface Split {
  varying: Affine;
  fixed: Matrix;
}

export interface Response {
  /** [f F], split by rows. */
  bounded: () => Split;
  /** E, split by columns. */
  random: () => Split;
  /** The part of ‖E‖² that is in neither. */
  leftover: number;
}

/** Entries this far below the largest of a slope are rounding, and would only fill the program. */
const ROUNDING = 1e-13;
/** With more unknowns than this for each entry of a response, the entries become unknowns too. */
const MANY_PER_ENTRY = 2;

/** The unknowns θ of a program, and each term's response f + F z + E e in them. */
export class Responses {
  private readonly unknowns: Affine[];
  private readonly centre: Matrix;
  /** The innovations' noise is mixing · directions, where the directions are orthonormal rows. */
  private readonly mixing: Matrix;
  private readonly noiseDirections: Matrix;

  constructor(
    private readonly program: Program,
    private readonly problem: RobustProblem,
    private readonly policies: Policies,
    private readonly coordinates: Coordinates,
  ) {
    this.unknowns = coordinates.directions.map(({ columns }) => program.vector(columns));
    this.centre = closedLoop(policies.innovations, coordinates.seen);
    const { E } = partsOf(problem.set, policies.innovations.basis);
    const directions = new GrowingBasis(E.columns);
    const rows = range(E.rows).map((j) => directions.add(rowOf(E, j), 1e-12 * maxAbs(E)));
    this.mixing = withoutRounding(padded(rows, directions.count));
    this.noiseDirections = directions.matrix;
  }

  /** The policy at the unknowns' values. */
  seen(valueOf: (unknown: Affine) => Matrix): Matrix {
    const { forced } = this.policies;
    const { seen, directions } = this.coordinates;
    const Theta = zeros(forced.columns, seen.columns);
    directions.forEach((own, j) => Theta.setBlock(0, j, own.times(valueOf(this.unknowns[j]))));
    return seen.plus(forced.times(Theta));
  }

  /** With `mayRotate`, the rows are turned so that only as many vary as there are inputs. */
  of(term: Term, mayRotate: boolean): Response {
    const { set } = this.problem;
    const { basis } = this.policies.innovations;
    let slope = slopeOf(term, this.policies.forced);
    let X = responseOf(term, this.centre);
    let rest = zeros(0, X.columns);
    if (mayRotate && slope.rows >= slope.columns) {
      const { Q, R } = qr(slope, { thin: true });
      const turned = Q.transposedTimes(X);
      [slope, rest, X] = [R, X.minus(Q.times(turned)), turned];
    }
    const Y = this.changeBy(slope);
    const left = (M: Matrix): Matrix => M.block(0, 0, M.rows, 1 + set.size);
    return {
      bounded: () => ({ varying: Y.times(left(basis)).plus(left(X)), fixed: left(rest) }),
      random: () => {
        const { E } = partsOf(set, X);
        const change = Y.times(this.mixing);
        const moved = varyingColumns(change);
        const directions = this.noiseDirections.select(moved, null);
        const along = E.timesTransposed(directions);
        const varying =
          moved.length > 0 ? change.select(null, moved).plus(along) : Affine.from(along);
        return { varying, fixed: E.minus(along.times(directions)) };
      },
      leftover: sum(partsOf(set, rest).E.data.map((entry) => entry * entry)),
    };
  }

  /** The change in a term's response to each innovation. */
  private changeBy(slope: Matrix): Affine {
    const slopes = this.coordinates.directions.map((directions) =>
      withoutRounding(slope.block(0, 0, slope.rows, directions.rows).times(directions)),
    );
    const Y = build(slope.rows, slopes.length, (entry, i, j) => {
      const { columns, data } = slopes[j];
      for (let k = 0; k < columns; k++) entry.add(this.unknowns[j], k, data[i * columns + k]);
    });
    // A cone costs as much as the unknowns in it, and equations are cheap.
    const moved = range(Y.size).filter((at) => Y.starts[at + 1] > Y.starts[at]);
    if (new Set(Y.variables).size <= MANY_PER_ENTRY * moved.length) return Y;
    const own = this.program.vector(moved.length);
    this.program.requireEqual(own, Y.flat().select(moved, null));
    const placeOf = new Map(moved.map((at, place) => [at, place]));
    return own.rearranged(Y.rows, Y.columns, (i, j) => placeOf.get(i * Y.columns + j) ?? -1);
  }
}

export function varyingColumns({ rows, columns, starts }: Affine): number[] {
  const varies = (i: number, j: number): boolean =>
    starts[i * columns + j + 1] > starts[i * columns + j];
  return range(columns).filter((j) => range(rows).some((i) => varies(i, j)));
}

function withoutRounding(M: Matrix): Matrix {
  const least = ROUNDING * maxAbs(M);
  return M.map((entry) => (Math.abs(entry) > least ? entry : 0));
}
