import {
  balance,
  eigenvalues,
  largest,
  listOf,
  LU,
  maxAbs,
  moduli,
  NumericalError,
  powerOfTwo,
  shifted,
  unlessItBreaksDown,
  vectorNorm,
  type Complex,
  type ComplexVector,
  type Matrix,
} from '../../linalg/index.ts';
import { findUnreachablePole, uncontrollablePoles } from '../controllability.ts';
import { describePole, NoSolutionError } from '../errors.ts';
import { stabilityMargin } from '../spectrum.ts';
import { guessByDoubling } from './doubling.ts';
import { refineSolution } from './newton.ts';
import {
  equationOf,
  explicitPlant,
  rescale,
  symplecticScales,
  type Equation,
  type RiccatiProblem,
  type RiccatiSolution,
} from './problem.ts';
import {
  hamiltonianSubspace,
  pencilSubspace,
  solutionFrom,
  type StableSubspace,
} from './subspace.ts';

/** Times that the units are chosen afresh from the subspace of a failed attempt. */
const RESCALINGS = 3;

/** Weights added to Q, in balanced units, to push the poles of a first guess off the boundary. */
const NUDGES = [1e-10, 1e-4, 1];

/** A fourfold eigenvalue on the boundary, as of a double integrator, is computed this far off. */
const NEAR_BOUNDARY = 1e-3;

/** How a message names the reasons that there is no solution. */
export interface Wording {
  /** Completes "the pole at ... is not stable, and". */
  unreachable: string;
  /** Names the usual cause of a pole on the boundary. */
  unweighted: string;
  /** Says that the matrix which the gain inverts, in discrete time, is singular. */
  singular: string;
}

const CONTROL: Wording = {
  unreachable: 'no input can move it',
  unweighted: 'Q gives no weight to a mode on the boundary, or the weights are too indefinite',
  singular: "R + B'XB would be singular",
};

/**
 * The stabilising solution of A'XE + E'XA − (E'XB + S)K + Q = 0, with K = R⁻¹(B'XE + S'). Q and R
 * may be indefinite. Throws a `NoSolutionError`, which says why, if there is none.
 */
export function care(problem: RiccatiProblem): RiccatiSolution {
  return solveRiccati(equationOf(problem, false));
}

/**
 * The stabilising solution of A'XA − E'XE − (A'XB + S)K + Q = 0, with K = (R + B'XB)⁻¹(B'XA + S').
 * A and R may be singular. Throws a `NoSolutionError`, which says why, if there is none.
 */
export function dare(problem: RiccatiProblem): RiccatiSolution {
  return solveRiccati(equationOf(problem, true));
}

/**
 * A guess from the stable subspace, in balanced units, is refined by Newton's iteration. Only the
 * iteration accepts a solution, so the guesses may come from ever more roundabout ways.
 */
export function solveRiccati(given: Equation, wording = CONTROL): RiccatiSolution {
  const balanced = symplecticScales(given);
  const quick = given.discrete && !given.E ? refineFrom(given, balanced, guessByDoubling) : null;
  if (quick) return quick;
  const usesPencil = given.discrete || given.E !== null;
  const first = attempt(given, balanced, usesPencil ? pencilSubspace : hamiltonianSubspace);
  if (first.solution) return first.solution;
  requireStabilisable(given, 'staircase', wording);

  let scales = balanced;
  for (let round = 0; round <= RESCALINGS; round++) {
    const { solution, subspace } = attempt(given, scales, pencilSubspace);
    if (solution) return solution;
    if (!subspace) break;
    scales = evenedOut(scales, subspace);
  }
  for (const nudge of NUDGES) {
    const { solution } = attempt(given, balanced, (equation) =>
      pencilSubspace({ ...equation, Q: shifted(equation.Q, nudge * (maxAbs(equation.Q) || 1)) }),
    );
    if (solution) return solution;
  }
  requireStabilisable(given, 'rank', wording);
  if (new LU(given.R).isSingular) {
    throw new NoSolutionError(
      `There is no stabilising solution with a unique gain: ${wording.singular}, or the closed ` +
        'loop would have a pole on the unit circle.',
    );
  }
  if (!first.subspace || !touchesBoundary(first.subspace.values, given.discrete)) {
    throw new NumericalError('The Riccati equation is too ill-conditioned to be solved.');
  }
  throw new NoSolutionError(
    'There is no stabilising solution: the closed loop would have a pole on the ' +
      `${given.discrete ? 'unit circle' : 'imaginary axis'}. That happens when ${wording.unweighted}.`,
  );
}

interface Attempt {
  subspace: StableSubspace | null;
  solution: RiccatiSolution | null;
}

function attempt(
  given: Equation,
  scales: Float64Array,
  findSubspace: (equation: Equation) => StableSubspace,
): Attempt {
  let subspace: StableSubspace | null = null;
  const solution = refineFrom(given, scales, (equation) => {
    subspace = findSubspace(equation);
    return solutionFrom(subspace, equation.E);
  });
  return { subspace, solution };
}

function refineFrom(
  given: Equation,
  scales: Float64Array,
  makeGuess: (equation: Equation) => Matrix | null,
): RiccatiSolution | null {
  const { equation, restore } = rescale(given, scales);
  const solution = unlessItBreaksDown(() => {
    const guess = makeGuess(equation);
    return guess && refineSolution(equation, guess);
  });
  return solution && restore(solution);
}

/** Units in which X has rows of size 1, as far as the subspace shows them. */
function evenedOut(scales: Float64Array, { states, adjoints }: StableSubspace): Float64Array {
  const rowSize = ({ data, columns }: Matrix, i: number): number =>
    Math.max(vectorNorm(data, i * columns, columns), 1e-16);
  return scales.map((scale, i) => {
    const ratio = Math.min(rowSize(states, i) / rowSize(adjoints, i), 1);
    return scale * powerOfTwo(Math.sqrt(ratio));
  });
}

function requireStabilisable(
  equation: Equation,
  test: 'staircase' | 'rank',
  wording: Wording,
): void {
  const { A, B } = explicitPlant(equation);
  const rounding = 1e-14 * largest(balance(A).blockNorms);
  const unstable = (poles: ComplexVector): Complex[] =>
    listOf(poles).filter(({ re, im }) => stabilityMargin(re, im, equation.discrete) <= rounding);
  const pole =
    test === 'staircase'
      ? unstable(uncontrollablePoles(A, B)).at(0)
      : findUnreachablePole(A, B, unstable(eigenvalues(A)));
  if (!pole) return;
  const place = describePole(Math.abs(pole.re) <= rounding ? 0 : pole.re, pole.im);
  throw new NoSolutionError(
    `There is no stabilising solution: the pole at ${place} is not stable, and ${wording.unreachable}.`,
  );
}

/** Whether the Hamiltonian, in the units of `rescale`, has an eigenvalue on the boundary. */
function touchesBoundary(values: ComplexVector, discrete: boolean): boolean {
  const size = discrete ? 1 : Math.max(1, largest(moduli(values).filter(Number.isFinite)));
  return listOf(values).some(
    ({ re, im }) => !(Math.abs(stabilityMargin(re, im, discrete)) > NEAR_BOUNDARY * size),
  );
}
