import * as control from '../../control/index.ts';
import {
  common,
  defineMethod,
  IDENTITY,
  number,
  symmetric,
  type ValuesOf,
  type Verdict,
} from '../declaration/index.ts';
import { SAMPLING_CHECKS, samplingChecks } from './checks/identities.ts';

const fields = {
  A: common.A,
  B: common.B,
  dt: number('The sample time.', { above: 0 }),
  W: symmetric('n', 'semidefinite', 'The intensity of the noise on the states.').default(IDENTITY),
};

export const c2d = defineMethod({
  name: 'c2d',
  title: 'Zero-order-hold sampling',
  summary:
    'The discrete model of a continuous plant whose input is held over each step, with the covariance $\\int_0^{dt} e^{At} W e^{A^Tt} \\, dt$ that its noise builds up in one step.',
  sources: [
    'C. F. Van Loan, Computing integrals involving the matrix exponential, IEEE Transactions on Automatic Control, 1978',
  ],
  example: { A: '[0 1; 0 0]', B: '[0; 1]', dt: '0.5', W: '[0 0; 0 1]' },
  plant: { time: 'continuous', samples: true },
  fields,
  solve(plant: ValuesOf<typeof fields>): control.SampledPlant & Verdict {
    const sampled = control.c2d(plant.A, plant.B, plant.dt, plant.W);
    return { ...sampled, checks: samplingChecks(plant, plant.dt, sampled) };
  },
  results: {
    A: 'The dynamics over one step.',
    B: 'How the held input acts over one step.',
    W: 'The covariance of the noise over one step.',
  },
  headline: ['A', 'B'],
  checks: SAMPLING_CHECKS,
});
