import {
  dlyap,
  FrequencyResponse,
  lyap,
  naturalFrequencies,
  type LinearSystem,
} from '../../../control/index.ts';
import {
  complex,
  eigenvalues,
  frobeniusNorm,
  gram,
  identity,
  largest,
  range,
  shifted,
  spectralNorm,
  unitOf,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { stability, stabilityCheck } from './equations.ts';
import { relativeTo } from './residual.ts';

const dual = defineCheck(
  'dual',
  CHECK_LIMITS.agreement,
  'The relative difference from the squared norm that the other Gramian gives.',
);
const gainAtPeak = defineCheck(
  'gain',
  CHECK_LIMITS.agreement,
  'The relative difference between the norm and the gain at that frequency.',
);
const sweep = defineCheck(
  'sweep',
  CHECK_LIMITS.agreement,
  'By how much, relative to the norm, the gain on a grid of frequencies exceeds it.',
);

export const H2_CHECKS = [dual, stability];
export const PEAK_CHECKS = [gainAtPeak, sweep, stability];

/** A result that is this small a share of the terms that cancelled in it has no more digits. */
const CANCELLATION = 1e-8;

const SWEEP_POINTS = 40;

/** The solver used the controllability Gramian; this uses the observability Gramian. */
export function h2Checks({ A, B, C, D, dt }: Required<LinearSystem>, norm: number): Check[] {
  const [inputUnit, outputUnit] = [unitOf(B), unitOf(C)];
  const inputs = B.times(1 / inputUnit);
  const W = (dt > 0 ? dlyap : lyap)(A.T, gram(C.T.times(1 / outputUnit)));
  const squared = (value: number): number => (value / inputUnit / outputUnit) ** 2;
  const variance = inputs.inner(W.times(inputs)) + squared(frobeniusNorm(D));
  const sizes = inputs.map(Math.abs);
  const floor = CANCELLATION * sizes.inner(W.map(Math.abs).times(sizes));
  return [
    dual.judge(relativeTo(variance - squared(norm), squared(norm) + floor)),
    stabilityCheck(A, dt > 0),
  ];
}

export function peakChecks(
  system: Required<LinearSystem>,
  norm: number,
  frequency: number,
): Check[] {
  const { gain, terms } = gainAt(system, frequency);
  const scale = norm + CANCELLATION * terms;
  const response = new FrequencyResponse(system, { reduce: false });
  const highest = largest(sweepFrequencies(system).map((at) => response.gain(at)));
  return [
    gainAtPeak.judge(relativeTo(gain - norm, scale)),
    sweep.judge(relativeTo(Math.max(highest - norm, 0), scale)),
    stabilityCheck(system.A, system.dt > 0),
  ];
}

/** The largest singular value, straight from its definition, and the size of the terms in G. */
function gainAt(
  { A, B, C, D, dt }: Required<LinearSystem>,
  frequency: number,
): { gain: number; terms: number } {
  if (frequency === Infinity) return { gain: spectralNorm(D), terms: 0 };
  const [re, im] = dt > 0 ? [Math.cos(frequency * dt), Math.sin(frequency * dt)] : [0, frequency];
  const pencil = { re: shifted(A.times(-1), re), im: identity(A.rows).times(im) };
  const X = new complex.LU(pencil).solve(complex.fromReal(B));
  const [gain] = complex.singularValues({ re: C.times(X.re).plus(D), im: C.times(X.im) });
  return { gain, terms: frobeniusNorm(C.map(Math.abs).times(complex.abs(X))) };
}

/** In rad/s, evenly spaced on a logarithmic axis that reaches a decade past the poles. */
function sweepFrequencies({ A, dt }: Required<LinearSystem>): number[] {
  const natural = naturalFrequencies(eigenvalues(A), dt).filter((frequency) => frequency > 0);
  const high = dt > 0 ? Math.PI / dt : 10 * (natural.at(-1) ?? 1);
  const low = Math.min((natural.at(0) ?? Infinity) / 10, high / 100);
  return range(SWEEP_POINTS).map((k) => low * (high / low) ** (k / (SWEEP_POINTS - 1)));
}
