import { type Refusal, type Verdict, infeasible, stalled } from '../../../declaration/index.ts';
import { type Goals, demandsOf } from './goals.ts';

/** `a, b and c` */
function listed(items: readonly string[], conjunction: string): string {
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items[items.length - 1]}`;
}

export function outOfDigits(): Refusal {
  return stalled(
    'No design could be certified, and none was ruled out: these goals ask for more digits than there are. Widen the disk, move it nearer the poles, or loosen the other goals.',
  );
}

/** A design that the search did not accept, to show how near it came. It is never `solved`. */
export function rejected<Result extends Verdict>(nearest: Result | undefined): Result {
  if (!nearest) throw outOfDigits();
  return { ...nearest, stalled: outOfDigits().message };
}

/**
 * The answer to a proof that there is no certificate. The disk alone always has one, so there the
 * proof can only come from rounding. `scope` names the controllers that were ruled out.
 */
export function uncertifiable(goals: Goals, scope = ''): Refusal {
  const demands = demandsOf(goals);
  if (demands.length === 0) return outOfDigits();
  const asked = listed(['This disk', ...demands.map(({ name }) => name)], 'and');
  const advice = listed(['Widen the disk', ...demands.map((demand) => demand.advice)], 'or');
  const reason = 'One bound must prove them all, so a controller may exist all the same.';
  return infeasible(
    `${asked} cannot be certified together${scope}. ${reason} ${advice}.`,
    demands[0].field,
  );
}
