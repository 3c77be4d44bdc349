import { type Matrix, congruence, largest, zeros } from '../../../linalg/index.ts';
import {
  type Check,
  type Context,
  type Verdict,
  allPassed,
  stalled,
} from '../../declaration/index.ts';
import { caws, uniformWeights } from './caws.ts';
import {
  type OutputController,
  type Performance,
  allowedError,
  evaluate,
  showsLeastCost,
} from './checks.ts';
import { assignByProgram } from './equalities.ts';
import { estimateOf } from './filter.ts';
import { type Start, newtonBelowLimits, newtonOnLimits } from './newton.ts';
import { boundsInReach } from './obstacles.ts';
import { type OutputProblem, isOnInput } from './problem.ts';
import { reachByStep, shortReach } from '../shared/reach.ts';
import { type Candidate, type Design, type Iteration, Recorder } from './record.ts';
import { scalingOf, stagesOf } from './stages.ts';
import { Sweeper } from './sweep.ts';
import { Layout, type Weights, blockOf, plus } from './weights.ts';

export interface OutputResult extends OutputController, Performance {
  lowerBound: number;
  outputWeight: Matrix[];
  inputWeight: Matrix;
  iterations: number;
  history: Iteration[];
}

export interface OutputMemo {
  /** Says which limits the weights belong to. */
  key: string;
  weights: Weights;
  cost: number;
}

type Reporting = Pick<Context<never, OutputMemo>, 'progress' | 'warmStart' | 'remember'>;

/** A warm start resumes where the duality gap is this share of the cost. */
const WARM_GAP = 0.01;

export function assign(problem: OutputProblem, context: Reporting): OutputResult & Verdict {
  const estimate = estimateOf(problem);
  const reach = reachByStep(problem);
  const layout = new Layout(
    boundsInReach(problem, estimate, reach).sort((a, b) => a.step - b.step),
  );
  const sweeper = new Sweeper(stagesOf(problem, estimate, layout), layout);
  const recorder = new Recorder(problem, sweeper, context.progress);

  const key = [problem.algorithm, problem.N, layout.length, layout.degree].join();
  const memo = context.warmStart?.key === key ? context.warmStart : undefined;
  const found = plainRegulator(recorder) ?? search(recorder, shortReach(reach), memo);
  const design =
    problem.exact && !isGood(problem, found)
      ? (assignByProgram(recorder, coldStart(problem, sweeper, shortReach(reach)), context) ??
        designOf(sweeper, found))
      : designOf(sweeper, found);
  const { K, dither, weights, lowerBound } = design;

  const controller = { K, L: estimate.L, dither };
  const performance = evaluate(problem, controller, lowerBound);
  context.remember({ key, weights, cost: performance.cost });
  const { history } = recorder;
  const isMet = allPassed(performance.checks);
  return {
    ...performance,
    lowerBound,
    ...controller,
    ...weightsInUserUnits(problem, layout, weights),
    iterations: history.length,
    history,
    stalled: isMet ? undefined : whyStalled(problem, history.length),
    message: caveatOf(controller, performance.checks),
  };
}

function caveatOf({ dither }: OutputController, checks: readonly Check[]): string | undefined {
  if (dither) return 'No gain alone meets the limits as cheaply, so the controller adds dither.';
  if (showsLeastCost(checks)) return undefined;
  return 'The cost is not shown to be the least: compare it with lowerBound, or use algorithm "newton".';
}

/** The plain regulator, if it breaks no limit. */
function plainRegulator(recorder: Recorder): Candidate | undefined {
  const sweep = recorder.sweeper.run(new Float64Array(recorder.sweeper.layout.length));
  const candidate = sweep && recorder.judge(sweep);
  return candidate && candidate.error <= recorder.problem.tolerance ? candidate : undefined;
}

function search(
  recorder: Recorder,
  reach: Matrix,
  memo: OutputMemo | undefined,
): Candidate | undefined {
  const { problem, sweeper, history } = recorder;
  const { layout } = sweeper;
  if (problem.exact) return newtonOnLimits(recorder, coldStart(problem, sweeper, reach));
  if (memo && memo.cost > 0) {
    const mu = (WARM_GAP * memo.cost) / layout.degree;
    const start = { weights: plus(memo.weights, layout.identity, mu), mu };
    const found =
      problem.algorithm === 'caws'
        ? caws(recorder, memo.weights)
        : newtonBelowLimits(recorder, start);
    if (isGood(problem, found)) return found;
    history.length = 0;
  }
  if (problem.algorithm === 'caws') {
    return caws(recorder, uniformWeights(layout, problem.initialWeight));
  }
  return newtonBelowLimits(recorder, coldStart(problem, sweeper, reach));
}

/** Equal weights: first those at which feedback begins to bite, then the cost per bounded row. */
function coldStart({ n }: OutputProblem, sweeper: Sweeper, reach: Matrix): Start {
  const { identity: unit, degree } = sweeper.layout;
  const effects = sweeper.stages.map(({ F }) =>
    congruence(F.block(0, 0, F.rows, n), reach).trace(),
  );
  let mu = 1 / (largest(effects) || 1);
  const level = (): Weights => unit.map((entry) => mu * entry);
  for (let pass = 0; pass < 4; pass++) {
    const cost = sweeper.run(level())?.cost;
    if (cost) mu = Math.max(cost / degree, mu / 100);
  }
  return { weights: level(), mu };
}

function isGood({ tolerance }: OutputProblem, found: Candidate | undefined): boolean {
  return found !== undefined && found.error <= allowedError(tolerance);
}

function designOf(sweeper: Sweeper, found: Candidate | undefined): Design {
  if (!found) throw stalled('The variances overflow: the plant grows too fast for this horizon.');
  const { weights, dual } = found.sweep;
  sweeper.run(weights);
  return { K: sweeper.K, weights, lowerBound: dual };
}

function weightsInUserUnits(
  { N, m, C }: OutputProblem,
  layout: Layout,
  weights: Weights,
): Pick<OutputResult, 'outputWeight' | 'inputWeight'> {
  const outputWeight = C.map(({ rows }) => zeros(rows));
  const inputWeight = zeros(N, m);
  for (const block of layout.blocks) {
    const { bound, size } = block;
    const { step, index } = bound;
    const weight = congruence(scalingOf(bound).T, blockOf(weights, block));
    if (isOnInput(bound)) {
      inputWeight.setBlock(step, index, weight);
    } else {
      const whole = outputWeight[step - 1];
      whole.setBlock(index, index, weight.plus(whole.block(index, index, size, size)));
    }
  }
  return { outputWeight, inputWeight };
}

function whyStalled({ maxIterations }: OutputProblem, iterations: number): string {
  return iterations >= maxIterations
    ? `The weights had not settled after maxIterations = ${maxIterations}.`
    : 'The weights stopped improving. The limits may leave almost no room.';
}
