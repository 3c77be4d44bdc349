// The limits that bear on one state or input alone, as gates on its plot against time.
import { type Matrix, range } from '../../../linalg/index.ts';
import type { Follower, Handle, Mark, Style } from '../../declaration/index.ts';
import { varianceFollower } from '../pictures/variance-follower.ts';
import { mapOf } from './entries.ts';
import type { RobustInput, SpecEntry } from './fields.ts';
import { limitsOfSpec } from './names.ts';
import type { RobustProblem } from './problem.ts';

/** A state or an input that is drawn against time. */
export interface Trace {
  on: 'x' | 'u';
  /** Zero-based. */
  index: number;
}

/** How a signal's band is drawn, which the gate of a covariance limit must match. */
export interface Band {
  sigmas: number;
  /** The nominal value at a step, and the most that a disturbance moves it. */
  at: (step: number) => { mean: number; radius: number };
}

/** One side of a gate. */
interface Edge {
  height: (step: number) => number;
  /** Only the upper side of a symmetric gate can be dragged. */
  follower?: Follower;
}

const STYLES: Record<SpecEntry['kind'], Style> = {
  meanSquare: { label: 'Limit on the root mean square', width: 5 },
  mean: { label: 'Limit on the mean' },
  linear: { label: 'Limit on the mean' },
  covariance: { label: 'Limit on the noise band', dashed: true },
};

/** Half the width of the gate of a single step. */
const HALF_WIDTH = 0.3;

export function gatesOn(
  input: RobustInput,
  problem: RobustProblem,
  signal: Trace,
  band: Band,
): { marks: Mark[]; handles: Handle[] } {
  const { time, state, input: inputs } = problem.names;
  const shown = (signal.on === 'x' ? state : inputs)[signal.index];
  const marks: Mark[] = [];
  const handles: Handle[] = [];
  input.specs.forEach((entry, spec) => {
    const own = limitsOfSpec(problem, spec);
    const steps = [...new Set(own.flatMap(({ step }) => step ?? []))];
    if (entry.on !== signal.on || steps.length === 0) return;
    const name = `specs{${spec + 1}}`;
    const field = `${name}.bound`;
    const map = mapOf(entry.map, name, signal.on === 'x' ? problem.n : problem.m);
    const x = steps.length > 1 ? steps : [steps[0] - HALF_WIDTH, steps[0] + HALF_WIDTH];
    const middle = steps[Math.floor(steps.length / 2)];

    for (const row of rowsOnOneEntry(map, signal.index)) {
      for (const { height, follower } of edgesOf(
        entry,
        field,
        row,
        map.get(row, signal.index),
        band,
      )) {
        const y = x.map((step) => height(Math.round(step)));
        marks.push({
          kind: 'line',
          x: x.map(time.at),
          y,
          tone: 'constraint',
          width: 2.5,
          field,
          ...STYLES[entry.kind],
        });
        if (!follower) continue;
        const label = `Bound of ${name}${shown.isNamed ? ` on ${shown.name}` : ''}`;
        handles.push({
          kind: 'point',
          label,
          at: [time.at(middle), height(middle)],
          moves: [follower],
        });
      }
    }
  });
  return { marks, handles };
}

function rowsOnOneEntry(map: Matrix, index: number): number[] {
  return range(map.rows).filter((i) =>
    map.getRow(i).every((entry, j) => (entry !== 0) === (j === index)),
  );
}

/** For a row of the map that is `factor` times the signal. */
function edgesOf(
  { kind, bound, target }: SpecEntry,
  field: string,
  row: number,
  factor: number,
  band: Band,
): Edge[] {
  const isNumber = bound.size === 1;
  if (kind === 'linear') {
    const value = bound.data[isNumber ? 0 : row];
    const follower = {
      field,
      entry: isNumber ? undefined : [row],
      value,
      gain: [0, factor] as const,
    };
    return [{ height: () => value / factor, follower }];
  }
  const value = isNumber ? bound.data[0] : bound.get(row, row);
  const stretch = (kind === 'covariance' ? band.sigmas : 1) / Math.abs(factor);
  const follower = varianceFollower(
    { field, entry: isNumber ? undefined : [row, row] },
    bound,
    isNumber ? 0 : row,
    1 / stretch,
  );
  return [1, -1].map((side) => ({
    follower: side > 0 ? follower : undefined,
    height: (step) => {
      const { mean, radius } = band.at(step);
      const centre =
        kind === 'covariance' ? mean + side * radius : (target?.data[row] ?? 0) / factor;
      return centre + side * stretch * Math.sqrt(value);
    },
  }));
}
