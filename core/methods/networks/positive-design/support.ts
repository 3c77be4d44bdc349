// Which `count` entries of x to use.
import { maxAbs, sum } from '../../../linalg/index.ts';
import { Refusal, infeasible } from '../../declaration/index.ts';
import {
  type Domain,
  type Terms,
  type Tunable,
  checkGap,
  findDomain,
  minimise,
  onSupport,
  subsets,
} from '../barrier/index.ts';
import { keptGroups } from '../path/index.ts';

const MOST_SUPPORTS = 40;
const RISES = 60;

export interface Support {
  domain: Domain;
  /** Whether every other support was shown to be unstable, or no cheaper. */
  isBest: boolean;
}

/** The cheapest of the supports. `isSure` unless the search on one of them was inconclusive. */
function bestOf(
  plant: Tunable,
  { R }: Terms,
  { region }: Domain,
  supports: readonly number[][],
  tick: () => void,
): { domain?: Domain; isSure: boolean } {
  const charges = { R, prices: new Float64Array(R.rows) };
  let best: { domain: Domain; cost: number } | undefined;
  let isSure = true;
  for (const support of supports) {
    const domain = findDomain(plant, onSupport(region, support), tick);
    if (domain instanceof Refusal) {
      isSure &&= domain.status === 'infeasible';
      continue;
    }
    const { cost, restart, bound } = minimise(plant, charges, domain, tick);
    isSure &&= checkGap(cost, bound()).passed;
    if (cost < (best?.cost ?? Infinity) * (1 - 1e-9))
      best = { domain: { ...domain, start: restart }, cost };
  }
  return { domain: best?.domain, isSure };
}

/** The thesis's algorithm 5: reweighted l1 at a rising price, until few enough entries remain. */
function thinOut(
  plant: Tunable,
  { R, weights }: Terms,
  domain: Domain,
  count: number,
  tick: () => void,
): number[] | undefined {
  let at = minimise(plant, { R, prices: new Float64Array(R.rows) }, domain, tick);
  const firstPrice = (1e-3 * at.cost * weights.size) / sum(weights.data);
  for (let rise = 0; ; rise++) {
    const sizes = at.x.data.map(Math.abs);
    const kept = keptGroups(sizes);
    if (kept.length <= count) return kept;
    if (rise === RISES) return undefined;
    const epsilon = 0.01 * maxAbs(at.x);
    const prices = weights.data.map(
      (weight, k) => (firstPrice * 1.3 ** rise * weight) / (sizes[k] + epsilon),
    );
    at = minimise(plant, { R, prices }, { ...domain, start: at.restart }, tick);
  }
}

export function chooseSupport(
  plant: Tunable,
  terms: Terms,
  whole: Domain,
  count: number,
  tick: () => void,
): Support {
  const all = subsets(terms.R.rows, count, MOST_SUPPORTS);
  const wanted = `at most ${count} nonzero ${count === 1 ? 'entry' : 'entries'}`;
  if (all) {
    const { domain, isSure } = bestOf(plant, terms, whole, all, tick);
    if (domain) return { domain, isBest: isSure };
    if (isSure)
      throw infeasible(
        `No x with ${wanted} meets the constraints and is stable. Raise count.`,
        'count',
      );
  }
  const support = thinOut(plant, terms, whole, count, tick);
  const domain = support && findDomain(plant, onSupport(whole.region, support), tick);
  if (domain && !(domain instanceof Refusal)) return { domain, isBest: false };
  const message = `No stabilising x with ${wanted} was found, though the search is not exhaustive and one may exist. Raise count.`;
  throw new Refusal('stalled', message, 'count');
}
