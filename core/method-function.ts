import {
  type Method,
  type Outcome,
  type Progress,
  Refusal,
  type WithPath,
  atPoint,
} from './methods/index.ts';

export interface SolveOptions {
  /** Called on every iteration of the solver. */
  progress?: (progress: Progress) => void;
}

/** A method as the package exports it. Bad input gives the status `invalid`, and never throws. */
export type MethodFunction<Declared> =
  Declared extends Method<infer Input, infer Result>
    ? (input: Input, options?: SolveOptions) => Outcome<Result>
    : never;

export function asFunction<Input, Result>(
  method: Method<Input, Result>,
): (input: Input, options?: SolveOptions) => Outcome<Result> {
  return (input, { progress } = {}) => method.run(input, progress ? { progress } : {});
}

/** The one-based point k of a result's `path`, with its own checks and status. A bad k gives `invalid`. */
export function pick<Result extends Outcome<Partial<WithPath>>>(result: Result, k: number): Result {
  try {
    return atPoint(result, k);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { status, message, field } = error;
    return { status, message, field } as Result;
  }
}
