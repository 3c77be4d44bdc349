// The matrix inequalities by which one X proves every goal. With F the closed loop times X, the
// poles lie in the disk of radius r whose right edge is at e if, for D = F − eX,
//
//     [−D − D' − lMM', −D/√r, XN';  ·, X, XN'/√r;  ·, ·, lI] ⪰ 0.
//
// This is congruent to the usual [X, (F − cX)/r; ·, X], in which a wide disk's decay is the small
// difference of two entries near 1. The covariance and the peak gain take the same form for the
// stable region, with GG' beside lMM' and Cz beside N: e = r = 1, or e = 0 and r = ∞.
import {
  Affine,
  type Operand,
  type Program,
  product,
  symmetricBlocks,
} from '../../../../conic/index.ts';
import { type Matrix, gram, identity, tabulate } from '../../../../linalg/index.ts';
import { gapOf } from '../disk.ts';
import type { Scaled } from './frame.ts';
import { isUncertain } from './goals.ts';

/** A margin moves the edge by its share of the radius, or of this many gaps if that is less. */
const WIDE = 10;

/** Stands for the term columns·columns'/weight, which a Schur complement makes linear. */
interface Wing {
  columns: Affine;
  weight: Operand;
}

/** The term size·factor·factor', by which noise or uncertainty drives the loop. */
interface Source {
  factor: Matrix;
  size: Affine;
}

/** A disk, or with a radius of Infinity a half-plane. */
interface Region {
  edge: number;
  radius: number;
}

export interface LoopTerms {
  X: Affine;
  F: Affine;
  /**
   * For a dynamic controller, G and M become `into`·G and `into`·M, and X N' becomes `out`·N'.
   * Since `into` is unknown, the multipliers l₁ and l₂ must then be numbers. `weights` are those
   * of the controller's axes.
   */
  dynamic?: { into: Affine; out: Affine; multipliers: readonly number[]; weights: Float64Array };
}

export interface Imposed {
  /** l₁ and l₂, if there is uncertainty. */
  multipliers: Affine[];
  /** The two matrices that must be semidefinite. */
  inequalities: Affine[];
}

/** Imposes the goals, tightened by the share `margin`. */
export function requireGoals(
  program: Program,
  scaled: Scaled,
  terms: LoopTerms,
  margin = 0,
): Imposed {
  const { G, M, N, output, disk } = scaled;
  const { X, dynamic } = terms;
  const tight = 1 - margin;
  const inset = margin * Math.min(disk.radius, WIDE * gapOf(disk));
  const poles = { edge: disk.center + disk.radius - inset, radius: tight * disk.radius };
  const stable = disk.discrete
    ? { edge: 1 - inset, radius: 1 - inset }
    : { edge: -inset, radius: Infinity };

  const out = dynamic?.out ?? X;
  const multipliers = isUncertain(scaled)
    ? [0, 1].map((i) => (dynamic ? Affine.from(dynamic.multipliers[i]) : program.scalar()))
    : [];
  const [first, second] = [multipliers.slice(0, 1), multipliers.slice(1)];
  const pushed = (size: Affine): Source => ({ factor: M, size });
  const sensed = (weight: Affine): Wing => ({ columns: out.times(N.T), weight });
  const noise = { factor: G, size: Affine.from(1) };
  const peak = { columns: out.times(output.T), weight: tight };

  const weights = [...scaled.weights, ...(dynamic?.weights ?? [])];
  const inequalities = [
    contraction(terms, poles, first.map(pushed), first.map(sensed)),
    contraction(terms, stable, [noise, ...second.map(pushed)], [...second.map(sensed), peak]),
  ].map((inequality) => weighed(inequality, weights));
  for (const inequality of inequalities) program.requireSemidefinite(inequality);
  const plantBound = X.block(0, 0, G.rows, G.rows);
  for (const limit of scaled.limits) program.requireAtMost(plantBound.inner(limit), tight);
  return { multipliers, inequalities };
}

/** The inequality at the head of this file, for one region. */
function contraction(
  { X, F, dynamic }: LoopTerms,
  { edge, radius }: Region,
  sources: readonly Source[],
  seen: readonly Wing[],
): Affine {
  const D = F.plus(X, -edge);
  let head = D.plusTranspose().times(-1);
  const driven: Wing[] = [];
  for (const { factor, size } of sources) {
    if (dynamic) {
      const columns = dynamic.into.times(factor.times(Math.sqrt(size.constants[0])));
      driven.push({ columns, weight: 1 });
    } else {
      head = head.minus(size.times(gram(factor)));
    }
  }

  const wings = [...driven, ...seen].filter(({ columns }) => columns.size > 0);
  const top = wings.map(({ columns }) => columns);
  const corner = wings.map(({ columns, weight }, i) => [
    Affine.from(weight).times(identity(columns.columns)),
    ...wings.slice(i + 1).map(() => 0),
  ]);
  if (radius === Infinity) return symmetricBlocks([[head, ...top], ...corner]);
  const curvature = radius ** -0.5;
  const middle = wings.map((wing) => (seen.includes(wing) ? wing.columns.times(curvature) : 0));
  return symmetricBlocks([[head, D.times(-curvature), ...top], [X, ...middle], ...corner]);
}

/** With its first rows and columns multiplied by the weights. */
function weighed(inequality: Affine, weights: readonly number[]): Affine {
  const at = (i: number): number => (i < weights.length ? weights[i] : 1);
  return inequality.timesEach(tabulate(inequality.rows, inequality.rows, (i, j) => at(i) * at(j)));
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
