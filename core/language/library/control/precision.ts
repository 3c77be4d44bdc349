// Warnings where a form of a model cannot hold its digits.
import * as lti from '../../../control/lti/index.ts';
import type { Call } from '../../builtin.ts';

export type Site = Pick<Call, 'warn'>;

/** The share of the response that may be lost without a word. */
const NOTICEABLE = 1e-6;

function extent(loss: number): string {
  if (!(loss < 0.1)) return 'may be wholly wrong';
  const digits = Math.floor(-Math.log10(loss));
  return `may be right to only ${digits} ${digits === 1 ? 'digit' : 'digits'}`;
}

/** For coefficients that the user gave. */
export function warnOfGivenCoefficients(site: Site, model: lti.TransferModel): void {
  const loss = lti.lossInCoefficients(model);
  if (loss <= NOTICEABLE) return;
  site.warn(
    `These coefficients fix the model poorly: if they are rounded, its response ${extent(loss)}. ` +
      'Give its zeros and poles to zpk, or its matrices to ss, or multiply factors of low order.',
  );
}

/** Adding a multiple of a power of s or z to a polynomial gives it one more coefficient. */
export function warnOfTypedTerm(site: Site, sum: lti.Model, term: lti.Model): void {
  if (sum.form === 'ss' || term.form === 'ss' || !lti.isSiso(sum)) return;
  const [{ numerator, denominator }, added] = [sum, term].map(({ entries }) => entries[0][0]);
  const isPower = [denominator, added.numerator].every(({ roots }) =>
    roots.every((root) => lti.modulus(root) === 0),
  );
  if (!isPower || numerator.given === 'roots' || numerator.roots.length <= 2) return;
  // It is as a denominator that a polynomial is most sensitive.
  warnOfGivenCoefficients(site, lti.transferModel([[lti.ratio(denominator, numerator)]], sum.dt));
}

/** For coefficients that the user asked for. */
export function warnOfReadCoefficients(site: Site, model: lti.TransferModel): void {
  const loss = lti.lossInCoefficients(model);
  if (loss <= NOTICEABLE) return;
  site.warn(
    `Coefficients cannot hold this model: a response computed from them ${extent(loss)}. ` +
      'Compute with the model itself, or take its matrices with ssdata.',
  );
}

/** For zeros that were found from matrices. */
export function warnOfFactors(site: Site, model: lti.Model): void {
  const loss = lti.lossInFactors(model);
  if (loss <= NOTICEABLE) return;
  site.warn(
    `Rounding hides the zeros of this model: what is computed from them ${extent(loss)}. ` +
      'Its poles and responses come from its matrices, and do not depend on them.',
  );
}
