import type { Context, Verdict } from '../../declaration/index.ts';
import {
  type SweepResult,
  regionOf,
  requireDomain,
  requireHeldBack,
  sweep,
  ticker,
} from '../barrier/index.ts';
import type { PathMemo } from '../path/index.ts';
import { positivePlant } from '../positive/index.ts';
import { type Figures, assess } from './checks.ts';
import { type Input, requireConsistent, termsOf } from './fields.ts';
import { scheduleCost } from './schedule.ts';
import { chooseSupport } from './support.ts';

export interface Shared {
  scheduleCost?: number | null;
}

export type Result = SweepResult<Figures, Shared>;

const HEURISTIC =
  'Not every choice of entries was tried to the end, so other entries may do better than those of x.';

export function solve(input: Input, context: Context<Result, PathMemo>): Result & Verdict {
  const { count, schedule, period, R } = input;
  requireConsistent(input);
  const terms = termsOf(input);
  const region = regionOf(terms);
  requireHeldBack(terms);

  const plant = positivePlant(input, input.norm);
  const whole = requireDomain(plant, region, ticker(context, 'finding a stable start'));
  const { domain, isBest } =
    count === undefined
      ? { domain: whole, isBest: true }
      : chooseSupport(plant, terms, whole, count, ticker(context, 'choosing the entries'));
  const shared: Shared = schedule ? { scheduleCost: scheduleCost(input, R, schedule, period) } : {};
  const caveat = isBest ? undefined : HEURISTIC;
  return sweep({ plant, terms, domain, caveat, assess: (x) => assess(input, x) }, shared, context);
}
