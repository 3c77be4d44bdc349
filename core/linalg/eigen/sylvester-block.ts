import type { Matrix } from '../matrix.ts';
import { solveSmall } from '../small.ts';

/** A 2 by 2 block whose two off-diagonal entries differ by more than this factor is pivoted. */
const MOST_SKEW = 64;

const system = new Float64Array(16);
const unknowns = new Float64Array(4);

/** A diagonal block [a b; c d] of a real Schur form. One of order 1 has only a. */
export interface Block {
  start: number;
  order: number;
  entries: readonly [a: number, b: number, c: number, d: number];
  /** With its second coordinate in this unit it is [a ω; −ω a]. NaN if that form is not safe. */
  unit: number;
  omega: number;
}

/** The diagonal blocks, from the last to the first. */
export function blocksOf({ rows: n, data }: Matrix): Block[] {
  const blocks: Block[] = [];
  for (let end = n; end > 0;) {
    const order = end > 1 && data[(end - 1) * n + end - 2] !== 0 ? 2 : 1;
    end -= order;
    const at = end * n + end;
    const a = data[at];
    if (order === 1) {
      blocks.push({ start: end, order, entries: [a, 0, 0, a], unit: 1, omega: 0 });
      continue;
    }
    const entries = [a, data[at + 1], data[at + n], data[at + n + 1]] as const;
    const skew = -entries[2] / entries[1];
    const isSafe = a === entries[3] && skew < MOST_SKEW && skew > 1 / MOST_SKEW;
    const unit = isSafe ? Math.sqrt(skew) : NaN;
    blocks.push({ start: end, order, entries, unit, omega: entries[1] * unit });
  }
  return blocks;
}

/**
 * Solves T Y + Y S' = R for two blocks, in closed form where that is stable. R and Y are held as
 * the top left part of a 2 by 2 matrix, `sides`, whose other entries must be zero.
 *
 * Between two blocks [a ω; −ω a] and [d ν; −ν d], the four equations part into two complex
 * ones, with the factors (a + d) + i(ω ∓ ν).
 */
export function solveContinuousBlock(T: Block, S: Block, sides: Float64Array): void {
  const sigma = T.entries[0] + S.entries[0];
  const slow = T.omega - S.omega;
  const fast = T.omega + S.omega;
  const slowSquare = sigma * sigma + slow * slow;
  const fastSquare = sigma * sigma + fast * fast;
  const squares = slowSquare * fastSquare;
  if (!(squares > 1e-200 && squares < 1e200)) {
    solveByPivoting(T, S, sides, false);
    return;
  }
  const r11 = sides[0];
  const r12 = sides[1] / S.unit;
  const r21 = sides[2] / T.unit;
  const r22 = sides[3] / (T.unit * S.unit);
  const slowShare = 0.5 / slowSquare;
  const fastShare = 0.5 / fastSquare;
  const trace = (sigma * (r11 + r22) - slow * (r21 - r12)) * slowShare;
  const twist = (sigma * (r21 - r12) + slow * (r11 + r22)) * slowShare;
  const stretch = (sigma * (r11 - r22) - fast * (r21 + r12)) * fastShare;
  const shear = (sigma * (r21 + r12) + fast * (r11 - r22)) * fastShare;
  sides[0] = trace + stretch;
  sides[1] = (shear - twist) * S.unit;
  sides[2] = (shear + twist) * T.unit;
  sides[3] = (trace - stretch) * T.unit * S.unit;
}

/** The same, or T Y S' − Y = R in discrete time, by elimination on the Kronecker form. */
export function solveByPivoting(T: Block, S: Block, sides: Float64Array, discrete: boolean): void {
  const { order: p } = T;
  const { order: q } = S;
  for (let a = 0, k = 0; a < p; a++) {
    for (let b = 0; b < q; b++) {
      unknowns[a * q + b] = sides[2 * a + b];
      for (let c = 0; c < p; c++) {
        for (let d = 0; d < q; d++) {
          const left = T.entries[2 * a + c];
          const right = S.entries[2 * b + d];
          system[k++] = discrete
            ? left * right - (a === c && b === d ? 1 : 0)
            : (b === d ? left : 0) + (a === c ? right : 0);
        }
      }
    }
  }
  solveSmall(system, unknowns, p * q, Number.MIN_VALUE);
  for (let a = 0; a < p; a++) {
    for (let b = 0; b < q; b++) sides[2 * a + b] = unknowns[a * q + b];
  }
}
