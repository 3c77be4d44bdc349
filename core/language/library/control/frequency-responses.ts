// Responses in frequency: data if outputs are asked for, and a picture if not.
import * as lti from '../../../control/lti/index.ts';
import { type ComplexMatrix, Matrix, fromRows, range } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import {
  allocate,
  columnVector,
  complexArray,
  isNumeric,
  mismatch,
  type NumericArray,
  realArray,
  type Value,
  type ValueLike,
  toArray,
  toValue,
} from '../../values/index.ts';
import { readWord, toNumbers } from '../arguments.ts';
import { define, type Definition } from '../declare.ts';
import { drawBode, drawSigma } from './pictures/frequency.ts';
import { drawNichols, drawNyquist } from './pictures/polar.ts';
import { readModel, readShown, type Shown } from './readers.ts';
import { readSweeps, Sweep } from './sweep.ts';

/** An array indexed by output, input and frequency. */
function byPath(
  model: lti.Model,
  count: number,
  values: (output: number, input: number) => readonly number[],
): NumericArray {
  const [p, m] = lti.sizeOf(model);
  const numbers = allocate([p, m, count]);
  for (const path of range(p * m)) {
    values(path % p, Math.floor(path / p)).forEach(
      (value, k) => (numbers[path + k * p * m] = value),
    );
  }
  return realArray([p, m, count], numbers);
}

/** The layout of the older calls, on coefficients or matrices: a row for each frequency. */
function byFrequency(part: ValueLike): Matrix {
  const { dims, re } = toArray(toValue(part));
  const paths = dims[0] * dims[1];
  return new Matrix(dims.at(2) ?? 1, paths, re);
}

function gainsAndPhases(sweep: Sweep): ValueLike[] {
  const { model, frequencies } = sweep;
  return [
    byPath(model, frequencies.length, (i, j) => sweep.gains(i, j)),
    byPath(model, frequencies.length, (i, j) => sweep.phases(i, j)),
  ];
}

function partsOf(model: lti.Model, values: readonly ComplexMatrix[]): NumericArray[] {
  return (['re', 'im'] as const).map((part) =>
    byPath(model, values.length, (i, j) => values.map((value) => value[part].get(i, j))),
  );
}

/** A function that returns `data` and the frequencies, or else draws. */
function sweeping(
  name: string,
  outputs: string,
  help: string,
  data: (sweep: Sweep) => ValueLike[],
  picture: (call: Call, shown: readonly Shown[], sweeps: readonly Sweep[]) => void,
): Definition {
  const usage = [
    `${name}(sys)`,
    `${name}(sys, w)`,
    `${name}(sys1, 'r--', sys2, ...)`,
    `[${outputs}, w] = ${name}(sys, w)`,
  ];
  return define(
    usage.join(' | '),
    `${help} w lists frequencies in rad/s, or is {wmin, wmax}.`,
    (call) => {
      const { shown, next, isLegacy } = readShown(call, { choosesInput: name !== 'sigma' });
      const sweeps = readSweeps(call, shown, next);
      if (call.nargout > 0) {
        const parts = data(sweeps[0]);
        const shaped = isLegacy && name !== 'sigma' ? parts.map(byFrequency) : parts;
        return [...shaped, columnVector(sweeps[0].frequencies)];
      }
      picture(call, shown, sweeps);
      return [];
    },
  );
}

function freqresp(call: Call): ValueLike[] {
  const model = readModel(call, 0);
  const given = call.args.at(1);
  let values: readonly ComplexMatrix[];
  let frequencies: Value;
  if (isNumeric(given) && given.im) {
    const { re, im } = given;
    values = Array.from(re, (part, k) => ({ re: part, im: im[k] })).map(
      lti.responseOf(model).atPoint,
    );
    frequencies = call.value(1);
  } else if (given) {
    const listed = call.read(1, toNumbers);
    const inHertz = call.has(2) && readWord(call, 2, ['rad/s', 'Hz']) === 'Hz';
    values = new Sweep(
      model,
      listed.map((w) => (inHertz ? 2 * Math.PI * w : w)),
    ).values;
    frequencies = columnVector(listed);
  } else {
    const [sweep] = readSweeps(call, [{ model, key: 0, look: {} }], 1);
    [values, frequencies] = [sweep.values, columnVector(sweep.frequencies)];
  }
  const [re, im] = partsOf(model, values);
  return [complexArray(re.dims, re.re, im.re), frequencies];
}

function evalfr(call: Call): ComplexMatrix {
  const { re, im } = call.complexMatrix(1);
  if (re.data.length !== 1)
    throw call.error(mismatch('The point', 'one number', call.args[1]).message, 1);
  return lti.responseOf(readModel(call, 0)).atPoint({ re: re.data[0], im: im.data[0] });
}

export const frequencyResponses = [
  sweeping(
    'bode',
    'mag, phase',
    'Gain and unwrapped phase against frequency.',
    gainsAndPhases,
    (...plot) => drawBode(...plot, true),
  ),
  sweeping(
    'bodemag',
    'mag',
    'Gain against frequency.',
    (sweep) => gainsAndPhases(sweep).slice(0, 1),
    (...plot) => drawBode(...plot, false),
  ),
  sweeping(
    'sigma',
    'sv',
    'The singular values against frequency.',
    (sweep) => [fromRows(sweep.singularValues()).T],
    drawSigma,
  ),
  sweeping(
    'nyquist',
    're, im',
    'The frequency response in the complex plane.',
    ({ model, values }) => partsOf(model, values),
    drawNyquist,
  ),
  sweeping('nichols', 'mag, phase', 'Gain against phase.', gainsAndPhases, drawNichols),
  define(
    "[H, w] = freqresp(sys) | H = freqresp(sys, w) | H = freqresp(sys, f, 'Hz')",
    'The complex response H(output, input, k) at each frequency, in rad/s.',
    freqresp,
  ),
  define('H = evalfr(sys, s)', 'The value of the transfer function at one point s, or z.', evalfr),
];
