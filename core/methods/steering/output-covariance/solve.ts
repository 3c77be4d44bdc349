import {
  type Matrix,
  congruence,
  identity,
  largest,
  solveCholesky,
  zeros,
} from '../../../linalg/index.ts';
import { type Context, type Verdict, stalled } from '../../declaration/index.ts';
import { caws, uniformWeights } from './caws.ts';
import { type OutputController, type Performance, allowedError, evaluate } from './checks.ts';
import { requireAssignable } from './equalities.ts';
import { estimateOf } from './filter.ts';
import { type Start, newtonBelowLimits, newtonOnLimits } from './newton.ts';
import { boundsInReach } from './obstacles.ts';
import { type OutputProblem, isOnInput } from './problem.ts';
import { reachByStep, shortReach } from '../shared/reach.ts';
import { type Candidate, type Iteration, Recorder } from './record.ts';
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
  const found = unweighted(recorder) ?? search(recorder, shortReach(reach), memo, context);
  if (!found) throw stalled('The variances overflow: the plant grows too fast for this horizon.');
  const { weights, cost, dual: lowerBound } = found.sweep;
  context.remember({ key, weights, cost });

  const controller = { ...controllerOf(sweeper, found), L: estimate.L };
  const performance = evaluate(problem, controller, lowerBound);
  const { history } = recorder;
  const isMet = performance.checks.every((check) => check.passed);
  return {
    ...{ ...performance, lowerBound, ...controller },
    ...weightsInUserUnits(problem, layout, weights),
    ...{ iterations: history.length, history },
    stalled: isMet ? undefined : whyStalled(problem, history.length),
    message:
      controller.dither &&
      'No gain alone meets the limits as cheaply, so the controller adds dither.',
  };
}

/** The plain regulator, if it breaks no limit. */
function unweighted(recorder: Recorder): Candidate | undefined {
  const sweep = recorder.sweeper.run(new Float64Array(recorder.sweeper.layout.length));
  const candidate = sweep && recorder.judge(sweep);
  return candidate && candidate.error <= recorder.problem.tolerance ? candidate : undefined;
}

function search(
  recorder: Recorder,
  reach: Matrix,
  memo: OutputMemo | undefined,
  context: Reporting,
): Candidate | undefined {
  const { problem, sweeper, history } = recorder;
  const { layout } = sweeper;
  const isGood = (found?: Candidate): boolean =>
    found !== undefined && found.error <= allowedError(problem.tolerance);

  if (problem.exact) {
    const start = coldStart(problem, sweeper, reach);
    const found = newtonOnLimits(recorder, start);
    if (!isGood(found) && sweeper.run(start.weights)) requireAssignable(sweeper, context);
    return found;
  }
  if (memo && memo.cost > 0) {
    const mu = (WARM_GAP * memo.cost) / layout.degree;
    const start = { weights: plus(memo.weights, layout.identity, mu), mu };
    const found =
      problem.algorithm === 'caws'
        ? caws(recorder, memo.weights)
        : newtonBelowLimits(recorder, start);
    if (isGood(found)) return found;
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

function controllerOf(sweeper: Sweeper, { sweep, dither }: Candidate): OutputController {
  sweeper.run(sweep.weights);
  if (dither === 0) return { K: sweeper.K };
  const noises = sweeper.gains.map(({ factor }) => solveCholesky(factor, identity(factor.rows)));
  return { K: sweeper.K, dither: noises.slice(0, -1).map((noise) => noise.times(dither)) };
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
