// Responses in time: data if outputs are asked for, and a picture if not.
import * as lti from '../../../control/lti/index.ts';
import { column, largest, type Matrix, range, zeros } from '../../../linalg/index.ts';
import { brief, type Mark } from '../../../methods/index.ts';
import type { Call } from '../../builtin.ts';
import {
  allocate,
  columnVector,
  EMPTY,
  realArray,
  requireRoom,
  type Value,
  type ValueLike,
} from '../../values/index.ts';
import { readWord, wordOf } from '../arguments.ts';
import { define } from '../declare.ts';
import { matricesOf, toFinite, toFiniteVector } from './data.ts';
import { drawRuns, type Run } from './pictures/time.ts';
import {
  hasData,
  readSampleTime,
  readScalar,
  readShown,
  readStateModel,
  type Shown,
} from './readers.ts';

const TITLES = {
  step: 'Step response',
  impulse: 'Impulse response',
  initial: 'Response to the initial state',
};

/** A time this near a sample, as a share of the sample time, is that sample. */
const ON_SAMPLE = 1e-4;

/** Matrices of one size, as the pages of an array. */
function paged(pages: readonly Matrix[]): Value {
  if (pages.length === 0) return EMPTY;
  const dims = [pages[0].rows, pages[0].columns, pages.length];
  const numbers = allocate(dims);
  pages.forEach((page, k) => numbers.set(page.T.data, k * page.data.length));
  return realArray(dims, numbers);
}

/** `[y, t, x]`, or `[y, x, t]` for a legacy call. A transfer function has no states to show. */
function runData({ times, trajectories }: Run, model: lti.Model, isLegacy: boolean): ValueLike[] {
  const states = model.form === 'ss' ? trajectories.map(({ states }) => states) : [];
  const [y, t, x] = [
    paged(trajectories.map(({ outputs }) => outputs)),
    columnVector(times),
    paged(states),
  ];
  return isLegacy ? [y, x, t] : [y, t, x];
}

/** The matrices to simulate. Poles that zeros cancel are left out, lest rounding excite them. */
function simulated(call: Call, { model, key }: Shown): lti.StateSpace {
  const reduced = model.form === 'ss' ? model : lti.minimalModel(model, 1e-12);
  return call.read(key, () => matricesOf(reduced, `A model given to ${call.name}`));
}

/** Rising times, which for a discrete model are whole samples apart. */
export function readTimes(call: Call, key: number, models: readonly lti.Model[] = []): number[] {
  const times = call.read(key, (value) => toFiniteVector(value, 'The times'));
  const fall = times.findIndex((time, k) => k > 0 && time <= times[k - 1]);
  if (fall > 0) {
    throw call.error(`The times must rise, but ${times[fall]} follows ${times[fall - 1]}.`, key);
  }
  if (times.length === 0)
    throw call.error('There must be at least one time, but there is none.', key);
  for (const { dt } of models) {
    const odd = times.findIndex(
      (time, k) => k > 0 && Math.abs((time - times[k - 1]) / dt - 1) > ON_SAMPLE,
    );
    if (dt > 0 && odd > 0) {
      const gap = brief(times[odd] - times[odd - 1]);
      throw call.error(
        `The times must be one sample time, ${dt}, apart, but they are ${gap} apart.`,
        key,
      );
    }
  }
  return times;
}

function readState(call: Call, key: number, shown: Shown): Matrix {
  const { system } = shown.model.form === 'ss' ? shown.model : readStateModel(call, shown.key);
  const x0 = call.read(key, (value) => toFiniteVector(value, 'x0'));
  const n = system.A.rows;
  if (x0.length === n) return column(x0);
  throw call.error(`x0 must have ${n} entries, one for each state, but it has ${x0.length}.`, key);
}

/** Evenly spaced for data, and closer where the response is fast for a picture. */
function timesWithin(
  call: Call,
  [start, end]: readonly [number, number],
  poles: readonly lti.Complex[],
  dt: number,
): number[] {
  const upTo = (last: number): number[] =>
    call.nargout > 0 ? lti.evenTimes(poles, dt, last) : lti.gradedTimes(poles, dt, last, 0.1, 3000);
  if (dt === 0) return upTo(end - start).map((time) => start + time);
  const sample = Math.abs(dt);
  if (call.nargout > 0) requireRoom([Math.ceil(end / sample), poles.length + 1]);
  const times = upTo(end).filter((time) => time > start - ON_SAMPLE * sample);
  if (times.length > 0) return times;
  throw call.error(`No sample lies between the times ${brief(start)} and ${brief(end)}.`);
}

function standardResponse(kind: lti.Experiment['kind']) {
  return (call: Call): ValueLike[] => {
    const { shown, next, isLegacy } = readShown(call, { needed: kind === 'initial' ? 1 : 0 });
    const timeKey = kind === 'initial' ? next + 1 : next;
    const given = hasData(call, timeKey) ? readTimes(call, timeKey) : [];
    if (given[0] < 0 || given.at(-1) === 0) {
      throw call.error(
        `The times must run on from 0, but they start at ${given[0]} and end at ${given[given.length - 1]}.`,
        timeKey,
      );
    }
    const trials = shown.map((item) => ({
      system: simulated(call, item),
      dt: item.model.dt,
      experiment: kind === 'initial' ? { kind, x0: readState(call, next, item) } : { kind },
    }));
    const end =
      given.at(-1) ??
      largest(trials.map(({ system, dt, experiment }) => lti.finalTime(system, dt, experiment)));

    const runs = trials.map(({ system, dt, experiment }, k): Run => {
      const poles = lti.polesOf(system, dt);
      const isListed = given.length > 2 && (dt === 0 || call.nargout > 0);
      const span = [given.length > 1 ? given[0] : 0, end] as const;
      const times = isListed
        ? onSamples(call, timeKey, Math.abs(dt))
        : timesWithin(call, span, poles, dt);
      requireRoom([times.length, system.A.rows + 1, system.B.columns]);
      const settles =
        kind === 'step' && call.nargout === 0 && poles.every((pole) => lti.isDecaying(pole, dt));
      const finals = settles ? lti.dcGain(shown[k].model).to2DArray() : undefined;
      return { times, trajectories: lti.respond(system, dt, experiment, times), finals };
    });
    if (call.nargout > 0) return runData(runs[0], shown[0].model, isLegacy);
    drawRuns(call, shown, runs, { title: TITLES[kind], inputs: kind !== 'initial' });
    return [];
  };
}

function onSamples(call: Call, key: number, sample: number): number[] {
  return readTimes(call, key).map((time) => {
    if (sample === 0 || Math.abs(time / sample - Math.round(time / sample)) < ON_SAMPLE)
      return time;
    throw call.error(
      `The times must be multiples of the sample time, ${sample}, but one is ${brief(time)}.`,
      key,
    );
  });
}

/** A row for each time and a column for each input; the transpose is understood too. */
function readInputs(call: Call, key: number, m: number, count?: number): Matrix {
  const u = call.read(key, (value) => toFinite(value, 'u'));
  const fitting = [u, u.T].find(({ rows, columns }) => columns === m && rows === (count ?? rows));
  if (fitting && fitting.rows > 0) return fitting;
  throw call.error(
    `u must be ${count ?? 'N'}×${m}, with a row for each time and a column for each input, but it is ${u.shape}.`,
    key,
  );
}

function lsim(call: Call): ValueLike[] {
  const needed = call.args[0].kind === 'array' ? 2 : 1;
  const { shown, next, isLegacy } = readShown(call, { needed, allowed: 4 });
  const isHold = ['zoh', 'foh'].includes(wordOf(call.args.at(-1)) ?? '');
  const hold = isHold ? readWord(call, call.args.length - 1, ['zoh', 'foh']) : 'foh';
  const models = shown.map(({ model }) => model);
  const given = hasData(call, next + 1) ? readTimes(call, next + 1, models) : undefined;
  const applied: Mark[] = [];
  const runs = shown.map((item, k): Run => {
    const system = simulated(call, item);
    const { dt } = item.model;
    if (!given && dt === 0)
      throw call.error('A continuous model needs the times of the input: lsim(sys, u, t).');
    const u = readInputs(call, next, system.B.columns, given?.length);
    const samples = range(u.rows).map((sample) => sample * Math.abs(dt));
    const times = given ?? samples;
    const x0 = hasData(call, next + 2) ? readState(call, next + 2, item) : zeros(system.A.rows, 1);
    requireRoom([times.length, system.A.rows + 1]);
    for (const j of k === 0 ? range(u.columns) : []) {
      const steps = dt !== 0 || hold === 'zoh';
      applied.push({ kind: 'line', x: times, y: u.select(null, [j]).data, steps, tone: 'faint' });
    }
    return {
      times,
      trajectories: [lti.simulate(system, dt, dt === 0 ? times : samples, u, x0, hold)],
    };
  });
  if (call.nargout > 0) return runData(runs[0], shown[0].model, isLegacy);
  drawRuns(call, shown, runs, { title: 'Simulation (the input is grey)', inputs: false, applied });
  return [];
}

/** Square waves and pulses start low and high, as in MATLAB. */
function gensig(call: Call): ValueLike[] {
  const kind = readWord(call, 0, ['sin', 'sine', 'square', 'pulse']);
  const period = readScalar(call, 1, 'The period', undefined, Number.MIN_VALUE);
  const end = readScalar(call, 2, 'The final time', 5 * period, 0);
  const dt = call.has(3) ? readSampleTime(call, 3) : period / 64;
  requireRoom([Math.ceil(end / dt), 1]);
  const times = lti.evenTimes([], dt, end);
  const signal = times.map((time) => {
    const phase = (time / period + 1e-12) % 1;
    if (kind === 'square') return Number(phase >= 0.5);
    return kind === 'pulse'
      ? Number(phase < dt / period - 1e-11)
      : Math.sin((2 * Math.PI * time) / period);
  });
  return [columnVector(signal), columnVector(times)];
}

export const timeResponses = [
  define(
    '[u, t] = gensig(kind, period) | [u, t] = gensig(kind, period, Tf, Ts)',
    "A test signal for lsim: 'sin', 'square' or 'pulse'.",
    gensig,
  ),
  define(
    "step(sys) | step(sys, t) | step(sys1, 'r--', sys2, ...) | [y, t, x] = step(sys, t) | [y, x, t] = step(num, den, t) | [y, x, t] = step(A, B, C, D, input, t)",
    'The response to a unit step on each input. t is a final time, a range [from to], or a list of three or more times.',
    standardResponse('step'),
  ),
  define(
    "impulse(sys) | impulse(sys, t) | impulse(sys1, 'r--', sys2, ...) | [y, t, x] = impulse(sys, t) | [y, x, t] = impulse(num, den, t)",
    'The response to an impulse of unit area on each input.',
    standardResponse('impulse'),
  ),
  define(
    'initial(sys, x0) | initial(sys, x0, t) | initial(sys1, sys2, x0, ...) | [y, t, x] = initial(sys, x0, t) | [y, x, t] = initial(A, B, C, D, x0, t)',
    'The response of a state-space model from the state x0, with no input.',
    standardResponse('initial'),
  ),
  define(
    "lsim(sysd, u) | lsim(sys, u, t) | lsim(sys1, sys2, u, t, ...) | [y, t, x] = lsim(sys, u, t, x0, 'zoh') | [y, x] = lsim(A, B, C, D, u, t, x0)",
    "The response to the input u, which runs straight from sample to sample or, with 'zoh', is held.",
    lsim,
  ),
];
