// State-space matrices for one ratio of polynomials.
import { row } from '../../linalg/index.ts';
import { cascade } from './cascade.ts';
import { coefficientLoss } from './fidelity.ts';
import { type Factored, factored, type Rational } from './rational.ts';
import { type Complex, expand, LOW_ORDER, modulus, upperHalf, withConjugates } from './roots.ts';
import { companionForm } from './standard.ts';
import { chained, gain, type StateSpace, withTerms } from './state-space.ts';

/** Coefficients are computed with if that loses no more than this share of the response. */
const HARMLESS_LOSS = 1e-12;

/** Whether this is a long difference equation, such as an FIR filter, that is best run as it came. */
export function isDifferenceEquation(entry: Rational, dt: number): boolean {
  const { numerator, denominator } = entry;
  return (
    dt !== 0 &&
    denominator.roots.length > LOW_ORDER &&
    numerator.roots.length <= denominator.roots.length &&
    [numerator, denominator].every(({ given }) => given === 'coefficients') &&
    coefficientLoss(entry, dt) <= HARMLESS_LOSS
  );
}

export function realiseRatio(entry: Rational, dt: number): StateSpace {
  if (!isDifferenceEquation(entry, dt)) return realiseFactored(factored(entry), dt);
  return companionForm([entry.numerator.coefficients], entry.denominator.coefficients);
}

export function realiseFactored({ zeros, poles, k }: Factored, dt: number): StateSpace {
  if (zeros.length <= poles.length) return cascade(zeros, poles, k, dt);
  // The zeros nearest to infinity go into a polynomial factor, and the others into the cascade.
  const inner = withConjugates(upperHalf(zeros).sort((a, b) => modulus(a) - modulus(b)));
  const outer: Complex[] = [];
  while (inner.length > poles.length) outer.push(...inner.splice(inner.at(-1)?.im ? -2 : -1));
  const terms = expand(outer).map((coefficient) => row([coefficient]));
  const { A, B, C } = gain(terms[0]);
  return chained(withTerms(A, B, C, terms.reverse()), cascade(inner, poles, k, dt));
}
