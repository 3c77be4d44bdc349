import type { Data } from './data.ts';

export type Status =
  /** Every check, recomputed from the returned design, passed. */
  | 'solved'
  /** The method's conditions cannot be met. Nothing is returned as a design that meets them. */
  | 'infeasible'
  /** The cost of a user's own conic problem has no lower bound. */
  | 'unbounded'
  /** No convergence, or a failed check. The best iterate is returned, if there is one. */
  | 'stalled'
  /** Bad input. */
  | 'invalid';

/** Ends a method without a design. The message is for the user. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly status: Exclude<Status, 'solved'>,
    message: string,
    /** The input at fault, so that a notebook can mark its place. */
    readonly field?: string,
    /** What is known all the same, such as the test that failed or the nearest miss. */
    readonly findings: Readonly<Record<string, Data>> = {},
  ) {
    super(message);
  }
}

/** The message should name the field, what was found and what is needed. */
export function invalid(field: string, message: string): Refusal {
  return new Refusal('invalid', message, field);
}

export function infeasible(message: string, field?: string): Refusal {
  return new Refusal('infeasible', message, field);
}

export function stalled(message: string): Refusal {
  return new Refusal('stalled', message);
}
