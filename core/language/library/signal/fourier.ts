import FFT from 'fft.js';

/** Real and imaginary parts in turn. */
type Interleaved = Float64Array;

/**
 * The function that gives X[k] = Σ x[j] exp(−2πi jk/n) for sequences of length n. A length that is
 * no power of two becomes a convolution of such a length (Bluestein, 1970).
 */
export function planFourier(n: number): (x: Interleaved) => Interleaved {
  if (n < 2) return (x) => x;
  const size = 2 ** Math.ceil(Math.log2(n));
  if (size === n) return planPowerOfTwo(n);

  const transform = planPowerOfTwo(2 * size);
  const chirp = new Float64Array(2 * n);
  const kernel = new Float64Array(4 * size);
  for (let k = 0; k < n; k++) {
    const angle = (Math.PI * ((k * k) % (2 * n))) / n;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * k);
    kernel.set([Math.cos(angle), Math.sin(angle)], 2 * k);
    if (k > 0) kernel.set([Math.cos(angle), Math.sin(angle)], 4 * size - 2 * k);
  }
  const spectrum = transform(kernel).map((entry) => entry / (2 * size));
  return (x) => {
    const padded = new Float64Array(4 * size);
    padded.set(product(chirp, x));
    return product(chirp, conjugate(transform(conjugate(product(transform(padded), spectrum)))));
  };
}

function planPowerOfTwo(n: number): (x: Interleaved) => Interleaved {
  const plan = new FFT(n);
  return (x) => {
    const result = new Float64Array(2 * n);
    plan.transform(result, x);
    return result;
  };
}

export function conjugate(x: Interleaved): Interleaved {
  return x.map((entry, k) => (k % 2 === 0 ? entry : -entry));
}

/** Entry by entry, over the length of a. */
function product(a: Interleaved, b: Interleaved): Interleaved {
  const result = new Float64Array(a.length);
  for (let k = 0; k < a.length; k += 2) {
    result[k] = a[k] * b[k] - a[k + 1] * b[k + 1];
    result[k + 1] = a[k] * b[k + 1] + a[k + 1] * b[k];
  }
  return result;
}
