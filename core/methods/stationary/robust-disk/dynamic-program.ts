import {
  Affine,
  type ConicStatus,
  Program,
  blockMatrix,
  product,
  symmetricBlocks,
} from '../../../conic/index.ts';
import {
  type Matrix,
  blockDiagonal,
  blocks,
  congruence,
  gram,
  identity,
  requireCholesky,
  solveLower,
  solvePositiveDefinite,
} from '../../../linalg/index.ts';
import { attempt } from '../shared/judge.ts';
import { quadraticOver, requireGoals } from '../shared/search/conditions.ts';
import type { Scaled } from '../shared/search/frame.ts';
import { triangle } from '../shared/packing.ts';
import type { Design, RobustProblem } from './problem.ts';

/** Without sensor noise the best observer is infinitely fast. These two keep it finite. */
const COUPLING = 1.001;
const LARGEST_S = 1e4;
/** The problem is nearly singular, and more digits than these are seldom there. */
const ACCURACY = 1e-7;

export interface DynamicSolution {
  status: ConicStatus;
  /** Infinity if there is no design. */
  cost: number;
  design?: Design;
}

type Values = Record<'X' | 'S' | 'a' | 'b' | 'k' | 'd', Matrix>;

export function dynamicUnknowns({ B, C }: RobustProblem): number {
  const [n, m, p] = [B.rows, B.columns, C.rows];
  return 2 * triangle(n) + (n + m) * (n + p) + triangle(m);
}

/**
 * The controller of order n with the least certified effort, for fixed multipliers. The change of
 * variables of Scherer, Gahinet and Chilali (1997) makes the loop's conditions linear, with
 *
 *     [X, I; I, S] for X,   [AX − Bk, A − BdC; a, SA + bC] for F,   [k, dC] for Y.
 */
export class DynamicProgram {
  /** The open loop, with outputs that make C C' = I. */
  private readonly A: Matrix;
  private readonly C: Matrix;
  private readonly outputs: Matrix;

  constructor(
    problem: RobustProblem,
    private readonly scaled: Scaled,
  ) {
    const { T, whiten, rate } = scaled;
    const sensed = problem.C.times(T);
    this.outputs = solveLower(requireCholesky(gram(sensed)), identity(sensed.rows));
    this.A = whiten.times(problem.A.times(T)).times(1 / rate);
    this.C = this.outputs.times(sensed);
  }

  solve(multipliers: readonly number[], margin: number, onIteration: () => void): DynamicSolution {
    const { A, C, scaled } = this;
    const { B, price, inputs } = scaled;
    const [n, m, p] = [A.rows, B.columns, C.rows];
    const I = identity(n);
    const program = new Program();
    const [X, S] = [program.symmetric(n), program.symmetric(n)];
    const [a, b] = [program.matrix(n, n), program.matrix(n, p)];
    const [k, d] = [program.matrix(m, n), program.matrix(m, p)];

    const both = symmetricBlocks([[X, I], [S]]);
    const F = blockMatrix([
      [product(A, X).minus(product(B, k)), Affine.from(A).minus(product(B, d, C))],
      [a, S.times(A).plus(b.times(C))],
    ]);
    const dynamic = { into: blockMatrix([[I], [S]]), out: blockMatrix([[X], [I]]), multipliers };
    requireGoals(program, scaled, { X: both, F, dynamic }, margin);
    program.requireSemidefinite(symmetricBlocks([[X, I.times(COUPLING)], [S]]));
    program.requireSemidefinite(S.times(-1 / LARGEST_S).plus(I));
    const input = product(price.times(inputs), blockMatrix([[k, d.times(C)]]));
    const effort = quadraticOver(program, input, both);

    const solution = program.minimise(effort, { tolerance: ACCURACY, onIteration });
    const { status } = solution;
    const entries = Object.entries({ X, S, a, b, k, d });
    const values = Object.fromEntries(entries.map(([name, v]) => [name, solution.value(v)]));
    // A program that stalled may still have reached a controller, and the checks will judge that.
    const design =
      status === 'infeasible' ? undefined : attempt(() => this.recover(values as Values));
    return { status, design, cost: design ? solution.cost : Infinity };
  }

  /** With V = X − S⁻¹ the loop's certificate is [X, V; V, V], so the controller's state estimates x. */
  private recover({ X, S, a, b, k, d }: Values): Design {
    const { A, C, outputs } = this;
    const { B, T, whiten, inputs, rate } = this.scaled;
    const error = solvePositiveDefinite(S, identity(S.rows)).symmetrised();
    const V = X.minus(error);
    const overV = (M: Matrix): Matrix => solvePositiveDefinite(V, M.T).T;
    const CX = C.times(X);
    const Bk = error.times(b).plus(B.times(d)).times(-1);
    const Ak = overV(A.times(X).minus(B.times(k)).minus(Bk.times(CX)).minus(error.times(a)));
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
