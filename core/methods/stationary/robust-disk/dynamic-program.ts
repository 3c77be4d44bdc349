import {
  Affine,
  type ConicStatus,
  type Operand,
  Program,
  type Solution,
  blockMatrix,
  product,
  symmetricBlocks,
} from '../../../conic/index.ts';
import {
  type Matrix,
  blockDiagonal,
  blocks,
  congruence,
  identity,
  qr,
  solveLower,
  solvePositiveDefinite,
  solveUpper,
  stack,
  triangle,
} from '../../../linalg/index.ts';
import { attempt } from '../shared/judge.ts';
import { quadraticOver, requireGoals } from '../shared/search/conditions.ts';
import type { Scaled } from '../shared/search/frame.ts';
import { firstGuesses } from '../shared/search/guesses.ts';
import type { Design, RobustProblem } from './problem.ts';
import { evenOutputs, openLoop } from './search.ts';

/** Without sensor noise the best observer is infinitely fast. These two keep it finite. */
const COUPLING = 1.001;
const LARGEST_S = 1e4;
/** The unit of the estimate's error is at most this many times the deviation under a regulator. */
const ROOMY = 3;
/** The problem is nearly singular, and more digits than these are seldom there. */
const ACCURACY = 1e-7;

export interface DynamicSolution {
  status: ConicStatus;
  /** Infinity if there is no design. */
  cost: number;
  design?: Design;
}

type Unknowns = Record<'X' | 'S' | 'a' | 'b' | 'k' | 'd', Affine>;

export function dynamicUnknowns({ B, C }: RobustProblem): number {
  const [n, m, p] = [B.rows, B.columns, C.rows];
  return 2 * triangle(n) + (n + m) * (n + p) + triangle(m);
}

/**
 * The controller of order n with the least certified effort, for fixed multipliers. The change of
 * variables of Scherer, Gahinet and Chilali (1997) makes the loop's conditions linear, with
 *
 *     [X, I; I, S] for X,   [AX − Bk, A − BdC; a, SA + bC] for F,   [k, dC] for Y.
 *
 * S⁻¹ bounds the error of the controller's estimate of x. The bound of a state feedback may be huge
 * where that costs it nothing, and is then no unit for S; so the second block may have its own, x = E e.
 */
export class DynamicProgram {
  private readonly A: Matrix;
  private readonly E: Matrix;
  private readonly inverseE: Matrix;
  /** The outputs are `outputs`·y = C e. */
  private readonly C: Matrix;
  private readonly outputs: Matrix;

  constructor(
    problem: RobustProblem,
    private readonly scaled: Scaled,
    hasOwnUnits: boolean,
  ) {
    const relative = solveLower(firstGuesses(problem)[0].T, scaled.T).times(
      hasOwnUnits ? 1 / ROOMY : 0,
    );
    const { R } = qr(stack([identity(relative.rows), relative]), { thin: true });
    [this.E, this.inverseE] = [solveUpper(R, identity(R.rows)), R];
    ({ C: this.C, outputs: this.outputs } = evenOutputs(problem.C.times(scaled.T).times(this.E)));
    this.A = openLoop(problem, scaled);
  }

  solve(multipliers: readonly number[], margin: number, onIteration: () => void): DynamicSolution {
    const { A, C, E, inverseE, scaled } = this;
    const { B, price, inputs } = scaled;
    const [n, m, p] = [A.rows, B.columns, C.rows];
    const I = identity(n);
    const program = new Program();
    const [X, S] = [program.symmetric(n), program.symmetric(n)];
    const [a, b] = [program.matrix(n, n), program.matrix(n, p)];
    const [k, d] = [program.matrix(m, n), program.matrix(m, p)];

    const both = symmetricBlocks([[X, E], [S]]);
    const F = blockMatrix([
      [product(A, X).minus(product(B, k)), Affine.from(A.times(E)).minus(product(B, d, C))],
      [a, S.times(inverseE.times(A).times(E)).plus(b.times(C))],
    ]);
    const [into, out] = [blockMatrix([[I], [S.times(inverseE)]]), blockMatrix([[X], [E.T]])];
    requireGoals(program, scaled, { X: both, F, dynamic: { into, out, multipliers } }, margin);
    program.requireSemidefinite(symmetricBlocks([[X, E.times(COUPLING)], [S]]));
    program.requireSemidefinite(S.times(-1 / LARGEST_S).plus(I));
    const input = product(price.times(inputs), blockMatrix([[k, d.times(C)]]));
    const effort = quadraticOver(program, input, both);

    const solution = program.minimise(effort, { tolerance: ACCURACY, onIteration });
    const { status } = solution;
    if (status === 'infeasible') return { status, cost: Infinity };
    // A program that stalled may still have reached a controller, and the checks will judge that.
    const design = attempt(() => this.recover({ X, S, a, b, k, d }, solution));
    return { status, design, cost: design ? solution.cost : Infinity };
  }

  /** With V = X − S⁻¹ the loop's certificate is [X, V; V, V], so the controller's state estimates x. */
  private recover(unknowns: Unknowns, solution: Solution): Design {
    const { A, E, outputs } = this;
    const { B, T, whiten, inputs, rate } = this.scaled;
    const [X, k, d] = [unknowns.X, unknowns.k, unknowns.d].map((part) => solution.value(part));
    const overS = (M: Operand): Matrix =>
      E.times(solvePositiveDefinite(solution.value(unknowns.S), solution.value(M)));
    const V = X.minus(overS(E.T).symmetrised());
    const overV = (M: Matrix): Matrix => solvePositiveDefinite(V, M.T).T;
    const CX = this.C.times(this.inverseE).times(X);
    const Bk = overS(unknowns.b).plus(B.times(d)).times(-1);
    const Ak = overV(A.times(X).minus(B.times(k)).minus(Bk.times(CX)).minus(overS(unknowns.a)));
    const Ck = overV(k.minus(d.times(CX)));
    const controller = {
      A: T.times(Ak).times(whiten).times(rate),
      B: T.times(Bk).times(outputs).times(rate),
      C: inputs.times(Ck).times(whiten),
      D: inputs.times(d).times(outputs),
    };
    const bound = blocks([
      [X, V],
      [V, V],
    ]);
    return { law: { controller }, bound: congruence(blockDiagonal([T, T]), bound) };
  }
}
