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
import { type Figures, assess } from './checks.ts';
import { type Input, problemOf } from './fields.ts';
import { symmetricPlant } from './plant.ts';

export type Result = SweepResult<Figures>;

export function solve(input: Input, context: Context<Result, PathMemo>): Result & Verdict {
  const problem = problemOf(input);
  const { terms } = problem;
  const region = regionOf(terms);
  requireHeldBack(terms);
  const plant = symmetricPlant(problem);
  const domain = requireDomain(plant, region, ticker(context, 'finding a stable start'));
  return sweep<Figures, unknown>(
    { plant, terms, domain, assess: (x) => assess(problem, x) },
    {},
    context,
  );
}
