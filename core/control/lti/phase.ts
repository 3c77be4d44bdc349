import { complex, sum } from '../../linalg/index.ts';
import { type Factored, valueAt } from './rational.ts';
import { angle, type Complex, distance, modulus, real, restPoint } from './roots.ts';

/** Roots this near the boundary, for their size, count as on its stable side. */
const UNDAMPED = 1e-9;

/** The form gain · s^−integrators that a channel takes at low frequency, with z − 1 for s. */
export function lowFrequency(path: Factored, dt: number): { gain: number; integrators: number } {
  const rest = real(restPoint(dt));
  const away = (roots: readonly Complex[]): Complex[] =>
    roots.filter((root) => distance(root, rest) > 0);
  const [zeros, poles] = [away(path.zeros), away(path.poles)];
  return {
    gain: valueAt({ zeros, poles, k: path.k }, rest).re,
    integrators: path.poles.length - poles.length - (path.zeros.length - zeros.length),
  };
}

/**
 * The phase in radians as a continuous function of frequency, summed over the roots, so that no
 * grid is too coarse to unwrap. It starts from −90° for each integrator. A negative gain adds 180°,
 * or subtracts it when an unstable pole is the cause.
 */
export function continuousPhase(path: Factored, dt: number): (frequency: number) => number {
  const { gain, integrators } = lowFrequency(path, dt);
  const rest = real(restPoint(dt));
  const unstable = path.poles.filter(({ re, im }) => im === 0 && re > rest.re).length;
  const reversal = unstable % 2 === 1 ? -Math.PI : Math.PI;
  const start = (gain < 0 ? reversal : 0) - (integrators * Math.PI) / 2;
  return (frequency) => {
    const turn = (root: Complex): number => {
      if (distance(root, rest) === 0) return (frequency * Math.abs(dt)) / 2;
      return bearing(root, frequency, dt) - bearing(root, 0, dt);
    };
    return start + sum(path.zeros.map(turn)) - sum(path.poles.map(turn));
  };
}

/** The angle of (point − root), up to a constant, on a branch that the point never crosses. */
function bearing(root: Complex, frequency: number, dt: number): number {
  if (dt === 0) {
    const seen = Math.atan2(frequency - root.im, Math.abs(root.re));
    return root.re > UNDAMPED * modulus(root) ? -seen : seen;
  }
  const theta = frequency * Math.abs(dt);
  const point = { re: Math.cos(theta), im: Math.sin(theta) };
  const fromOne = ({ re, im }: Complex): number => angle({ re: 1 - re, im: -im });
  if (modulus(root) > 1 + UNDAMPED) return fromOne(complex.divide(point, root));
  return theta + fromOne(complex.multiply(root, { re: point.re, im: -point.im }));
}
