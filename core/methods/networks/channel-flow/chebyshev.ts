// Collocation on the nodes y = cos(πj / (N + 1)), of which j = 1 to N are interior.
import { type Matrix, diagonal, range, sum, tabulate } from '../../../linalg/index.ts';

export interface Grid {
  /** Descending. */
  y: number[];
  /** The first four derivatives of a function that vanishes at the walls. */
  derivatives: [Matrix, Matrix, Matrix, Matrix];
  quadrature: number[];
}

function differentiation(nodes: readonly number[]): Matrix {
  const last = nodes.length - 1;
  const c = nodes.map((_, j) => (j === 0 || j === last ? 2 : 1) * (-1) ** j);
  const D = tabulate(last + 1, last + 1, (j, k) =>
    j === k ? 0 : c[j] / c[k] / (nodes[j] - nodes[k]),
  );
  return D.minus(diagonal(D.sum('row')));
}

/** The Clenshaw–Curtis weight of interior node j, for the rule on `intervals` + 1 nodes. */
function weightAt(j: number, intervals: number): number {
  const terms = range(Math.floor(intervals / 2)).map((index) => {
    const k = index + 1;
    const share = 2 * k === intervals ? 1 : 2;
    return (share * Math.cos((2 * Math.PI * k * j) / intervals)) / (4 * k * k - 1);
  });
  return (2 / intervals) * (1 - sum(terms));
}

export function chebyshevGrid(N: number): Grid {
  // As a sine, the nodes are exactly symmetric about the centre.
  const nodes = range(N + 2).map((j) => Math.sin((Math.PI * (N + 1 - 2 * j)) / (2 * (N + 1))));
  const D = differentiation(nodes);
  const D2 = D.times(D);
  const interior = (M: Matrix): Matrix => M.block(1, 1, N, N);
  return {
    y: nodes.slice(1, -1),
    derivatives: [interior(D), interior(D2), interior(D2.times(D)), interior(D2.times(D2))],
    quadrature: range(N).map((j) => weightAt(j + 1, N + 1)),
  };
}
