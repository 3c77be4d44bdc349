import { diagonalOf, largest } from '../../../linalg/index.ts';
import { IDENTITY, type ValuesOf, brief, choice, invalid } from '../../declaration/index.ts';
import { labelFields, signalFields } from '../../plant/index.ts';
import { pathFields, polishField, weightsField } from '../path/index.ts';
import {
  type MaybeComplex,
  complexMatrix,
  hermitian,
  requireHermitian,
} from '../complex-fields.ts';

/** Fills each triangle from the other. An unknown entry is NaN in both parts. */
function mirrored(given: MaybeComplex, name: string): MaybeComplex {
  const half = given.re.data.findIndex((real, k) =>
    Number.isNaN(real) ? Math.abs(given.im.data[k]) > 0 : Number.isNaN(given.im.data[k]),
  );
  if (half >= 0) {
    const place = `(${Math.floor(half / given.re.rows) + 1}, ${(half % given.re.rows) + 1})`;
    throw invalid(
      name,
      `An entry of ${name} must be known or unknown as a whole, but ${place} has only one part.`,
    );
  }
  const variances = diagonalOf(given.re);
  const negative = variances.findIndex((variance) => variance < 0);
  if (negative >= 0) {
    const found = `entry (${negative + 1}, ${negative + 1}) is ${brief(variances[negative])}`;
    throw invalid(name, `The variances in ${name} must be at least 0, but ${found}.`);
  }
  const im = given.im.map((part, i, j) => (Number.isNaN(given.re.get(i, j)) ? NaN : part));
  const { re } = given;
  const rounding = 1e-14 * largest(re.data.map((part) => Math.abs(part) || 0));
  requireHermitian({ re, im }, name, (i, j) => {
    const unit = Math.sqrt(variances[i] * variances[j]) || Math.hypot(re.get(i, j), im.get(i, j));
    return 1e-6 * unit + rounding;
  });
  return {
    ...given,
    re: re.map((part, i, j) => (Number.isNaN(part) ? re.get(j, i) : part)),
    im: im.map((part, i, j) => (Number.isNaN(part) ? -im.get(j, i) : part)),
  };
}

export const fields = {
  A: complexMatrix(['n', 'n'], 'The dynamics matrix of the model. It need not be stable.'),
  B: complexMatrix(
    ['n', 'm'],
    'One column for each channel through which the model may be changed.',
  ).default(IDENTITY),
  C: complexMatrix(['p', 'n'], 'The outputs whose statistics are measured.').default(IDENTITY),
  G: complexMatrix(['n', 'q'], 'How the noise enters the states.').default(IDENTITY),
  W: hermitian('q', 'semidefinite', 'The covariance of the noise.').default(IDENTITY),
  Q: hermitian('n', 'semidefinite', 'The weight on the states.').default(0),
  R: hermitian('m', 'definite', 'The weight on the feedback.').default(IDENTITY),
  observed: complexMatrix(
    ['p', 'p'],
    'The known entries of the covariance of the outputs. One triangle is enough.',
    {
      absent: NaN,
    },
  ).convert(mirrored),
  ...pathFields,
  weights: weightsField('m', 'channel'),
  polish: polishField(true),
  algorithm: choice(
    ['newton', 'mm', 'pal', 'admm', 'sdp'],
    'All reach the same answer on easy problems. Only "newton" and "sdp" solve hard ones.',
  ).default('newton'),
  ...signalFields,
  ...labelFields('output', 'p'),
};

export type Input = ValuesOf<typeof fields>;
