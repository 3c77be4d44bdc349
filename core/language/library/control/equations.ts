// Lyapunov and Riccati equations, with MATLAB's arguments and outputs.
import * as control from '../../../control/index.ts';
import {
  beside,
  blockDiagonal,
  diagonal,
  EPSILON,
  identity,
  isSymmetric,
  LU,
  type Matrix,
  maxAbs,
  range,
  symmetricEigen,
  zeros,
} from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import {
  EMPTY,
  fromComplexVector,
  isNumeric,
  mismatch,
  type ValueLike,
} from '../../values/index.ts';
import { toSquare } from '../arguments.ts';
import { define } from '../declare.ts';
import { readCross, readSized, readSquare, readWeight } from './readers.ts';

function complexLyapunov(call: Call, discrete: boolean): ValueLike {
  const [n] = call.read(0, toSquare).dims;
  const Q = call.complexMatrix(1);
  if (Q.re.rows !== n || Q.re.columns !== n) throw mismatch('Q', `${n}×${n}`, call.args[1]);
  return new control.ComplexLyapunov(call.complexMatrix(0), { discrete }).solve(Q);
}

function lyapunov(call: Call, discrete: boolean): ValueLike {
  if (call.args.length === 2 && call.args.some((value) => isNumeric(value) && value.im)) {
    return complexLyapunov(call, discrete);
  }
  const A = readSquare(call, 0, 'A');
  const n = A.rows;
  if (call.has(2)) {
    const B = readSquare(call, 1, 'B');
    const C = readSized(call, 2, 'C', n, B.rows);
    return discrete ? control.discreteSylvester(A, B, C) : control.sylvester(A, B, C.times(-1));
  }
  const solve = discrete ? control.dlyap : control.lyap;
  const Q = readSized(call, 1, 'Q', n, n);
  if (!call.has(3)) return solve(A, Q);
  const E = new LU(readSized(call, 3, 'E', n, n));
  if (E.isSingular) throw call.error('E must be invertible, but it is singular.', 3);
  const X = solve(E.solve(A), E.solve(E.solve(Q).T).T);
  return isSymmetric(Q) ? X.symmetrised() : X;
}

function readRiccati(call: Call): control.RiccatiProblem {
  const A = readSquare(call, 0, 'A');
  const n = A.rows;
  const B = call.has(1) ? readSized(call, 1, 'B', n) : zeros(n, 0);
  const m = B.columns;
  return {
    A,
    B,
    Q: readWeight(call, 2, 'Q', n, 'any'),
    R: call.has(3) ? readWeight(call, 3, 'R', m, 'any') : identity(m),
    S: readCross(call, 4, 'S', n, m),
    E: call.has(5) ? readSized(call, 5, 'E', n, n) : undefined,
  };
}

/** The term E'XGXE, as further inputs whose weights are the reciprocal eigenvalues of −G. */
function withQuadraticTerm(problem: control.RiccatiProblem, G: Matrix): control.RiccatiProblem {
  const { B, R, S = B.times(0) } = problem;
  const { values, vectors } = symmetricEigen(G);
  const kept = range(G.rows).filter((i) => Math.abs(values[i]) > G.rows * EPSILON * maxAbs(G));
  const inputs = vectors.select(null, kept);
  return {
    ...problem,
    B: beside([B, inputs]),
    R: blockDiagonal([R, diagonal(kept.map((i) => -1 / values[i]))]),
    S: beside([S, inputs.times(0)]),
  };
}

type Solver = typeof control.care;

/** `[X, L, G]`, the order of the older functions. */
function classic(solver: Solver) {
  return (call: Call): ValueLike[] => {
    const { X, K, poles } = solver(readRiccati(call));
    return [X, fromComplexVector(poles), K];
  };
}

/** `[X, K, L]`, which are empty where there is no stabilising solution. */
function implicit(solver: Solver) {
  return (call: Call): ValueLike[] => {
    const problem = readRiccati(call);
    const { rows: n, columns: m } = problem.B;
    try {
      const full = call.has(6)
        ? withQuadraticTerm(problem, readWeight(call, 6, 'G', n, 'any'))
        : problem;
      const { X, K, poles } = solver(full);
      return [X, K.block(0, 0, m, n), fromComplexVector(poles)];
    } catch (error) {
      if (!(error instanceof control.NoSolutionError)) throw error;
      call.warn(error.message);
      return [EMPTY, EMPTY, EMPTY];
    }
  };
}

export const equations = [
  define(
    'X = lyap(A, Q) | X = lyap(A, B, C) | X = lyap(A, Q, [], E)',
    "Solves A*X + X*A' + Q = 0, or A*X + X*B + C = 0, or A*X*E' + E*X*A' + Q = 0.",
    (call) => lyapunov(call, false),
  ),
  define(
    'X = dlyap(A, Q) | X = dlyap(A, B, C) | X = dlyap(A, Q, [], E)',
    "Solves A*X*A' - X + Q = 0, or A*X*B - X + C = 0, or A*X*A' - E*X*E' + Q = 0.",
    (call) => lyapunov(call, true),
  ),
  define(
    '[X, poles, K] = care(A, B, Q) | [X, poles, K] = care(A, B, Q, R, S, E)',
    "The stabilising solution of A'*X*E + E'*X*A - (E'*X*B + S)*K + Q = 0, where R*K = B'*X*E + S'.",
    classic(control.care),
  ),
  define(
    '[X, poles, K] = dare(A, B, Q) | [X, poles, K] = dare(A, B, Q, R, S, E)',
    "The stabilising solution of A'*X*A - E'*X*E - (A'*X*B + S)*K + Q = 0, where (R + B'*X*B)*K = B'*X*A + S'.",
    classic(control.dare),
  ),
  define(
    '[X, K, poles] = icare(A, B, Q) | [X, K, poles] = icare(A, B, Q, R, S, E, G)',
    "As care, with the term E'*X*G*X*E added. The outputs are empty if there is no stabilising solution.",
    implicit(control.care),
  ),
  define(
    '[X, K, poles] = idare(A, B, Q) | [X, K, poles] = idare(A, B, Q, R, S, E)',
    'As dare. The outputs are empty if there is no stabilising solution.',
    implicit(control.dare),
  ),
];
