import {
  type Matrix,
  NumericalError,
  cholesky,
  column,
  congruence,
  gram,
  range,
  solveLower,
  solveLowerTransposed,
  stack,
  symmetricProduct,
  zeros,
} from '../../../linalg/index.ts';
import { type Pair, type Stage, pairsOf } from './stages.ts';
import type { Sweeper } from './sweep.ts';
import { type Weights, blockOf } from './weights.ts';

/** The barrier's term in the step's objective: tr(dΛ X dΛ Z) / 2. */
export interface Curvature {
  X: Weights;
  Z: Weights;
}

/** Shares of its diagonal that are added to a block that rounding has left indefinite. */
const BOOSTS = [1e-14, 1e-11, 1e-8, 1e-5, 1e-2];

/**
 * The Newton step dΛ on the dual about the last sweep. It minimises
 *
 *     Σ ‖M^−½ (dT J)_u P^½‖² + tr(dΛ X dΛ Z) / 2 − tr(dΛ gradient),
 *     dT = F'dΛF + [A B]' dS_{k+1} [A B],   dS_k = J'dT J,
 *
 * a regulator problem in reversed time with the state dS. One Riccati pass solves it, in time
 * proportional to N n⁶. With dither, dither · ‖M^−½ dT_uu M^−½‖² / 2 is added.
 */
export function newtonStep(
  { stages, gains }: Sweeper,
  gradient: Weights,
  curvature: Curvature,
  dither: number,
): Weights {
  const { rows: n, columns } = stages[0].AB;
  const statePairs = pairsOf(n);
  const ns = statePairs.length;
  const inputs = range(columns).slice(n);
  let value = zeros(ns);
  let slope = zeros(ns, 1);

  const laws = stages.map((stage, k) => {
    const { J, P, factor } = gains[k];
    const count = stage.pairs.length;
    // Each coordinate of [dS; dΛ] adds to dT the symmetric product of two rows of G.
    const G = stack([stage.AB, stage.F]);
    const pairs = [...statePairs, ...stage.pairs.map(([a, b]): Pair => [n + a, n + b])];
    const closed = G.times(J);
    const move = pairProducts(closed, pairs, statePairs);
    const push = gram(solveLower(factor, G.select(null, inputs).T).T);
    const spread = congruence(closed, P).times(2).plus(push, dither);

    const H = symmetricProduct(move.times(value), move);
    addKronecker(H, 0, pairs, push, spread);
    addCurvature(H, ns, stage, curvature);
    const g = move.times(slope);
    for (let c = 0; c < count; c++) g.data[ns + c] += gradient[stage.at + c];

    const L = factorNearby(H.block(ns, ns, count, count));
    const feedback = solveLower(L, H.block(ns, 0, count, ns));
    const offset = solveLower(L, g.block(ns, 0, count, 1));
    value = H.block(0, 0, ns, ns).minus(feedback.transposedTimes(feedback));
    slope = g.block(0, 0, ns, 1).minus(feedback.transposedTimes(offset));
    return { L, feedback, offset, move };
  });

  const step = new Float64Array(gradient.length);
  let dS = column(new Float64Array(ns));
  for (let k = stages.length - 1; k >= 0; k--) {
    const { L, feedback, offset, move } = laws[k];
    const change = solveLowerTransposed(L, offset.minus(feedback.times(dS)));
    step.set(change.data, stages[k].at);
    dS = move.transposedTimes(stack([dS, change]));
  }
  return step;
}

/** The factor of e_a e_b' + e_b e_a' in an orthonormal basis of the symmetric matrices. */
const shareOf = ([a, b]: Pair): number => (a === b ? 0.5 : Math.SQRT1_2);

/** Row c is V'E V, packed, where E is the basis matrix of pair c. */
function pairProducts(V: Matrix, pairs: readonly Pair[], packed: readonly Pair[]): Matrix {
  const result = zeros(pairs.length, packed.length);
  const { columns: n, data } = V;
  let at = 0;
  for (const pair of pairs) {
    const a = pair[0] * n;
    const b = pair[1] * n;
    const share = shareOf(pair);
    for (let i = 0; i < n; i++) {
      const first = Math.SQRT2 * share * data[a + i];
      const second = Math.SQRT2 * share * data[b + i];
      for (let j = 0; j < i; j++) result.data[at++] = first * data[b + j] + second * data[a + j];
      result.data[at++] = 2 * share * data[a + i] * data[b + i];
    }
  }
  return result;
}

/** Adds tr(E_c X E_d Z), for the basis matrices of the pairs, to the block that starts at `first`. */
function addKronecker(
  H: Matrix,
  first: number,
  pairs: readonly Pair[],
  X: Matrix,
  Z: Matrix,
): void {
  const { rows: size, data: x } = X;
  const { data: z } = Z;
  for (let i = 0; i < pairs.length; i++) {
    const a = pairs[i][0] * size;
    const b = pairs[i][1] * size;
    const share = shareOf(pairs[i]);
    for (let j = 0; j <= i; j++) {
      const c = pairs[j][0];
      const d = pairs[j][1];
      const trace =
        x[a + c] * z[b + d] + x[a + d] * z[b + c] + x[b + c] * z[a + d] + x[b + d] * z[a + c];
      const term = share * (c === d ? 0.5 : Math.SQRT1_2) * trace;
      H.data[(first + i) * H.columns + first + j] += term;
      if (j < i) H.data[(first + j) * H.columns + first + i] += term;
    }
  }
}

function addCurvature(H: Matrix, ns: number, stage: Stage, { X, Z }: Curvature): void {
  for (const block of stage.blocks) {
    const first = ns + block.at - stage.at;
    if (block.size === 1) H.data[first * H.columns + first] += X[block.at] * Z[block.at];
    else addKronecker(H, first, pairsOf(block.size), blockOf(X, block), blockOf(Z, block));
  }
}

function factorNearby(H: Matrix): Matrix {
  for (const boost of BOOSTS) {
    const L = cholesky(H.map((entry, i, j) => (i === j ? Math.abs(entry) * (1 + boost) : entry)));
    if (L) return L;
  }
  throw new NumericalError('The Newton system for the weights is singular.');
}
