// The parts of the Newton system that need no Lyapunov solve, and the preconditioner made of them.
import {
  Matrix,
  cholesky,
  shifted,
  solveCholesky,
  symmetricProduct,
  tabulate,
  zeros,
} from '../../../linalg/index.ts';
import {
  type LinearMap,
  type ProxJacobian,
  applyJacobian,
  lazy,
  regularisedCholesky,
} from '../../optimisation/index.ts';

/**
 * `ofPenalty` is the envelope's Hessian (I - P)/μ. With the cost's 2 |R̃ᵢᵢ| X⁻¹ it is diagonal minus
 * rank one in each channel, which `precondition` inverts by the Sherman–Morrison formula.
 */
export function rowCurvature(
  P: ProxJacobian,
  mu: number,
  inputPrice: Matrix,
  twiceInverse: Float64Array,
): { ofPenalty: LinearMap; precondition: LinearMap } {
  const { groups, unit } = P;
  const [along, across] = [P.along, P.across].map((share) => share.map((s) => (1 - s) / mu));
  const cost = tabulate(
    unit.rows,
    unit.columns,
    (i, j) => Math.abs(inputPrice.get(i, i)) * twiceInverse[j],
  );
  const inverse = cost.map(
    (entry, i, j) => 1 / (entry + across[groups.labels[i * unit.columns + j]]),
  );
  const bent = unit.timesEach(inverse);
  // Each pivot is 1 - across · ⟨u, u / diagonal⟩, written without the cancellation.
  const pivots = groups.inner(bent, unit.timesEach(cost));
  const gains = pivots.map((pivot, c) => (along[c] < across[c] ? across[c] / pivot : 0));
  return {
    ofPenalty: (D) => applyJacobian({ groups, unit, along, across }, D),
    precondition(D) {
      const shares = groups.inner(bent, D).map((share, c) => share * gains[c]);
      return groups.addScaled(D.timesEach(inverse), bent, shares);
    },
  };
}

/** ρ J'J, and the inverse of its sum with the rows' curvature by Woodbury's formula. */
export function dataCurvature(
  J: Matrix,
  rho: number,
  byRows: LinearMap,
  rows: number,
): { times: LinearMap; precondition: LinearMap } {
  const size = J.columns;
  const shaped = (data: Float64Array): Matrix => new Matrix(rows, size / rows, data);
  const flat = (D: Matrix): Matrix => new Matrix(size, 1, D.data);
  const woodbury = lazy(() => {
    const E = zeros(J.rows, size);
    for (let start = 0; start < J.size; start += size) {
      E.data.set(byRows(shaped(J.data.subarray(start, start + size))).data, start);
    }
    // Observations may repeat each other, so only the term in 1/ρ makes this definite.
    const small = shifted(symmetricProduct(J, E), 1 / rho);
    return { E, factor: cholesky(small) ?? regularisedCholesky(small) };
  });
  return {
    times: (D) => shaped(J.times(flat(D)).times(rho).transposedTimes(J).data),
    precondition(D) {
      const { E, factor } = woodbury();
      return byRows(D).minus(
        shaped(solveCholesky(factor, E.times(flat(D))).transposedTimes(E).data),
      );
    },
  };
}
