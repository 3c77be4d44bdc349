import erf from '@stdlib/math-base-special-erf';
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import erfinv from '@stdlib/math-base-special-erfinv';
import gamma from '@stdlib/math-base-special-gamma';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaincinv from '@stdlib/math-base-special-gammaincinv';
import gammaln from '@stdlib/math-base-special-gammaln';
import { normalCdf, normalQuantile } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { broadcast } from '../../operations/index.ts';
import { type NumericArray, scalar } from '../../values/index.ts';
import { readFlags, toReal } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { mapEntries, ofOne, ofTwo } from './entrywise.ts';

/** P(a, x), or with `upper` 1 − P(a, x). */
function incompleteGamma(x: number, a: number, upper = false): number {
  if (x === Infinity || a === 0) return upper ? 0 : 1;
  return x >= 0 && a > 0 && a < Infinity ? gammainc(x, a, true, upper) : NaN;
}

function inverseIncompleteGamma(p: number, a: number, upper = false): number {
  return p >= 0 && p <= 1 && a > 0 && a < Infinity ? gammaincinv(p, a, upper) : NaN;
}

function withTail(
  usage: string,
  help: string,
  f: (x: number, a: number, upper: boolean) => number,
): Definition {
  return define(`${usage} | ${usage.replace(')', ", 'upper')")}`, help, (call) => {
    const upper = readFlags(call, 2, ['lower', 'upper']).flags.has('upper');
    return broadcast(call.read(0, toReal), call.read(1, toReal), (x, a) => f(x, a, upper));
  });
}

/** The mean and the standard deviation, among the first `count` arguments. */
function readNormal(call: Call, count = call.args.length): [NumericArray, NumericArray] {
  const mu = count > 1 ? call.read(1, toReal) : scalar(0);
  const sigma = count > 2 ? call.read(2, toReal) : scalar(1);
  return [mu, mapEntries(sigma, (deviation) => (deviation >= 0 ? deviation : NaN))];
}

export const special = [
  ofOne('erf', 'The error function.', erf),
  ofOne('erfc', '1 - erf(x), accurate for large x.', erfc),
  ofOne('erfinv', 'The inverse of erf.', erfinv),
  ofOne('erfcinv', 'The inverse of erfc.', erfcinv),
  ofOne('gamma', 'The gamma function.', (x) =>
    x <= 0 && Number.isInteger(x) ? Infinity : gamma(x),
  ),
  ofOne('gammaln', 'The logarithm of the gamma function.', gammaln),
  ofTwo('beta(a, b)', 'The beta function.', (a, b) =>
    Math.exp(gammaln(a) + gammaln(b) - gammaln(a + b)),
  ),
  withTail('gammainc(x, a)', 'The regularised incomplete gamma function.', incompleteGamma),
  withTail('gammaincinv(p, a)', 'The inverse of gammainc.', inverseIncompleteGamma),
];

export const distributions = [
  define('normpdf(x) | normpdf(x, mu, sigma)', 'The normal density.', (call) => {
    const [mu, sigma] = readNormal(call);
    const centred = broadcast(call.read(0, toReal), mu, (x, mean) => x - mean);
    return broadcast(
      centred,
      sigma,
      (x, s) => Math.exp(-0.5 * (x / s) ** 2) / (s * Math.sqrt(2 * Math.PI)),
    );
  }),
  define(
    "normcdf(x) | normcdf(x, mu, sigma) | normcdf(x, mu, sigma, 'upper')",
    'The probability that a normal variable is at most x.',
    (call) => {
      const { flags, count } = readFlags(call, 1, ['upper']);
      const [mu, sigma] = readNormal(call, count);
      const centred = broadcast(call.read(0, toReal), mu, (x, mean) =>
        flags.has('upper') ? mean - x : x - mean,
      );
      return broadcast(centred, sigma, (x, s) => normalCdf(x / s));
    },
  ),
  define('norminv(p) | norminv(p, mu, sigma)', 'The quantile of a normal variable.', (call) => {
    const [mu, sigma] = readNormal(call);
    const spread = broadcast(call.read(0, toReal), sigma, (p, s) => s * normalQuantile(p));
    return broadcast(spread, mu, (x, mean) => x + mean);
  }),
  ofTwo('chi2pdf(x, n)', 'The chi-squared density with n degrees of freedom.', (x, n) =>
    x < 0
      ? 0
      : Math.exp((n === 2 ? 0 : (n / 2 - 1) * Math.log(x / 2)) - x / 2 - gammaln(n / 2)) / 2,
  ),
  withTail(
    'chi2cdf(x, n)',
    'The probability that a chi-squared variable is at most x.',
    (x, n, upper) => incompleteGamma(Math.max(x, 0) / 2, n / 2, upper),
  ),
  ofTwo(
    'chi2inv(p, n)',
    'The quantile of a chi-squared variable.',
    (p, n) => 2 * inverseIncompleteGamma(p, n / 2),
  ),
];
