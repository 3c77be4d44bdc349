import {
  beside,
  EPSILON,
  frobeniusNorm,
  identity,
  type Matrix,
  maxAbs,
  orthogonalComplement,
  powerOfTwo,
  range,
  rank,
  scaleRows,
  solve,
  stack,
  truncatedSvd,
  vectorNorm,
  zeros,
} from '../../linalg/index.ts';
import { ModelError } from './errors.ts';
import { type StateSpace, sumOfProducts, withTerms } from './state-space.ts';

/** E x' = A x + Σ B[k] u⁽ᵏ⁾ and y = C x + Σ D[k] u⁽ᵏ⁾, with as many B as D. */
interface Implicit {
  E: Matrix;
  A: Matrix;
  B: Matrix[];
  C: Matrix;
  D: Matrix[];
}

/**
 * C (sE − A)⁻¹ B + D without E. Each pass solves the algebraic equations for as many variables and
 * substitutes those, which may bring in one more derivative of the input. It decides ranks, so it
 * can misjudge a pole that is some 1e13 times faster than the others, and each derivative costs
 * a factor of the fastest pole in accuracy. `singular` is the message for
 * a pencil sE − A that is singular at every s.
 */
export function explicit(E: Matrix, { A, B, C, D }: StateSpace, singular: string): StateSpace {
  let system = withUnitRows({ E, A, B: [B], C, D: [D] });
  const tolerance = 100 * E.rows * EPSILON;
  for (;;) {
    const dynamic = truncatedSvd(system.E, tolerance).U;
    if (dynamic.columns === system.E.rows) return withoutInputRates(system);
    system = withoutAlgebraic(system, dynamic, singular);
  }
}

function withUnitRows(system: Implicit): Implicit {
  const { E, A, B } = system;
  const length = (M: Matrix, i: number): number => vectorNorm(M.data, i * M.columns, M.columns);
  const scale = range(E.rows).map((i) => 1 / powerOfTwo(length(E, i) || length(A, i)));
  const scaled = (M: Matrix): Matrix => scaleRows(M, scale);
  return { ...system, E: scaled(E), A: scaled(A), B: B.map(scaled) };
}

function times(left: Matrix, right: Matrix): Matrix {
  return sumOfProducts([[left, right]]);
}

/** `dynamic` spans the range of E; the equations orthogonal to it hold no derivative. */
function withoutAlgebraic(
  { E, A, B, C, D }: Implicit,
  dynamic: Matrix,
  singular: string,
): Implicit {
  const algebraic = orthogonalComplement(dynamic).T;
  const constraints = times(algebraic, A);
  const noise =
    100 * A.rows * EPSILON * frobeniusNorm(algebraic.map(Math.abs).times(A.map(Math.abs)));
  if (rank(constraints, noise) < constraints.rows) throw new ModelError(singular);
  const bound = truncatedSvd(constraints, 0).V;
  const free = orthogonalComplement(bound);

  // x = free · ξ + Σ forced[k] u⁽ᵏ⁾
  const pivot = constraints.times(bound).times(-1);
  const none = zeros(A.rows, B[0].columns);
  const forced = [...B.map((term) => bound.times(solve(pivot, times(algebraic, term)))), none];
  const keep = dynamic.T;
  const [keptA, keptE] = [times(keep, A), times(keep, E)];
  return {
    E: times(keptE, free),
    A: times(keptA, free),
    B: forced.map((term, k) =>
      times(
        beside([keep, keptA, keptE.times(-1)]),
        stack([B.at(k) ?? none, term, k > 0 ? forced[k - 1] : none]),
      ),
    ),
    C: times(C, free),
    D: forced.map((term, k) => plusProduct(D.at(k) ?? D[0].times(0), C, term)),
  };
}

/** Uses s (sI − A)⁻¹ = I + (sI − A)⁻¹ A to move the derivatives of the input to the output. */
function withoutInputRates({ E, A, B, C, D }: Implicit): StateSpace {
  const dynamics = solve(E, A);
  const inputs = B.map((term) => solve(E, term));
  const terms = [...D];
  for (let k = inputs.length - 1; k > 0; k--) {
    terms[k - 1] = plusProduct(terms[k - 1], C, inputs[k]);
    inputs[k - 1] = plusProduct(inputs[k - 1], dynamics, inputs[k]);
  }
  // Rotations leave rounding where a derivative reaches only some outputs, which must stay proper.
  const rates = terms.slice(1).map((term) => {
    const noise = 100 * EPSILON * maxAbs(term);
    return term.map((value) => (Math.abs(value) <= noise ? 0 : value));
  });
  return withTerms(dynamics, inputs[0], C, [terms[0], ...rates]);
}

function plusProduct(M: Matrix, left: Matrix, right: Matrix): Matrix {
  return sumOfProducts([
    [identity(M.rows), M],
    [left, right],
  ]);
}
