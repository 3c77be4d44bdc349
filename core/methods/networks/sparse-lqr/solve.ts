import { type Matrix, range, sum } from '../../../linalg/index.ts';
import { type Context, Refusal, type Verdict, allPassed } from '../../declaration/index.ts';
import { Groups, type Smooth, groupPenalty, priceOf, sampleAt } from '../../optimisation/index.ts';
import { type H2Sample, assess, h2Cost, weightedPlantOf, requireCentralGain } from '../h2/index.ts';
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
  withinLoss,
} from '../path/index.ts';
import { ALGORITHMS } from './algorithms.ts';
import { checkDesign } from './checks.ts';
import { type Descent, type Design, barrierFor } from './edge.ts';
import { type Input, blocksOf } from './fields.ts';
import { newton } from './newton.ts';
import { polish } from './polish.ts';
import { thinningOf } from './thinning.ts';
import { rescale, unitsOf } from './units.ts';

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
/** A loop is at the edge of stability with less than this share of the LQR loop's margin. */
const EDGE = 0.02;
const AT_THE_EDGE =
  'the gain ran to the edge of stability, since the cost does not see a mode that the noise or Q misses. Put a little noise and weight on every state';
const BARRED =
  'the cost keeps falling up to the edge of stability, since it does not see a mode that the noise or Q misses. The gain is optimised with a trace of both on every state, and its slowest pole may be very slow';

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
    at = newton({ J, g, watch, ...grouping }, at).at;
    start = J(cut(at.x));
  }
  if (start) return start;
  const message =
    'No stabilising gain with this pattern was found, though the search is local and one may exist. Allow more gains.';
  throw new Refusal('stalled', message, 'pattern');
}

export function solve(input: Input, context: Context<Result, PathMemo>): Result & Verdict {
  const { inputGroups, stateGroups, pattern } = input;
  const plant = weightedPlantOf(input);
  const centralGain = requireCentralGain(plant);
  const central = assess(plant, centralGain);
  const centralCost = central.cost;
  const chosen = unitsOf(plant, centralGain, central, input);
  const units = rescale(plant, chosen, input);
  const J = h2Cost(units.plant);
  const barrier = barrierFor(plant, J, chosen, central.margin);
  const blocks = blocksOf(input);
  const allowed = new Float64Array(blocks.count).fill(1);
  const polishOnce = unlessUnchanged<Design>();
  let iteration = 0;

  function polished(design: Design, tick: () => void): Design {
    const best = barrier.minimise(
      (cost, at, limit) => polish(cost, at, blocks, tick, limit),
      design,
    );
    // Polishing behind the barrier lowers another cost than J.
    return best.isBarred && sampleAt(J, best.K).value > sampleAt(J, design.K).value ? design : best;
  }

  /** Steps also die away against the edge of stability, where there is no minimum. */
  function isJammed(at: H2Sample, prices: Float64Array): boolean {
    if (at.margin * chosen.rate >= EDGE * central.margin) return false;
    const K = units.gainOut(at.x);
    return !allPassed(checkDesign(input, K, K, prices).checks);
  }

  const start = startWithin(pattern, J, sampleAt(J, units.gainIn(centralGain)), () =>
    context.progress({ stage: 'finding a stable start', iteration: ++iteration }),
  );
  const problem: PathProblem<Design, Entry> = {
    start: { K: start.x, isBarred: false },
    save: ({ K }) => [units.gainOut(K)],
    resume([K]) {
      const at = isSameShape(K, pattern) ? J(units.gainIn(blocks.scale(K, allowed))) : null;
      return at ? { K: at.x, isBarred: false } : undefined;
    },

    solve(from, prices, watch) {
      const task = {
        J,
        g: groupPenalty(blocks, units.pricesIn(prices)),
        watch,
        inputGroups,
        stateGroups,
      };
      const descend: Descent = (cost, first, limit) => {
        const { at, converged } = newton({ ...task, J: cost }, first, limit);
        return { at, converged: converged && !(cost === J && isJammed(at, prices)) };
      };
      const reached =
        input.algorithm === 'newton'
          ? barrier.minimise(descend, from)
          : { K: ALGORITHMS[input.algorithm](task, sampleAt(J, from.K)), isBarred: false };
      const converged = J(reached.K) !== null;
      const design = converged ? reached : from;
      return { design, norms: blocks.norms(units.gainOut(design.K)), converged };
    },

    report({ design, norms }, prices, tick) {
      const rawK = units.gainOut(design.K);
      const final = input.polish ? polishOnce(norms, () => polished(design, tick)) : design;
      const K = final === design ? rawK : units.gainOut(final.K);
      const barred = design.isBarred ? barrier.plant : undefined;
      const { cost, rawCost, rawMargin, checks } = checkDesign(input, K, rawK, prices, barred);
      const isAtEdge = !allPassed(checks) && rawMargin < EDGE * central.margin;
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
        message: design.isBarred || final.isBarred ? BARRED : undefined,
        stalled: isAtEdge ? AT_THE_EDGE : undefined,
      };
    },
  };
  const { maxLoss } = input;
  if (maxLoss === undefined) return followPath(input, problem, { centralCost }, context);
  const solver = { J, units, costUnit: chosen.cost, central, polished, report: problem.report };
  return withinLoss({ ...input, maxLoss }, problem, thinningOf(input, solver), context);
}
