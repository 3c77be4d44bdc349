// How a function of one or two numbers becomes a built-in that works on every entry.
import { type Complex, broadcast } from '../../operations/index.ts';
import { type NumericArray, complexArray, realArray } from '../../values/index.ts';
import { toReal } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';

export type RealFunction = (x: number) => number;
export type ComplexFunction = (re: number, im: number) => Complex;

/** `complex` takes the complex entries, and the real ones of which `real` gives NaN. */
export function mapEntries(
  x: NumericArray,
  real: RealFunction,
  complex?: ComplexFunction,
): NumericArray {
  const re = new Float64Array(x.re.length);
  let im: Float64Array | undefined;
  for (let k = 0; k < re.length; k++) {
    const imaginary = x.im ? x.im[k] : 0;
    re[k] = imaginary === 0 ? real(x.re[k]) : NaN;
    if (complex && Number.isNaN(re[k]) && (imaginary !== 0 || !Number.isNaN(x.re[k]))) {
      im ??= new Float64Array(re.length);
      [re[k], im[k]] = complex(x.re[k], imaginary);
    }
  }
  return complexArray(x.dims, re, im);
}

/** Without `complex`, it refuses complex numbers. */
export function ofOne(
  name: string,
  help: string,
  real: RealFunction,
  complex?: ComplexFunction,
): Definition {
  return define(
    `${name}(x)`,
    help,
    (call) => mapEntries(complex ? call.array(0) : call.read(0, toReal), real, complex),
    real,
  );
}

/** Of two real arrays, which are broadcast. */
export function ofTwo(
  usage: string,
  help: string,
  real: (x: number, y: number) => number,
): Definition {
  return define(
    usage,
    help,
    (call) => broadcast(call.read(0, toReal), call.read(1, toReal), real),
    (x, y = NaN) => real(x, y),
  );
}

export function testOfOne(
  name: string,
  help: string,
  holds: (re: number, im: number) => boolean,
): Definition {
  return define(
    `${name}(x)`,
    help,
    (call) => {
      const { dims, re, im } = call.array(0);
      return realArray(
        dims,
        re.map((part, k) => Number(holds(part, im ? im[k] : 0))),
        'logical',
      );
    },
    (x) => holds(x, 0),
  );
}
