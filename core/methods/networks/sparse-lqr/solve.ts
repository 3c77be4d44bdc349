import { type Matrix, range, sum } from '../../../linalg/index.ts';
import { type Context, Refusal, type Verdict } from '../../declaration/index.ts';
import { Groups, type Smooth, groupPenalty, priceOf, sampleAt } from '../../optimisation/index.ts';
import { type H2Sample, h2Cost, plantOf, requireCentralGain } from '../h2/index.ts';
import {
  type Labels,
  type PathMemo,
  type PathProblem,
  type PathResult,
  followPath,
  isSameShape,
  keptGroups,
  lossAgainst,
  unlessUnchanged,
} from '../path/index.ts';
import { ALGORITHMS } from './algorithms.ts';
import { checkDesign } from './checks.ts';
import { type Input, blocksOf } from './fields.ts';
import { polish } from './newton-step.ts';
import { rescale } from './units.ts';

export interface Entry {
  K: Matrix;
  cost: number;
  loss: number;
  count: number;
  density: number;
  rawK: Matrix;
  rawCost: number;
  objective: number;
}

export type Result = PathResult<Entry, { centralCost: number }>;

const PUSHES = 8;
const AT_THE_EDGE =
  'the gain ran to the edge of stability, since the cost does not see a mode that the noise or Q misses. Put a little noise and weight on every state';

const eachAlone = (count: number): Labels => ({ of: range(count), count });

/** Cuts the forbidden gains. If that is unstable, it prices them ever higher until it is not. */
function startWithin(
  pattern: Matrix,
  J: Smooth<H2Sample>,
  central: H2Sample,
  watch: () => void,
): H2Sample {
  if (!pattern.data.includes(0)) return central;
  const cut = (K: Matrix): Matrix => K.map((gain, i, j) => (pattern.get(i, j) === 0 ? 0 : gain));
  const grouping = {
    inputGroups: eachAlone(pattern.rows),
    stateGroups: eachAlone(pattern.columns),
  };
  let at = central;
  let start = J(cut(at.x));
  for (let push = 0; push < PUSHES && !start; push++) {
    const price = (10 ** (push - 3) * central.value) / sum(at.x.data.map(Math.abs));
    const prices = pattern.data.map((allowed) => (allowed === 0 ? price : 0));
    const g = groupPenalty(Groups.entries(pattern.size), prices);
    at = J(ALGORITHMS.newton({ J, g, watch, ...grouping }, at)) ?? at;
    start = J(cut(at.x));
  }
  if (start) return start;
  const message =
    'No stabilising gain with this pattern was found, though the search is local and one may exist. Allow more gains.';
  throw new Refusal('stalled', message, 'pattern');
}

export function solve(input: Input, context: Context<Result, PathMemo>): Result & Verdict {
  const { inputGroups, stateGroups, pattern } = input;
  const plant = plantOf(input);
  const central = sampleAt(h2Cost(plant), requireCentralGain(plant));
  const centralCost = central.value;
  const units = rescale(plant, central.X, centralCost, input);
  const J = h2Cost(units.plant);
  const blocks = blocksOf(input);
  const allowed = new Float64Array(blocks.count).fill(1);
  const polishOnce = unlessUnchanged<Matrix>();
  let iteration = 0;

  const problem: PathProblem<H2Sample, Entry> = {
    start: startWithin(pattern, J, sampleAt(J, units.gainIn(central.x)), () =>
      context.progress({ stage: 'finding a stable start', iteration: ++iteration }),
    ),
    save: ({ x }) => [units.gainOut(x)],
    resume: ([K]) =>
      (isSameShape(K, pattern) ? J(units.gainIn(blocks.scale(K, allowed))) : null) ?? undefined,

    solve(from, prices, watch) {
      const g = groupPenalty(blocks, units.pricesIn(prices));
      const reached = J(
        ALGORITHMS[input.algorithm]({ J, g, watch, inputGroups, stateGroups }, from),
      );
      const design = reached ?? from;
      return { design, norms: blocks.norms(units.gainOut(design.x)), converged: reached !== null };
    },

    report({ design, norms }, prices, tick) {
      const rawK = units.gainOut(design.x);
      const K = input.polish
        ? polishOnce(norms, () => units.gainOut(polish(J, design, blocks, tick).x))
        : rawK;
      const { cost, rawCost, rawAbscissa, checks } = checkDesign(input, K, rawK, prices);
      const isAtEdge =
        checks.some(({ passed }) => !passed) && rawAbscissa > 0.02 * central.abscissa;
      return {
        K,
        cost,
        loss: lossAgainst(centralCost, cost),
        count: keptGroups(norms).length,
        density: keptGroups(K.data.map(Math.abs)).length / K.size,
        rawK,
        rawCost,
        objective: rawCost + priceOf(prices, norms),
        checks,
        stalled: isAtEdge ? AT_THE_EDGE : undefined,
      };
    },
  };
  return followPath(input, problem, { centralCost }, context);
}
