import { ProblemTooLarge } from '../../conic/index.ts';
import { NoSolutionError } from '../../control/index.ts';
import { NumericalError } from '../../linalg/index.ts';
import { type Check, type CheckInfo, allPassed } from './check.ts';
import { brief } from './data.ts';
import {
  type FieldInfo,
  type Fields,
  type InputOf,
  type ValuesOf,
  describeFields,
  readFields,
} from './field.ts';
import { describe, isRecord } from './given.ts';
import type { Loop } from './loop.ts';
import type { Loosening } from './loosening.ts';
import type { Picture } from './picture.ts';
import { Refusal, type Status } from './refusal.ts';
import { Sizes } from './sizes.ts';

export interface Progress {
  /** What is being done, in the user's terms. */
  stage: string;
  iteration: number;
  /** From 0 to 1, where that is known. */
  fraction?: number;
}

/** What a solver may tell, and be told, besides its input. */
export interface Context<Result = object, Memo = unknown> {
  /** Cheap enough to call on every iteration. */
  progress: (progress: Progress) => void;
  /** The result so far, such as the points of a path that are done. */
  partial: (result: Result) => void;
  /**
   * Only while a control is dragged: what the previous frame passed to `remember`. Its sizes may
   * differ. The solver may then stop short of the optimum, but never short of its checks.
   */
  warmStart?: Memo;
  /** Takes plain data only, since it may cross to another worker. */
  remember: (memo: Memo) => void;
}

/** What a solver adds to its result. */
export interface Verdict {
  checks: Check[];
  /** Why the iteration ended early. It makes the status `stalled`. */
  stalled?: string;
  /** A caveat on a solved design, such as that a search was local. */
  message?: string;
}

/** Whether a solver's result will be reported as `solved`. */
export function isSound({ checks, stalled }: Verdict): boolean {
  return stalled === undefined && allPassed(checks);
}

export type Outcome<Result = object> =
  | ({ status: 'solved'; checks: Check[]; message?: string } & Result)
  | ({
      status: Exclude<Status, 'solved'>;
      message: string;
      /** The input at fault, such as `SigmaN` or `specs{2}.bound`. */
      field?: string;
      checks?: Check[];
    } & Partial<Result>);

interface Description {
  name: string;
  /** A few words, for a list of methods. */
  title: string;
  /** What it does and promises, in a few sentences of Markdown with `$...$` mathematics. */
  summary: string;
  /** Citations. */
  sources: readonly string[];
  /** Where we depart from the sources, and what the result does not prove. */
  notes?: readonly string[];
  /** A small problem that is solved at once: each argument as text in the notebook language. */
  example: Readonly<Record<string, string>>;
}

export interface MethodInfo extends Description {
  checks: Readonly<Record<string, Omit<CheckInfo, 'name'>>>;
  fields: Record<string, FieldInfo>;
  plotOptions: Record<string, FieldInfo>;
  results: Readonly<Record<string, string>>;
  headline: readonly string[];
  /** Whether a result has a feedback law that can be written as code. */
  hasController: boolean;
}

export interface Declaration<
  F extends Fields,
  Result,
  Options extends Fields,
  Memo,
> extends Description {
  fields: F;
  solve: (input: ValuesOf<F>, context: Context<Result, Memo>) => Result & Verdict;
  /** One line on each result. */
  results: Readonly<Record<keyof NoInfer<Result>, string>>;
  /** Every check that a result may carry. */
  checks: readonly CheckInfo[];
  /** The results that the result card shows first. */
  headline: readonly (keyof NoInfer<Result> & string)[];
  /** The named arguments of `plot(design, ...)`. They may use the sizes of the fields. */
  plotOptions?: Options;
  /** With no result, draw just the constraints, so that the user can drag them back. */
  pictures?: (
    input: ValuesOf<F>,
    result: NoInfer<Result> | undefined,
    options: ValuesOf<Options>,
  ) => Picture[];
  loop?: (input: ValuesOf<F>, result: NoInfer<Result>) => Loop;
  /** The loop is a sequence of settings with no feedback, so there is no controller to export. */
  openLoop?: boolean;
  loosenings?: (input: ValuesOf<F>) => Loosening[];
}

type Given = Readonly<Record<string, unknown>>;

/**
 * A declared method. `run` never throws for bad input; the others throw a `Refusal`. Each takes
 * the input as it was given, and a `result` is one that `run` returned or streamed for it.
 */
export interface Method<Input = Given, Result = object> {
  info: MethodInfo;
  run(input: Input, context?: Partial<Context>): Outcome<Result>;
  pictures(input: Input, result: Result | undefined, options?: Given): Picture[];
  loop(input: Input, result: Result): Loop | undefined;
  loosenings(input: Input): Loosening[];
}

const ignore = (): void => undefined;

function judge<Result>(solution: Result & Verdict): Outcome<Result> {
  const { stalled, ...result } = solution;
  if (isSound(solution)) return { status: 'solved', ...result };
  const failed = solution.checks.filter((check) => !check.passed);
  const figures = failed.map(
    ({ name, value, limit }) => `${name} (${brief(value)}, limit ${brief(limit)})`,
  );
  const failure = failed.length > 0 ? `The result fails its checks: ${figures.join('; ')}.` : '';
  const message = `${stalled ?? ''} ${failure}`.trim();
  return { status: 'stalled', ...result, message } as unknown as Outcome<Result>;
}

function describeChecks(checks: readonly CheckInfo[]): MethodInfo['checks'] {
  return Object.fromEntries(checks.map(({ name, limit, meaning }) => [name, { limit, meaning }]));
}

/** What the lower layers throw, as a refusal. Any other error is a bug, and is thrown on. */
function refusalFor(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof NoSolutionError) return new Refusal('infeasible', error.message);
  if (error instanceof ProblemTooLarge) return new Refusal('invalid', error.message);
  if (error instanceof NumericalError) {
    return new Refusal('stalled', `The computation broke down. ${error.message}`);
  }
  throw error;
}

/** The one declaration from which validation, types, forms, help and the reference derive. */
export function defineMethod<F extends Fields, Result, Options extends Fields, Memo = never>(
  declaration: Declaration<F, Result, Options, Memo>,
): Method<InputOf<F>, Result> {
  const { fields, plotOptions, solve, pictures, loop, openLoop, loosenings, ...description } =
    declaration;
  const optionFields = plotOptions ?? ({} as Options);

  function read(input: unknown, sizes?: Sizes): ValuesOf<F> {
    if (isRecord(input)) return readFields(fields, input, sizes);
    const found = describe(input);
    throw new Refusal('invalid', `${description.name} takes named fields, but got ${found}.`);
  }

  return {
    info: {
      ...description,
      checks: describeChecks(description.checks),
      fields: describeFields(fields),
      plotOptions: describeFields(optionFields),
      hasController: loop !== undefined && !openLoop,
    },
    run(input, given = {}) {
      const context = { progress: ignore, partial: ignore, remember: ignore, ...given };
      try {
        return judge(solve(read(input), context as Context<Result, Memo>));
      } catch (error) {
        const { status, message, field, findings } = refusalFor(error);
        return { status, message, field, ...findings };
      }
    },
    pictures(input, result, options = {}) {
      const sizes = new Sizes();
      const values = read(input, sizes);
      return pictures?.(values, result, readFields(optionFields, options, sizes)) ?? [];
    },
    loop: (input, result) => loop?.(read(input), result),
    loosenings: (input) => loosenings?.(read(input)) ?? [],
  };
}
