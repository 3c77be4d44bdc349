// Rules on input that span several of these methods.
import {
  type Matrix,
  pseudoInverse,
  scaleColumns,
  scaleRows,
  spectralNorm,
} from '../../../linalg/index.ts';
import { brief, infeasible, invalid } from '../../declaration/index.ts';
import { squaredUnit, withUnit } from '../../plant/index.ts';
import type { Limited } from './limits.ts';
import { independentColumns, unitWeights } from './redundancy.ts';

/** By how much a typed matrix may miss a condition. */
export const SLACK = 1e-6;

export function requireIndependent(name: string, given: Matrix, part: 'columns' | 'rows'): void {
  const M = part === 'columns' ? given : given.T;
  const found = independentColumns(M).length;
  if (found === M.columns) return;
  const needed = `${name} must have independent ${part} here`;
  throw invalid(name, `${needed}, but its ${M.columns} have rank ${found}.`);
}

/** B with unit columns, and the left inverse of the B given, whose columns are independent. */
export function withInverse(given: Matrix): { B: Matrix; inverseB: Matrix } {
  const weights = unitWeights(given);
  const B = scaleColumns(given, weights);
  return { B, inverseB: scaleRows(pseudoInverse(B), weights) };
}

export function requireContraction(U: Matrix): void {
  const size = spectralNorm(U);
  if (size <= 1 + SLACK) return;
  throw invalid('U', `U must have a norm of at most 1, but it is ${brief(size)}.`);
}

export function requireWithinLimits(SigmaBound: Matrix, { limits, states }: Limited): void {
  const over = limits.data.findIndex((limit, i) => SigmaBound.get(i, i) > limit * (1 + SLACK));
  if (over < 0) return;
  const { name, unit } = states[over];
  const [variance, limit] = [SigmaBound.get(over, over), limits.data[over]].map((value) =>
    withUnit(brief(value), squaredUnit(unit)),
  );
  const found = `SigmaBound allows ${name} a variance of ${variance}`;
  throw infeasible(`${found}, which is above its maxVariance of ${limit}.`, 'SigmaBound');
}
