import type { Reading } from '../data.ts';
import { FormatError } from '../errors.ts';

/** NumPy's names: a kind, and a width in bytes. */
export type Scalar = 'i1' | 'u1' | 'i2' | 'u2' | 'i4' | 'u4' | 'i8' | 'u8' | 'f2' | 'f4' | 'f8';

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

function halfPrecision(bits: number): number {
  const [sign, power, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (power === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (power === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (power - 15));
}

const GETTERS: Record<Scalar, Getter> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => halfPrecision(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

export const isScalar = (name: string): name is Scalar => Object.hasOwn(GETTERS, name);

export const widthOf = (type: Scalar): number => Number(type[1]);

export const latin1 = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes);

/** Reads forwards through a file. To read past its end is to find it damaged. */
export class Bytes {
  at = 0;
  private readonly view: DataView;

  constructor(
    readonly all: Uint8Array,
    /** For messages, such as `MAT-file`. */
    readonly format: string,
    public littleEndian = true,
  ) {
    this.view = new DataView(all.buffer, all.byteOffset, all.length);
  }

  get left(): number {
    return this.all.length - this.at;
  }

  damaged(how: string): FormatError {
    return new FormatError(`The ${this.format} is damaged: ${how}.`);
  }

  /** Moves on, and returns where it was. */
  skip(count: number): number {
    if (!(count >= 0 && count <= this.left))
      throw this.damaged('it ends in the middle of its data');
    return (this.at += count) - count;
  }

  take(count: number): Uint8Array {
    return this.all.subarray(this.skip(count), this.at);
  }

  /** The next bytes, to be read on their own. */
  part(count: number): Bytes {
    return new Bytes(this.take(count), this.format, this.littleEndian);
  }

  next(type: Scalar): number {
    return GETTERS[type](this.view, this.skip(widthOf(type)), this.littleEndian);
  }

  fill(target: Float64Array, type: Scalar, reading: Reading): Float64Array {
    const [get, width] = [GETTERS[type], widthOf(type)];
    const start = this.skip(target.length * width);
    for (let k = 0; k < target.length; k++) {
      target[k] = get(this.view, start + k * width, this.littleEndian);
    }
    if ((type === 'i8' || type === 'u8') && !target.every(Number.isSafeInteger)) {
      reading.note('Whole numbers beyond 2^53 were rounded to double precision.');
    }
    return target;
  }
}
