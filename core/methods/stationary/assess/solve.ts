import { loopMargins, spectrumOf, stationaryCovariance } from '../../../control/index.ts';
import {
  type ComplexVector,
  type Matrix,
  congruence,
  diagonalOf,
  eigenvalues,
  zeros,
} from '../../../linalg/index.ts';
import { LYAPUNOV_CHECKS, lyapunovChecks, stability } from '../../classical/checks/equations.ts';
import { CHECK_LIMITS, type Verdict, defineCheck } from '../../declaration/index.ts';
import { signalsOf } from '../../plant/index.ts';
import { type StationaryLoop, close } from '../../simulation/stationary-runs.ts';
import { attempt } from '../shared/judge.ts';
import { varianceCheck } from '../shared/limits.ts';
import type { AssessInput } from './fields.ts';
import { loopOf } from './loop.ts';

const VARIANCE = defineCheck(
  'variance',
  CHECK_LIMITS.varianceRatio,
  'The largest ratio of a variance to its limit.',
);

export const CHECKS = [stability, ...LYAPUNOV_CHECKS, VARIANCE];

interface Margins {
  gainMargin: Float64Array;
  phaseMargin: Float64Array;
  diskMargin: Float64Array;
}

interface Effort {
  inputVariance: Float64Array;
  effort: number;
}

/** An unstable loop has only its law and its poles. */
export interface Assessment extends Partial<Margins & Effort> {
  K?: Matrix;
  controller?: Record<'A' | 'B' | 'C' | 'D', Matrix>;
  poles: ComplexVector;
  Sigma?: Matrix;
  variance?: Float64Array;
}

export function solve(input: AssessInput): Assessment & Verdict {
  const loop = loopOf(input);
  const discrete = loop.dt > 0;
  const closed = close(loop);
  const spectrum = spectrumOf(closed.A, discrete);
  const known = { ...negativeLaw(loop), poles: eigenvalues(closed.A) };
  const stable = stability.judge(discrete ? spectrum.radius : spectrum.abscissa, discrete);
  if (!spectrum.isStable) {
    const checks = [{ ...stable, passed: false }];
    return { ...known, checks, stalled: whyUnstable(input, spectrum.worstPole) };
  }

  const whole = stationaryCovariance(closed.A, closed.noise, discrete);
  const Sigma = whole.block(0, 0, input.A.rows, input.A.rows);
  const variance = diagonalOf(Sigma);
  const effort = effortOf(loop, congruence(closed.input, whole), input.R);
  const margins = input.margins ? attempt(() => marginsOf(loop)) : undefined;
  const limited = { limits: input.maxVariance, states: signalsOf('state', input) };
  const withinLimits = varianceCheck(VARIANCE, variance, limited);
  const caveats = [
    input.controller?.dt !== undefined &&
      input.sign === undefined &&
      'The controller was fed back with a minus sign. One from reg or lqgreg needs sign=1.',
    effort.effort === Infinity &&
      'White sensor noise passes straight to the input, so in continuous time the effort is infinite.',
    input.margins && !margins && 'Rounding defeated the search for the margins.',
  ];
  return {
    ...known,
    Sigma,
    variance,
    ...effort,
    ...margins,
    checks: [stable, ...lyapunovChecks(closed.A, closed.noise, whole, discrete), withinLimits],
    stalled: withinLimits.passed
      ? undefined
      : `The loop is stable, but the variance of ${withinLimits.at} is over its limit.`,
    message: caveats.filter(Boolean).join(' ') || undefined,
  };
}

/** The law as every design gives it: for u = −K y, or u = −(C v + D y). */
function negativeLaw({ controller }: StationaryLoop): Pick<Assessment, 'K' | 'controller'> {
  if (controller.kind === 'gain') return { K: controller.K };
  const { A, B, C, D } = controller;
  return { controller: { A, B, C: C.times(-1), D: D.times(-1) } };
}

function whyUnstable(input: AssessInput, pole: string): string {
  const found = `The loop is not stable: it has a pole at ${pole}, so it has no steady variances and no margins.`;
  const sign = -(input.sign ?? -1);
  if (!spectrumOf(close(loopOf({ ...input, sign })).A, input.dt > 0).isStable) return found;
  const source =
    sign > 0 && input.controller ? ', which a controller from reg or lqgreg needs' : '';
  return `${found} It is stable with sign=${sign}${source}.`;
}

/** `fromStates` is the inputs' covariance without the sensor noise that passes straight through. */
function effortOf(
  { plant, controller, dt }: StationaryLoop,
  fromStates: Matrix,
  R: Matrix,
): Effort {
  const direct = controller.kind === 'gain' ? controller.K : controller.D;
  const passed = congruence(direct, plant.V ?? zeros(direct.columns));
  const covariance = fromStates.plus(passed);
  const isWhite = (i: number): boolean => dt === 0 && passed.get(i, i) > 0;
  const inputVariance = diagonalOf(covariance).map((value, i) => (isWhite(i) ? Infinity : value));
  const effort = inputVariance.includes(Infinity) ? Infinity : R.inner(covariance);
  return { inputVariance, effort };
}

function marginsOf(loop: StationaryLoop): Margins {
  const loops = loopMargins(loop);
  return {
    gainMargin: Float64Array.from(loops, ({ gain }) => gain.margin),
    phaseMargin: Float64Array.from(loops, ({ phase }) => phase.margin),
    diskMargin: Float64Array.from(loops, ({ disk }) => disk.size),
  };
}
