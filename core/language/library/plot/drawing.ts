// What the drawing functions share: reading their data and properties, and adding their series.
import { range } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { transpose } from '../../operations/index.ts';
import {
  type NumericArray,
  type Value,
  isText,
  isVectorDims,
  realArray,
  showDims,
} from '../../values/index.ts';
import { toPlane, wordOf } from '../arguments.ts';
import type { Axes, Series } from './axes.ts';
import { handleTo } from './handles.ts';
import { type Look, lookOf, readLineSpec } from './style.ts';
import { passOverProperty } from './unused.ts';

export interface Curve {
  x: Float64Array;
  y: Float64Array;
}

/** The position of the first text from `from` on, or the number of arguments. */
export function endOfData(call: Call, from: number): number {
  const end = call.args.findIndex((value, key) => key >= from && isText(value));
  return end < 0 ? call.args.length : end;
}

export function lineSpecAt(call: Call, key: number): Look | undefined {
  const word = wordOf(call.args.at(key));
  const look = word === undefined ? undefined : readLineSpec(word);
  if (look) call.value(key);
  return look;
}

/** Words that stand without a value. */
const FLAGS = ['filled', 'grouped', 'stacked'];

/**
 * A line specification, flags and `'Name', value` pairs, from position `from` to the end. `own`
 * names, in lower case, the properties that the caller reads for itself.
 */
export function readProperties(
  call: Call,
  from: number,
  own: readonly string[] = [],
): { look: Look; given: Map<string, number> } {
  const look: Look = {};
  const given = new Map<string, number>();
  for (let key = from; key < call.args.length; key++) {
    const name = call.text(key).toLowerCase();
    const spec = readLineSpec(name);
    if (spec || FLAGS.includes(name)) {
      Object.assign(look, spec);
      given.set(name, key);
    } else if (key + 1 < call.args.length) {
      given.set(name, ++key);
      const change = call.read(key, (value) => lookOf(name, value));
      if (!change && !own.includes(name)) passOverProperty(call, key - 1);
      Object.assign(look, change);
    } else {
      const problem = "is neither a line style, such as 'r--o', nor a property with a value";
      throw call.error(`'${call.text(key)}' ${problem}.`, key);
    }
  }
  return { look, given };
}

function columnsOf({ dims, re }: NumericArray): Float64Array[] {
  if (isVectorDims(dims)) return [re];
  return range(re.length && dims[1]).map((j) => re.subarray(j * dims[0], (j + 1) * dims[0]));
}

/** The curves in `y` or `x, y`, at positions `from` up to `to`: one for each column of a matrix. */
export function readCurves(call: Call, from: number, to: number): Curve[] {
  if (to - from > 2)
    throw call.error(`${call.name} takes y, or x and y, before its style.`, from + 2);
  let y = call.read(Math.max(to - 1, from), toPlane);
  if (to - from <= 1 && !y.im) {
    return columnsOf(y).map((column) => ({ x: column.map((_, k) => k + 1), y: column }));
  }
  let x = to - from === 2 ? call.read(from, toPlane) : y;
  if (to - from === 1) y = realArray(y.dims, y.im);
  else if (x.im || y.im) call.warn('The imaginary parts are not drawn.', x.im ? from : from + 1);

  const sizes = `${showDims(x.dims)} and ${showDims(y.dims)}`;
  if (isVectorDims(x.dims) && y.dims[0] !== x.re.length) y = transpose(y);
  else if (isVectorDims(y.dims) && x.dims[0] !== y.re.length) x = transpose(x);
  if (x.re.length === 1)
    x = realArray(
      y.dims,
      y.re.map(() => x.re[0]),
    );
  if (y.re.length === 1)
    y = realArray(
      x.dims,
      x.re.map(() => y.re[0]),
    );
  const [xs, ys] = [columnsOf(x), columnsOf(y)];
  const count = Math.max(xs.length, ys.length);
  const fits = [xs, ys].every((list) => list.length === 1 || list.length === count);
  if (!fits || xs.at(0)?.length !== ys.at(0)?.length) {
    throw call.error(`x and y must have the same number of points, but they are ${sizes}.`, from);
  }
  return range(count).map((k) => ({ x: xs[k % xs.length], y: ys[k % ys.length] }));
}

/** Adds series, giving the next tones to those that have none. */
export function addSeries(call: Call, axes: Axes, list: readonly Series[]): Value | undefined {
  for (const series of list) {
    series.look = { ...series.look, tone: series.look.tone ?? axes.nextTone++ };
    axes.series.push(series);
  }
  return handleTo(call, list);
}
