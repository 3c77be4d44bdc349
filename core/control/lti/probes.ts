import { largest, range, smallest } from '../../linalg/index.ts';
import { type Complex, continuousRoot, discreteRoot, modulus, upperHalf } from './roots.ts';

/** How far a probe stands off the frequency axis, for its frequency: undamped roots are on it. */
const CLEARANCE = 1e-3;

/** How many times beyond the slowest and the fastest root the probes reach. */
const REACH = 4;

const SPREAD = 12;
const MOST_PROBES = 600;

/**
 * Points along the frequency axis at which two forms of a model are compared: at the frequency of
 * each root, over their whole range, and in discrete time evenly round the circle.
 */
export function axisProbes(roots: readonly Complex[], dt: number): Complex[] {
  // Frequencies are in radians per sample, so that any sample time gives the same points.
  const top = dt === 0 ? Infinity : Math.PI;
  const own = upperHalf(roots)
    .map((root) => continuousRoot(root, Math.sign(dt)))
    .map((mode) => (mode.im > Math.abs(mode.re) ? mode.im : modulus(mode)))
    .filter((w) => w > 0 && w < top);
  const low = (own.length > 0 ? smallest(own) : 1) / REACH;
  const high = dt === 0 ? REACH * largest([low * REACH, ...own]) : top;
  const spread = range(SPREAD).map((k) => low * (high / low) ** (k / SPREAD));
  const even = dt === 0 ? [] : roots.map((_, k) => (top * (k + 0.5)) / roots.length);
  const frequencies = [...new Set([...own, ...spread, ...even])].sort((a, b) => a - b);
  const stride = Math.ceil(frequencies.length / MOST_PROBES);
  return frequencies
    .filter((_, k) => k % stride === 0)
    .map((w) => {
      if (dt === 0) return { re: CLEARANCE * w, im: w };
      // Farther out than this, a long delay would hide what follows it.
      return discreteRoot({ re: Math.min(CLEARANCE * w, 1 / roots.length), im: w }, 1);
    });
}
