// Inversion and feedback: the connections in which a system's input is the unknown of an equation.
import {
  beside,
  blockDiagonal,
  identity,
  LU,
  type Matrix,
  stack,
  zeros,
} from '../../linalg/index.ts';
import { balanced } from './balancing.ts';
import { explicit } from './descriptor.ts';
import { directTerms, type StateSpace, sumOfProducts } from './state-space.ts';

/** G⁻¹, for a square G. It is improper if G is strictly proper. */
export function inverted(G: StateSpace): StateSpace {
  const I = identity(G.D.rows);
  const singular = 'The model has no inverse: it is singular at every frequency.';
  return solved(G, { onInput: I.times(0), onOutput: I, drive: I, wanted: 'input' }, singular);
}

/** The map from r to y, where y = G u and u = K y + drive · r. */
export function closed(G: StateSpace, K: Matrix, drive: Matrix): StateSpace {
  const singular =
    'The loop has no solution: its return difference is singular at every frequency.';
  const onInput = identity(G.D.columns);
  return solved(G, { onInput, onOutput: K.times(-1), drive, wanted: 'output' }, singular);
}

/** onInput · u + onOutput · y = drive · r */
interface Equation {
  onInput: Matrix;
  onOutput: Matrix;
  drive: Matrix;
  wanted: 'input' | 'output';
}

function solved(G: StateSpace, equation: Equation, singular: string): StateSpace {
  const { A, B, C, D } = G;
  const { onInput, onOutput, drive, wanted } = equation;
  const pivot = new LU(
    sumOfProducts([
      [onInput, identity(D.columns)],
      [onOutput, D],
    ]),
  );
  if (G.rates || pivot.isSingular) return solvedImplicitly(balanced(G), equation, singular);

  // u = F x + N r
  const F = pivot.solve(onOutput.times(C)).times(-1);
  const N = pivot.solve(drive);
  const dynamics = { A: A.plus(B.times(F)), B: B.times(N) };
  if (wanted === 'input') return { ...dynamics, C: F, D: N };
  return { ...dynamics, C: C.plus(D.times(F)), D: D.times(N) };
}

/** Takes x, u and the derivatives of u as the variables of a descriptor system. */
function solvedImplicitly(G: StateSpace, equation: Equation, singular: string): StateSpace {
  const { onInput, onOutput, drive, wanted } = equation;
  const [n, m] = [G.A.rows, G.D.columns];
  const chain = m * (G.rates?.length ?? 0);
  const output = beside([G.C, ...directTerms(G)]);
  const input = beside([zeros(m, n), identity(m), zeros(m, chain)]);
  const A = stack([
    beside([G.A, G.B, zeros(n, chain)]),
    beside([zeros(chain, n + m), identity(chain)]),
    sumOfProducts([
      [onInput, input],
      [onOutput, output],
    ]),
  ]);
  const B = stack([zeros(n + chain, drive.columns), drive.times(-1)]);
  const C = wanted === 'input' ? input : output;
  const E = blockDiagonal([identity(n + chain), zeros(m)]);
  return explicit(E, { A, B, C, D: zeros(C.rows, B.columns) }, singular);
}
