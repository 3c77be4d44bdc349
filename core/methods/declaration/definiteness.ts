// Both tests are made on the matrix scaled to a unit diagonal, so that units do not matter.
import { type Matrix, symmetricEigenvalues } from '../../linalg/index.ts';
import { brief } from './data.ts';
import { invalid } from './refusal.ts';

export type Definiteness = 'definite' | 'semidefinite' | 'any';

const ASYMMETRY = 1e-9;
const LEAST_EIGENVALUE = { definite: 1e-12, semidefinite: -1e-10 };

function unitDiagonal(S: Matrix): Matrix {
  const diagonal = S.diag().map(Math.abs);
  const stand = Math.max(...diagonal) || 1;
  const scales = diagonal.map((entry) => Math.sqrt(entry || stand));
  return S.map((value, i, j) => value / scales[i] / scales[j]);
}

export function requireSymmetric(S: Matrix, name: string): Matrix {
  const C = unitDiagonal(S);
  for (let i = 0; i < S.rows; i++) {
    for (let j = i + 1; j < S.rows; j++) {
      const allowed = ASYMMETRY * Math.max(1, Math.abs(C.get(i, j)));
      if (Math.abs(C.get(i, j) - C.get(j, i)) <= allowed) continue;
      const upper = `entry (${i + 1}, ${j + 1}) is ${brief(S.get(i, j), 12)}`;
      const lower = `entry (${j + 1}, ${i + 1}) is ${brief(S.get(j, i), 12)}`;
      throw invalid(name, `${name} must be symmetric, but ${upper} and ${lower}.`);
    }
  }
  return S.symmetrised();
}

export function requireDefinite(S: Matrix, definiteness: Definiteness, name: string): void {
  if (definiteness === 'any') return;
  // A variance that rounding left just below zero is zero, not a unit of its own.
  const rounding = 4 * Number.EPSILON * Math.max(...S.diag());
  const cleaned = S.map((value, i, j) => (i === j && value < 0 && value > -rounding ? 0 : value));
  const least = symmetricEigenvalues(unitDiagonal(cleaned))[0];
  if (least > LEAST_EIGENVALUE[definiteness]) return;
  const found =
    least > LEAST_EIGENVALUE.semidefinite
      ? 'it is singular'
      : `it has the negative eigenvalue ${brief(symmetricEigenvalues(S)[0], 4)}`;
  throw invalid(name, `${name} must be positive ${definiteness}, but ${found}.`);
}
