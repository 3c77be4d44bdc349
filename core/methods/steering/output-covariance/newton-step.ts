import {
  type Matrix,
  column,
  congruence,
  largest,
  solveLower,
  solveLowerTransposed,
  stack,
  triangle,
  zeros,
} from '../../../linalg/index.ts';
import { type Pair, addKronecker, factorNearby, pairsOf, shareOf } from '../shared/pairs.ts';
import { copyInto, multiply, roomFor } from '../shared/in-place.ts';
import type { Stage } from './stages.ts';
import type { Sweeper } from './sweep.ts';
import { type Weights, blockOf } from './weights.ts';

/** The barrier's term in the step's objective: tr(dΛ X dΛ Z) / 2. */
export interface Curvature {
  X: Weights;
  Z: Weights;
}

const ONE = column([1]);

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
  const ns = triangle(stages[0].AB.rows);
  // The cost to go is dS' value dS / 2 − slope' dS, and these two stand side by side.
  const toGo = zeros(ns, ns + 1);
  const room = roomFor(
    1 + largest(stages.map(({ G, coordinates }) => Math.max(G.rows, coordinates.length))),
  );

  const laws = stages.map((stage, k) => {
    const { J, P, factor } = gains[k];
    const { G, onInputs, coordinates } = stage;
    const [size, count] = [coordinates.length, stage.pairs.length];
    const closed = multiply(room(0, G.rows, J.columns), G, J);
    const move = pairProducts(closed, coordinates);
    const whitened = solveLower(factor, onInputs);
    const push = whitened.transposedTimes(whitened);
    const spread = congruence(closed, P);

    // The Hessian H in [dS; dΛ], and the slope g.
    const carried = multiply(room(0, size, ns + 1), move, toGo);
    const g = carried.getColumn(ns);
    const H = multiply(room(1, size, size), copyInto(room(2, size, ns), carried), move, 'right');
    addKronecker(H, 0, coordinates, push, dither ? spread.plus(push, dither / 2) : spread, 2);
    addCurvature(H, ns, stage, curvature);

    const L = factorNearby(H.block(ns, ns, count, count));
    const coupling = copyInto(room(0, count, ns + 1), H, ns);
    for (let c = 0; c < count; c++) coupling.set(c, ns, g[ns + c] + gradient[stage.at + c]);
    const law = solveLower(L, coupling);
    const gained = multiply(room(2, ns + 1, ns + 1), law, law, 'left');
    for (let i = 0; i < ns; i++) {
      for (let j = 0; j < ns; j++)
        toGo.set(i, j, (H.get(i, j) + H.get(j, i)) / 2 - gained.get(i, j));
      toGo.set(i, ns, g[i] - gained.get(i, ns));
    }
    return { L, law, move };
  });

  const step = new Float64Array(gradient.length);
  let dS = zeros(ns, 1);
  for (let k = stages.length - 1; k >= 0; k--) {
    const { L, law, move } = laws[k];
    const change = solveLowerTransposed(L, law.times(stack([dS.times(-1), ONE])));
    step.set(change.data, stages[k].at);
    dS = move.transposedTimes(stack([dS, change]));
  }
  return step;
}

/** Row c is V'E V, packed, where E is the basis matrix of pair c. */
function pairProducts(V: Matrix, pairs: readonly Pair[]): Matrix {
  const result = zeros(pairs.length, triangle(V.columns));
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

function addCurvature(H: Matrix, ns: number, stage: Stage, { X, Z }: Curvature): void {
  for (const block of stage.blocks) {
    const first = ns + block.at - stage.at;
    if (block.size === 1) H.data[first * H.columns + first] += X[block.at] * Z[block.at];
    else addKronecker(H, first, pairsOf(block.size), blockOf(X, block), blockOf(Z, block));
  }
}
