import { type Matrix, reciprocals, scaleBoth } from '../../linalg/index.ts';

/** The sizes that count as 1. A solver that works in them does not depend on the user's units. */
export interface Units {
  state: Float64Array;
  input: Float64Array;
  /** One over the unit of time. It is 1 in discrete time. */
  rate: number;
  cost: number;
}

/** What the rows or the columns of a matrix are measured in. */
type Side = 'state' | 'input' | 'perState' | 'perInput' | 'plain';

/** Entry (i, j) is in rows_i × columns_j, times the rate or the cost if one is named. */
type Dimension = readonly [rows: Side, columns: Side, factor?: 'rate' | 'cost'];

const DIMENSIONS = {
  /** A */
  dynamics: ['state', 'perState', 'rate'],
  /** B */
  actuation: ['state', 'perInput', 'rate'],
  /** G W G' */
  noise: ['state', 'state', 'rate'],
  /** Columns of states, such as a mean or the factor of a covariance. */
  states: ['state', 'plain'],
  inputs: ['input', 'plain'],
  /** Rows that act on the state, such as C or the normals of walls. */
  stateRows: ['plain', 'perState'],
  inputRows: ['plain', 'perInput'],
  covariance: ['state', 'state'],
  inputCovariance: ['input', 'input'],
  /** K Σ */
  crossCovariance: ['input', 'state'],
  /** K */
  gain: ['input', 'perState'],
  /** Q */
  stateWeight: ['perState', 'perState', 'cost'],
  /** R */
  inputWeight: ['perInput', 'perInput', 'cost'],
  /** The derivative of the cost by K, or a price on each entry of K. */
  gainPrice: ['perInput', 'state', 'cost'],
  /** The same for K Σ. */
  crossCovariancePrice: ['perInput', 'perState', 'cost'],
} as const satisfies Record<string, Dimension>;

export type Quantity = keyof typeof DIMENSIONS;

function sizesOf(side: Side, { state, input }: Units): Float64Array | null {
  if (side === 'plain') return null;
  if (side === 'state' || side === 'input') return side === 'state' ? state : input;
  return reciprocals(side === 'perState' ? state : input);
}

/** A matrix that is measured in `units`, in the user's own. */
export function fromUnits(units: Units, quantity: Quantity, M: Matrix): Matrix {
  const [rows, columns, factor]: Dimension = DIMENSIONS[quantity];
  const scaled = scaleBoth(M, sizesOf(rows, units), sizesOf(columns, units));
  return factor ? scaled.times(units[factor]) : scaled;
}

/** A matrix in the user's own units, measured in `units`. */
export function toUnits(units: Units, quantity: Quantity, M: Matrix): Matrix {
  const inverse = {
    state: reciprocals(units.state),
    input: reciprocals(units.input),
    rate: 1 / units.rate,
    cost: 1 / units.cost,
  };
  return fromUnits(inverse, quantity, M);
}
