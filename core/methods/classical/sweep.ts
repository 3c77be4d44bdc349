import { naturalFrequencies } from '../../control/index.ts';
import { eigenvalues, range, type Matrix } from '../../linalg/index.ts';

/** Frequencies in rad/s, evenly spaced on a logarithmic axis that reaches a decade past the poles. */
export function sweepFrequencies({ A, dt }: { A: Matrix; dt: number }, count: number): number[] {
  const natural = naturalFrequencies(eigenvalues(A), dt).filter((frequency) => frequency > 0);
  const high = dt > 0 ? Math.PI / dt : 10 * (natural.at(-1) ?? 1);
  const low = Math.min((natural.at(0) ?? Infinity) / 10, high / 100);
  return range(count).map((k) => low * (high / low) ** (k / (count - 1)));
}
