import { type Matrix, largest } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck, judgeWorst } from '../../declaration/index.ts';
import type { Plant } from '../../plant/index.ts';
import { stationarity } from '../shared/covariance.ts';
import { type NamedRule, type Rule, sizeOf } from './problem.ts';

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

const NEAREST = defineCheck(
  'nearest',
  CHECK_LIMITS.dualityGap,
  'After a search: by what share divergence may exceed the least, by a dual bound.',
);
const LEAST_EFFORT = defineCheck(
  'leastEffort',
  CHECK_LIMITS.stationarity,
  'Without skew or U: the share of the effort that another gain for Sigma could save.',
);

export const CHECKS = [STATIONARY, CONSTRAINTS, NEAREST, LEAST_EFFORT];

/** A divergence below this need not be told from zero. */
const NEGLIGIBLE_DIVERGENCE = 1e-3;

/** The claims of optimality that apply. One that is not shown is a caveat, and no failed check. */
export function optimalityOf(
  divergence: number,
  { gap, saving }: { gap?: number; saving?: number },
): { checks: Check[]; caveats: string[] } {
  const claims = [
    {
      rule: NEAREST,
      value: gap && gap / Math.max(divergence, NEGLIGIBLE_DIVERGENCE),
      caveat: 'The search could not show that Sigma is the nearest, so a nearer one may exist.',
    },
    {
      rule: LEAST_EFFORT,
      value: saving,
      caveat: 'Rounding leaves open whether another gain holds Sigma with less effort.',
    },
  ].flatMap(({ rule, value, caveat }) =>
    value === undefined ? [] : [{ check: rule.judge(value), caveat }],
  );
  return {
    checks: claims.map(({ check }) => check).filter(({ passed }) => passed),
    caveats: claims.filter(({ check }) => !check.passed).map(({ caveat }) => caveat),
  };
}

/** By how much Sigma breaks each rule, as a share of that rule's size. */
function excesses(rules: readonly Rule[], Sigma: Matrix): number[] {
  return rules.map((rule) => {
    const value = rule.weights.inner(Sigma);
    return Math.max(rule.min - value, value - rule.max) / sizeOf(rule, Sigma);
  });
}

export const excess = (rules: readonly Rule[], Sigma: Matrix): number =>
  largest([0, ...excesses(rules, Sigma)]);

export function checksOf(
  plant: Plant,
  rules: readonly NamedRule[],
  K: Matrix,
  Sigma: Matrix,
): Check[] {
  const tightest = judgeWorst(CONSTRAINTS, excesses(rules, Sigma), (k) => rules[k].place);
  return [
    STATIONARY.judge(stationarity(plant, K, Sigma)),
    { ...tightest, ...CONSTRAINTS.judge(Math.max(tightest.value, 0)) },
  ];
}
