import { type Matrix, largest } from '../../../linalg/index.ts';
import { type Check, atMost } from '../../declaration/index.ts';
import { TOLERANCE } from '../shared/judge.ts';
import { type Plant, stationarity } from '../shared/plant.ts';
import { type Rule, sizeOf } from './problem.ts';

/** The most by which Sigma breaks a rule, as a share of that rule's size. */
export function excess(rules: readonly Rule[], Sigma: Matrix): number {
  const shares = rules.map((rule) => {
    const value = rule.weights.inner(Sigma);
    return Math.max(rule.min - value, value - rule.max) / sizeOf(rule, Sigma);
  });
  return largest([0, ...shares]);
}

export function checksOf(plant: Plant, rules: readonly Rule[], K: Matrix, Sigma: Matrix): Check[] {
  return [
    atMost('stationary', stationarity(plant, K, Sigma), TOLERANCE),
    atMost('constraints', excess(rules, Sigma), TOLERANCE),
  ];
}
