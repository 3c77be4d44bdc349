import { type Matrix, column, zeros } from '../../../linalg/index.ts';

/** Σ factor · (C X C')(row, column) = value, scaled so that a mismatch of 1 is large. */
export interface Equation {
  terms: readonly { row: number; column: number; factor: number }[];
  value: number;
}

export interface Observations {
  C: Matrix;
  equations: readonly Equation[];
}

export function noObservations(states: number): Observations {
  return { C: zeros(0, states), equations: [] };
}

/** The column of mismatches. */
export function residualsOf({ C, equations }: Observations, X: Matrix): Matrix {
  if (equations.length === 0) return zeros(0, 1);
  const outputs = C.times(X).timesTransposed(C);
  return column(
    equations.map(({ terms, value }) =>
      terms.reduce(
        (total, term) => total + term.factor * outputs.get(term.row, term.column),
        -value,
      ),
    ),
  );
}

/** The symmetric M for which an equation reads ⟨M, X⟩ = value. */
export function equationMatrix({ columns: n, data }: Matrix, { terms }: Equation): Matrix {
  const M = zeros(n);
  for (const term of terms) {
    const [left, right, half] = [term.row * n, term.column * n, term.factor / 2];
    for (let i = 0; i < n; i++) {
      const [a, b] = [half * data[left + i], half * data[right + i]];
      for (let j = 0; j < n; j++) M.data[i * n + j] += a * data[right + j] + b * data[left + j];
    }
  }
  return M;
}

/** Σ multiplier · M over the equations: the adjoint of the residuals' linear part. */
export function spread({ C, equations }: Observations, multipliers: Matrix): Matrix {
  if (equations.length === 0) return zeros(C.columns);
  const S = zeros(C.rows);
  equations.forEach(({ terms }, l) => {
    for (const term of terms)
      S.data[term.row * C.rows + term.column] += multipliers.data[l] * term.factor;
  });
  return C.transposedTimes(S).times(C).symmetrised();
}
