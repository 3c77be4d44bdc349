import { maxAbs } from '../../../linalg/index.ts';
import { type Loosening, brief } from '../../declaration/index.ts';
import { squaredUnit, withUnit } from '../../plant/index.ts';
import type { RobustInput, SpecEntry } from './fields.ts';
import { limitsOfSpec, signalOf, specName } from './names.ts';
import { type RobustProblem, toRobustProblem } from './problem.ts';

/** How many times its own size a bound may be loosened. */
const REACH = 1e6;

export function robustLoosenings(input: RobustInput): Loosening[] {
  const { specs, uncertainty, rho } = input;
  const problem = toRobustProblem(input);
  const loosenings = specs.map((entry, spec) => specLoosening(problem, entry, spec));
  if (uncertainty.length > 0 && rho > 0) {
    loosenings.push({
      constraint: 'the size of the uncertainty, rho,',
      field: 'rho',
      current: rho,
      loosest: 0,
      edits: (set) => [{ field: 'rho', set }],
      advice: (value) => `must be at most ${brief(value)}`,
    });
  }
  return loosenings;
}

function specLoosening(
  problem: RobustProblem,
  { kind, bound, map }: SpecEntry,
  spec: number,
): Loosening {
  const limits = limitsOfSpec(problem, spec);
  const isUnscaled = !map || map.data.every((entry) => entry === 0 || Math.abs(entry) === 1);
  const signalUnit = (isUnscaled ? signalOf(problem, limits)?.unit : undefined) ?? '';
  const unit = kind === 'linear' ? signalUnit : squaredUnit(signalUnit);
  const field = `specs{${spec + 1}}.bound`;
  const shared = { constraint: `the bound of ${specName(problem, limits)}`, field };
  const loosest = REACH * (maxAbs(bound) || 1);
  if (bound.size === 1) {
    return {
      ...shared,
      current: bound.data[0],
      loosest,
      edits: (set) => [{ field, set }],
      advice: (value) => `must be at least ${withUnit(brief(value), unit)}`,
    };
  }
  if (kind === 'linear') {
    return {
      ...shared,
      current: 0,
      loosest,
      edits: (plus) => [{ field, plus }],
      advice: (plus) => `must be raised by at least ${withUnit(brief(plus), unit)}`,
    };
  }
  return {
    ...shared,
    current: 1,
    loosest: REACH,
    edits: (times) => [{ field, times }],
    advice: (times) => `must be at least ${brief(times)} times as large`,
  };
}
