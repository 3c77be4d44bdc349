import { type Matrix, NumericalError, maxAbs, range } from '../../../linalg/index.ts';
import { Refusal, infeasible } from '../../declaration/index.ts';
import { SUFFICIENT_FALL, type Watch, halving } from '../../optimisation/index.ts';
import { PROOF_MU, followCentralPath, sharpen } from './central-path.ts';
import { type Interior, interiorOf } from './interior.ts';
import { lowerBound } from './lower-bound.ts';
import { type Curved, type Objective, type Tunable, curved } from './objective.ts';
import { type Charges, type Region, chargeFor, excessOver } from './region.ts';
import { Smoothed } from './smoothed.ts';
import { stabilise } from './stabilise.ts';

/** The last μ, relative to the objective. */
export const LAST_MU = 1e-11;

const MOST_MODELS = 25;

/** The constraints, with a stable point that is strictly within them. */
export interface Domain {
  region: Region;
  interior: Interior;
  start: Matrix;
}

export interface Optimum {
  x: Matrix;
  /** f(x) with the charges. */
  cost: number;
  /** A start for a problem with other charges. */
  restart: Matrix;
  converged: boolean;
  /** A cost that nothing in the region beats, whether or not the search converged. */
  bound: () => number;
}

/** The end of a search, before its small entries are cleared. `limit` is x extrapolated to μ = 0. */
interface Rough extends Omit<Optimum, 'cost' | 'bound'> {
  limit: Matrix;
  /** The v from which to take a tangent. */
  witness: () => Matrix;
}

/** The domain, or else why there is none. */
export function findDomain(plant: Tunable, region: Region, tick: () => void): Domain | Refusal {
  const interior = interiorOf(region, plant.units);
  if (!interior) return infeasible('The bounds, the budget and H x ≤ h contradict each other.');
  const start = stabilise(plant, region, interior, tick);
  return start instanceof Refusal ? start : { region, interior, start };
}

export function requireDomain(plant: Tunable, region: Region, tick: () => void): Domain {
  const domain = findDomain(plant, region, tick);
  if (domain instanceof Refusal) throw domain;
  return domain;
}

const tooNearTheEdge = (): Error =>
  new NumericalError('The start is too near the edge of stability.');

/** `size` is that of the objective, for a model whose own value may pass through zero. */
function byBarrier(f: Smoothed, v: Matrix, watch: Watch, size?: number): Rough {
  const first = f.at(v);
  if (!first) throw tooNearTheEdge();
  let [restart, total] = [first.x, Math.max(f.total(first), size ?? 0)];
  let level = { at: first, mu: total };
  const { at, limit, converged } = followCentralPath(f, first, total / Math.max(10, v.size), {
    floor: (iterate) => LAST_MU * (size ?? f.total(iterate)),
    onStep: (mu) => watch(mu / total),
    onLevel(iterate, mu) {
      total = size ?? f.total(iterate);
      if (mu > 1e-3 * total) restart = iterate.x;
      if (mu > PROOF_MU * total) level = { at: iterate, mu };
    },
  });
  const isSmooth = at.v.size === at.x.size;
  const witness = (): Matrix => (isSmooth ? at : sharpen(f, level.at, level.mu)).v;
  return { x: at.x, limit, restart, converged, witness };
}

interface Expansion {
  x: Matrix;
  f: Curved;
  /** f with the charges. */
  total: number;
}

function quadraticModel(at: Curved, x: Matrix): Objective {
  const { gradient, hessian } = at.derivatives();
  return (y) => {
    const step = y.minus(x);
    const change = hessian.times(step);
    const value = at.value + gradient.plus(change, 0.5).inner(step);
    return { cost: curved(value, () => ({ gradient: gradient.plus(change), hessian })) };
  };
}

/**
 * The proximal Newton method (Lee, Sun and Saunders, 2014): the barrier method runs on quadratic
 * models of f, so that f itself is expanded a handful of times rather than at every step.
 * Gives `null` if that does not settle soon, as when the optimum hugs the edge of stability.
 */
function byModels(
  plant: Tunable,
  charges: Charges,
  { interior, start }: Domain,
  watch: Watch,
): Rough | null {
  const sample = (x: Matrix): Expansion | null => {
    const f = plant.objective(x)?.cost;
    return f ? { x, f, total: f.value + chargeFor(charges, x) } : null;
  };
  const first = sample(start);
  if (!first) throw tooNearTheEdge();
  let at: Expansion = first;
  for (let count = 0; count < MOST_MODELS; count++) {
    const { x, f, total } = at;
    const model = new Smoothed(quadraticModel(f, x), charges, interior);
    const best = byBarrier(model, interior.point, () => undefined, total);
    const step = best.x.minus(x);
    const fall =
      chargeFor(charges, x) - chargeFor(charges, best.x) - f.derivatives().gradient.inner(step);
    watch(Math.max(fall / total, LAST_MU));
    if (Math.abs(fall) <= 1e-8 * total)
      return best.converged ? { ...best, restart: best.x.plus(start.minus(best.x), 0.01) } : null;
    const next = halving((share) => {
      const trial = sample(x.plus(step, share));
      return trial && trial.total < total - SUFFICIENT_FALL * share * Math.abs(fall) ? trial : null;
    });
    if (!next) return null;
    at = next;
  }
  return null;
}

/**
 * The entries that seem to be zero but for the barrier: they shrink with μ, or lie within the
 * rounded corner of their price, or are negligible beside the largest entry or the plant's rates.
 */
function smallEntries(
  { x, limit }: Rough,
  cost: number,
  prices: Float64Array,
  units: Float64Array,
): number[] {
  const most = maxAbs(x);
  return range(x.size).filter((k) => {
    const size = Math.abs(x.data[k]);
    const shrinks = Math.abs(limit.data[k]) < 0.6 * size;
    const isInCorner = prices[k] > 0 && prices[k] * size < LAST_MU * cost;
    return size > 0 && (shrinks || isInCorner || size < Math.max(1e-7 * most, 1e-14 * units[k]));
  });
}

type Costed = Pick<Optimum, 'x' | 'cost'>;

/** Sets those entries to zero, except where the cost or the constraints show that one matters. */
function clearEntries(
  found: Costed,
  small: readonly number[],
  region: Region,
  costOf: (x: Matrix) => number,
): Costed {
  let best = found;
  const ceiling = found.cost * (1 + 1e-7);
  const clear = (entries: readonly number[]): void => {
    if (entries.length === 0) return;
    const trial = best.x.copy();
    for (const k of entries) trial.data[k] = 0;
    const cost = excessOver(region, trial) <= 5e-7 ? costOf(trial) : Infinity;
    if (cost <= ceiling) best = { x: trial, cost };
    else if (entries.length > 1) {
      clear(entries.slice(0, entries.length >> 1));
      clear(entries.slice(entries.length >> 1));
    }
  };
  clear(small.filter((k) => region.lower[k] <= 0 && region.upper[k] >= 0));
  return best;
}

/** Minimises f(x) + x'Rx + Σ price·|x| over the domain. `watch` is told the relative gap left. */
export function minimise(plant: Tunable, charges: Charges, domain: Domain, watch: Watch): Optimum {
  const { region, interior, start } = domain;
  const costOf = (x: Matrix): number => plant.performance(x) + chargeFor(charges, x);
  if (interior.free.length === interior.E.rows) {
    const only = costOf(start);
    return { x: start, cost: only, restart: start, converged: true, bound: () => only };
  }
  const rough =
    (plant.isDear ? byModels(plant, charges, domain, watch) : null) ??
    byBarrier(new Smoothed(plant.objective, charges, interior), plant.lift(start), watch);
  const { x, restart, converged } = rough;
  const cost = costOf(x);
  const small = smallEntries(rough, cost, charges.prices, plant.units);
  const bound = (): number =>
    lowerBound(plant.tangent(rough.witness()), charges, region, plant.units);
  return { ...clearEntries({ x, cost }, small, region, costOf), restart, converged, bound };
}
