import { type Matrix, frobeniusNorm } from '../../../linalg/index.ts';
import {
  type Context,
  type Verdict,
  allPassed,
  brief,
  infeasible,
} from '../../declaration/index.ts';
import { type PrimalDual, type Watch, sampleAt } from '../../optimisation/index.ts';
import {
  type PathMemo,
  type PathProblem,
  type PathResult,
  followPath,
  isSameShape,
  unlessUnchanged,
} from '../path/index.ts';
import { chooseAlgorithm } from './algorithms.ts';
import { checkOptimality } from './checks.ts';
import type { Input } from './fields.ts';
import { type Trajectory, primalDualFlow } from './flow.ts';
import { type Problem, convertPoint, readProblem, scaleProblem, unitsOf } from './problem.ts';
import { provesUnreachable } from './reachable.ts';

/** In the problem's own units, and so low that the checks pass even when z is zero. */
const TOLERANCE = 2e-10;
/** An x this long, in those units, is running away. */
const RUNAWAY = 1e9;

interface Vectors {
  x: number[];
  z: number[];
  y: number[];
  cost: number;
}

export interface Entry extends Vectors {
  rawCost: number;
  objective: number;
  count: number;
  polished?: Vectors;
  /** At the last gamma only. */
  trajectory?: Trajectory;
}

export type Result = PathResult<Entry>;

function requireReachable(problem: Problem, { x, z }: PrimalDual, input: Input): void {
  const bound = (['lower', 'upper', 'radius'] as const).find((name) => input[name]);
  if (bound && provesUnreachable(problem, problem.T.apply(x).minus(z))) {
    throw infeasible('No x brings transform * x within the bounds.', bound);
  }
}

function pathProblem(input: Input, problem: Problem): PathProblem<PrimalDual, Entry> {
  const { f, T, penalty } = problem;
  const units = unitsOf(problem, input);
  const scaled = scaleProblem(problem, units);
  const algorithm = chooseAlgorithm(input, scaled);
  const polishOnce = unlessUnchanged<PrimalDual>();
  const pointAt = (x: Matrix, y: Matrix): PrimalDual => ({ x, y, z: T.apply(x) });
  const listed = ({ x, z, y }: PrimalDual): Vectors => ({
    x: [...x.data],
    z: [...z.data],
    y: [...y.data],
    cost: sampleAt(f, x).value,
  });

  function minimise(
    from: PrimalDual,
    watch: Watch,
    prices: Float64Array,
    zeroed?: boolean[],
  ): PrimalDual {
    const task = { ...scaled, g: scaled.penalty.at(prices, zeroed) };
    const start = convertPoint(from, units, -1);
    const { at, converged } = algorithm(task, start, { tolerance: TOLERANCE, watch });
    const end = convertPoint(at, units, 1);
    if (!converged && !zeroed) requireReachable(problem, end, input);
    return end;
  }

  return {
    start: pointAt(input.x0 ?? problem.origin, input.y0),
    save: ({ x, y }) => [x, y],
    resume: ([x, y]) =>
      isSameShape(x, problem.origin) && isSameShape(y, input.y0) && f(x)
        ? pointAt(x, y)
        : undefined,
    solve(from, prices, watch) {
      const design = minimise(from, watch, prices);
      // The checks are the whole of optimality here, so they alone decide.
      return { design, norms: penalty.norms(design.z), converged: true };
    },
    report({ design, norms }, prices, tick) {
      const g = penalty.at(prices);
      const vectors = listed(design);
      const checks = checkOptimality(problem, g, design, units);
      const isRunaway = frobeniusNorm(design.x) > RUNAWAY * units.x && !allPassed(checks);
      const entry = {
        ...vectors,
        rawCost: vectors.cost,
        objective: vectors.cost + g.value(design.z),
        count: penalty.count(design.z),
        stalled: isRunaway ? 'x runs away, so the objective may have no lower bound' : undefined,
      };
      if (!input.polish) return { ...entry, checks };

      const zeroed = Array.from(norms, (norm, group) => norm === 0 && prices[group] > 0);
      const free = new Float64Array(prices.length);
      const pattern = Float64Array.from(zeroed, Number);
      const polished = polishOnce(pattern, () => minimise(design, tick, free, zeroed));
      checks.push(...checkOptimality(problem, penalty.at(free, zeroed), polished, units));
      return { ...entry, polished: listed(polished), checks };
    },
  };
}

function flowAt(
  { times, smoothing }: Input,
  problem: Problem,
  start: PrimalDual,
  prices: Float64Array,
  { progress }: Pick<Context, 'progress'>,
): { trajectory?: Trajectory; stalled?: string } {
  if (!times) return {};
  const end = times.data[times.size - 1];
  let iteration = 0;
  const trajectory = primalDualFlow({ ...problem, g: problem.penalty.at(prices) }, start, {
    times: times.data,
    mu: smoothing,
    tick: (time) => progress({ stage: 'flow', iteration: ++iteration, fraction: time / end }),
  });
  if (trajectory.x.rows === times.size) return { trajectory };
  const missed = brief(times.data[trajectory.x.rows]);
  const stalled = `the flow is too stiff to follow to the time ${missed}. Raise smoothing, or stop earlier`;
  return { trajectory, stalled };
}

export function solve(input: Input, context: Context<Result, PathMemo>): Result & Verdict {
  const problem = readProblem(input);
  const steps = pathProblem(input, problem);
  let reported = 0;
  const report: typeof steps.report = (answer, prices, tick) => {
    const entry = steps.report(answer, prices, tick);
    if (++reported < input.gamma.size) return entry;
    const flow = flowAt(input, problem, steps.start, prices, context);
    return { ...entry, ...flow, stalled: entry.stalled ?? flow.stalled };
  };
  return followPath(input, { ...steps, report }, {}, context);
}
