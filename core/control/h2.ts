import { diagonalOf, frobeniusNorm, hypot, maxAbs, Precise, sum, unitOf } from '../linalg/index.ts';
import { refinedLyapunov } from './equations.ts';
import { Lyapunov } from './lyapunov.ts';
import { balanceSystem, type LinearSystem } from './system.ts';

/**
 * √tr(C P C'), where P is the controllability Gramian, with tr(D D') added in discrete time.
 * Infinity if A is not stable, or if D ≠ 0 in continuous time. The trace is formed in doubled
 * precision, so that the small difference of two models keeps its digits.
 */
export function h2norm(system: LinearSystem): number {
  const { A, B, C, D, dt } = balanceSystem(system);
  const form = new Lyapunov(A, { discrete: dt > 0 });
  if (!form.isStable || (dt === 0 && maxAbs(D) > 0)) return Infinity;
  const [inputUnit, outputUnit] = [unitOf(B), unitOf(C)];
  const inputs = new Precise(B.times(1 / inputUnit));
  const outputs = new Precise(C.times(1 / outputUnit));
  const P = refinedLyapunov(form, A, inputs.times(inputs.T));
  const variance = sum(diagonalOf(outputs.times(P).times(outputs.T).high));
  return hypot(Math.sqrt(Math.max(variance, 0)) * inputUnit * outputUnit, frobeniusNorm(D));
}
