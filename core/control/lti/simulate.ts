import {
  blocks,
  EPSILON,
  identity,
  type Matrix,
  range,
  tabulate,
  zeros,
} from '../../linalg/index.ts';
import { type Hold, heldStep } from './holds.ts';
import type { StateSpace } from './state-space.ts';

/** A row for each time. */
export interface Trajectory {
  outputs: Matrix;
  states: Matrix;
}

export type Experiment = { kind: 'step' | 'impulse' } | { kind: 'initial'; x0: Matrix };

/**
 * The response from x0 to inputs that are given at the times, a row for each, and held or joined by
 * lines in between. Each step is exact, so stiffness does no harm. In discrete time the times are
 * whole samples apart, and the input is held over any gap.
 */
export function simulate(
  system: StateSpace,
  dt: number,
  times: readonly number[],
  inputs: Matrix,
  x0: Matrix,
  hold: Hold = 'zoh',
): Trajectory {
  const { A, B, C, D } = system;
  const [n, m] = [A.rows, B.columns];
  const states = zeros(times.length, n).setBlock(0, 0, x0.T);
  const [x, u] = [states.data, inputs.data];
  let gap = NaN;
  let transition = zeros(0);
  // The state, the input, and its change over the step.
  const now = new Float64Array(n + 2 * m);
  for (let k = 1; k < times.length; k++) {
    const next = times[k] - times[k - 1];
    if (!(Math.abs(next - gap) <= 8 * EPSILON * Math.abs(times[k]))) {
      gap = next;
      transition = transitionOver(system, dt, gap, hold);
    }
    for (let i = 0; i < n; i++) now[i] = x[(k - 1) * n + i];
    for (let j = 0; j < m; j++) {
      now[n + j] = u[(k - 1) * m + j];
      now[n + m + j] = u[k * m + j] - now[n + j];
    }
    const { columns, data } = transition;
    for (let i = 0; i < n; i++) {
      let total = 0;
      for (let j = 0; j < columns; j++) total += data[i * columns + j] * now[j];
      x[k * n + i] = total;
    }
  }
  return { outputs: states.times(C.T).plus(inputs.times(D.T)), states };
}

/** [Φ Γ] over the duration, and Λ too if the input runs along a line in continuous time. */
export function transitionOver(
  { A, B }: StateSpace,
  dt: number,
  duration: number,
  hold: Hold,
): Matrix {
  return dt === 0 ? heldStep(A, B, duration, hold) : samplesAhead(A, B, duration / Math.abs(dt));
}

/** [Φ Γ] over several samples with the input held, by repeated squaring. */
function samplesAhead(A: Matrix, B: Matrix, samples: number): Matrix {
  const [n, m] = [A.rows, B.columns];
  let square = blocks([
    [A, B],
    [zeros(m, n), identity(m)],
  ]);
  let result = identity(n + m).block(0, 0, n, n + m);
  for (let left = Math.round(samples); left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = result.times(square);
    if (left > 1) square = square.times(square);
  }
  return result;
}

/**
 * One trajectory for each input, or a single one from an initial state. The experiment starts at
 * time 0 whatever the first time asked for. An impulse has unit area, so its height is 1 / dt in
 * discrete time; in continuous time the part that passes straight through D is left out.
 */
export function respond(
  system: StateSpace,
  dt: number,
  experiment: Experiment,
  times: readonly number[],
): Trajectory[] {
  const [n, m] = [system.A.rows, system.B.columns];
  const sample = Math.abs(dt);
  // A discrete pulse ends after one sample, so that time must be visited too.
  const start = dt === 0 ? [0] : [0, sample];
  const later = times.filter((time) => time > 1.5 * sample);
  const visited = [...start, ...later];
  const wanted = times.map((time, k) => {
    if (time > 1.5 * sample) return k + visited.length - times.length;
    return dt === 0 ? 0 : Math.round(time / sample);
  });
  const run = (x0: Matrix, input: (k: number, j: number) => number): Trajectory => {
    const inputs = tabulate(visited.length, m, input);
    const { outputs, states } = simulate(system, dt, visited, inputs, x0);
    return { outputs: outputs.select(wanted, null), states: states.select(wanted, null) };
  };
  if (experiment.kind === 'initial') return [run(experiment.x0, () => 0)];
  return range(m).map((input) => {
    if (experiment.kind === 'step') return run(zeros(n, 1), (_, j) => Number(j === input));
    if (dt === 0) return run(system.B.select(null, [input]), () => 0);
    return run(zeros(n, 1), (k, j) => Number(k === 0 && j === input) / sample);
  });
}
