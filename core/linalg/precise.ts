import { zeros } from './construct.ts';
import { Matrix } from './matrix.ts';
import { powerOfTwo, reciprocals, scaleColumns } from './scaling.ts';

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
    const [A, Bt] = evenOut(this, right.T);
    const [A1, A2, A3] = slices(A);
    const [B1, B2, B3] = slices(Bt).map((slice) => slice.T);
    const rest = A1.times(B3)
      .plus(A2.times(B2.plus(B3)))
      .plus(A3.times(Bt.high.T));
    return new Precise(A1.times(B1), rest).plus(A1.times(B2)).plus(A2.times(B1));
  }

  /** Knuth's error-free sum, twice: once to add, and once to make `high` the nearest number. */
  private add(other: Precise | Matrix, sign: number): Precise {
    const addend = other instanceof Precise ? other.high : other;
    const high = this.high.plus(addend, sign);
    const low = other instanceof Precise ? this.low.plus(other.low, sign) : this.low.copy();
    for (let i = 0; i < high.data.length; i++) {
      const sum = high.data[i];
      const tail = low.data[i] + roundingOfSum(this.high.data[i], sign * addend.data[i], sum);
      high.data[i] = sum + tail;
      low.data[i] = roundingOfSum(sum, tail, high.data[i]);
    }
    return new Precise(high, low);
  }
}

function roundingOfSum(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** Rescales the summed index of A B', so that units do not crowd small terms out of the slices. */
function evenOut(A: Precise, B: Precise): [Precise, Precise] {
  const [inA, inB] = [columnPeaks(A.high), columnPeaks(B.high)];
  const scales = inA.map((peak, k) => powerOfTwo(Math.sqrt(inB[k]) / Math.sqrt(peak)));
  const scaled = ({ high, low }: Precise, by: Float64Array): Precise =>
    new Precise(scaleColumns(high, by), scaleColumns(low, by));
  return [scaled(A, scales), scaled(B, reciprocals(scales))];
}

function columnPeaks({ rows, columns, data }: Matrix): Float64Array {
  const peaks = new Float64Array(columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const size = Math.abs(data[i * columns + j]);
      if (size > peaks[j]) peaks[j] = size;
    }
  }
  return peaks;
}

/** Three matrices that sum to A. In the first two, each row holds short multiples of one unit. */
function slices({ high, low }: Precise): [Matrix, Matrix, Matrix] {
  const rest = high.copy();
  const first = takeLeadingBits(rest);
  const second = takeLeadingBits(rest);
  return [first, second, rest.plus(low)];
}

function takeLeadingBits({ rows, columns, data }: Matrix): Matrix {
  const headroom = 2 ** Math.ceil((55 + Math.log2(columns + 1)) / 2);
  const leading = new Float64Array(data.length);
  for (let start = 0; start < data.length; start += columns) {
    let peak = 0;
    for (let i = start; i < start + columns; i++) peak = Math.max(peak, Math.abs(data[i]));
    const anchor = powerOfTwo(peak * headroom) * 2;
    for (let i = start; i < start + columns; i++) {
      leading[i] = data[i] + anchor - anchor;
      data[i] -= leading[i];
    }
  }
  return new Matrix(rows, columns, leading);
}
