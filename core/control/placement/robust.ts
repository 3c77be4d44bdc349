import {
  beside,
  blockDiagonal,
  complex,
  determinant,
  identity,
  leastSquares,
  LU,
  Random,
  type Complex,
  type ComplexMatrix,
  type Matrix,
} from '../../linalg/index.ts';
import { admissiblePairs, realBlock, realColumns } from './eigenspace.ts';

const MOST_SWEEPS = 20;

/** A sweep that raises |det X| by less than this factor is the last. */
const WORTHWHILE = 1.001;

/**
 * Chooses the closed loop's eigenvectors as nearly orthogonal as the inputs allow, so that its
 * poles are insensitive: each in turn, of length 1, maximises |det X| (Kautsky, Nichols and
 * Van Dooren, 1985; Tits and Yang, 1996). B has full column rank. Returns `null` if the poles
 * admit no basis of eigenvectors, as when one is repeated more often than there are inputs.
 */
export function placeRobustly(A: Matrix, B: Matrix, poles: readonly Complex[]): Matrix | null {
  const n = A.rows;
  const random = new Random(1);
  const spaces = poles.map((pole) => complex.qr(admissiblePairs(A, B, pole).x, { thin: true }).Q);
  const X = beside(
    poles.map((pole, k) => {
      const [re, im] = [random.normalMatrix(B.columns, 1), random.normalMatrix(B.columns, 1)];
      return unitColumns(spaces[k], pole.im === 0 ? complex.fromReal(re) : { re, im }, pole);
    }),
  );
  for (let sweep = 0, growth = Infinity; sweep < MOST_SWEEPS && growth > WORTHWHILE; sweep++) {
    growth = 1;
    let first = 0;
    for (const [k, pole] of poles.entries()) {
      const factors = new LU(X);
      if (factors.isSingular) return null;
      const width = pole.im === 0 ? 1 : 2;
      // These rows of X⁻¹ are orthogonal to all the other eigenvectors.
      const normals = factors.solveTransposed(identity(n).block(0, first, n, width)).T;
      const columns = unitColumns(spaces[k], bestWeights(spaces[k], normals), pole);
      growth *= Math.abs(determinant(normals.times(columns)));
      X.setBlock(0, first, columns);
      first += width;
    }
  }
  const moved = A.times(X).minus(X.times(blockDiagonal(poles.map(realBlock))));
  return new LU(X).solveTransposed(leastSquares(B, moved).T).T;
}

function unitColumns(space: ComplexMatrix, weights: ComplexMatrix, pole: Complex): Matrix {
  const x = complex.times(space, weights);
  return realColumns(x, pole).times(1 / complex.frobeniusNorm(x));
}

/**
 * The z for which x = space · z spans most along the normals. For a pair that area is
 * Im(conj(y₁'x) y₂'x), a Hermitian form in z.
 */
function bestWeights(space: ComplexMatrix, normals: Matrix): ComplexMatrix {
  const along = (i: number): ComplexMatrix =>
    complex.mapParts(space, (part) => normals.select([i], null).times(part));
  const first = complex.adjoint(along(0));
  if (normals.rows === 1) return first;
  const area = complex.times(complex.times(first, along(1)), { re: 0, im: 1 });
  const { values, vectors } = complex.hermitianEigen(area);
  const last = values.length - 1;
  const extreme = -values[0] > values[last] ? 0 : last;
  return complex.mapParts(vectors, (part) => part.select(null, [extreme]));
}
