// The matrix inequalities by which one X proves every goal, where F is the closed loop times X:
//
//     disk         [X − l₁MM'/r², (F − cX)/r, 0;  ·, X, XN';  ·, ·, l₁I] ⪰ 0
//     continuous   [−F − F' − GG' − l₂MM', XN', XCz';  ·, l₂I, 0;  ·, ·, I] ⪰ 0
//     discrete     [X − GG' − l₂MM', F, 0, 0;  ·, X, XN', XCz';  ·, ·, l₂I, 0;  ·, ·, ·, I] ⪰ 0
import {
  Affine,
  type Operand,
  type Program,
  product,
  symmetricBlocks,
} from '../../../../conic/index.ts';
import { type Matrix, gram, identity } from '../../../../linalg/index.ts';
import { widestRadius } from '../disk.ts';
import type { Scaled } from './frame.ts';
import { isUncertain } from './goals.ts';

/** Stands for the term columns·columns'/weight, which a Schur complement makes linear. */
interface Wing {
  columns: Affine;
  weight: Operand;
}

export interface LoopTerms {
  X: Affine;
  F: Affine;
  /**
   * For a dynamic controller, G and M become `into`·G and `into`·M, and X N' becomes `out`·N'.
   * Since `into` is unknown, the multipliers l₁ and l₂ must then be numbers.
   */
  dynamic?: { into: Affine; out: Affine; multipliers: readonly number[] };
}

/**
 * Imposes the goals, tightened by the share `margin`. Returns l₁ and l₂, if there is uncertainty.
 */
export function requireGoals(
  program: Program,
  scaled: Scaled,
  { X, F, dynamic }: LoopTerms,
  margin = 0,
): Affine[] {
  const { G, M, N, output, disk } = scaled;
  const tight = 1 - margin;
  // A wide disk round a stiff plant gives up a share of its gap from the stability boundary instead.
  const gap = widestRadius(disk) - disk.radius;
  const radius = disk.radius - margin * Math.min(disk.radius, 10 * gap);
  const out = dynamic?.out ?? X;
  const multipliers = isUncertain(scaled)
    ? [0, 1].map((i) => (dynamic ? Affine.from(dynamic.multipliers[i]) : program.scalar()))
    : [];

  function impose(head: Affine, link: Affine | undefined, sources: Source[], seen: Wing[]): void {
    if (dynamic) {
      const driven = sources.map(({ factor, size }) => ({
        columns: dynamic.into.times(factor.times(Math.sqrt(size.constants[0]))),
        weight: 1,
      }));
      program.requireSemidefinite(bordered(head, link && [link, X], driven, seen));
    } else {
      const rest = sources.reduce(
        (sum, { factor, size }) => sum.minus(size.times(gram(factor))),
        head,
      );
      program.requireSemidefinite(bordered(rest, link && [link, X], [], seen));
    }
  }

  const [first, second] = [multipliers.slice(0, 1), multipliers.slice(1)];
  const sensed = (weight: Affine): Wing => ({ columns: out.times(N.T), weight });
  impose(
    X,
    F.plus(X, -disk.center).times(1 / radius),
    first.map((size) => ({ factor: M.times(1 / radius), size })),
    first.map(sensed),
  );
  impose(
    disk.discrete ? X : F.plusTranspose().times(-1),
    disk.discrete ? F : undefined,
    [{ factor: G, size: Affine.from(1) }, ...second.map((size) => ({ factor: M, size }))],
    [...second.map(sensed), { columns: out.times(output.T), weight: tight }],
  );
  const plantBound = X.block(0, 0, G.rows, G.rows);
  for (const weights of scaled.limits) program.requireAtMost(plantBound.inner(weights), tight);
  return multipliers;
}

/** The term size·factor·factor', by which noise or uncertainty drives the loop. */
interface Source {
  factor: Matrix;
  size: Affine;
}

/** [head, link; ·, X], or the head alone, with `driven` beside its first row and `seen` beside its last. */
function bordered(
  head: Affine,
  step: readonly [link: Affine, X: Affine] | undefined,
  driven: readonly Wing[],
  seen: readonly Wing[],
): Affine {
  const wings = [...driven, ...seen].filter(({ columns }) => columns.size > 0);
  const beside = (chosen: readonly Wing[]): Operand[] =>
    wings.map((wing) => (chosen.includes(wing) ? wing.columns : 0));
  const loop = step
    ? [
        [head, step[0], ...beside(driven)],
        [step[1], ...beside(seen)],
      ]
    : [[head, ...beside(wings)]];
  const weights = wings.map(({ columns, weight }, i) => [
    Affine.from(weight).times(identity(columns.columns)),
    ...wings.slice(i + 1).map(() => 0),
  ]);
  return symmetricBlocks([...loop, ...weights]);
}

/** An upper bound on tr(Y X⁻¹ Y'), which a minimisation makes exact. */
export function quadraticOver(program: Program, Y: Affine, X: Affine): Affine {
  const Z = program.symmetric(Y.rows);
  program.requireSemidefinite(symmetricBlocks([[Z, Y], [X]]));
  return Z.trace();
}

/** X, and Y = (gain − the frame's K)·X in scaled units, with the loop's F and its priced input. */
export function feedbackTerms(
  program: Program,
  { A, B, T, K, inputs, price }: Scaled,
): LoopTerms & { Y: Affine; input: Affine } {
  const X = program.symmetric(A.rows);
  const Y = program.matrix(B.columns, A.rows);
  const F = product(A, X).minus(product(B, Y));
  const input = product(price.times(K).times(T), X).plus(product(price.times(inputs), Y));
  return { X, Y, F, input };
}
