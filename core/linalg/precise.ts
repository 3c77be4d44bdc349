import { zeros } from './construct.ts';
import { ShapeError } from './errors.ts';
import { workspace } from './kernels/workspace.ts';
import { Matrix } from './matrix.ts';
import { powerOfTwo, reciprocals } from './scaling.ts';

/**
 * The slices of a factor, which is FIRST + SECOND + REST. WHOLE lacks half of REST, so that
 * WHOLE · REST + REST · WHOLE counts the product of the two rests once.
 */
const [FIRST, SECOND, REST, WHOLE] = [0, 1, 2, 3];

/**
 * A matrix to about 28 digits, as the unevaluated sum high + low. It serves to form residuals,
 * whose leading digits cancel, for iterative refinement.
 */
export class Precise {
  constructor(
    /** The nearest ordinary matrix. */
    readonly high: Matrix,
    readonly low: Matrix = zeros(high.rows, high.columns),
  ) {}

  get T(): Precise {
    return new Precise(this.high.T, this.low.T);
  }

  plus(other: Precise | Matrix): Precise {
    return this.add(other, 1);
  }

  minus(other: Precise | Matrix): Precise {
    return this.add(other, -1);
  }

  /**
   * Both factors are cut into slices so short that the ordinary products of the leading ones
   * round nothing (Ozaki, Ogita, Oishi and Rump, 2012).
   */
  times(other: Precise | Matrix): Precise {
    const right = other instanceof Precise ? other : new Precise(other);
    const { rows: m, columns: k } = this.high;
    const n = right.high.columns;
    if (k !== right.high.rows) {
      throw new ShapeError(
        `A ${this.high.shape} matrix cannot multiply a ${right.high.shape} one.`,
      );
    }
    // Each factor takes four slices of its size, and the product three.
    const [a, b, c] = [m * k, n * k, m * n];
    const [B, C] = [4 * a, 4 * (a + b)];
    const { heap, multiplyAdd } = workspace(C + 3 * c);
    const scales = evenScales(this.high, right.high);
    writeSlices(heap, 0, this, m, k, 1, scales);
    writeSlices(heap, B, right, n, 1, n, reciprocals(scales));
    heap.fill(0, C, C + 3 * c);
    const addProduct = (left: number, other: number, part: number): void =>
      multiplyAdd(m, n, k, 1, left * a, k, 1, B + other * b, 1, k, C + part * c, n);
    addProduct(FIRST, FIRST, 0);
    addProduct(FIRST, SECOND, 1);
    addProduct(SECOND, FIRST, 1);
    addProduct(WHOLE, REST, 2);
    addProduct(REST, WHOLE, 2);
    addProduct(SECOND, SECOND, 2);
    const [high, low] = [new Matrix(m, n), new Matrix(m, n)];
    for (let i = 0; i < c; i++) {
      const at = C + i;
      writeSum(high.data, low.data, i, heap[at], heap[at + c], heap[at + 2 * c]);
    }
    return new Precise(high, low);
  }

  private add(other: Precise | Matrix, sign: number): Precise {
    const addend = other instanceof Precise ? other.high : other;
    const low = other instanceof Precise ? this.low.plus(other.low, sign) : this.low.copy();
    if (addend.shape !== low.shape) {
      throw new ShapeError(`A ${low.shape} matrix does not match a ${addend.shape} matrix.`);
    }
    const high = this.high.copy();
    const [sums, tails, { data }] = [high.data, low.data, addend];
    for (let i = 0; i < data.length; i++)
      writeSum(sums, tails, i, sums[i], sign * data[i], tails[i]);
    return new Precise(high, low);
  }
}

/** Knuth's error-free sum, twice: once to add a and b, and once to take in a small third term. */
function writeSum(
  high: Float64Array,
  low: Float64Array,
  i: number,
  a: number,
  b: number,
  small: number,
): void {
  const sum = a + b;
  const tail = small + roundingOfSum(a, b, sum);
  high[i] = sum + tail;
  low[i] = roundingOfSum(sum, tail, sum + tail);
}

function roundingOfSum(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** Scales for the summed index of A B, so that units do not crowd small terms out of the slices. */
function evenScales(A: Matrix, B: Matrix): Float64Array {
  const scales = new Float64Array(A.columns);
  for (let k = 0; k < scales.length; k++) {
    const inA = peak(A.data, k, A.columns, A.rows);
    const inB = peak(B.data, k * B.columns, 1, B.columns);
    scales[k] = powerOfTwo(Math.sqrt(inB) / Math.sqrt(inA));
  }
  return scales;
}

function peak(data: Float64Array, start: number, step: number, count: number): number {
  let most = 0;
  for (let i = 0, at = start; i < count; i++, at += step) {
    if (Math.abs(data[at]) > most) most = Math.abs(data[at]);
  }
  return most;
}

/**
 * Writes the slices of the `count` lines of a factor, which lie `apart`, as rows. In FIRST and
 * SECOND a line holds short multiples of one unit each, and the two units have a fixed ratio.
 */
function writeSlices(
  heap: Float64Array,
  start: number,
  { high: { data: high }, low: { data: low } }: Precise,
  count: number,
  apart: number,
  along: number,
  scales: Float64Array,
): void {
  const k = scales.length;
  const size = count * k;
  const bits = Math.floor((51 - Math.log2(k + 1)) / 2);
  const [headroom, narrowing] = [2 ** (53 - bits), 2 ** -bits];
  for (let line = 0, to = start; line < count; line++, to += k) {
    const whole = to + WHOLE * size;
    for (let j = 0; j < k; j++) heap[whole + j] = high[line * apart + j * along] * scales[j];
    // Adding and subtracting an anchor rounds a number to a multiple of the anchor's last digit.
    const anchor = 1.5 * powerOfTwo(peak(heap, whole, 1, k) * headroom);
    const finer = anchor * narrowing;
    for (let j = 0; j < k; j++) {
      const value = heap[whole + j];
      const first = value + anchor - anchor;
      const second = value - first + finer - finer;
      const rest = value - first - second + low[line * apart + j * along] * scales[j];
      heap[to + FIRST * size + j] = first;
      heap[to + SECOND * size + j] = second;
      heap[to + REST * size + j] = rest;
      heap[whole + j] = value - rest / 2;
    }
  }
}
