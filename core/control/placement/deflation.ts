import {
  complex,
  frobeniusNorm,
  identity,
  isFinite,
  qr,
  solveTriangular,
  svd,
  zeros,
  type Complex,
  type ComplexMatrix,
  type Matrix,
} from '../../linalg/index.ts';
import { admissiblePairs, realColumns } from './eigenspace.ts';

/**
 * Places one pole or pair at a time with the least gain, and goes on in the orthogonal complement
 * of its eigenvector (Petkov, Christov and Konstantinov, 1986). It takes poles of any multiplicity.
 * (A, B) is controllable, and `poles` names each pair once.
 */
export function placeByDeflation(plant: Matrix, inputs: Matrix, poles: readonly Complex[]): Matrix {
  let [A, B] = [plant, inputs];
  let basis = identity(A.rows);
  let K = zeros(B.columns, A.rows);
  for (const pole of poles) {
    const { x, u } = admissiblePairs(A, B, pole);
    const steps = combinations(x, pole).map((weights) =>
      gainAlong(
        realColumns(complex.times(x, weights), pole),
        realColumns(complex.times(u, weights), pole),
      ),
    );
    const { gain, rest } = steps.reduce((best, step) => (step.size < best.size ? step : best));
    K = K.plus(gain.times(basis.T));
    A = rest.T.times(A).times(rest);
    B = rest.T.times(B);
    basis = basis.times(rest);
  }
  return K;
}

/**
 * The combination with the longest x for its u. For a complex pole that x may be nearly real, and
 * so span no plane; its mixtures with the next longest are then offered too.
 */
function combinations(x: ComplexMatrix, pole: Complex): ComplexMatrix[] {
  const V = pole.im === 0 ? complex.fromReal(svd(x.re).V) : complex.svd(x).V;
  const columnOf = (j: number): ComplexMatrix => complex.mapParts(V, (M) => M.select(null, [j]));
  const first = columnOf(0);
  if (pole.im === 0 || V.re.columns < 2) return [first];
  const second = columnOf(1);
  const turned = complex.times(second, { re: 0, im: 1 });
  return [first, complex.plus(first, second), complex.plus(first, turned)];
}

/** The least K with K X = U, and an orthonormal basis of the states that it leaves alone. */
function gainAlong(X: Matrix, U: Matrix): { gain: Matrix; size: number; rest: Matrix } {
  const { rows: n, columns: width } = X;
  const { Q, R } = qr(X);
  const triangle = R.block(0, 0, width, width);
  const gain = U.times(solveTriangular(triangle, Q.block(0, 0, n, width).T, { stored: 'upper' }));
  const size = isFinite(gain) ? frobeniusNorm(gain) : Infinity;
  return { gain, size, rest: Q.block(0, width, n, n - width) };
}
