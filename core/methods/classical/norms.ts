import * as control from '../../control/index.ts';
import { maxAbs } from '../../linalg/index.ts';
import {
  common,
  defineMethod,
  infeasible,
  matrix,
  ZERO,
  type ValuesOf,
  type Verdict,
} from '../declaration/index.ts';
import { H2_CHECKS, h2Checks, PEAK_CHECKS, peakChecks } from './checks/norms.ts';

interface Norm {
  norm: number;
}

interface Peak extends Norm {
  frequency: number | null;
}

const fields = {
  A: common.A,
  B: common.B,
  C: matrix(['p', 'n'], 'How the states appear in the outputs.'),
  D: matrix(['p', 'm'], 'How the inputs pass straight to the outputs.').default(ZERO),
  dt: common.dt,
};

const plant = { time: 'either', measurement: 'C', feedthrough: 'D' } as const;

const example = { A: '[0 1; -4 -0.4]', B: '[0; 1]', C: '[1 0]' };

function requireStable({ A, dt }: Required<control.LinearSystem>): void {
  const spectrum = control.spectrumOf(A, dt > 0);
  if (spectrum.isStable) return;
  throw infeasible(`The norm is infinite: the pole at ${spectrum.worstPole} is not stable.`, 'A');
}

function requireInRange(norm: number): void {
  if (!Number.isFinite(norm)) throw infeasible('The norm is infinite, to working precision.');
}

export const h2norm = defineMethod({
  name: 'h2norm',
  title: 'H2 norm',
  summary:
    'The steady root mean square of the output under white noise of unit intensity. In discrete time it includes $\\operatorname{tr} DD^T$, and no factor of the sample time.',
  sources: ['K. Zhou, J. C. Doyle and K. Glover, Robust and Optimal Control, Prentice Hall, 1996'],
  example,
  plant,
  fields,
  solve(system: ValuesOf<typeof fields>): Norm & Verdict {
    requireStable(system);
    if (system.dt === 0 && maxAbs(system.D) > 0) {
      throw infeasible('The norm is infinite: in continuous time, D must be zero.', 'D');
    }
    const norm = control.h2norm(system);
    requireInRange(norm);
    return { norm, checks: h2Checks(system, norm) };
  },
  results: { norm: 'The norm, not its square.' },
  headline: ['norm'],
  checks: H2_CHECKS,
});

export const hinfnorm = defineMethod({
  name: 'hinfnorm',
  title: 'H-infinity norm',
  summary: 'The peak over frequency of the largest singular value of a stable system.',
  sources: [
    'N. A. Bruinsma and M. Steinbuch, A fast algorithm to compute the H∞-norm of a transfer function matrix, Systems & Control Letters, 1990',
  ],
  example,
  plant,
  fields,
  solve(system: ValuesOf<typeof fields>): Peak & Verdict {
    requireStable(system);
    const { norm, frequency } = control.hinfnorm(system);
    requireInRange(norm);
    return {
      norm,
      frequency: frequency === Infinity ? null : frequency,
      checks: peakChecks(system, norm, frequency),
    };
  },
  results: {
    norm: 'The peak gain.',
    frequency: 'Where it lies, in rad/s: at most π / dt, and null if at infinity.',
  },
  headline: ['norm', 'frequency'],
  checks: PEAK_CHECKS,
});
