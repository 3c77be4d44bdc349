// From the equations of a plant to its steady state, and to a linear model about that.
import {
  type Flaw,
  jacobian,
  steadyState,
  unbalanced,
  type VectorFunction,
} from '../../../control/index.ts';
import * as lti from '../../../control/lti/index.ts';
import { identity, type Matrix, zeros } from '../../../linalg/index.ts';
import { brief } from '../../../methods/index.ts';
import type { Call } from '../../builtin.ts';
import {
  columnVector,
  LanguageError,
  isText,
  LimitError,
  mismatch,
  realArray,
  type Value,
  type ValueLike,
} from '../../values/index.ts';
import { define } from '../declare.ts';
import { evaluate } from '../solvers/options.ts';
import { withPairs } from './construction.ts';
import { requireOrder, toFiniteVector } from './data.ts';
import { fromModel } from './system.ts';

/** The share of its terms that may be left of an equation at an operating point. */
const NEARLY_STEADY = 1e-6;

/** How many unbalanced equations a message lists. */
const MOST_TOLD = 3;

const OUTPUT_KEY = 3;

interface Point {
  x: Float64Array;
  u: Float64Array;
  /** Both in one. */
  z: Float64Array;
}

function readPoint(call: Call, stateName: string): Point {
  const [x, u] = [stateName, 'u'].map((name, k) =>
    Float64Array.from(call.read(k + 1, (value) => toFiniteVector(value, name))),
  );
  if (x.length === 0) throw call.error(`${stateName} must hold at least one state.`, 1);
  requireOrder(x.length);
  return { x, u, z: Float64Array.from([...x, ...u]) };
}

/** The user's function of x and u. It must work at the point; elsewhere a failure only marks its edge. */
function readFunction(call: Call, key: number, { x, z }: Point, count?: number): VectorFunction {
  const name = key === OUTPUT_KEY ? 'g' : 'f';
  call.read(key, (value) => {
    if (value.kind !== 'function')
      throw mismatch(name, 'a function, such as @(x, u) -x + u', value);
  });
  const valueAt = (at: Float64Array, size?: number): Float64Array => {
    const parts = [at.slice(0, x.length), at.slice(x.length)];
    return evaluate(
      call,
      parts.map((part) => columnVector(part)),
      size,
      key,
    );
  };
  const first = valueAt(z, count);
  const odd = first.findIndex((entry) => !Number.isFinite(entry));
  if (odd >= 0) {
    const found = `${name}(${odd + 1}) is ${Number.isNaN(first[odd]) ? 'NaN' : 'infinite'}`;
    throw call.error(`${name} must be finite at the given point, but ${found}.`, key);
  }
  return (at) => {
    try {
      return valueAt(at, first.length);
    } catch (error) {
      if (!(error instanceof LanguageError) || error instanceof LimitError) throw error;
      return first.map(() => NaN);
    }
  };
}

function trim(call: Call): ValueLike[] {
  const point = readPoint(call, 'x0');
  const f = readFunction(call, 0, point, point.x.length);
  const { x, rates, failure } = steadyState(f, point.x, point.u);
  if (!failure) return [realArray(call.array(1).dims, x), columnVector(rates)];
  const { equations, fixed } = failure;
  const told = fixed === undefined ? equations.slice(0, MOST_TOLD) : [fixed];
  const left = told
    .map((i) => `x(${i + 1}) still changes at a rate of ${brief(rates[i])}`)
    .join(', and ');
  const flat = fixed === undefined ? '' : ', and no small change of the states alters that';
  throw call.error(
    `No steady state was found for this input. Where the search ended, ${left}${flat}. ` +
      'There may be none: try another u, or an x0 nearer to it.',
  );
}

/** The user's name for a signal, or else such as `x(2)`. */
function nameOf(names: readonly string[] | undefined, letter: string, k: number): string {
  const name = names?.[k] ?? '';
  return name || `${letter}(${k + 1})`;
}

const FLAWS = {
  corner: 'has a corner in %, so the model takes the mean of the slopes on its two sides',
  jump: 'jumps or is infinitely steep in %, so no linear model holds here, and that entry means nothing',
  rough: 'is too rough in % for an accurate slope',
};

function reportFlaws(
  call: Call,
  key: number,
  flaws: readonly Flaw[],
  { names }: lti.Model,
  n: number,
): void {
  const flaw = flaws.find(({ kind }) => kind === 'undefined') ?? flaws.at(0);
  if (!flaw) return;
  const { row, column, kind } = flaw;
  const name = key === OUTPUT_KEY ? 'g' : 'f';
  const variable =
    column < n ? nameOf(names.states, 'x', column) : nameOf(names.inputs, 'u', column - n);
  if (kind === 'undefined') {
    throw call.error(
      `${name} has no slope in ${variable} here: it is not real and finite on both sides of the point.`,
      key,
    );
  }
  const fault = FLAWS[kind].replace('%', () => variable);
  const others = flaws.length > 1 ? ` ${flaws.length} entries are in doubt in all.` : '';
  call.warn(`${name} is not smooth at this point: ${name}(${row + 1}) ${fault}.${others}`, key);
}

/** With a sample time, f gives the next state. */
function warnIfUnsteady(
  call: Call,
  model: lti.Model,
  value: Float64Array,
  J: Matrix,
  { x, z }: Point,
): void {
  const rates = value.map((entry, i) => (model.dt === 0 ? entry : entry - x[i]));
  const state = unbalanced(rates, J, z, NEARLY_STEADY).at(0);
  if (state === undefined) return;
  const change = model.dt === 0 ? 'at a rate of' : 'in each step by';
  const cure = model.dt === 0 ? 'trim(f, x, u)' : 'trim(@(x, u) f(x, u) - x, x, u)';
  call.warn(
    `This point is not steady: ${nameOf(model.names.states, 'x', state)} changes ${change} ${brief(rates[state])}, ` +
      `which the model leaves out. ${cure} finds a steady one.`,
    1,
  );
}

function linearize(call: Call): Value {
  const point = readPoint(call, 'x');
  const [n, m] = [point.x.length, point.u.length];
  const f = readFunction(call, 0, point, n);
  const hasFourth = call.args.length > OUTPUT_KEY && !isText(call.args[OUTPUT_KEY]);
  const hasOutput = hasFourth && call.has(OUTPUT_KEY);
  const dynamics = jacobian(f, point.z);
  const output = hasOutput ? jacobian(readFunction(call, OUTPUT_KEY, point), point.z) : undefined;

  const split = (J: Matrix): Matrix[] => [J.block(0, 0, J.rows, n), J.block(0, n, J.rows, m)];
  const [A, B] = split(dynamics.J);
  const [C, D] = output ? split(output.J) : [identity(n), zeros(n, m)];
  const model = withPairs(call, lti.stateModel({ A, B, C, D }), OUTPUT_KEY + Number(hasFourth));
  reportFlaws(call, 0, dynamics.flaws, model, n);
  reportFlaws(call, OUTPUT_KEY, output?.flaws ?? [], model, n);
  warnIfUnsteady(call, model, f(point.z), dynamics.J, point);

  if (output) return fromModel(model);
  const ofStates = lti.labelsOf(model.names, 'states', undefined, 'outputs');
  const outputs = lti.sharedLabels([model.names, ofStates], 'outputs');
  return fromModel({ ...model, names: { ...model.names, ...outputs } });
}

export const operatingPoints = [
  define(
    '[x, residual] = trim(f, x0, u)',
    'A steady state of dx/dt = f(x, u) for the input u, near x0.',
    trim,
  ),
  define(
    "sys = linearize(f, x, u) | sys = linearize(f, x, u, g) | sys = linearize(f, x, u, g, 'StateName', names, ...)",
    'The linear model of dx/dt = f(x, u) about x and u. Its outputs are y = g(x, u), or else the states.',
    linearize,
  ),
];
