import { type Matrix, largest } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { type Plant, stationarity } from '../shared/plant.ts';
import { type Rule, sizeOf } from './problem.ts';

const STATIONARY = defineCheck(
  'stationary',
  CHECK_LIMITS.conicExcess,
  "The relative residual of the closed loop's Lyapunov equation at Sigma.",
);
const CONSTRAINTS = defineCheck(
  'constraints',
  CHECK_LIMITS.conicExcess,
  'The largest relative excess over a variance limit or a constraint.',
);

export const CHECKS = [STATIONARY, CONSTRAINTS];

/** The most by which Sigma breaks a rule, as a share of that rule's size. */
export function excess(rules: readonly Rule[], Sigma: Matrix): number {
  const shares = rules.map((rule) => {
    const value = rule.weights.inner(Sigma);
    return Math.max(rule.min - value, value - rule.max) / sizeOf(rule, Sigma);
  });
  return largest([0, ...shares]);
}

export function checksOf(plant: Plant, rules: readonly Rule[], K: Matrix, Sigma: Matrix): Check[] {
  return [STATIONARY.judge(stationarity(plant, K, Sigma)), CONSTRAINTS.judge(excess(rules, Sigma))];
}
