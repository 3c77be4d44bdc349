import {
  balancingScales,
  blocks,
  diagonalOf,
  LU,
  maxAbs,
  powerOfTwo,
  range,
  reciprocals,
  requireFinite,
  requireSquare,
  scaleBoth,
  scaleColumns,
  shifted,
  zeros,
  type ComplexVector,
  type Matrix,
} from '../../linalg/index.ts';
import { NoSolutionError } from '../errors.ts';
import { requireShape } from '../system.ts';

export interface RiccatiProblem {
  A: Matrix;
  B: Matrix;
  Q: Matrix;
  R: Matrix;
  /** The cross weight, zero by default. */
  S?: Matrix;
  /** The descriptor matrix, which must be invertible; I by default. */
  E?: Matrix;
}

export interface RiccatiSolution {
  /** The stabilising solution, exactly symmetric. */
  X: Matrix;
  K: Matrix;
  /** The eigenvalues of A − BK (of that and E, as a pair), sorted. */
  poles: ComplexVector;
}

/** A problem with its defaults filled in. E stays `null` where it is I, which saves work. */
export interface Equation {
  A: Matrix;
  B: Matrix;
  Q: Matrix;
  R: Matrix;
  S: Matrix;
  E: Matrix | null;
  discrete: boolean;
}

/** The same equation in other units, and the way back. */
export interface Rescaled {
  equation: Equation;
  restore: (solution: RiccatiSolution) => RiccatiSolution;
}

export function equationOf(problem: RiccatiProblem, discrete: boolean, nameOfR = 'R'): Equation {
  const { A, B, Q, R, S = zeros(B.rows, B.columns), E = null } = problem;
  requireSquare(A);
  const [n, m] = [A.rows, B.columns];
  requireShape('B', B, n, m);
  requireShape('Q', Q, n, n);
  requireShape('R', R, m, m);
  requireShape('S', S, n, m);
  requireFinite(A, B, Q, R, S);
  if (E) requireShape('E', E, n, n);
  if (E && new LU(E).isSingular) throw new NoSolutionError('E is singular: it must be invertible.');
  if (!discrete && new LU(R).isSingular) {
    throw new NoSolutionError(`${nameOfR} is singular: in continuous time it must be invertible.`);
  }
  return { A, B, Q: Q.symmetrised(), R: R.symmetrised(), S, E, discrete };
}

/** The pair (E⁻¹A, E⁻¹B). */
export function explicitPlant({ A, B, E }: Equation): { A: Matrix; B: Matrix } {
  if (!E) return { A, B };
  const factors = new LU(E);
  return { A: factors.solve(A), B: factors.solve(B) };
}

/**
 * Units for the states that balance the Hamiltonian matrix while keeping its structure: a state
 * and its adjoint are scaled inversely (Benner, 2001).
 */
export function symplecticScales(equation: Equation): Float64Array {
  const { A, B } = explicitPlant(equation);
  const inputs = inputScales(equation);
  const sizesOf = (M: Matrix): Matrix => M.map(Math.abs);
  const [reach, cross] = [B, equation.S].map((M) => sizesOf(scaleColumns(M, inputs)));
  const F = shifted(sizesOf(A).plus(reach.times(cross.T)), equation.discrete ? 1 : 0);
  const Q = sizesOf(equation.Q).plus(cross.times(cross.T));
  const scales = balancingScales(
    blocks([
      [F, reach.times(reach.T)],
      [Q, F.T],
    ]),
  );
  return scales.slice(A.rows).map((adjoint, i) => powerOfTwo(Math.sqrt(scales[i] / adjoint)));
}

/**
 * The equation for the states x / scales, in which the inputs have weights near 1, the rows of E
 * have sizes near 1, and continuous time runs at a rate near 1. All factors are powers of two.
 */
export function rescale(given: Equation, states: Float64Array): Rescaled {
  const { A, B, Q, R, S, E, discrete } = given;
  const rows = E ? rowWeights(scaleColumns(E, states)) : reciprocals(states);
  const F = scaleBoth(A, rows, states);
  const weight = scaleBoth(Q, states, states);
  const nominal = inputScales(given);
  const reach = maxAbs(scaleBoth(B, rows, nominal));
  const root = discrete
    ? 1
    : powerOfTwo(Math.max(Math.sqrt(maxAbs(F)), Math.sqrt(maxAbs(weight)), reach));
  const rate = root * root;
  const inputs = nominal.map((scale) => scale * root);
  const equation = {
    A: F.times(1 / rate),
    B: scaleBoth(B, rows, inputs).times(1 / rate),
    Q: weight.times(1 / rate),
    R: scaleBoth(R, inputs, inputs).times(1 / rate),
    S: scaleBoth(S, states, inputs).times(1 / rate),
    E: E && scaleBoth(E, rows, states),
    discrete,
  };
  const restore = ({ X, K, poles }: RiccatiSolution): RiccatiSolution => ({
    X: scaleBoth(X, rows, rows),
    K: scaleBoth(K, inputs, reciprocals(states)),
    poles: { re: poles.re.map((re) => re * rate), im: poles.im.map((im) => im * rate) },
  });
  return { equation, restore };
}

function rowWeights(M: Matrix): Float64Array {
  return Float64Array.from(range(M.rows), (i) => 1 / powerOfTwo(maxAbs(M.select([i], null))));
}

/** In discrete time an input is weighed by R + B'XB, for which Q stands in for X. */
function inputScales({ B, Q, R, E, discrete }: Equation): Float64Array {
  const direct = discrete && E ? new LU(E).solve(B) : B;
  const next = discrete ? diagonalOf(direct.T.times(Q).times(direct)) : null;
  return diagonalOf(R).map((own, j) => {
    const weight = Math.abs(own) + Math.abs(next?.[j] ?? 0) || maxAbs(R.select([j], null));
    return 1 / powerOfTwo(Math.sqrt(weight) || maxAbs(B.select(null, [j])));
  });
}
