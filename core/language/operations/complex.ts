// Arithmetic on single complex numbers, written a + bi and c + di.
export type Complex = readonly [re: number, im: number];

export function complexTimes(a: number, b: number, c: number, d: number): Complex {
  // A real factor is kept apart, so that Inf * 1i has no NaN part from Inf * 0.
  if (b === 0) return [c === 0 && d !== 0 ? 0 : a * c, d === 0 ? 0 : a * d];
  if (d === 0) return complexTimes(c, d, a, b);
  return [a * c - b * d, a * d + b * c];
}

/** By Smith's method, which does not overflow on the way. */
export function complexDivide(a: number, b: number, c: number, d: number): Complex {
  if (d === 0) return [a / c, b === 0 ? 0 : b / c];
  if (Math.abs(c) >= Math.abs(d)) {
    const ratio = d / c;
    const scale = c + d * ratio;
    return [(a + b * ratio) / scale, (b - a * ratio) / scale];
  }
  const ratio = c / d;
  const scale = c * ratio + d;
  return [(a * ratio + b) / scale, (b * ratio - a) / scale];
}

/** Unlike JavaScript's, this has 1^NaN = 1 and (±1)^Inf = 1. NaN where the result is complex. */
export function realPower(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  // The engine's powers of ten can be a unit off, so that 10^-5 would not equal 1e-5.
  if (base === 10 && Number.isInteger(exponent) && Math.abs(exponent) < 400) {
    return Number(`1e${exponent}`);
  }
  return base ** exponent;
}

/** Whole powers up to this are multiplied out, so that 1i^2 is exactly -1. */
const LARGEST_EXACT_POWER = 1024;

function wholePower(a: number, b: number, exponent: number): Complex {
  let result: Complex = [1, 0];
  let square: Complex = [a, b];
  for (let rest = Math.abs(exponent); rest > 0; rest >>= 1) {
    if (rest & 1) result = complexTimes(...result, ...square);
    square = complexTimes(...square, ...square);
  }
  return exponent < 0 ? complexDivide(1, 0, ...result) : result;
}

/** The principal value. */
export function complexPower(a: number, b: number, c: number, d: number): Complex {
  const isWhole = d === 0 && Number.isInteger(c);
  if (b === 0 && d === 0 && (!(a < 0) || isWhole || !Number.isFinite(c))) {
    return [realPower(a, c), 0];
  }
  if (isWhole && Math.abs(c) <= LARGEST_EXACT_POWER) return wholePower(a, b, c);
  const radius = Math.hypot(a, b);
  if (radius === 0) return c > 0 ? [0, 0] : [NaN, NaN];
  const angle = Math.atan2(b === 0 ? 0 : b, a);
  const size = radius ** c * Math.exp(-d * angle);
  const phase = c * angle + (d === 0 ? 0 : d * Math.log(radius));
  return [size * Math.cos(phase), size * Math.sin(phase)];
}
