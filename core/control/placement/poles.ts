import {
  complex,
  hypot,
  largest,
  listOf,
  moduli,
  range,
  smallest,
  type Complex,
  type ComplexVector,
} from '../../linalg/index.ts';

/** Two poles this close, relative to their size, are taken for conjugates. */
const CONJUGATE_TOLERANCE = 1e-12;

export function distance(a: Complex, b: Complex): number {
  return hypot(a.re - b.re, a.im - b.im);
}

/** Removes the pole nearest to the point from the list, and returns it. */
export function takeNearest(poles: Complex[], point: Complex): Complex | undefined {
  const distances = poles.map((pole) => distance(pole, point));
  return poles.splice(distances.indexOf(smallest(distances)), 1).at(0);
}

/** The real poles, and the upper one of each pair; `null` if some pole lacks its conjugate. */
export function pairUp(poles: readonly Complex[]): Complex[] | null {
  const slack = ({ re, im }: Complex): number => CONJUGATE_TOLERANCE * hypot(re, im);
  const real = poles.filter((pole) => Math.abs(pole.im) <= slack(pole));
  const upper = poles.filter((pole) => pole.im > slack(pole));
  const lower = poles.filter((pole) => pole.im < -slack(pole));
  const paired = upper.every(({ re, im }) => {
    const mirror = { re, im: -im };
    const partner = takeNearest(lower, mirror);
    return partner !== undefined && distance(partner, mirror) <= slack(mirror);
  });
  return paired && lower.length === 0 ? [...real.map(({ re }) => ({ re, im: 0 })), ...upper] : null;
}

/** Whether the complex poles come in conjugate pairs, as those of a real matrix do. */
export function isSelfConjugate(poles: ComplexVector): boolean {
  return pairUp(listOf(poles)) !== null;
}

/**
 * The largest relative difference between the two characteristic polynomials, at a point beside
 * each wanted pole. Unlike the distance between the poles, it stays at the level of rounding when
 * a pole is repeated. `size` is that of the plant's poles: near zero, it says what counts as small.
 */
export function polynomialMismatch(
  achieved: ComplexVector,
  wanted: ComplexVector,
  size: number,
): number {
  const [actual, targets] = [listOf(achieved), listOf(wanted)];
  const scale = Math.max(size, largest(moduli(wanted))) || 1;
  const mismatches = targets.map((pole) => {
    const half = hypot(pole.re, pole.im) / 2;
    const cluster = targets.filter((other) => distance(other, pole) <= half).length;
    const z = clearestPoint(pole, Math.max(half, scale * 1e-6 ** (1 / cluster)), targets);
    const towards = ({ re, im }: Complex): Complex => ({ re: z.re - re, im: z.im - im });
    const ratio = targets.reduce(
      (product, target, i) =>
        complex.multiply(product, complex.divide(towards(actual[i]), towards(target))),
      { re: 1, im: 0 },
    );
    return hypot(ratio.re - 1, ratio.im);
  });
  return Math.max(0, largest(mismatches));
}

/** Of some points on the circle, the one farthest from any pole. */
function clearestPoint(centre: Complex, radius: number, poles: readonly Complex[]): Complex {
  const points = range(7).map((k) => ({
    re: centre.re + radius * Math.cos(0.9 * k),
    im: centre.im + radius * Math.sin(0.9 * k),
  }));
  const clearances = points.map((point) => smallest(poles.map((pole) => distance(pole, point))));
  return points[clearances.indexOf(largest(clearances))];
}
