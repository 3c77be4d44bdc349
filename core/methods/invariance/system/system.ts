import { c2d } from '../../../control/index.ts';
import {
  type Matrix,
  beside,
  identity,
  orthogonalComplement,
  orthonormalRange,
  range,
  scaleColumns,
  zeros,
} from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import { type Signal, signalsOf } from '../../plant/index.ts';
import { chooseUnits, toUnits } from '../../units/index.ts';
import type { SystemInput } from './fields.ts';
import { type Mode, type Source, readMode, requireLength, sourceOf } from './mode.ts';
import { type Box, boxWalls, inUnits, joinWalls, pointIn, rowNorms, unitsOf } from './walls.ts';

/** x⁺ = A x + B u + c, between two zero-based modes. */
export interface Transition {
  from: number;
  to: number;
  A: Matrix;
  B: Matrix;
  c: Matrix;
  step: Step;
}

/**
 * A transition in the units of its two modes: ξ⁺ = A ξ + boxed w + free v + c, with |w| ≤ 1. The
 * inputs are u = uMiddle + uUnit ∘ (w and v, in the order of B's columns).
 */
export interface Step {
  A: Matrix;
  /** Both kinds of input, in the user's order. */
  B: Matrix;
  boxed: Matrix;
  free: Matrix;
  c: Matrix;
  uMiddle: Matrix;
  uUnit: Matrix;
}

export interface System {
  n: number;
  m: number;
  states: Signal[];
  inputs: Signal[];
  modes: Mode[];
  transitions: Transition[];
}

type Dynamics = Omit<Transition, 'step'>;

/** With `hold`, the given dynamics are continuous, and each input is held for that many seconds. */
export function readSystem(input: SystemInput, hold?: number): System {
  const dynamics = readDynamics(input).map((one) => (hold ? sampledOver(one, hold) : one));
  const { rows: n, columns: m } = dynamics[0].B;
  const [states, inputs] = [signalsOf('state', input), signalsOf('input', input).slice(0, m)];
  const modes = range(input.modes?.length ?? 1).map((q) => readMode(input, q, states, inputs));
  const transitions = dynamics.map((one) => ({ ...one, step: toStep(one, modes) }));
  return { n, m, states, inputs, modes, transitions };
}

/** The drift is sampled as one more input, which is held at 1. */
function sampledOver(dynamics: Dynamics, dt: number): Dynamics {
  const { rows: n, columns: m } = dynamics.B;
  const { A, B } = c2d(dynamics.A, beside([dynamics.B, dynamics.c]), dt);
  return { ...dynamics, A, B: B.block(0, 0, n, m), c: B.block(0, m, n, 1) };
}

/** The same system in the units of smaller boxes, which must contain all its invariant sets. */
export function narrowedTo(system: System, boxes: readonly Box[]): System {
  const modes = system.modes.map((mode, q) => {
    const { middle, half } = boxes[q];
    const walls = joinWalls([mode.safe, boxWalls(middle.minus(half), middle.plus(half))]);
    return { ...mode, middle, half, walls: inUnits(walls, boxes[q]) };
  });
  const transitions = system.transitions.map((one) => ({ ...one, step: toStep(one, modes) }));
  return { ...system, modes, transitions };
}

function readDynamics(input: SystemInput): Dynamics[] {
  const count = input.modes?.length ?? 1;
  const everyPair = (): NonNullable<SystemInput['transitions']> =>
    range(count * count).map((k) => {
      const [from, to] = [Math.floor(k / count) + 1, (k % count) + 1];
      return { from, to, A: undefined, B: undefined, c: undefined };
    });
  const dynamics = (input.transitions ?? everyPair()).map((given, k) => {
    const place = `transitions{${k + 1}}`;
    for (const end of ['from', 'to'] as const) {
      if (given[end] <= count) continue;
      const needed = `a mode from 1 to ${count}, but it is ${given[end]}`;
      throw invalid(`${place}.${end}`, `${place}.${end} must be ${needed}.`);
    }
    const [from, to] = [given.from - 1, given.to - 1];
    const [{ value: A }, B, c] = (['A', 'B', 'c'] as const).map((name): Source => {
      const value = given[name];
      return value ? { value, field: `${place}.${name}` } : sourceOf(input, from, name);
    });
    if (!A) {
      const where = count > 1 || input.transitions ? ` for mode ${from + 1} to mode ${to + 1}` : '';
      throw invalid('A', `A is required${where}. It is the dynamics matrix.`);
    }
    requireLength(c, A.rows, 'state');
    return { from, to, A, B: B.value ?? zeros(A.rows, 0), c: c.value ?? zeros(A.rows, 1) };
  });
  const lacking = dynamics.find(({ B }) => B.columns === 0);
  if (lacking && dynamics.some(({ B }) => B.columns > 0)) {
    const where = `mode ${lacking.from + 1} to mode ${lacking.to + 1}`;
    throw invalid('B', `B is missing for ${where}. Give zeros where the inputs do not act.`);
  }
  return dynamics;
}

function toStep({ from, to, A, B, c }: Dynamics, modes: Mode[]): Step {
  const { middle, uMin, uMax, boxed, free } = modes[from];
  const variances = modes[to].half.data.map((width) => width ** 2);
  const { input } = chooseUnits({ A: [A], B: [B], variances });
  const uMiddle = uMin.map((low, j) => (boxed.includes(j) ? (low + uMax.data[j]) / 2 : 0));
  const uUnit = uMin.map((low, j) => (boxed.includes(j) ? (uMax.data[j] - low) / 2 : input[j]));
  const [source, target] = [unitsOf(modes[from]), unitsOf(modes[to], uUnit.data)];
  const push = toUnits(target, 'actuation', B);
  return {
    A: toUnits(source, 'stateRows', toUnits(target, 'states', A)),
    B: push,
    boxed: push.select(null, boxed),
    free: push.select(null, free),
    c: pointIn(modes[to], A.times(middle).plus(B.times(uMiddle)).plus(c)),
    uMiddle,
    uUnit,
  };
}

/** Below this, a direction of a matrix in the modes' units counts as absent. */
export const RANK_TOLERANCE = 1e-11;

/** Orthonormal rows that span the directions which the columns cannot move. */
export function annihilator(columns: Matrix): Matrix {
  if (columns.columns === 0) return identity(columns.rows);
  const factors = rowNorms(columns.T).map((norm) => 1 / (norm || 1));
  const span = orthonormalRange(scaleColumns(columns, factors), RANK_TOLERANCE);
  return span.columns === 0 ? identity(columns.rows) : orthogonalComplement(span).T;
}
