// Questions about a model that have numbers for answers.
import * as lti from '../../../control/lti/index.ts';
import {
  beside,
  cholesky,
  eigenvalues,
  listOf,
  type Matrix,
  range,
  zeros,
} from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import {
  columnVector,
  isNumeric,
  requireRoom,
  type Value,
  type ValueLike,
} from '../../values/index.ts';
import { passOver, readAll, readWord, wordOf } from '../arguments.ts';
import { define, type Definition } from '../declare.ts';
import { significant } from './display.ts';
import { fromRoots, matricesOf, stateSpace, toFinite, toFiniteVector, toRoots } from './data.ts';
import { warnOfFactors } from './precision.ts';
import { NO_DELAYS, property, withProperty } from './properties.ts';
import {
  givesModel,
  readMatrices,
  readModel,
  readScalar,
  readStateModel,
  readWeight,
  requireSiso,
} from './readers.ts';
import { fromModel, isModel, toOperand } from './system.ts';

/** A function of one model. */
function ofModel(usage: string, help: string, answer: (model: lti.Model) => ValueLike): Definition {
  return define(usage, help, (call) => answer(readModel(call, 0)));
}

/** The meaning of a general function where an argument is a model. */
function overload(definition: Definition): Definition {
  return { ...definition, when: (args) => args.some(isModel) };
}

/** The same for a question that may be asked of a design's closed loop too. */
function analysing(definition: Definition): Definition {
  return { ...definition, when: (args) => args.some(givesModel) };
}

function zero(call: Call): ValueLike[] {
  if (call.args.length === 2) passOver(call, 1, 'The tolerance');
  const model = call.args.length === 4 ? lti.stateModel(readMatrices(call)) : readModel(call, 0);
  const gain = call.nargout > 1 && lti.isSiso(model) ? lti.channel(model).k : zeros(0);
  if (lti.isSiso(model)) warnOfFactors(call, model);
  return [fromRoots(lti.zeros(model)), gain];
}

/** Of a model, of a square matrix, of a polynomial given as a row, or listed in a column. */
function readModes(call: Call): lti.Mode[] {
  const given = call.args[0];
  if (!isNumeric(given)) {
    const model = readModel(call, 0);
    return lti.modes(lti.poles(model), model.dt);
  }
  const dt = readScalar(call, 1, 'Ts', 0);
  const [rows, columns] = given.dims;
  if (rows === columns) return lti.modes(listOf(eigenvalues(call.read(0, toFinite))), dt);
  if (columns === 1 || given.im) return lti.modes(call.read(0, toRoots), dt);
  return lti.modes(lti.fromPolynomials([1], call.read(0, toFiniteVector)).denominator.roots, dt);
}

function damp(call: Call): ValueLike[] {
  const modes = readModes(call);
  if (call.nargout > 0) {
    return [
      columnVector(modes.map(({ frequency }) => frequency)),
      columnVector(modes.map(({ damping }) => damping)),
      fromRoots(modes.map(({ pole }) => pole)),
    ];
  }
  const lines = modes.map(({ pole: { re, im }, damping, frequency, timeConstant }) => [
    significant(re, 4) +
      (im === 0 ? '' : ` ${im < 0 ? '-' : '+'} ${significant(Math.abs(im), 4)}i`),
    ...[damping, frequency, timeConstant].map((value) => significant(value, 4)),
  ]);
  const table = [['Pole', 'Damping', 'Frequency (rad/s)', 'Time constant (s)'], ...lines];
  const widths = range(4).map((j) => Math.max(...table.map((line) => line[j].length)));
  for (const line of table)
    call.print(`${line.map((cell, j) => cell.padStart(widths[j])).join('   ')}\n`);
  return [];
}

/** [B, AB, A²B, ...] */
function krylov({ A, B }: lti.StateSpace): Matrix {
  requireRoom([A.rows, A.rows * B.columns]);
  const powers = [B];
  while (powers.length < A.rows) powers.push(A.times(powers[powers.length - 1]));
  return A.rows === 0 ? A : beside(powers);
}

/** The pair (A, B), or the dual of the pair (A, C), from matrices or from a model. */
function readPair(call: Call, side: 'B' | 'C'): lti.StateSpace {
  const oriented = (system: lti.StateSpace): lti.StateSpace =>
    side === 'B' ? system : lti.dual(system);
  if (call.args.length === 1) return oriented(readStateModel(call, 0).system);
  const [A, M] = readAll(call, toFinite);
  const [B, C] = side === 'B' ? [M, zeros(0)] : [zeros(A.rows, 0), M];
  return oriented(stateSpace(A, B, C, zeros(0)));
}

function gram(call: Call): Matrix {
  const { system, dt } = readStateModel(call, 0);
  const kind = readWord(call, 1, ['c', 'o', 'cf', 'of']);
  const W = lti.gramian(kind.startsWith('c') ? system : lti.dual(system), dt);
  if (kind.length === 1) return W;
  const factor = cholesky(W);
  if (!factor)
    throw call.error(`The Gramian is singular, so it has no Cholesky factor: use '${kind[0]}'.`, 1);
  return factor.T;
}

function covar(call: Call): ValueLike[] {
  const model = readModel(call, 0);
  const system = matricesOf(model);
  const W = readWeight(call, 1, 'W', system.B.columns, 'semidefinite');
  const X = lti.stateCovariance(system, model.dt, W);
  return [lti.outputCovariance(system, model.dt, W, X), model.form === 'ss' ? X : zeros(0)];
}

function peak(call: Call, ifStable: boolean): ValueLike[] {
  const { norm, frequency } = lti.peak(readModel(call, 0), { ifStable });
  return [norm, frequency];
}

function norm(call: Call): ValueLike[] {
  const kind = call.has(1) ? (wordOf(call.value(1)) ?? call.number(1)) : 2;
  passOver(call, 2, 'The tolerance');
  if (kind === 2) return [lti.h2Norm(readModel(call, 0))];
  if (kind === Infinity || kind === 'inf') return peak(call, false);
  throw call.error(`The norm of a model must be 2 or Inf, but it is ${kind}.`, 1);
}

function bandwidth(call: Call): number {
  const drop = readScalar(call, 1, 'The drop', -3);
  if (drop >= 0)
    throw call.error(`The drop must be a negative number of decibels, but it is ${drop}.`, 1);
  return lti.bandwidth(requireSiso(call, readModel(call, 0)), drop);
}

function set(call: Call): Value {
  let model = readModel(call, 0);
  for (let key = 1; key < call.args.length; key += 2) {
    model = withProperty(model, call.text(key), call.value(key + 1));
  }
  if (call.nargout > 0) return fromModel(model);
  const name = call.sourceOf(0) ?? 'sys';
  throw call.error(`set cannot change a variable in place: write ${name} = set(${name}, ...).`);
}

export const analysis = [
  ofModel('p = pole(sys)', 'The poles of a model.', (model) => fromRoots(lti.poles(model))),
  define(
    '[z, gain] = zero(sys)',
    'The invariant zeros of a model, and the gain of a single loop.',
    zero,
  ),
  define('z = tzero(sys) | z = tzero(A, B, C, D)', 'The invariant zeros of a model.', zero),
  define(
    '[wn, zeta, p] = damp(sys) | damp(sys) | [wn, zeta] = damp(A, Ts)',
    'The natural frequency and damping ratio of each pole; with no output, a table.',
    damp,
  ),
  ofModel('k = dcgain(sys)', 'The gain at zero frequency.', lti.dcGain),
  define(
    'w = bandwidth(sys) | w = bandwidth(sys, drop)',
    'The first frequency, in rad/s, at which the gain has fallen by 3 dB, or to drop decibels.',
    bandwidth,
  ),
  ofModel(
    'n = order(sys)',
    'The number of states, or of poles.',
    (model) => lti.poles(model).length,
  ),
  ofModel('isstable(sys)', 'Whether every pole is strictly stable.', lti.isStable),
  ofModel('isproper(sys)', 'Whether no entry has more zeros than poles.', lti.isProper),
  ofModel('issiso(sys)', 'Whether a model has one input and one output.', lti.isSiso),
  ofModel('isct(sys)', 'Whether a model is continuous.', ({ dt }) => dt === 0),
  ofModel('isdt(sys)', 'Whether a model is discrete.', ({ dt }) => dt !== 0),
  define(
    'Co = ctrb(A, B) | Co = ctrb(sys)',
    'The controllability matrix [B, A*B, A^2*B, ...].',
    (call) => krylov(readPair(call, 'B')),
  ),
  define(
    'Ob = obsv(A, C) | Ob = obsv(sys)',
    'The observability matrix [C; C*A; C*A^2; ...].',
    (call) => krylov(readPair(call, 'C')).T,
  ),
  define(
    "Wc = gram(sys, 'c') | Wo = gram(sys, 'o')",
    'The controllability or observability Gramian of a stable model.',
    gram,
  ),
  define(
    '[P, X] = covar(sys, W)',
    'The steady covariances of output and state under white noise of intensity W.',
    covar,
  ),
  define(
    '[gain, w] = getPeakGain(sys)',
    'The peak gain over all frequencies, and where it lies in rad/s.',
    (call) => peak(call, false),
  ),
  analysing(
    define(
      'n = norm(sys) | n = norm(sys, 2) | [n, w] = norm(sys, Inf) | n = norm(sys, Inf, tolerance)',
      'The H2 norm of a model or, with Inf, its peak gain and the frequency of the peak.',
      norm,
    ),
  ),
  analysing(
    define(
      '[n, w] = hinfnorm(sys) | n = hinfnorm(sys, tolerance)',
      'The H∞ norm of a model: its peak gain if it is stable, and Inf if not.',
      (call) => {
        passOver(call, 1, 'The tolerance');
        return peak(call, true);
      },
    ),
  ),
  analysing(ofModel('n = h2norm(sys)', 'The H2 norm of a model.', lti.h2Norm)),
  analysing(
    ofModel('p = eig(sys)', 'The poles of a model.', (model) => fromRoots(lti.poles(model))),
  ),
  overload(
    ofModel('inv(sys)', 'The inverse of a square model.', (model) => fromModel(lti.inverse(model))),
  ),
  overload(
    define('blkdiag(G, ...)', 'Models side by side, unconnected.', (call) =>
      fromModel(lti.append(readAll(call, toOperand))),
    ),
  ),
  overload(
    define('exp(-T*s)', 'Not supported for models: see pade.', (call) => {
      throw call.error(NO_DELAYS);
    }),
  ),
  overload(
    define('value = get(sys, name)', 'A property of a model, such as Ts.', (call) => {
      const value = property(readModel(call, 0), call.text(1), call);
      if (value === undefined) throw call.error(`The model has no property ${call.text(1)}.`, 1);
      return value;
    }),
  ),
  overload(define('sys = set(sys, name, value, ...)', 'A model with other properties.', set)),
];
