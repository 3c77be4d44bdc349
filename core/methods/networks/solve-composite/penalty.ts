// The nonsmooth part g, at any prices.
import { Matrix, frobeniusNorm, rank, singularValues, sum } from '../../../linalg/index.ts';
import { brief, invalid } from '../../declaration/index.ts';
import {
  type ProxJacobian,
  Groups,
  type Penalty,
  absolutePenalty,
  groupPenalty,
  nuclearPenalty,
} from '../../optimisation/index.ts';
import { keptGroups } from '../path/index.ts';
import type { Input } from './fields.ts';

export type AnyPenalty = Penalty & { jacobian?: (v: Matrix, step: number) => ProxJacobian };

export interface PenaltyFamily {
  /** `zeroed` marks the groups that are held at zero. */
  at: (prices: Float64Array, zeroed?: readonly boolean[]) => AnyPenalty;
  norms: (z: Matrix) => Float64Array;
  count: (z: Matrix) => number;
  /** By group, the largest r'z within the bounds. */
  support: (r: Matrix) => Float64Array;
}

const OWNERS = {
  lower: 'l1',
  upper: 'l1',
  groups: 'group',
  radius: 'group',
  shape: 'nuclear',
} as const;

function zeroWhere(values: Float64Array, zeroed?: readonly boolean[]): Float64Array {
  return zeroed ? values.map((value, g) => (zeroed[g] ? 0 : value)) : values;
}

function byGroups(
  groups: Groups,
  support: PenaltyFamily['support'],
  at: PenaltyFamily['at'],
): PenaltyFamily {
  return {
    at,
    support,
    norms: (z) => groups.norms(z),
    count: (z) => keptGroups(groups.norms(z)).length,
  };
}

function entrywise(input: Input, size: number): PenaltyFamily {
  const lower = input.lower?.data ?? new Float64Array(size).fill(-Infinity);
  const upper = input.upper?.data ?? new Float64Array(size).fill(Infinity);
  const k = lower.findIndex((bound, i) => bound > upper[i]);
  if (k >= 0) {
    const found = `entry ${k + 1} is ${brief(lower[k])} against ${brief(upper[k])}`;
    throw invalid('lower', `lower must not exceed upper, but ${found}.`);
  }
  const support = (r: Matrix): Float64Array =>
    r.data.map((entry, i) => entry && entry * (entry > 0 ? upper[i] : lower[i]));
  return byGroups(Groups.entries(size), support, (prices, zeroed) =>
    absolutePenalty(prices, zeroWhere(lower, zeroed), zeroWhere(upper, zeroed)),
  );
}

function grouped({ groups: labels, radius }: Input, size: number): PenaltyFamily {
  const groups = labels
    ? new Groups(Int32Array.from(labels.of), labels.count)
    : Groups.entries(size);
  const radii = radius?.data ?? new Float64Array(groups.count).fill(Infinity);
  const support = (r: Matrix): Float64Array =>
    groups.norms(r).map((norm, g) => norm && norm * radii[g]);
  return byGroups(groups, support, (prices, zeroed) =>
    groupPenalty(groups, prices, zeroWhere(radii, zeroed)),
  );
}

function nuclear({ shape, polish }: Input, size: number): PenaltyFamily {
  const [rows, columns] = shape?.data ?? [0, 0];
  if (rows * columns !== size) {
    const found = shape ? `it is [${rows} ${columns}]` : 'it is not given';
    const needed = `[rows columns] with a product of ${size}, the length of z`;
    throw invalid('shape', `shape must be ${needed}, but ${found}.`);
  }
  if (polish) {
    throw invalid('polish', 'polish must be false for the nuclear norm, which zeroes no entries.');
  }
  const shaped = (z: Matrix): Matrix => new Matrix(rows, columns, z.data);
  return {
    at: ([price]) => nuclearPenalty(rows, columns, price),
    support: () => Float64Array.of(Infinity),
    norms: (z) => Float64Array.of(sum(singularValues(shaped(z)))),
    count: (z) => rank(shaped(z), 1e-10 * frobeniusNorm(z)),
  };
}

export function readPenalty(input: Input): PenaltyFamily {
  const { penalty, y0 } = input;
  for (const [name, owner] of Object.entries(OWNERS)) {
    if (owner === penalty || !input[name as keyof typeof OWNERS]) continue;
    throw invalid(name, `${name} needs penalty = "${owner}", but penalty is "${penalty}".`);
  }
  return { l1: entrywise, group: grouped, nuclear }[penalty](input, y0.rows);
}
