import { LIMITS } from '../../../limits.ts';
import { uncontrollablePoles } from '../../../control/index.ts';
import { eigenvalues, largest } from '../../../linalg/index.ts';
import { type Refusal, brief, infeasible, invalid, stalled } from '../../declaration/index.ts';
import type { SetOptions } from '../system/fields.ts';
import type { System } from '../system/system.ts';
import { monomialCount } from './forms.ts';
import type { Setting } from './program.ts';

/** A pole that is larger grows by more than rounding. */
const GROWING = 1 + 1e-6;

/** Why one program gave no sets. */
export type Failure = 'infeasible' | 'flat' | 'stalled';

export function requireAffordable({ n, modes }: System, degree: number, symmetric: boolean): void {
  const variables = n + largest(modes.map(({ boxed }) => boxed.length));
  const convexity =
    monomialCount(variables, 2) * monomialCount(variables + (symmetric ? 0 : 1), degree - 2);
  const terms = Math.max(convexity, monomialCount(variables + 1, degree));
  if (terms <= LIMITS.sumOfSquaresTerms) return;
  const needed = `need a sum of squares of ${brief(terms)} terms, and the limit is ${LIMITS.sumOfSquaresTerms}`;
  const sets = `Sets of degree ${degree} in ${variables} states and bounded inputs`;
  if (degree === 2) throw invalid('A', `${sets} ${needed}. Reduce the model.`);
  const cheaper = symmetric ? '' : ', set symmetric';
  throw invalid('degree', `${sets} ${needed}. Lower the degree${cheaper} or use ellipsoids.`);
}

export function asymmetric({ modes, transitions }: System, k: number, miss: number): Refusal {
  const { from, to } = transitions[k];
  const needed = 'symmetric needs an allowed input that leads each center onto the next';
  const where = modes.length > 1 ? ` from mode ${from + 1} to mode ${to + 1}` : '';
  const found = `the best${where} misses by ${brief(miss, 3)} half-widths`;
  const advice = 'Make center a steady state, or leave symmetric out.';
  return invalid('symmetric', `${needed}, but ${found}. ${advice}`);
}

/** The conditions are only sufficient: only a pole that no input reaches rules out every set. */
export function noSet(
  { system }: Setting,
  members: readonly number[],
  { lambda, symmetric }: SetOptions,
  failures: readonly Failure[],
  degree: number,
): Refusal {
  const mode = system.modes[members[0]];
  const kind = degree === 2 ? 'ellipsoid' : `set of degree ${degree}`;
  const subject = `An invariant ${kind} around the center${mode.suffix}`;
  const growth = unreachedGrowth(system, members);
  if (growth > GROWING) {
    const pole = `no input reaches a pole of size ${brief(growth)}, so every invariant set is flat`;
    const advice = 'The plant needs an input that acts on that motion.';
    return infeasible(`${subject} cannot be certified, and none exists: ${pole}. ${advice}`, 'B');
  }
  if (failures.includes('stalled')) {
    const advice = `Move center away from the walls, or ${degree > 4 ? 'lower the degree' : 'widen the bounds'}.`;
    return stalled(`${subject} was neither found nor ruled out: the solver stalled. ${advice}`);
  }
  const reason = failures.includes('flat') ? ': only flat ones meet the conditions' : '';
  const { value: center, field } = mode.source('center');
  const remedies = [
    system.modes.some(({ boxed }) => boxed.length > 0) && 'widen the input bounds',
    'widen the walls',
    center ? 'move center' : 'give another center',
    lambda !== undefined && !symmetric && 'leave lambda out',
    symmetric && 'leave symmetric out',
  ].filter((remedy) => remedy !== false);
  const advice = `You can ${remedies.slice(0, -1).join(', ')} or ${remedies.at(-1) ?? ''}.`;
  const scope =
    'The conditions are only sufficient; family "polytope" decides whether any set exists.';
  const message = `${subject} cannot be certified${reason}. ${advice} ${scope}`;
  return infeasible(message, center && field);
}

export function isBoundToBeFlat(system: System, members: readonly number[]): boolean {
  return unreachedGrowth(system, members) > GROWING;
}

/** The largest pole that no input moves, in a transition that these modes may repeat for ever. */
function unreachedGrowth({ m, transitions }: System, members: readonly number[]): number {
  const loops = transitions.filter(({ from, to }) => from === to && members.includes(from));
  return largest(
    loops.flatMap(({ step: { A, B } }) => {
      const { re, im } = m > 0 ? uncontrollablePoles(A, B) : eigenvalues(A);
      return re.map((part, k) => Math.hypot(part, im[k]));
    }),
  );
}
