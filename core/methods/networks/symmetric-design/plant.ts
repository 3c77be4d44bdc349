// With G(x) the negated symmetric part and N = G⁻¹, the bound is tr(N) / 2 for h2 and |N| for hinf.
import {
  type Matrix,
  cholesky,
  congruence,
  diagonalOf,
  identity,
  maxAbs,
  shifted,
  smallest,
  solveLower,
  sum,
  symmetricEigenvalues,
  zeros,
} from '../../../linalg/index.ts';
import {
  type Curved,
  type Derivatives,
  type Objective,
  type Tunable,
  curved,
  growthTangent,
  guarded,
  ofLast,
  splitLast,
  withLast,
} from '../barrier/index.ts';
import { type Block, blocksOf } from './blocks.ts';
import type { Problem } from './fields.ts';
import { type Pattern, combine, patternOf, sizeOf } from './structure.ts';

function innerWith({ data, columns }: Matrix, F: Pattern): number {
  let total = 0;
  for (const { row, column, value } of F) total += value * data[row * columns + column];
  return total;
}

/** Adds weight · tr(P F_k Q F_l) to entry (k, l), for symmetric P, Q and F. */
function addCurvature(
  hessian: Matrix,
  weight: number,
  F: readonly Pattern[],
  P: Matrix,
  Q: Matrix,
): void {
  const n = P.rows;
  let entriesSoFar = 0;
  F.forEach((own, k) => {
    entriesSoFar += own.length;
    const isDense = own.length * entriesSoFar > n ** 3 / 2 + 1000;
    const product = isDense ? P.times(combine(zeros(n), [own], [1])).times(Q) : undefined;
    for (let l = 0; l <= k; l++) {
      const trace = product ? innerWith(product, F[l]) : sparseTrace(P, own, Q, F[l]);
      hessian.data[k * hessian.rows + l] += weight * trace;
      if (l < k) hessian.data[l * hessian.rows + k] += weight * trace;
    }
  });
}

function sparseTrace(
  { data: P, rows: n }: Matrix,
  first: Pattern,
  { data: Q }: Matrix,
  second: Pattern,
): number {
  let total = 0;
  for (const a of first) {
    for (const b of second) {
      total += a.value * b.value * P[a.row * n + b.column] * Q[a.column * n + b.row];
    }
  }
  return total;
}

function dampingOf({ A, F, V }: Block, x: Matrix): Matrix {
  const G = combine(A, F, x.data).times(-1);
  return V ? congruence(V.T, G) : G;
}

/** The Cholesky factor of G + s I in each block, or `null` unless all are definite. */
function factorAll(blocks: readonly Block[], x: Matrix, s: number): Matrix[] | null {
  const factors: Matrix[] = [];
  for (const block of blocks) {
    const L = cholesky(shifted(dampingOf(block, x), s));
    if (!L) return null;
    factors.push(L);
  }
  return factors;
}

const invertLower = (L: Matrix): Matrix => solveLower(L, identity(L.rows));

/** V N V', so that the F_k stay as sparse as they were given. */
function inverseFrom(inverseFactor: Matrix, { V }: Block): Matrix {
  const half = V ? inverseFactor.timesTransposed(V) : inverseFactor;
  return half.transposedTimes(half);
}

const noDerivatives = (size: number): Derivatives => ({
  gradient: zeros(size, 1),
  hessian: zeros(size),
});

/** tr(N) / 2, with the gradient tr(N F_k N) / 2 and the Hessian tr(N F_k N F_l N). */
function variance(blocks: readonly Block[], x: Matrix): Curved | null {
  const halves = factorAll(blocks, x, 0)?.map(invertLower);
  if (!halves) return null;
  const value = sum(halves.map((half, b) => (blocks[b].copies * half.inner(half)) / 2));
  return curved(value, () => {
    const { gradient, hessian } = noDerivatives(x.size);
    blocks.forEach((block, b) => {
      const N = inverseFrom(halves[b], block);
      const squared = N.times(N);
      block.F.forEach((F, k) => (gradient.data[k] += (block.copies * innerWith(squared, F)) / 2));
      addCurvature(hessian, block.copies, block.F, squared, N);
    });
    return { gradient, hessian };
  });
}

/** -log det(G + s I) at v = (x, s). With W the inverse, and F = -I for s: tr(W F_k), tr(W F_k W F_l). */
function logBarrier(blocks: readonly Block[]): Tunable['stability'] {
  const terms = blocks.map(({ A, F }) => [...F, patternOf(identity(A.rows).times(-1))]);
  return (v) => {
    const factors = factorAll(blocks, ...splitLast(v));
    if (!factors) return null;
    const value = sum(
      factors.map((L, b) => -2 * blocks[b].copies * sum(diagonalOf(L).map(Math.log))),
    );
    return curved(value, () => {
      const { gradient, hessian } = noDerivatives(v.size);
      blocks.forEach((block, b) => {
        const W = inverseFrom(invertLower(factors[b]), block);
        terms[b].forEach((F, k) => (gradient.data[k] += block.copies * innerWith(W, F)));
        addCurvature(hessian, block.copies, terms[b], W, W);
      });
      return { gradient, hessian };
    });
  };
}

export function symmetricPlant(problem: Problem): Tunable {
  const blocks = blocksOf(problem);
  const rate = maxAbs(problem.A) || 1;
  const stability = logBarrier(blocks);
  const abscissa = (x: Matrix): number =>
    -smallest(blocks.map((block) => symmetricEigenvalues(dampingOf(block, x))[0]));
  const shared = {
    order: problem.A.rows - Number(problem.consensus),
    rate,
    units: Float64Array.from(problem.F, (F) => rate / (sizeOf(F) || rate)),
    unstable:
      'No allowed x makes the symmetric part of A + F(x) negative definite. The plant itself may still be stabilisable.',
    abscissa,
    stability,
    isDear: false,
  };
  if (problem.norm === 'h2') {
    const objective: Objective = (x) => guarded(variance(blocks, x));
    const performance = (x: Matrix): number => variance(blocks, x)?.value ?? Infinity;
    const tangent: Tunable['tangent'] = (x) => {
      const bound = variance(blocks, x);
      return bound && { x, value: bound.value, slope: bound.derivatives().gradient };
    };
    return { ...shared, objective, performance, tangent, lift: (x) => x };
  }
  // The peak gain is at most -1 / s wherever G + s I is definite.
  const objective: Objective = (v) => {
    const [, s] = splitLast(v);
    const barrier = s < 0 ? stability(v) : null;
    return barrier && { cost: ofLast(v, -1 / s, 1 / s ** 2, -2 / s ** 3), barrier };
  };
  const performance = (x: Matrix): number => 1 / Math.max(-abscissa(x), 0);
  const tangent: Tunable['tangent'] = (v) => {
    const growth = growthTangent(shared, v);
    return (
      growth && {
        x: growth.x,
        value: -1 / growth.value,
        slope: growth.slope.times(growth.value ** -2),
      }
    );
  };
  return { ...shared, objective, performance, tangent, lift: (x) => withLast(x, abscissa(x) / 2) };
}
