// Curves through points (x, y), of which there are at least two, with x strictly increasing.

type Values = readonly number[];
type Interpolant = (x: Values, y: Values) => (at: number) => number;

/** The k with x[k] ≤ at < x[k + 1], or the interval at the nearer end. */
export function intervalOf(x: ArrayLike<number>, at: number): number {
  let [low, high] = [0, x.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (x[middle] <= at) low = middle;
    else high = middle;
  }
  return low;
}

/** The curve that `within` gives at the fraction s of interval k. */
function piecewise(x: Values, within: (k: number, s: number) => number): (at: number) => number {
  return (at) => {
    if (Number.isNaN(at)) return NaN;
    const k = intervalOf(x, at);
    return within(k, (at - x[k]) / (x[k + 1] - x[k]));
  };
}

/** The cubic pieces whose slopes at the points follow from the widths h and chords d. */
function hermite(findSlopes: (h: Values, d: Values) => Values): Interpolant {
  return (x, y) => {
    const h = x.slice(1).map((next, k) => next - x[k]);
    const d = h.map((width, k) => (y[k + 1] - y[k]) / width);
    const m = h.length === 1 ? [d[0], d[0]] : findSlopes(h, d);
    return piecewise(x, (k, s) => {
      const square = 3 * d[k] - 2 * m[k] - m[k + 1];
      const cube = m[k] + m[k + 1] - 2 * d[k];
      return y[k] + h[k] * s * (m[k] + s * (square + s * cube));
    });
  };
}

/** The slope at the first point of the parabola through the first three. */
function parabolaSlope(h: Values, d: Values): number {
  return ((2 * h[0] + h[1]) * d[0] - h[0] * d[1]) / (h[0] + h[1]);
}

/** Slopes that keep monotone data monotone (Fritsch and Butland, 1984). */
function monotoneSlopes(h: Values, d: Values): Values {
  const end = (widths: Values, chords: Values): number => {
    const slope = parabolaSlope(widths, chords);
    if (slope * chords[0] <= 0) return 0;
    const overshoots = chords[0] * chords[1] <= 0 && Math.abs(slope) > 3 * Math.abs(chords[0]);
    return overshoots ? 3 * chords[0] : slope;
  };
  const inner = d.slice(1).map((next, k) => {
    const [left, right] = [2 * h[k + 1] + h[k], h[k + 1] + 2 * h[k]];
    return d[k] * next > 0 ? (left + right) / (left / d[k] + right / next) : 0;
  });
  return [end(h, d), ...inner, end(h.toReversed(), d.toReversed())];
}

/** Slopes that make the curvature continuous, and the two pieces at each end one cubic. */
function splineSlopes(h: Values, d: Values): Values {
  const n = h.length;
  if (n === 2) {
    const first = parabolaSlope(h, d);
    return [first, 2 * d[0] - first, 2 * (d[1] - d[0]) + first];
  }
  const end = (a: number, b: number): number =>
    ((3 * h[a] + 2 * h[b]) * h[b] * d[a] + h[a] ** 2 * d[b]) / (h[a] + h[b]);
  const inner = (entry: (k: number) => number): number[] => h.slice(1).map((_, k) => entry(k));
  const lower = [0, ...inner((k) => h[k + 1]), h[n - 1] + h[n - 2]];
  const middle = [h[1], ...inner((k) => 2 * (h[k] + h[k + 1])), h[n - 2]];
  const upper = [h[0] + h[1], ...inner((k) => h[k])];
  const m = [
    end(0, 1),
    ...inner((k) => 3 * (h[k + 1] * d[k] + h[k] * d[k + 1])),
    end(n - 1, n - 2),
  ];
  for (let k = 1; k <= n; k++) {
    const factor = lower[k] / middle[k - 1];
    middle[k] -= factor * upper[k - 1];
    m[k] -= factor * m[k - 1];
  }
  m[n] /= middle[n];
  for (let k = n - 1; k >= 0; k--) m[k] = (m[k] - upper[k] * m[k + 1]) / middle[k];
  return m;
}

export const INTERPOLANTS = {
  linear: (x, y) =>
    piecewise(x, (k, s) => (s === 0 || s === 1 ? y[k + s] : y[k] + s * (y[k + 1] - y[k]))),
  nearest: (x, y) => piecewise(x, (k, s) => y[s < 0.5 ? k : k + 1]),
  previous: (x, y) => piecewise(x, (k, s) => (s < 0 ? NaN : y[s < 1 ? k : k + 1])),
  next: (x, y) => piecewise(x, (k, s) => (s > 1 ? NaN : y[s > 0 ? k + 1 : k])),
  pchip: hermite(monotoneSlopes),
  cubic: hermite(monotoneSlopes),
  spline: hermite(splineSlopes),
} satisfies Record<string, Interpolant>;
