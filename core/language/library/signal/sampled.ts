// Interpolation, integrals and derivatives of functions known by their samples.
import { range } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { transpose } from '../../operations/index.ts';
import { type NumericArray, isBlank, isText, isVectorDims, numel } from '../../values/index.ts';
import {
  readFlags,
  readOptional,
  readWord,
  toAxis,
  toNumbers,
  toPlane,
  toReal,
} from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { asColumn, defaultAxis, eachPart, mapSlices, reshaped, sizeAlong } from '../slices.ts';
import { INTERPOLANTS } from './interpolants.ts';

type Method = keyof typeof INTERPOLANTS;

/** The columns of Y at the points of `at`. `outside` stands beyond the ends, if it is given. */
function interpolate(
  call: Call,
  given: number[],
  Y: NumericArray,
  at: NumericArray,
  method: Method,
  outside?: number,
): NumericArray {
  const samples = isVectorDims(Y.dims) ? asColumn(Y) : Y;
  if (given.length !== samples.dims[0])
    throw call.error(`There are ${given.length} points for ${samples.dims[0]} values.`);
  const order = range(given.length).sort((i, j) => given[i] - given[j]);
  const x = order.map((k) => given[k]);
  if (x.length < 2 || !x.every((point, k) => Number.isFinite(point) && point !== x[k - 1])) {
    throw call.error('The points must be finite and distinct, and at least two.', 0);
  }
  const isBeyond = (point: number): boolean => point < x[0] || point > x[x.length - 1];
  const result = mapSlices(samples, 0, at.re.length, (slice) => {
    const part = (y: Float64Array, filling?: number): Float64Array => {
      const curve = INTERPOLANTS[method](
        x,
        order.map((k) => y[k]),
      );
      return at.re.map((point) =>
        filling !== undefined && isBeyond(point) ? filling : curve(point),
      );
    };
    return {
      re: part(slice.re, outside),
      im: slice.im && part(slice.im, outside === undefined ? undefined : 0),
    };
  });
  return isVectorDims(Y.dims) ? reshaped(result, at.dims) : result;
}

function interp1(call: Call): NumericArray {
  const from = call.args.length > 2 && !isText(call.args[2]) ? 1 : 0;
  const Y = call.array(from);
  const x =
    from === 1
      ? call.read(0, toNumbers)
      : range(isVectorDims(Y.dims) ? Y.re.length : Y.dims[0]).map((k) => k + 1);
  const method = call.has(from + 2)
    ? readWord(call, from + 2, Object.keys(INTERPOLANTS) as Method[])
    : 'linear';
  const isFilled = call.has(from + 3) && !isText(call.args[from + 3]);
  const extrapolates =
    readFlags(call, from + 3, ['extrap']).flags.size > 0 ||
    method === 'spline' ||
    method === 'pchip';
  const outside = isFilled ? call.number(from + 3) : extrapolates ? undefined : NaN;
  return interpolate(call, x, Y, call.read(from + 1, toReal), method, outside);
}

/** These take their values along the rows of a matrix. */
function cubic(method: Method, help: string): Definition {
  return define(`${method}(x, y, at)`, help, (call) => {
    const Y = call.read(1, toPlane);
    const result = interpolate(
      call,
      call.read(0, toNumbers),
      transpose(Y),
      call.read(2, toReal),
      method,
    );
    return isVectorDims(Y.dims) ? result : transpose(result);
  });
}

/** The distance from sample i to sample j, from a spacing or from coordinates at position `key`. */
function readDistances(
  call: Call,
  key: number | undefined,
  count: number,
): (i: number, j: number) => number {
  const x = key === undefined ? [1] : call.read(key, toNumbers);
  if (x.length === 1) return (i, j) => x[0] * (j - i);
  if (x.length !== count)
    throw call.error(`There are ${x.length} points for ${count} values.`, key);
  return (i, j) => x[j] - x[i];
}

function trapezoids(name: string, help: string, running: boolean): Definition {
  return define(
    `${name}(y) | ${name}(x, y) | ${name}(y, dim) | ${name}(x, y, dim)`,
    help,
    (call) => {
      const count = call.args.length;
      const key =
        count === 3 || (count === 2 && (numel(call.args[1]) !== 1 || numel(call.args[0]) === 1))
          ? 1
          : 0;
      const given = call.array(key);
      const y = isBlank(given) && !running ? asColumn(given) : given;
      const axis = readOptional(call, key + 1, toAxis) ?? defaultAxis(y.dims);
      const n = sizeAlong(y.dims, axis);
      const distance = readDistances(call, key === 1 ? 0 : undefined, n);
      return mapSlices(y, axis, running ? n : 1, (slice) =>
        eachPart(slice, (part) => {
          let area = 0;
          const areas = part.map((value, k) =>
            k === 0 ? 0 : (area += (distance(k - 1, k) * (value + part[k - 1])) / 2),
          );
          return running ? areas : Float64Array.of(area);
        }),
      );
    },
  );
}

function gradient(call: Call): Returned {
  const F = call.read(0, toPlane);
  const axes = isVectorDims(F.dims) ? [defaultAxis(F.dims)] : [1, 0];
  return axes.map((axis, position) => {
    const n = F.dims[axis];
    const distance = readDistances(
      call,
      call.has(1) ? Math.min(position + 1, call.args.length - 1) : undefined,
      n,
    );
    const slope = (part: Float64Array, k: number): number => {
      const [i, j] = [Math.max(k - 1, 0), Math.min(k + 1, n - 1)];
      return i === j ? 0 : (part[j] - part[i]) / distance(i, j);
    };
    return mapSlices(F, axis, n, (slice) =>
      eachPart(slice, (part) => part.map((_, k) => slope(part, k))),
    );
  });
}

export const sampled = [
  define(
    "interp1(x, y, at) | interp1(y, at) | interp1(x, y, at, method) | interp1(x, y, at, method, 'extrap')",
    "Values between samples: 'linear', 'nearest', 'previous', 'next', 'pchip' or 'spline'.",
    interp1,
  ),
  cubic('spline', 'Values of the cubic spline through the samples.'),
  cubic('pchip', 'Values of a cubic through the samples that does not overshoot.'),
  trapezoids('trapz', 'The integral of samples, by trapezoids.', false),
  trapezoids('cumtrapz', 'The running integral of samples.', true),
  define(
    'gradient(y) | gradient(y, h) | [Fx, Fy] = gradient(F, hx, hy)',
    'Derivatives of samples, by central differences.',
    gradient,
  ),
];
