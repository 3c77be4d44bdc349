import {
  Affine,
  type ConicOptions,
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
  gram,
  identity,
  requireCholesky,
  solveLower,
  solvePositiveDefinite,
  triangle,
} from '../../../linalg/index.ts';
import { dualBound } from '../../optimisation/index.ts';
import { strictlyStable } from '../shared/disk.ts';
import { attempt } from '../shared/judge.ts';
import { type Axes, axesOf, lowerFactor } from '../shared/search/axes.ts';
import { quadraticOver, requireGoals } from '../shared/search/conditions.ts';
import { type Candidate, type Caution, NO_CAUTION, type Pass } from '../shared/search/descent.ts';
import { rulesOut } from '../shared/search/duality.ts';
import { PROOF_TOLERANCE, reachOf } from '../shared/search/feasibility.ts';
import { type Scaled, scaleGoals } from '../shared/search/frame.ts';
import { frameOf, multiplierUnit, violationOf } from '../shared/search/pass.ts';
import { closeLoop } from './closed-loop.ts';
import type { DynamicFrame } from './observer.ts';
import type { Design, RobustProblem } from './problem.ts';
import { evenOutputs, openLoop } from './search.ts';

/** The share by which X must exceed the error's bound, since the controller divides by the rest. */
const COUPLING = 1e-3;

export interface DynamicSetting {
  /** l₁ and l₂ in the units of `multiplierUnit`, if there is uncertainty. */
  multipliers: readonly number[];
  caution: Caution;
  tolerance: number;
  /** Without sensor noise the best estimate is perfect. Its error is kept above a share of this factor. */
  guessedError: Matrix;
  /** Multiplies that share, and COUPLING. These two rules are no goals, and may cost effort. */
  strictness: number;
}

export interface DynamicFound extends Candidate {
  design: Design;
  /** The derivative of the cost by the log of the strictness. */
  priceOfRules: number;
  frame?: DynamicFrame;
}

/** Its lower bound holds for the setting's multipliers, and within its rules. */
export type DynamicPass = Pass<DynamicFrame, DynamicFound>;

type Unknowns = Record<'X' | 'S' | 'a' | 'b' | 'k' | 'd', Affine>;

interface Posed extends Unknowns {
  program: Program;
  both: Affine;
  inequalities: Affine[];
}

interface Priced extends Posed {
  effort: Affine;
  priceOfRules: (solution: Solution) => number;
}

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
 * S⁻¹ bounds the error of the controller's estimate of x, and has axes of its own, which J takes to
 * those of X. The unknowns k and b are changes to the frame's regulator and observer.
 */
export class DynamicProgram {
  private readonly scaled: Scaled;
  private readonly errorAxes: Axes;
  private readonly J: Matrix;
  /** The loop of the frame's observer, on the error's axes. */
  private readonly observer: Matrix;
  /** The outputs `outputs`·y are C times the error. */
  private readonly C: Matrix;
  private readonly outputs: Matrix;

  constructor(
    private readonly problem: RobustProblem,
    private readonly frame: DynamicFrame,
    options?: { isPriced: boolean },
  ) {
    this.scaled = scaleGoals(problem, frame, options);
    const loop = problem.A.minus(frame.L.times(problem.C));
    this.errorAxes = axesOf(frame.E, loop, strictlyStable(problem.disk));
    const { T: E, whiten } = this.errorAxes;
    this.J = this.scaled.whiten.times(E);
    this.observer = whiten.times(loop.times(E)).times(1 / this.scaled.rate);
    ({ C: this.C, outputs: this.outputs } = evenOutputs(problem.C.times(E)));
  }

  /** A program that stalled may still have reached a controller, and the checks will judge that. */
  solve(setting: DynamicSetting, onIteration: ConicOptions['onIteration']): DynamicPass {
    const { costUnit, idleCost: negligible } = this.scaled;
    const { caution, tolerance } = setting;
    const posed = this.poseEffort(setting);
    const priced = posed.effort.plus(posed.both.trace(), caution.pull);
    const solution = posed.program.minimise(priced, { tolerance, onIteration });
    if (solution.status === 'infeasible') return { least: 0, negligible };

    const asked =
      caution === NO_CAUTION ? posed : this.poseEffort({ ...setting, caution: NO_CAUTION });
    const least = costUnit * dualBound(asked.program.toProblem(asked.effort), solution.point);
    const recovered = attempt(() => this.recover(posed, solution));
    if (!recovered) return { least, negligible };
    const { design, cost, next } = recovered;
    const { gain } = closeLoop(this.problem, design.law);
    const writtenCost = congruence(gain.T, this.problem.R).inner(design.bound);
    const sides = asked.inequalities.map((side) => solution.value(side));
    const violation = violationOf(sides, solution.value(posed.X));
    const priceOfRules = costUnit * posed.priceOfRules(solution);
    const found = { design, cost, writtenCost, violation, priceOfRules, frame: next };
    return { found, next, least, negligible };
  }

  /** Whether no controller has a certificate, however small its error. For a plant without uncertainty. */
  isRuledOut(onIteration: ConicOptions['onIteration']): boolean {
    const { program } = this.pose([], 0);
    const { status, point } = program.minimise(0, { tolerance: PROOF_TOLERANCE, onIteration });
    return status === 'infeasible' && rulesOut(program.toProblem(0), point, reachOf(this.scaled));
  }

  private pose(multipliers: readonly number[], margin: number): Posed {
    const { C, J, observer, scaled, errorAxes } = this;
    const { A, B, T, rate } = scaled;
    const [n, m, p] = [A.rows, B.columns, C.rows];
    const program = new Program();
    const [X, S] = [program.symmetric(n), program.symmetric(n)];
    const [a, b] = [program.matrix(n, n), program.matrix(n, p)];
    const [k, d] = [program.matrix(m, n), program.matrix(m, p)];

    const both = symmetricBlocks([[X, J], [S]]);
    const open = Affine.from(openLoop(this.problem, scaled).times(J));
    const F = blockMatrix([
      [product(A, X).minus(product(B, k)), open.minus(product(B, d, C))],
      [a, S.times(observer).plus(b.times(C))],
    ]);
    const dynamic = {
      into: blockMatrix([[identity(n)], [S.times(errorAxes.whiten.times(T))]]),
      out: blockMatrix([[X], [J.T]]),
      multipliers: multipliers.map((value) => value / multiplierUnit(scaled)),
      weights: errorAxes.rates.map((own) => Math.sqrt(rate / own)),
    };
    const { inequalities } = requireGoals(program, scaled, { X: both, F, dynamic }, margin);
    return { program, X, S, a, b, k, d, both, inequalities };
  }

  private poseEffort({ multipliers, caution, guessedError, strictness }: DynamicSetting): Priced {
    const { C, J } = this;
    const { K, T, price, inputs } = this.scaled;
    const posed = this.pose(multipliers, caution.margin);
    const { program, X, S, k, d, both } = posed;
    const coupling = strictness * COUPLING;
    const coupled = program.requireSemidefinite(symmetricBlocks([[X, J.times(1 + coupling)], [S]]));
    const guessedS = gram(solveLower(lowerFactor(guessedError), this.errorAxes.T).T);
    const largestS = guessedS.times(NO_CAUTION.leastError / caution.leastError);
    const capped = program.requireSemidefinite(
      S.times(-strictness * NO_CAUTION.leastError).plus(largestS),
    );
    const priceOfRules = (solution: Solution): number =>
      solution.dual(capped).inner(largestS) -
      2 * coupling * solution.dual(coupled).block(0, J.rows, J.rows, J.rows).inner(J);

    const priced = price.times(inputs);
    const onState = product(price.times(K).times(T), X).plus(product(priced, k));
    const input = blockMatrix([[onState, product(priced, d, C)]]);
    return { ...posed, effort: quadraticOver(program, input, both), priceOfRules };
  }

  /** With V = X − J S⁻¹J' the loop's certificate is [X, V; V, V], so the controller's state estimates x. */
  private recover(
    posed: Unknowns,
    solution: Solution,
  ): { design: Design; cost: number; next?: DynamicFrame } {
    const { J, outputs, problem, frame } = this;
    const { T, whiten, inputs, rate } = this.scaled;
    const E = this.errorAxes.T;
    const [X, S, a, b, k, d] = [posed.X, posed.S, posed.a, posed.b, posed.k, posed.d].map((part) =>
      solution.value(part),
    );
    const overS = (M: Matrix): Matrix => solvePositiveDefinite(S, M);
    const V = X.minus(J.times(overS(J.T)).symmetrised());
    const onEstimate = (M: Matrix): Matrix => solvePositiveDefinite(V, M.T).T.times(whiten);

    // u = −K v − D (y − C v), where v follows an observer with the gain L, and a small correction.
    const D = inputs.times(d).times(outputs);
    const fromError = frame.K.times(E).minus(inputs.times(d).times(this.C)).times(overS(J.T));
    const K = frame.K.plus(onEstimate(inputs.times(k).plus(fromError)));
    const L = frame.L.minus(E.times(overS(b)).times(outputs).times(rate));
    const observer = this.observer.plus(overS(b).times(this.C));
    const correction = E.times(onEstimate(observer.times(overS(J.T)).minus(overS(a)))).times(rate);
    const C = K.minus(D.times(problem.C));
    const controller = {
      A: problem.A.minus(problem.B.times(C)).minus(L.times(problem.C)).plus(correction),
      B: L.minus(problem.B.times(D)),
      C,
      D,
    };
    const bound = blocks([
      [X, V],
      [V, V],
    ]);
    const error = E.times(requireCholesky(overS(identity(S.rows)).symmetrised()));
    const effort = congruence(K.times(T), V).plus(gram(D.times(problem.C).times(error)));
    const plantFrame = frameOf(this.scaled, X, k);
    return {
      design: { law: { controller }, bound: congruence(blockDiagonal([T, T]), bound) },
      cost: problem.R.inner(effort),
      next: plantFrame && { ...plantFrame, E: error, L },
    };
  }
}
