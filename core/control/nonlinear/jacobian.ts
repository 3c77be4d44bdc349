// The derivatives of a function that can only be evaluated, in whatever units it is written.
import { EPSILON, type Matrix, range, sum, tabulate } from '../../linalg/index.ts';
import { breakOf, derivative, type Estimate, type Rung } from './derivative.ts';

/** NaN where the function is not defined. */
export type VectorFunction = (x: Float64Array) => Float64Array;

/** The steps tried first. Shorter ones can vanish in a sum with a constant, and miss that term. */
const SHORTEST_STEP = 1e-11;
/** As a multiple of the variable's size, or of 1 if that is more. */
const LONGEST_STEP = 1e4;
/** For a variable whose scale proves too fine for those. */
const FINEST_STEP = 1e-22;
/** No step is shorter than this many roundings of the variable. */
const LEAST_ROUNDINGS = 64;

/** The relative errors below which a derivative is settled, and above which it is worth a warning. */
const SETTLED = 1e-7;
const ROUGH = 1e-3;

export interface Flaw {
  row: number;
  column: number;
  kind: 'corner' | 'jump' | 'rough' | 'undefined';
}

export interface Jacobian {
  /** An entry is 0 if it is within its error of that, or if it is undefined. */
  J: Matrix;
  flaws: Flaw[];
}

/** The rungs of each entry of f, along one variable. */
type Ladders = Rung[][];

/** Steps rise by e: with a whole ratio, the roundings of neighbours could agree, and pass for a slope. */
function climb(
  f: VectorFunction,
  x: Float64Array,
  j: number,
  count: number,
  [from, to]: readonly [number, number],
): Ladders {
  const ladders = range(count).map((): Rung[] => []);
  const size = Math.abs(x[j]);
  for (
    let wanted = Math.max(from, LEAST_ROUNDINGS * EPSILON * size);
    wanted < to;
    wanted *= Math.E
  ) {
    const step = size + wanted - size;
    const [ahead, behind] = [f(x.with(j, x[j] + step)), f(x.with(j, x[j] - step))];
    ladders.forEach((rungs, i) => rungs.push({ step, ahead: ahead[i], behind: behind[i] }));
  }
  return ladders;
}

const isWithin = ({ value, error }: Estimate, share: number): boolean =>
  error < share * Math.abs(value);

/** `finer` gives the rungs below these. */
function entryOf(
  rungs: readonly Rung[],
  finer: () => Rung[],
  middle: number,
  terms: number,
): { value: number; flaw?: Flaw['kind'] } {
  let estimate = derivative(rungs, terms);
  const broken = breakOf(rungs, middle, terms);
  const isFlat = estimate.value === 0 && !broken;
  if (!isWithin(estimate, SETTLED) && !isFlat && broken !== 'corner') {
    const closer = derivative([...finer(), ...rungs], terms);
    if (isWithin(closer, SETTLED)) return closer;
    if (Number.isNaN(estimate.value)) estimate = closer;
  }
  if (Number.isNaN(estimate.value)) return { value: 0, flaw: 'undefined' };
  if (!isWithin(estimate, 1 / 2)) return { value: 0, flaw: broken };
  return {
    value: estimate.value,
    flaw: broken ?? (isWithin(estimate, ROUGH) ? undefined : 'rough'),
  };
}

/**
 * ∂f/∂x, with a step of its own for each entry. It takes about 70 values of f for each variable, and
 * gives about ten digits where f bends over distances from 1e-15 to 1e7. Beyond that, a term that is
 * added to a constant and has it taken away again can be lost.
 */
export function jacobian(f: VectorFunction, x: Float64Array): Jacobian {
  const value = f(x);
  const [rows, columns] = [range(value.length), range(x.length)];
  const ladders = columns.map((j) =>
    climb(f, x, j, rows.length, [SHORTEST_STEP, LONGEST_STEP * Math.max(Math.abs(x[j]), 1)]),
  );
  const finer: (Ladders | undefined)[] = [];
  const finerOf = (j: number): Ladders =>
    (finer[j] ??= climb(f, x, j, rows.length, [FINEST_STEP, SHORTEST_STEP / 2]));

  const entries = rows.map((i) => {
    // Near a steady state f is a small difference of large terms, and has their rounding.
    const parts = columns.map((j) => Math.abs(derivative(ladders[j][i], 0).value * x[j]) || 0);
    const terms = Math.abs(value[i]) + sum(parts);
    return columns.map((j) => entryOf(ladders[j][i], () => finerOf(j)[i], value[i], terms));
  });
  return {
    J: tabulate(rows.length, columns.length, (i, j) => entries[i][j].value),
    flaws: entries.flatMap((line, row) =>
      line.flatMap(({ flaw }, column) => (flaw ? { row, column, kind: flaw } : [])),
    ),
  };
}
