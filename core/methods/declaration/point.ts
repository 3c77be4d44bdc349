// One point of a path, as a design of its own.
import type { Check } from './check.ts';
import { invalid } from './refusal.ts';

/** What each point of a path says of itself, whatever became of the others. */
export interface Judged {
  status: 'solved' | 'stalled';
  checks: Check[];
  message?: string;
}

export interface WithPath {
  path: readonly Judged[];
  /** The one-based entry of `path` that is repeated at the top level. */
  point: number;
}

/** Puts the one-based `point`, with its own checks and status, at the top level. The path stays whole. */
export function atPoint<Outcome extends Partial<WithPath> & { message?: string }>(
  outcome: Outcome,
  point: number,
): Outcome {
  const { path } = outcome;
  if (!path || outcome.point === undefined) {
    throw invalid('design', `The design has no path to pick from. ${outcome.message ?? ''}`.trim());
  }
  if (!Number.isInteger(point) || point < 1 || point > path.length) {
    const allowed = path.length > 1 ? `a whole number from 1 to ${path.length}` : '1';
    throw invalid('k', `k must be ${allowed}, the length of the path, but it is ${point}.`);
  }
  const ofFormerPoint = [...Object.keys(path[outcome.point - 1]), 'message', 'field'];
  const shared = Object.entries(outcome).filter(([name]) => !ofFormerPoint.includes(name));
  return { ...path[point - 1], ...Object.fromEntries(shared), point } as unknown as Outcome;
}
