// The numbers of a model, to and from the arrays and cells in which MATLAB holds them.
import * as lti from '../../../control/lti/index.ts';
import { LIMITS } from '../../../limits.ts';
import {
  type Complex,
  isFinite,
  type Matrix,
  range,
  tabulate,
  zeros,
} from '../../../linalg/index.ts';
import {
  cellArray,
  fromComplexVector,
  isNumeric,
  isVectorDims,
  LanguageError,
  LimitError,
  mismatch,
  rowVector,
  toMatrix,
  toNumber,
  type Value,
  type ValueLike,
} from '../../values/index.ts';
import { type Site, warnOfFactors, warnOfReadCoefficients } from './precision.ts';

export type Entries = lti.TransferModel['entries'];

export function requireOrder(order: number): void {
  if (order <= LIMITS.modelOrder) return;
  throw new LimitError(`This model would be of order ${order}`, 'modelOrder', 'states');
}

export function toFinite(value: Value, what: string): Matrix {
  if (!isNumeric(value)) throw mismatch(what, 'a real matrix', value);
  const matrix = toMatrix(value, what);
  if (!isFinite(matrix))
    throw new LanguageError(`${what} must be finite, but it holds NaN or Inf.`);
  return matrix;
}

export function toFiniteVector(value: Value, what: string): number[] {
  const { rows, columns, data } = toFinite(value, what);
  if (Math.min(rows, columns) > 1) throw mismatch(what, 'a vector', value);
  return Array.from(data);
}

export function toSampleTime(value: Value, what: string): number {
  const dt = isNumeric(value) && value.re.length === 0 ? -1 : toNumber(value, what);
  if (dt === -1 || (dt >= 0 && dt < Infinity)) return dt;
  throw new LanguageError(
    `${what} must be a positive sample time, 0 for continuous time or -1 if unspecified, but it is ${dt}.`,
  );
}

/** Complex numbers that come in conjugate pairs, up to rounding. */
export function toRoots(value: Value, what: string): Complex[] {
  if (!isNumeric(value) || (value.re.length > 0 && !isVectorDims(value.dims))) {
    throw mismatch(what, 'a vector', value);
  }
  requireOrder(value.re.length);
  const given = Array.from(value.re, (re, i) => ({ re, im: value.im?.[i] ?? 0 }));
  if (!given.every(({ re, im }) => Number.isFinite(re + im))) {
    throw new LanguageError(`${what} must be finite, but there is NaN or Inf.`);
  }
  const roots = lti.pairedUp(given);
  if (!roots) throw new LanguageError(`${what} must be real, or come in conjugate pairs.`);
  return roots;
}

export function fromRoots(roots: readonly Complex[]): Value {
  return fromComplexVector(lti.toVector(roots));
}

/** The items of a cell array by row and column. Anything else is a grid of one. */
function gridOf(value: Value, what: string): Value[][] {
  if (value.kind !== 'cell') return [[value]];
  if (value.dims.length > 2 || value.items.length === 0) {
    throw mismatch(
      what,
      'a cell array with a row for each output and a column for each input',
      value,
    );
  }
  const [p, m] = value.dims;
  return lti.grid(p, m, (i, j) => value.items[i + p * j]);
}

/** Pairs two grids of one size. A second one that is a single item is shared by all. */
function paired<T>(
  values: readonly [Value, Value],
  names: readonly [string, string],
  entry: (first: Value, second: Value, i: number, j: number) => T,
): T[][] {
  const [first, second] = values.map((value, k) => gridOf(value, `The ${names[k]}`));
  const [one, other] = [first, second].map((items) => `${items.length}×${items[0].length}`);
  if (one !== other && other !== '1×1') {
    throw new LanguageError(
      `There are ${one} ${names[0]} but ${other} ${names[1]}: the sizes must agree.`,
    );
  }
  return first.map((line, i) =>
    line.map((item, j) => entry(item, second.at(i)?.at(j) ?? second[0][0], i, j)),
  );
}

function toCoefficients(value: Value, what: string): number[] {
  const coefficients = toFiniteVector(value, what);
  if (coefficients.length === 0) throw mismatch(what, 'a vector of coefficients', value);
  requireOrder(coefficients.length - 1);
  return coefficients;
}

/** With `delays`, the coefficients are those of 1, z⁻¹, z⁻², ... */
export function polynomialEntries(numerators: Value, denominators: Value, delays = false): Entries {
  return paired([numerators, denominators], ['numerators', 'denominators'], (top, bottom) => {
    const parts = [toCoefficients(top, 'The numerator'), toCoefficients(bottom, 'The denominator')];
    const length = Math.max(parts[0].length, parts[1].length);
    const padded = (part: number[]): number[] => range(length).map((k) => part.at(k) ?? 0);
    const [numerator, denominator] = delays ? parts.map(padded) : parts;
    return lti.fromPolynomials(numerator, denominator);
  });
}

export function factoredEntries(zeros: Value, poles: Value, gains: Value): Entries {
  const K = toFinite(gains, 'The gain');
  const shape = zeros.kind === 'cell' ? zeros.dims.join('×') : '1×1';
  if (K.shape !== shape) throw mismatch('The gain', shape === '1×1' ? 'a number' : shape, gains);
  return paired([zeros, poles], ['sets of zeros', 'sets of poles'], (top, bottom, i, j) =>
    lti.fromFactored({
      zeros: toRoots(top, 'The zeros'),
      poles: toRoots(bottom, 'The poles'),
      k: K.get(i, j),
    }),
  );
}

/** Checks the sizes. A D of 0 or [] stands for zeros of the right size. */
export function stateSpace(A: Matrix, B: Matrix, C: Matrix, D: Matrix): lti.StateSpace {
  const n = A.rows;
  const refuse = (name: string, need: string, found: Matrix): LanguageError =>
    new LanguageError(`${name} must ${need}, but it is ${found.shape}.`);
  if (A.columns !== n) throw refuse('A', 'be square', A);
  if (n === 0 && B.shape === '0×0' && C.shape === '0×0') return lti.gain(D);
  if (B.rows !== n) throw refuse('B', `have ${n} rows, one for each state of A`, B);
  const output = C.shape === '0×0' ? zeros(0, n) : C;
  if (output.columns !== n) throw refuse('C', `have ${n} columns, one for each state of A`, C);
  const none = zeros(output.rows, B.columns);
  if (D.data.length <= 1 && !D.data[0]) return { A, B, C: output, D: none };
  if (D.shape !== none.shape)
    throw refuse('D', `be ${none.shape}, for the rows of C and the columns of B`, D);
  return { A, B, C: output, D };
}

function cellsOf(entries: Entries, item: (entry: lti.Rational) => Value): Value {
  const [p, m] = [entries.length, entries[0].length];
  return cellArray(
    range(p * m).map((k) => item(entries[k % p][Math.floor(k / p)])),
    [p, m],
  );
}

/** The item of a cell array that has just one; anything else as it is. */
export function onlyItem(value: ValueLike): ValueLike {
  const isCell = typeof value === 'object' && 'items' in value;
  return isCell && value.items.length === 1 ? value.items[0] : value;
}

export function paddedTo(length: number, coefficients: readonly number[]): number[] {
  return [...range(Math.max(length - coefficients.length, 0)).fill(0), ...coefficients];
}

/** Cell arrays of numerators and denominators. Leading zeros give each pair one length. */
export function polynomialData(model: lti.Model, site?: Site): [Value, Value] {
  const transfer = lti.asTransfer(model, 'tf');
  const { entries } = transfer;
  entries.flat().forEach(lti.requireCoefficients);
  if (site) warnOfReadCoefficients(site, transfer);
  const part = (name: keyof lti.Rational): Value =>
    cellsOf(entries, (entry) => {
      const length = Math.max(entry.numerator.roots.length, entry.denominator.roots.length) + 1;
      return rowVector(paddedTo(length, entry[name].coefficients));
    });
  return [part('numerator'), part('denominator')];
}

export function factoredData(model: lti.Model, site?: Site): [Value, Value, Matrix] {
  const transfer = lti.asTransfer(model, 'zpk');
  const { entries } = transfer;
  if (site) warnOfFactors(site, transfer);
  return [
    cellsOf(entries, ({ numerator }) => fromRoots(numerator.roots)),
    cellsOf(entries, ({ denominator }) => fromRoots(denominator.roots)),
    tabulate(...lti.sizeOf(model), (i, j) => lti.factored(entries[i][j]).k),
  ];
}

/** The matrices of a model, which an improper one lacks. */
export function matricesOf(model: lti.Model, what = 'The model'): lti.StateSpace {
  const system = lti.realisation(model);
  if (!system.rates) return system;
  throw new LanguageError(
    `${what} must be proper, but it has more zeros than poles. Filter the derivative, as in s/(0.01*s + 1).`,
  );
}
