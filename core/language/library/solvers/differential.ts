import { range } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { fieldOf, transpose } from '../../operations/index.ts';
import {
  type NumericArray,
  type Value,
  allocate,
  columnVector,
  realArray,
  requireRoom,
  rowVector,
  scalar,
  struct,
} from '../../values/index.ts';
import { readOptional, toIntegers, toNumbers, toReal } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { intervalOf } from '../signal/interpolants.ts';
import { tabulated } from '../slices.ts';
import { takeRows } from '../statistics/order.ts';
import { type OdeStep, dormandPrince } from './dormand-prince.ts';
import { findRoot } from './line-search.ts';
import { ODE_OPTIONS } from './option-names.ts';
import { evaluate, optionSetter, readOptions } from './options.ts';

/** The points of a step that fix its interpolant, which has this degree. */
const DEGREE = 4;

/** The most listed times that one step may pass. Its stages are then at most two of them apart. */
const TIMES_PER_STEP = 4;

interface Sample {
  t: number;
  y: Float64Array;
}

interface Crossing extends Sample {
  index: number;
  terminal: boolean;
}

/** The zero crossings of an `Events` function within a step, up to the first that ends the run. */
function crossingsIn(call: Call, events: Value, step: OdeStep): Crossing[] {
  const at = (t: number): number[][] =>
    call
      .invoke(events, [scalar(t), columnVector(step.at(t)), ...call.args.slice(4)], 3)
      .map((value) => toNumbers(value, 'What the Events function returns'));
  const [[before], [after, terminal, direction]] = [at(step.from), at(step.to)];
  const crossings = before.flatMap((value, index): Crossing[] => {
    if (value === 0 || value * after[index] > 0 || direction[index] * value > 0) return [];
    const t = findRoot((time) => at(time)[0][index], step.from, step.to);
    return [{ t, y: step.at(t), index, terminal: Boolean(terminal[index]) }];
  });
  crossings.sort((a, b) => Math.abs(a.t - step.from) - Math.abs(b.t - step.from));
  const last = crossings.findIndex((crossing) => crossing.terminal);
  return last < 0 ? crossings : crossings.slice(0, last + 1);
}

function readTimes(call: Call): number[] {
  const times = call.read(1, toNumbers);
  const direction = Math.sign(times[1] - times[0]);
  if (
    times.length > 1 &&
    times.every((t, k) => Number.isFinite(t) && (k === 0 || direction * (t - times[k - 1]) > 0))
  )
    return times;
  throw call.error('The times must be two or more finite numbers, strictly rising or falling.', 1);
}

/** One column for each sample. */
function statesOf(samples: readonly Sample[], n: number): NumericArray {
  const states = allocate([n, samples.length]);
  samples.forEach(({ y }, k) => states.set(y, k * n));
  return realArray([n, samples.length], states);
}

function solve(call: Call): Returned {
  const times = readTimes(call);
  const initial = call.read(2, toReal).re;
  const n = initial.length;
  const options = readOptions(call, 3, [
    'RelTol',
    'AbsTol',
    'MaxStep',
    'InitialStep',
    'Refine',
    'Events',
  ]);
  const absolute = toNumbers(options.get('AbsTol') ?? scalar(1e-6), 'AbsTol');
  if (![1, n].includes(absolute.length) || !absolute.every((tolerance) => tolerance > 0)) {
    throw call.error(`AbsTol must be 1 or ${n} positive numbers.`, 3);
  }
  const steps = dormandPrince(
    (t, y) => evaluate(call, [scalar(t), columnVector(y), ...call.args.slice(4)], n),
    [times[0], times[times.length - 1]],
    initial,
    {
      relative: Math.max(options.positive('RelTol') ?? 1e-3, 100 * Number.EPSILON),
      absolute,
      maxStep: options.positive('MaxStep'),
      initialStep: options.positive('InitialStep'),
      // An input may change at any listed time, and a state at rest gives no warning of it.
      landmarks: times.filter((_, k) => k > 0 && k % TIMES_PER_STEP === 0),
    },
  );

  const asStruct = call.nargout < 2;
  const refine = asStruct ? DEGREE : Math.ceil(options.positive('Refine') ?? DEGREE);
  const events = options.get('Events');
  const samples: Sample[] = [{ t: times[0], y: initial }];
  const crossings: Crossing[] = [];
  for (const step of steps) {
    if (events) crossings.push(...crossingsIn(call, events, step));
    const stop = crossings.at(-1)?.terminal ? crossings.at(-1)?.t : undefined;
    const [from, to] = [step.from, stop ?? step.to];
    const keep = (t: number): number => samples.push({ t, y: step.at(t) });
    requireRoom([n + 8, samples.length + refine]);
    if (asStruct || times.length === 2) {
      for (let k = 1; k <= refine; k++) keep(k === refine ? to : from + ((to - from) * k) / refine);
    } else {
      while ((to - times[samples.length]) * (step.to - from) >= 0) keep(times[samples.length]);
      if (stop !== undefined && samples.at(-1)?.t !== stop) keep(stop);
    }
    if (stop !== undefined) break;
  }

  const timesOf = (list: readonly Sample[]): NumericArray => rowVector(list.map(({ t }) => t));
  const [xe, ye, ie] = [
    timesOf(crossings),
    statesOf(crossings, n),
    rowVector(crossings.map(({ index }) => index + 1)),
  ];
  if (!asStruct)
    return [timesOf(samples), statesOf(samples, n), xe, ye, ie].map((array) => transpose(array));
  const ends = samples.filter((_, k) => k % DEGREE === 0);
  return struct({
    solver: call.name,
    x: timesOf(ends),
    y: statesOf(ends, n),
    xe,
    ye,
    ie,
    dense: statesOf(samples, n),
  });
}

function deval(call: Call): NumericArray {
  const [solution, key] = call.args[0].kind === 'struct' ? [call.args[0], 1] : [call.args[1], 0];
  const [x, dense] = ['x', 'dense'].map((name) =>
    toReal(fieldOf(solution, name)[0], `The solution's ${name}`),
  );
  const direction = Math.sign(x.re[1] - x.re[0]);
  const rising = x.re.map((t) => direction * t);
  const times = call.read(key, toNumbers).map((t) => direction * t);
  if (!times.every((t) => t >= rising[0] && t <= rising[rising.length - 1])) {
    throw call.error(`The solution runs only from ${x.re[0]} to ${x.re[rising.length - 1]}.`, key);
  }
  const [n, nodes] = [dense.dims[0], range(DEGREE + 1)];
  const states = tabulated(n, times.length, (i, j) => {
    const k = intervalOf(rising, times[j]);
    const s = (DEGREE * (times[j] - rising[k])) / (rising[k + 1] - rising[k]);
    const lagrange = (node: number): number =>
      nodes.reduce(
        (weight, other) => (other === node ? weight : (weight * (s - other)) / (node - other)),
        1,
      );
    return nodes.reduce(
      (sum, node) => sum + lagrange(node) * dense.re[i + n * (DEGREE * k + node)],
      0,
    );
  });
  const rows = readOptional(call, 2, toIntegers);
  if (rows?.some((row) => row < 1 || row > n))
    throw call.error(`The states are numbered 1 to ${n}.`, 2);
  return rows
    ? takeRows(
        states,
        rows.map((row) => row - 1),
      )
    : states;
}

function solver(name: string, help: string): Definition {
  return define(
    `[t, y] = ${name}(f, times, y0) | [t, y, te, ye, ie] = ${name}(f, times, y0, options, ...) | sol = ${name}(f, times, y0)`,
    help,
    solve,
  );
}

export const differential = [
  solver('ode45', "Solves y' = f(t, y) by the Dormand–Prince method."),
  ...['ode23', 'ode113', 'ode15s', 'ode23s'].map((name) =>
    solver(name, 'The same method as ode45, so a very stiff system is slow or refused.'),
  ),
  define('deval(sol, t) | deval(sol, t, states)', 'A solution of ode45 at the given times.', deval),
  optionSetter(
    'odeset',
    'Options for ode45: RelTol, AbsTol, MaxStep, InitialStep, Refine and Events.',
    ODE_OPTIONS,
  ),
];
