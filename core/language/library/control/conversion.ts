// Reading the numbers of a model, and converting them between forms.
import * as lti from '../../../control/lti/index.ts';
import { column, fromRows, inverse, LU, range, sum } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { complexArray, rowVector, type ValueLike } from '../../values/index.ts';
import { readWord } from '../arguments.ts';
import { define } from '../declare.ts';
import {
  factoredData,
  fromRoots,
  matricesOf,
  onlyItem,
  paddedTo,
  polynomialData,
  toFinite,
  toFiniteVector,
  toRoots,
} from './data.ts';
import { warnOfFactors, warnOfGivenCoefficients, warnOfReadCoefficients } from './precision.ts';
import {
  givesModel,
  readIndex,
  readMatrices,
  readOperand,
  readScalar,
  readStateModel,
} from './readers.ts';
import { fromModel } from './system.ts';

const OUTERMOST_SAMPLED_POLE = 1.5;

/** The data of a model and its sample time. `'v'` takes a single entry out of its cell. */
function dataOf(call: Call, read: (model: lti.Model) => ValueLike[]): ValueLike[] {
  const model = readOperand(call, 0);
  if (call.has(1)) readWord(call, 1, ['v', 'vector']);
  return [...read(model).map((part) => (call.has(1) ? onlyItem(part) : part)), model.dt];
}

/** Bare numbers have no sample time. Poles that crowd near 1, and none far beyond it, betray one. */
function likelySampleTime(poles: readonly lti.Complex[]): number {
  const isInside = poles.every((pole) => lti.modulus(pole) < OUTERMOST_SAMPLED_POLE);
  return isInside && sum(poles.map(({ re }) => re)) > poles.length / 2 ? -1 : 0;
}

/** A column of entries over the same poles. */
function asModel(entries: readonly lti.Rational[]): lti.TransferModel {
  const dt = likelySampleTime(entries[0].denominator.roots);
  return lti.transferModel(
    entries.map((entry) => [entry]),
    dt,
  );
}

/** Every output from one input, over the poles of the whole system. */
function fromOneInput(call: Call): lti.Factored[] {
  const system = readMatrices(call);
  const { rows: p, columns: m } = system.D;
  if (m > 1 && !call.has(4))
    throw call.error(`The model has ${m} inputs: say which, as a fifth argument.`);
  const input = call.has(4) ? readIndex(call, 4, m, 'input') : 0;
  const dt = likelySampleTime(lti.polesOf(system, 0));
  return range(p).map((i) => {
    const path = lti.stateModel(lti.selected(system, [i], [input]), dt);
    warnOfFactors(call, path);
    return lti.channel(path);
  });
}

function polynomialsOf(call: Call, paths: readonly lti.Factored[]): ValueLike[] {
  warnOfReadCoefficients(call, asModel(paths.map(lti.fromFactored)));
  const denominator = lti.expand(paths[0].poles);
  const numerators = paths.map(({ zeros, k }) =>
    paddedTo(
      denominator.length,
      lti.expand(zeros).map((value) => k * value + 0),
    ),
  );
  return [fromRows(numerators), rowVector(denominator)];
}

/** The zeros are a column for each output, filled up with Inf. */
function factorsOf(paths: readonly lti.Factored[]): ValueLike[] {
  const length = Math.max(...paths.map(({ zeros }) => zeros.length));
  const all = paths.flatMap(({ zeros }) =>
    range(length).map((k) => zeros.at(k) ?? lti.real(Infinity)),
  );
  const { re, im } = lti.toVector(all);
  return [
    complexArray([length, paths.length], Float64Array.from(re), Float64Array.from(im)),
    fromRoots(paths[0].poles),
    column(paths.map(({ k }) => k)),
  ];
}

/** A row of the numerator for each output. */
function readRatios(call: Call): lti.Rational[] {
  const numerators = call.read(0, toFinite).to2DArray();
  if (numerators.length === 0)
    throw call.error('The numerator must have a coefficient, but it is empty.', 0);
  const denominator = call.read(1, toFiniteVector);
  const entries = numerators.map((numerator) => lti.fromPolynomials(numerator, denominator));
  warnOfGivenCoefficients(call, asModel(entries));
  return entries;
}

function readFactors(call: Call): lti.Factored {
  return {
    zeros: call.read(0, toRoots),
    poles: call.read(1, toRoots),
    k: readScalar(call, 2, 'The gain'),
  };
}

function listed({ A, B, C, D }: lti.StateSpace): ValueLike[] {
  return [A, B, C, D];
}

function toCompanion(call: Call): ValueLike[] {
  const entries = readRatios(call).map((entry) => [entry]);
  matricesOf(lti.transferModel(entries), 'The transfer function');
  const given = call.read(1, toFiniteVector);
  const denominator = given.slice(given.findIndex(Boolean));
  return listed(lti.companionForm(call.matrix(0).to2DArray(), denominator));
}

function transformed(call: Call): ValueLike[] {
  const model = givesModel(call.args[0]) ? readStateModel(call, 0) : undefined;
  const system = model?.system ?? readMatrices(call);
  const key = model ? 1 : 4;
  const T = call.read(key, toFinite);
  if (T.shape !== system.A.shape) {
    throw call.error(`T must be ${system.A.shape}, as A is, but it is ${T.shape}.`, key);
  }
  if (new LU(T).isSingular) throw call.error('T must be invertible, but it is singular.', key);
  const moved = lti.projected(system, T, inverse(T));
  if (!model) return listed(moved);
  return [fromModel(lti.stateModel(moved, model.dt, lti.withoutStates(model.names)))];
}

export const conversion = [
  define('[A, B, C, D, Ts] = ssdata(sys)', 'The matrices of a model.', (call) =>
    dataOf(call, (model) => listed(matricesOf(model))),
  ),
  define(
    "[num, den, Ts] = tfdata(sys) | [num, den] = tfdata(sys, 'v')",
    "The coefficients of a model, in cell arrays or, with 'v', as vectors.",
    (call) => dataOf(call, (model) => polynomialData(model, call)),
  ),
  define(
    "[z, p, k, Ts] = zpkdata(sys) | [z, p, k] = zpkdata(sys, 'v')",
    "The zeros, poles and gains of a model, in cell arrays or, with 'v', as vectors.",
    (call) => dataOf(call, (model) => factoredData(model, call)),
  ),
  define(
    '[num, den] = ss2tf(A, B, C, D) | [num, den] = ss2tf(A, B, C, D, input)',
    'The coefficients from one input: a row of num for each output.',
    (call) => polynomialsOf(call, fromOneInput(call)),
  ),
  define(
    '[z, p, k] = ss2zp(A, B, C, D) | [z, p, k] = ss2zp(A, B, C, D, input)',
    'The zeros, poles and gains from one input: a column of z for each output.',
    (call) => factorsOf(fromOneInput(call)),
  ),
  define('[A, B, C, D] = tf2ss(num, den)', 'The controller canonical form.', toCompanion),
  define('[z, p, k] = tf2zp(num, den)', 'Zeros, poles and gain from coefficients.', (call) =>
    factorsOf(readRatios(call).map(lti.factored)),
  ),
  define('[num, den] = zp2tf(z, p, k)', 'Coefficients from zeros, poles and gain.', (call) =>
    polynomialsOf(call, [readFactors(call)]),
  ),
  define('[A, B, C, D] = zp2ss(z, p, k)', 'Matrices from zeros, poles and gain.', (call) =>
    listed(matricesOf(asModel([lti.fromFactored(readFactors(call))]))),
  ),
  define(
    'sysT = ss2ss(sys, T) | [A, B, C, D] = ss2ss(A, B, C, D, T)',
    'The same model in the states T x.',
    transformed,
  ),
];
