// Models with a standard shape.
import { column, range, tabulate } from '../../linalg/index.ts';
import { constant, fromCoefficients } from './polynomial.ts';
import { monic, ratio, type Rational, ratioProduct, ratioSum, staticRatio } from './rational.ts';
import type { StateSpace } from './state-space.ts';

export function fromPolynomials(
  numerator: readonly number[],
  denominator: readonly number[],
): Rational {
  return ratio(fromCoefficients(numerator), fromCoefficients(denominator));
}

export interface PidGains {
  Kp: number;
  Ki: number;
  Kd: number;
  /** The time constant of the derivative's filter. */
  Tf: number;
}

/** Kp + Ki / s + Kd s / (Tf s + 1), where s stands for (z − 1) / dt in discrete time. */
export function pidController({ Kp, Ki, Kd, Tf }: PidGains, dt: number): Rational {
  const s = dt === 0 ? [1, 0] : [1 / dt, -1 / dt];
  const integral = ratio(constant(Ki), fromCoefficients(s));
  const derivative = ratioProduct(staticRatio(Kd), fromPolynomials(s, [Tf * s[0], Tf * s[1] + 1]));
  return monic([staticRatio(Kp), integral, derivative].reduce(ratioSum));
}

/** The Padé approximant of exp(−delay · s), with numerator and denominator of the given order. */
export function padeDelay(delay: number, order: number): Rational {
  if (delay === 0) return staticRatio(1);
  const denominator = [1];
  for (let k = order; k > 0; k--) {
    denominator.push(
      (denominator[order - k] * k * (2 * order - k + 1)) / ((order - k + 1) * delay),
    );
  }
  const numerator = denominator.map((value, i) => value * (-1) ** (order - i));
  return fromPolynomials(numerator, denominator);
}

/** The controller canonical form, with an output for each numerator. None is the longer. */
export function companionForm(
  numerators: readonly (readonly number[])[],
  denominator: readonly number[],
): StateSpace {
  const n = denominator.length - 1;
  const a = denominator.map((value) => value / denominator[0]);
  const b = numerators.map((line) =>
    range(n + 1).map((k) => (line[line.length - 1 - n + k] || 0) / denominator[0]),
  );
  return {
    A: tabulate(n, n, (i, j) => (i === 0 ? 0 - a[j + 1] : Number(i === j + 1))),
    B: column(range(n).map((i) => Number(i === 0))),
    C: tabulate(b.length, n, (i, j) => b[i][j + 1] - b[i][0] * a[j + 1]),
    D: column(b.map((line) => line[0])),
  };
}
