import { type Matrix, column } from '../../../linalg/index.ts';
import {
  type Check,
  type Context,
  Refusal,
  type Verdict,
  allPassed,
} from '../../declaration/index.ts';
import {
  type PathMemo,
  type PathProblem,
  type PathResult,
  followPath,
  keptGroups,
  pathResults,
  unlessUnchanged,
} from '../path/index.ts';
import { checkConstraints, checkGap, dualityGap } from './checks.ts';
import { type Terms, isHeldBack, regionOf } from './fields.ts';
import { type Domain, type Optimum, findDomain, minimise } from './minimise.ts';
import type { Tunable } from './objective.ts';
import { chargeFor, onSupport } from './region.ts';

export type Tuned<Figures> = Figures & { x: number[]; cost: number; count: number };
export type SweepEntry<Figures> = Tuned<Figures> & { rawCost: number; polished?: Tuned<Figures> };
export type SweepResult<Figures, Shared = unknown> = PathResult<SweepEntry<Figures>, Shared>;

export const sweepResults = {
  x: 'The design. Entries that are dropped are exact zeros.',
  cost: "The whole objective: the norm that is minimised, x'Rx and the price of the entries. It is that of x, which polishing leaves as it is.",
  rawCost:
    'The cost before polishing, without the price of the entries. Compare it with `polished.cost`.',
  count: 'The number of nonzero entries of x.',
  polished: 'With `polish`: the same results for gamma = 0, with the zeros of x kept.',
  ...pathResults,
};

export interface Sweep<Figures> {
  plant: Tunable;
  terms: Terms;
  domain: Domain;
  caveat?: string;
  /** Judges x apart from the solver. `f` is the norm that the objective counts. */
  assess: (x: Matrix) => { f: number; figures: Figures; checks: Check[] };
}

const RUNAWAY =
  'polishing has no optimum, since with a singular R nothing keeps x finite. Add xMax or a budget';

const UNPROVED =
  'x meets its constraints, but no lower bound came close enough to show that its cost is the least';

/** The gamma path of a design in x, with each entry polished if that is asked for, and checked. */
export function sweep<Figures, Shared>(
  { plant, terms, domain, caveat, assess }: Sweep<Figures>,
  shared: Shared,
  context: Context<SweepResult<Figures, Shared>, PathMemo>,
): SweepResult<Figures, Shared> & Verdict {
  const { R } = terms;
  const region = regionOf(terms);
  const free = new Float64Array(R.rows);
  const polishOnce = unlessUnchanged<Tuned<Figures> & Verdict>();

  function describe(
    x: Matrix,
    prices: Float64Array,
    bound = 0,
    { f, figures, checks } = assess(x),
  ): Tuned<Figures> & Verdict {
    const cost = f + chargeFor({ R, prices }, x);
    return {
      x: [...x.data],
      cost,
      ...figures,
      count: keptGroups(x.data.map(Math.abs)).length,
      checks: [...checks, checkConstraints(region, x), checkGap(cost, bound)],
    };
  }

  function polish(x: Matrix, support: number[], tick: () => void): Tuned<Figures> & Verdict {
    const within = findDomain(plant, onSupport(region, support), tick);
    const best =
      within instanceof Refusal ? null : minimise(plant, { R, prices: free }, within, tick);
    const hasRunAway = best?.x.data.some((value, k) => Math.abs(value) > 1e6 * plant.units[k]);
    if (hasRunAway && !isHeldBack(terms)) return { ...describe(x, free), stalled: RUNAWAY };
    const stalled = best?.converged ? undefined : 'polishing did not converge';
    return { ...describe(best?.x ?? x, free, best?.bound()), stalled };
  }

  const problem: PathProblem<
    Pick<Optimum, 'x' | 'restart'> & Partial<Optimum>,
    SweepEntry<Figures>
  > = {
    start: { x: column(free), restart: domain.start },
    caveat,
    solve({ restart }, prices, watch) {
      const design = minimise(plant, { R, prices }, { ...domain, start: restart }, watch);
      return { design, norms: design.x.data.map(Math.abs), converged: design.converged };
    },
    report({ design, norms }, prices, tick) {
      const assessed = assess(design.x);
      const rawCost = assessed.f + chargeFor({ R, prices: free }, design.x);
      const raw = { ...describe(design.x, prices, design.bound?.(), assessed), rawCost };
      if (!terms.polish) return { ...raw, ...withProvedGaps(raw.checks) };
      const { checks, stalled, ...polished } = polishOnce(norms, () =>
        polish(design.x, keptGroups(norms), tick),
      );
      return {
        ...raw,
        polished: polished as Tuned<Figures>,
        ...withProvedGaps([...raw.checks, ...checks]),
        stalled,
      };
    },
  };
  return followPath(terms, problem, shared, context);
}

/** A gap that stays open is a caveat and no failure, since x is still allowed. */
function withProvedGaps(checks: Check[]): Verdict {
  const isGap = ({ name }: Check): boolean => name === dualityGap.name;
  const [gaps, others] = [checks.filter(isGap), checks.filter((check) => !isGap(check))];
  return allPassed(gaps) ? { checks: [...others, ...gaps] } : { checks: others, message: UNPROVED };
}

/** Reports the steps of a stage whose length is not known. */
export function ticker({ progress }: Pick<Context, 'progress'>, stage: string): () => void {
  let iteration = 0;
  return () => progress({ stage, iteration: ++iteration });
}
