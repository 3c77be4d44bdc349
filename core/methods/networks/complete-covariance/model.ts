import { type ComplexMatrix, complex } from '../../../linalg/index.ts';
import type { Input } from './fields.ts';

/** The problem's matrices, all as complex ones, with V = G W G*. */
export type Model = Record<'A' | 'B' | 'C' | 'Q' | 'R' | 'V' | 'observed', ComplexMatrix>;

export function modelOf({ A, B, C, G, W, Q, R, observed }: Input): Model {
  return { A, B, C, Q, R, V: complex.congruence(G, W), observed };
}

export function hasComplexInput({ A, B, C, G, W, Q, R, observed }: Input): boolean {
  return [A, B, C, G, W, Q, R, observed].some(({ isComplex }) => isComplex);
}
