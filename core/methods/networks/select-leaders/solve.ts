import { LIMITS } from '../../../limits.ts';
import { type Context, Refusal, type Verdict, invalid, stalled } from '../../declaration/index.ts';
import { LAST_MU, checkGap, subsets } from '../barrier/index.ts';
import { checkLeaders } from './checks.ts';
import { type Input, rootsOf, systemOf } from './fields.ts';
import { relax, round } from './relax.ts';
import { type Search, swapLeaders, tryAll } from './search.ts';
import { type Standing, standingOf } from './standing.ts';

export interface Result {
  leaders: number[];
  cost: number;
  lowerBound: number;
  gap: number;
  relaxed: number[];
  rounded: { leaders: number[]; cost: number };
  roots: number[][];
}

/** A set whose gap is below this is the best, but for rounding. */
const NO_GAP = 1e-6;

const LOCAL = 'The search is local, so a better set may exist.';
const UNPROVED = 'No duality gap confirms lowerBound, so it and gap are only estimates.';

const oneBased = (nodes: readonly number[]): number[] => nodes.map((node) => node + 1);

function setsToTry({ L, count, search }: Input): number[][] | undefined {
  if (search !== 'exhaustive') return undefined;
  const sets = subsets(L.rows, count, LIMITS.leaderSets);
  if (sets) return sets;
  const found = `${count} leaders among ${L.rows} nodes make more`;
  throw invalid(
    'search',
    `search "exhaustive" is limited to ${LIMITS.leaderSets} sets, but ${found}. Use "swap".`,
  );
}

function requireEnough(count: number, roots: readonly number[][]): void {
  if (count >= roots.length) return;
  const reason = `${roots.length} groups of nodes (the roots) listen to nobody outside, and each needs a leader`;
  const message = `count must be at least ${roots.length}: ${reason}.`;
  throw new Refusal('infeasible', message, 'count', { roots: roots.map(oneBased) });
}

export function solve(input: Input, context: Context<Result>): Result & Verdict {
  const { L, count } = input;
  const sets = setsToTry(input);
  const roots = rootsOf(L);
  requireEnough(count, roots);
  let iteration = 0;

  const relaxation = relax(input, roots, (gap) => {
    const fraction = Math.min(1, Math.max(0, Math.log(gap) / Math.log(LAST_MU)));
    context.progress({ stage: 'finding the lower bound', iteration: ++iteration, fraction });
  });
  const relaxed = Array.from(relaxation.x.data, (weight) => Math.min(1, Math.max(0, weight)));
  const lowerBound = relaxation.cost;

  const system = systemOf(input);
  const stand: Search['stand'] = (leaders) => standingOf(system, input, leaders);
  const first = stand(round(relaxed, roots, count));
  if (!first)
    throw stalled(
      'The pull of the leaders is lost in rounding beside the weights of L. Raise kappa.',
    );
  const resultOf = ({ leaders, cost }: Pick<Standing, 'leaders' | 'cost'>): Result => ({
    leaders: oneBased(leaders),
    cost,
    lowerBound,
    gap: Math.max(0, cost / lowerBound - 1),
    relaxed,
    rounded: { leaders: oneBased(first.leaders), cost: first.cost },
    roots: roots.map(oneBased),
  });

  const stage = sets ? 'trying every set' : 'swapping leaders';
  const search: Search = {
    nodes: L.rows,
    roots,
    stand,
    onTrial: (fraction) => context.progress({ stage, iteration: ++iteration, fraction }),
    onBetter: (best) => context.partial(resultOf(best)),
  };
  let best = first;
  if (input.search !== 'round') {
    search.onBetter(first);
    best = swapLeaders(search, first);
  }
  if (sets) best = tryAll(search, best, sets);

  const { cost, checks } = checkLeaders(input, oneBased(best.leaders), lowerBound);
  const trouble = relaxation.converged
    ? undefined
    : 'The relaxation did not converge, so lowerBound is not proved.';
  const result = { ...resultOf({ leaders: best.leaders, cost }), checks, stalled: trouble };
  const proof = checkGap(lowerBound, relaxation.bound());
  if (!proof.passed) return { ...result, message: sets ? UNPROVED : `${LOCAL} ${UNPROVED}` };
  const message = sets || result.gap < NO_GAP ? undefined : LOCAL;
  return { ...result, checks: [...checks, proof], message };
}
