// Zeros from values of the response, for matrices whose pencil hides them.
import { complex, EPSILON, largest, range, sum } from '../../linalg/index.ts';
import { rootsOfCoefficients } from './coefficient-roots.ts';
import { fromFactors, inUnitsOf, logModulus, type Wide } from './evaluation.ts';
import { type Complex, polar } from './roots.ts';

/** Terms beyond the degree that are found too. They are zero but for noise, and so measure it. */
const SPARE_TERMS = 6;

/** A coefficient is told from zero if it is this many times its noise. */
const DISTINCT = 10;

export interface Circles {
  centre: number;
  /** The size of the variable in which coefficients are taken. */
  unit: number;
  /** In that unit. */
  radii: readonly number[];
}

/** A coefficient as `value` · exp(logScale), where `noise` is the uncertainty of the value. */
interface Estimate {
  value: number;
  noise: number;
  logScale: number;
}

/**
 * The roots of the polynomial G(s) Π(s − pole) / Π(s − known zero). A Fourier transform of its values
 * round a circle gives its coefficients, and each is taken from the circle that shows it best. So
 * zeros are found over many decades, as sampling spreads them, as long as G keeps its digits there.
 */
export function interpolatedZeros(
  response: (point: Complex) => Complex,
  poles: readonly Complex[],
  known: readonly Complex[],
  { centre, unit, radii }: Circles,
): Complex[] {
  const degree = poles.length - known.length;
  const remainder = ({ re, im }: Complex): Wide => {
    const point = { re: centre + unit * re, im: unit * im };
    const [top, bottom] = [poles, known].map(
      (roots) => fromFactors({ roots, leading: 1 }, point).value,
    );
    const value = complex.multiply(response(point), complex.divide(top, bottom));
    return { ...value, exponent: top.exponent - bottom.exponent };
  };
  const circles = radii.map((radius) => estimatesOn(remainder, radius, degree));
  const logNoise = ({ noise, logScale }: Estimate): number => Math.log(noise) + logScale;
  const usable = circles.filter(([first]) => Number.isFinite(logNoise(first)));
  if (usable.length === 0) return [];
  const best = range(degree + 1).map((power) =>
    usable.map((all) => all[power]).reduce((a, b) => (logNoise(b) < logNoise(a) ? b : a)),
  );
  const reference = largest(best.map(({ logScale }) => logScale));
  const isDistinct = ({ value, noise }: Estimate): boolean => Math.abs(value) > DISTINCT * noise;
  const coefficients = best
    .slice(0, best.findLastIndex(isDistinct) + 1)
    .map(({ value, logScale }) => value * Math.exp(logScale - reference))
    .reverse();
  const isUsable = coefficients.every((value) => Number.isFinite(value / coefficients[0]));
  if (coefficients.length === 0 || !isUsable) return [];
  return rootsOfCoefficients(coefficients).map(({ re, im }) => ({
    re: centre + unit * re,
    im: unit * im,
  }));
}

/** The coefficients, lowest power first, from the upper half of one circle about the origin. */
function estimatesOn(f: (point: Complex) => Wide, radius: number, degree: number): Estimate[] {
  const count = Math.ceil((degree + 1 + SPARE_TERMS) / 2);
  const turns = range(count).map((k) => (Math.PI * (k + 0.5)) / count);
  const wide = turns.map((turn) => f(polar(radius, turn)));
  const highest = wide.reduce((a, b) => (logModulus(b) > logModulus(a) ? b : a));
  const values = wide.map((value) => inUnitsOf(value, highest));
  const terms = range(2 * count).map(
    (power) =>
      sum(values.map((value, k) => complex.multiply(value, polar(1, -power * turns[k])).re)) /
      count,
  );
  const sizes = terms.map(Math.abs);
  const noise = Math.max(largest(sizes.slice(degree + 1)), EPSILON * largest(sizes));
  return terms.slice(0, degree + 1).map((value, power) => ({
    value,
    noise,
    logScale: highest.exponent * Math.LN2 - power * Math.log(radius),
  }));
}
