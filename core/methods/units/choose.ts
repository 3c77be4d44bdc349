// Every rule here is covariant: if the user measures a state, an input or time differently, the
// unit changes by the same factor, so that the problem in these units is the same to rounding.
// Comparing one state's variance with another's, or adding a multiple of I, would break that.
import {
  type Matrix,
  largest,
  range,
  reciprocals,
  scaleRows,
  sum,
  vectorNorm,
} from '../../linalg/index.ts';
import type { Units } from './units.ts';

/** A deviation this far below what drives it is rounding, or cancellation, and no unit. */
const LEAST_SHARE = 1e-6;

/** What is known of a design's sizes before it is made. */
export interface Evidence {
  /** The dynamics: one matrix, or those of the steps of a horizon. A may be a closed loop. */
  A: readonly Matrix[];
  B: readonly Matrix[];
  /** The variance to expect of each state. One that is not positive and finite says nothing. */
  variances: ArrayLike<number>;
  /** The rate at which the design acts. Default 1, as in discrete time. */
  rate?: number;
  /** The number of steps over which independent inputs add up. Default 1. */
  steps?: number;
  /** The weights, one for each term of the cost. */
  Q?: readonly Matrix[];
  R?: readonly Matrix[];
  /** The cost to expect. With it, an input's unit is what costs that much. */
  cost?: number;
  /** The group of each state or input, where a norm over a group needs one unit for all of it. */
  stateGroups?: readonly number[];
  inputGroups?: readonly number[];
}

const isSize = (size: number): boolean => size > 0 && size < Infinity;

/**
 * The unit of a state is its standard deviation. That of an input is what costs the expected cost,
 * or else what moves the state by one unit. The cost's is the expected one, or else the price of
 * one unit of everything.
 */
export function chooseUnits(evidence: Evidence): Units {
  const { B, Q = [], R = [], rate = 1, steps = 1, cost = 0 } = evidence;
  const state = shared(stateUnits(evidence), evidence.stateGroups);
  const strengths = [...new Set(B)].map((step) => pushes(step, state));
  const ownUnits = Float64Array.from(range(B[0].columns), (j) => {
    const byPrice = Math.sqrt(cost / sum(R.map((weight) => weight.get(j, j))));
    const byPush = rate / (largest(strengths.map((push) => push[j])) * Math.sqrt(steps));
    return [byPrice, byPush].find(isSize) ?? 1;
  });
  const input = shared(ownUnits, evidence.inputGroups);
  const price = sum([...Q.map((w) => priceOf(w, state)), ...R.map((w) => priceOf(w, input))]);
  return { state, input, rate, cost: [cost, price].find(isSize) ?? 1 };
}

/** How far a unit of each input moves the state, measured in these units. */
export function pushes(B: Matrix, stateUnits: ArrayLike<number>): number[] {
  const scaled = scaleRows(B, reciprocals(stateUnits));
  return range(B.columns).map((j) => vectorNorm(scaled.getColumn(j)));
}

/** The size of a'x that counts as 1, where x has these units. */
export function unitAlong(a: ArrayLike<number>, units: ArrayLike<number>): number {
  return vectorNorm(Float64Array.from(a, (entry, i) => entry * units[i])) || 1;
}

function priceOf(weight: Matrix, units: Float64Array): number {
  return sum(units.map((unit, i) => weight.get(i, i) * unit * unit));
}

/** A state of unknown size takes that of what drives it, or else of what it drives. */
function stateUnits({ A, variances, rate = 1 }: Evidence): Float64Array {
  const units = Float64Array.from(variances, (value) => (isSize(value) ? Math.sqrt(value) : 0));
  const states = range(units.length);
  const links = [...new Set(A)]
    .map((step) => step.map((value, i, j) => (i === j ? 0 : Math.abs(value) / rate)))
    .reduce((most, step) => most.map((value, i, j) => Math.max(value, step.get(i, j))));
  const driven = (i: number): number => largest(states.map((j) => links.get(i, j) * units[j]));
  const driving = (j: number): number =>
    1 / largest(states.map((i) => (units[i] > 0 ? links.get(i, j) / units[i] : 0)));

  units.set(units.map((unit, i) => unit && Math.max(unit, LEAST_SHARE * driven(i))));
  // Each round settles at least one state.
  for (let unknown = states.filter((i) => units[i] === 0); unknown.length > 0;) {
    const rule = [driven, driving].find((size) => unknown.map(size).some(isSize));
    if (rule) {
      unknown.map(rule).forEach((size, k) => (units[unknown[k]] = isSize(size) ? size : 0));
    } else {
      units[unknown[0]] = 1;
    }
    unknown = unknown.filter((i) => units[i] === 0);
  }
  return units;
}

/** The root mean square over each group, for all of its members. */
function shared(units: Float64Array, groups?: readonly number[]): Float64Array {
  if (!groups) return units;
  return units.map((_, i) => {
    const members = units.filter((_unit, j) => groups[j] === groups[i]);
    return vectorNorm(members) / Math.sqrt(members.length);
  });
}
