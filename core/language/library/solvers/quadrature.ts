import { NumericalError, largest, range } from '../../../linalg/index.ts';

/** For each of the points, the entries of the integrand there. */
export type Integrand = (points: number[]) => Float64Array[];

const MAX_PIECES = 2000;

// The 15-point Kronrod rule from the centre outwards, and the 7-point Gauss rule within it.
const NODES = [
  0, 0.20778495500789848, 0.4058451513773972, 0.5860872354676911, 0.7415311855993945,
  0.8648644233597691, 0.9491079123427585, 0.9914553711208126,
];
const KRONROD = [
  0.20948214108472782, 0.20443294007529889, 0.19035057806478542, 0.1690047266392679,
  0.14065325971552592, 0.10479001032225019, 0.06309209262997856, 0.022935322010529224,
];
const GAUSS = [
  0.4179591836734694, 0, 0.3818300505051189, 0, 0.27970539148927664, 0, 0.1294849661688697, 0,
];

interface Piece {
  from: number;
  to: number;
  value: Float64Array;
  error: number;
}

/** x and dx/ds for s in (0, 1), which brings infinite ends near and weakens singular ones. */
function substitution(a: number, b: number, s: number): [x: number, slope: number] {
  const u = s * s * (3 - 2 * s);
  const rest = (1 - s) ** 2 * (1 + 2 * s);
  const slope = 6 * s * (1 - s);
  if (a === -Infinity && b === Infinity) {
    return [1 / rest - 1 / u, slope * (1 / rest ** 2 + 1 / u ** 2)];
  }
  if (b === Infinity) return [a + u / rest, slope / rest ** 2];
  if (a === -Infinity) return [b - rest / u, slope / u ** 2];
  return [s < 0.5 ? a + (b - a) * u : b - (b - a) * rest, slope * (b - a)];
}

/**
 * ∫ f from a to b, by Gauss–Kronrod rules on pieces, of which the worst is halved until their errors
 * sum to the tolerance. A peak far narrower than the first pieces can be missed.
 */
export function integrate(
  f: Integrand,
  [a, b]: readonly [number, number],
  { relative, absolute }: { relative: number; absolute: number },
): { value: Float64Array; error: number; converged: boolean } {
  const sign = a <= b ? 1 : -1;
  const piece = (from: number, to: number): Piece => {
    const half = (to - from) / 2;
    const places = range(15).map(
      (k) => from + half * (1 + Math.sign(k - 7) * NODES[Math.abs(k - 7)]),
    );
    const points = places.map((s) => substitution(Math.min(a, b), Math.max(a, b), s));
    const samples = f(points.map(([x]) => x));
    const rule = (weights: number[]): Float64Array =>
      samples[0].map((_, i) =>
        points.reduce(
          (total, [, slope], k) =>
            total + sign * half * slope * weights[Math.abs(k - 7)] * samples[k][i],
          0,
        ),
      );
    const value = rule(KRONROD);
    const error = Math.max(0, largest(rule(GAUSS).map((entry, i) => Math.abs(entry - value[i]))));
    if (!Number.isFinite(error))
      throw new NumericalError('The integrand takes the value NaN or Inf.');
    return { from, to, value, error };
  };

  const pieces = range(10).map((k) => piece(k / 10, (k + 1) / 10));
  for (;;) {
    const value = pieces[0].value.map((_, i) => pieces.reduce((total, p) => total + p.value[i], 0));
    const error = pieces.reduce((total, p) => total + p.error, 0);
    const converged = error <= Math.max(absolute, relative * largest(value.map(Math.abs)));
    if (converged || pieces.length >= MAX_PIECES) return { value, error, converged };
    const { from, to } = pieces.sort((p, q) => q.error - p.error)[0];
    pieces.splice(0, 1, piece(from, (from + to) / 2), piece((from + to) / 2, to));
  }
}
