import { largest, range } from '../../../linalg/index.ts';
import { type Edit, type Loosening, type Place, brief } from '../../declaration/index.ts';
import { type Signal, withUnit } from '../../plant/index.ts';
import { unitAlong } from '../../units/index.ts';
import { type Names, demandOf, levelOf, namedSubject, sideOf } from './names.ts';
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
  const common = commonSignal(problem.names, rows);
  const together: Loosening = {
    constraint: common ? `the bounds on ${common.name}` : `the ${on} bounds`,
    field,
    current: 0,
    loosest,
    edits: (plus) => [{ field, plus }],
    advice: (plus) => `must all be raised by at least ${withUnit(brief(plus), common?.unit ?? '')}`,
  };
  const form = input[field]?.form;
  const isOneWall = problem.halfSpaces[on] === 1 && namedSubject(problem.names, rows) !== undefined;
  if (form === 'number' && !isOneWall) return [together];

  const alone = range(problem.halfSpaces[on]).flatMap((index): Loosening[] => {
    const own = rows.filter((row) => row.index === index);
    if (own.length === 0) return [];
    const setTo = (row: Row, set: number): Edit => ({ ...boundPlace(input, row), set });
    const shared = {
      field,
      entry: index,
      loosest,
      ...wordsFor(problem.names, own, form !== 'table'),
    };
    if (form !== 'table') {
      return [{ ...shared, current: own[0].bound, edits: (bound) => [setTo(own[0], bound)] }];
    }
    const edits = (plus: number): Edit[] => own.map((row) => setTo(row, row.bound + plus));
    return [{ ...shared, current: 0, edits }];
  });
  return alone.length > 1 ? [...alone, together] : alone;
}

/** For one half-space. The advice is on its bound if it has only one, and else on what is added to each. */
function wordsFor(
  names: Names,
  rows: readonly Row[],
  hasOneBound: boolean,
): Pick<Loosening, 'constraint' | 'advice'> {
  const [{ on, index, bound }] = rows;
  const subject = namedSubject(names, rows);
  if (!subject) {
    return {
      constraint: `the bound of ${on} constraint ${index + 1}`,
      advice: (value) => `must be ${hasOneBound ? '' : 'raised by '}at least ${brief(value)}`,
    };
  }
  if (hasOneBound) {
    return {
      constraint: `the bound “${demandOf(subject, bound)}”`,
      advice: (value) => `must move out to ${levelOf(subject, value)}`,
    };
  }
  const outwards = { ...subject, factor: Math.abs(subject.factor) };
  return {
    constraint: `the ${sideOf(subject, on)}`,
    advice: (plus) => `must move out by at least ${levelOf(outwards, plus)}`,
  };
}

/** The named signal that every row bounds, if their bounds are all in its unit. */
function commonSignal(names: Names, rows: readonly Row[]): Signal | undefined {
  const signals = rows.map((row) => {
    const subject = namedSubject(names, [row]);
    return subject && Math.abs(subject.factor) === 1 ? subject.signal : undefined;
  });
  return signals.every((signal) => signal === signals[0]) ? signals[0] : undefined;
}
