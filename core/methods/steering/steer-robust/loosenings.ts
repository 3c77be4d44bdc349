import { maxAbs } from '../../../linalg/index.ts';
import { type Loosening, brief } from '../../declaration/index.ts';
import type { RobustInput, SpecEntry } from './fields.ts';

/** How many times its own size a bound may be loosened. */
const REACH = 1e6;

export function robustLoosenings({ specs, uncertainty, rho }: RobustInput): Loosening[] {
  const loosenings = specs.map(specLoosening);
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

function specLoosening({ kind, bound }: SpecEntry, spec: number): Loosening {
  const field = `specs{${spec + 1}}.bound`;
  const shared = { constraint: `the bound of specs{${spec + 1}}`, field };
  const loosest = REACH * (maxAbs(bound) || 1);
  if (bound.size === 1) {
    return {
      ...shared,
      current: bound.data[0],
      loosest,
      edits: (set) => [{ field, set }],
      advice: (value) => `must be at least ${brief(value)}`,
    };
  }
  if (kind === 'linear') {
    return {
      ...shared,
      current: 0,
      loosest,
      edits: (plus) => [{ field, plus }],
      advice: (plus) => `must be raised by at least ${brief(plus)}`,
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
