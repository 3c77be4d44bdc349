import * as control from '../../control/index.ts';
import { eigenvalues, spectralRadius, type ComplexVector } from '../../linalg/index.ts';
import {
  CHECK_LIMITS,
  common,
  defineCheck,
  defineField,
  defineMethod,
  isComplex,
  vector,
  type GivenVector,
  type ValuesOf,
  type Verdict,
} from '../declaration/index.ts';

const polynomial = defineCheck(
  'polynomial',
  CHECK_LIMITS.agreement,
  'The relative error of the characteristic polynomial, at a point beside each wanted pole.',
);

const part = vector('n', 'The wanted poles, one for each state. They may repeat.');

const wantedPoles = defineField<GivenVector | { re: GivenVector; im: GivenVector }, ComplexVector>(
  part.info,
  (given, name, sizes) => {
    const read = (values: unknown): number[] => [...part.read(values, name, sizes).data];
    if (isComplex(given)) return { re: read(given.re), im: read(given.im) };
    const re = read(given);
    return { re, im: re.map(() => 0) };
  },
).rule('real or in conjugate pairs', (poles) =>
  control.isSelfConjugate(poles) ? undefined : 'a complex pole lacks its conjugate',
);

type Placement = Omit<control.Placement, 'mismatch'>;

const fields = { A: common.A, B: common.B, poles: wantedPoles, dt: common.dt };

export const place = defineMethod({
  name: 'place',
  title: 'Pole placement',
  summary:
    'Finds a gain $K$ that gives $A - BK$ the wanted poles. With several inputs, it chooses one that makes them insensitive.',
  sources: [
    'J. Kautsky, N. K. Nichols and P. Van Dooren, Robust pole assignment in linear state feedback, International Journal of Control, 1985',
    'A. L. Tits and Y. Yang, Globally convergent algorithms for robust pole assignment by state feedback, IEEE Transactions on Automatic Control, 1996',
  ],
  notes: [
    'The gain is the same in either kind of time: the poles are taken as they are given.',
    'A pole that no input can move must be among the wanted ones.',
    'A pole that is repeated more often than there are inputs is split by rounding, although the gain is accurate.',
    'Many poles for few inputs can be so sensitive that no gain in floating point places them. The check then fails.',
  ],
  example: { A: '[0 1; 2 -1]', B: '[0; 1]', poles: '[-2+1i, -2-1i]' },
  plant: { time: 'either' },
  fields,
  solve({ A, B, poles: wanted }: ValuesOf<typeof fields>): Placement & Verdict {
    const { K } = control.place(A, B, wanted);
    const poles = eigenvalues(A.minus(B.times(K)));
    const mismatch = control.polynomialMismatch(poles, wanted, spectralRadius(A));
    const check = polynomial.judge(mismatch);
    const stalled = check.passed ? undefined : 'These poles are too sensitive to be placed.';
    return { K, poles, checks: [check], stalled };
  },
  results: { K: 'The gain, for u = -K x.', poles: 'The eigenvalues of A - B K.' },
  headline: ['K', 'poles'],
  checks: [polynomial],
});
