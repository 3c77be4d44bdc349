// Exact scalings that take the choice of units out of rank decisions.
import {
  balance,
  balancingScales,
  blocks,
  column,
  largest,
  type Matrix,
  maxAbs,
  powerOfTwo,
  range,
  reciprocals,
  row,
  scaleBoth,
  scaleColumns,
  scaleRows,
  scaleSimilar,
  zeros,
} from '../../linalg/index.ts';
import type { StateSpace } from './state-space.ts';

const MOST_ROUNDS = 12;

/** The size of A in the best units; 1 for a chain of integrators. */
export function intrinsicSize(A: Matrix): number {
  return largest([0, ...balance(A).blockNorms]) || 1;
}

/** The largest size of an entry in each row. */
function rowSizes(M: Matrix): number[] {
  return range(M.rows).map((i) => maxAbs(M.block(i, 0, 1, M.columns)));
}

/** With inputs and outputs in the units that make each column of B and row of C this large. */
export function withSignalsSized({ A, B, C, D }: StateSpace, size: number): StateSpace {
  const factors = (M: Matrix): number[] => rowSizes(M).map((own) => powerOfTwo(size / own));
  const [outputs, inputs] = [factors(C), factors(B.T)];
  return {
    A,
    B: scaleColumns(B, inputs),
    C: scaleRows(C, outputs),
    D: scaleBoth(D, outputs, inputs),
  };
}

/**
 * The same system with its states rescaled, so that each is driven about as strongly as it drives.
 * `fully` also evens out couplings that are far below the diagonal of A. That rescues a weak link
 * in a chain, but makes an entry that is mere rounding look like one.
 */
export function balanced(
  G: StateSpace,
  { fully = false, size = intrinsicSize(G.A) } = {},
): StateSpace {
  let system = G;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { A, B, C } = withSignalsSized(system, size);
    const couplings = blocks([
      [fully ? A.map((value, i, j) => (i === j ? 0 : value)) : A, column(rowSizes(B))],
      [row(rowSizes(C.T)), zeros(1)],
    ]);
    const found = balancingScales(couplings);
    const scales = found.subarray(0, A.rows).map((scale) => scale / found[A.rows]);
    if (scales.every((scale) => scale === scales[0])) break;
    system = {
      ...system,
      A: scaleSimilar(A, scales),
      B: scaleRows(system.B, reciprocals(scales)),
      C: scaleColumns(system.C, scales),
    };
  }
  const even = powerOfTwo(Math.sqrt(maxAbs(system.C) / maxAbs(system.B)));
  return { ...system, B: system.B.times(even), C: system.C.times(1 / even) };
}
