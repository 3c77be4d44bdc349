import { largest, range } from '../../../linalg/index.ts';
import { type Edit, type Loosening, type Place, brief } from '../../declaration/index.ts';
import { unitAlong } from '../../units/index.ts';
import { type Row, type SteeringInput, toProblem } from './problem.ts';
import { sizeUp } from './sizes.ts';

/** How many times its own size a constraint may be loosened. */
const REACH = 1e3;

/** Where a row's bound stands in the input, in the form that the user gave. */
export function boundPlace(input: SteeringInput, { on, step, index }: Row): Place {
  const field = `${on}Bounds` as const;
  const form = input[field]?.form;
  if (form === 'number') return { field };
  return { field, entry: form === 'row' ? [index] : [step, index] };
}

export function steeringLoosenings(input: SteeringInput): Loosening[] {
  const { SigmaN, effortBudget } = input;
  const loosenings = [...boundLoosenings(input, 'state'), ...boundLoosenings(input, 'input')];
  if (SigmaN) {
    loosenings.push({
      constraint: 'the target covariance',
      field: 'SigmaN',
      current: 1,
      loosest: REACH ** 2,
      edits: (times) => [{ field: 'SigmaN', times }],
      advice: (times) => `must be at least ${brief(times)} times as large`,
    });
  }
  if (effortBudget) {
    loosenings.push({
      constraint: 'the effort budget',
      field: 'effortBudget',
      current: effortBudget,
      loosest: effortBudget * REACH ** 3,
      edits: (set) => [{ field: 'effortBudget', set }],
      advice: (value) => `must be at least ${brief(value)}`,
    });
  }
  return loosenings;
}

/** Each half-space alone, and all of one kind together, since walls often conflict in pairs. */
function boundLoosenings(input: SteeringInput, on: Row['on']): Loosening[] {
  const problem = toProblem(input);
  const field = `${on}Bounds` as const;
  const rows = problem.rows.filter((row) => row.on === on);
  if (rows.length === 0) return [];
  const { units } = sizeUp(problem);
  const loosest =
    REACH *
    largest(rows.map((row) => Math.abs(row.bound) + unitAlong(row.normal.data, units[row.on])));
  const together: Loosening = {
    constraint: `the ${on} bounds`,
    field,
    current: 0,
    loosest,
    edits: (plus) => [{ field, plus }],
    advice: (plus) => `must all be raised by at least ${brief(plus)}`,
  };
  const form = input[field]?.form;
  if (form === 'number') return [together];

  const alone = range(problem.halfSpaces[on]).flatMap((index): Loosening[] => {
    const own = rows.filter((row) => row.index === index);
    if (own.length === 0) return [];
    const shared = {
      constraint: `the bound of ${on} constraint ${index + 1}`,
      field,
      entry: index,
    };
    const setTo = (row: Row, set: number): Edit => ({ ...boundPlace(input, row), set });
    if (form === 'row') {
      const edits = (bound: number): Edit[] => [setTo(own[0], bound)];
      const advice = (bound: number): string => `must be at least ${brief(bound)}`;
      return [{ ...shared, current: own[0].bound, loosest, edits, advice }];
    }
    const edits = (plus: number): Edit[] => own.map((row) => setTo(row, row.bound + plus));
    const advice = (plus: number): string => `must be raised by at least ${brief(plus)}`;
    return [{ ...shared, current: 0, loosest, edits, advice }];
  });
  return alone.length > 1 ? [...alone, together] : alone;
}
