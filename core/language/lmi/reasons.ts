// Why a problem is not solved, in terms of the constraints as they were written.
import { largest, maxAbs, type Matrix } from '../../linalg/index.ts';
import { brief } from '../../methods/index.ts';
import type { Constraint } from './constraints.ts';
import { type Expression, atomsIn } from './expression.ts';
import { Evaluation, type Solved, marginOf } from './solution.ts';

/** A miss up to this share of a constraint's own terms is the solver's rounding. */
const TOLERANCE = 1e-5;
/** In an entry with no constant all terms may tend to zero. They then count as this large at least. */
const LEAST_TERMS = 1e-3;

function termSizes(
  { constants, starts, variables, factors }: Expression,
  x: Float64Array,
): number[] {
  return constants.map((constant, k) => {
    let size = Math.abs(constant);
    for (let at = starts[k]; at < starts[k + 1]; at++) {
      const value = Math.abs(x[variables[at]]);
      size += Math.abs(factors[at]) * (constant === 0 ? Math.max(value, LEAST_TERMS) : value);
    }
    return size;
  });
}

/** The constraint that the values miss by the most, against its own terms, if they miss any. */
export function worstMiss(
  constraints: readonly Constraint[],
  values: Solved['values'],
): string | undefined {
  const evaluation = new Evaluation(values);
  let worst = { share: TOLERANCE, text: undefined as string | undefined };
  for (const { reading, slack, source } of constraints) {
    const M = evaluation.of(slack);
    const terms = termSizes(slack, evaluation.point(slack));
    const sizeOf = (i: number, j: number): number =>
      reading === 'semidefinite'
        ? Math.sqrt(terms[i * M.columns + i] * terms[j * M.columns + j])
        : terms[i * M.columns + j];
    const relative = M.map((value, i, j) => (value === Infinity ? 1 : value / (sizeOf(i, j) || 1)));
    const share = -marginOf(reading, relative);
    if (share <= worst.share) continue;
    worst = { share, text: `${source} is missed by ${brief(-marginOf(reading, M), 3)}` };
  }
  return worst.text;
}

/** The solver has checked its cones. Where they only stand for a function, that is left to check. */
export function isTranslated({ slack }: Constraint): boolean {
  return atomsIn(slack).length > 0;
}

const MOST_NAMED = 6;

/** The constraints that the solver's proof of infeasibility leans on. */
export function conflictIn(
  constraints: readonly Constraint[],
  multipliers: readonly Matrix[],
): string {
  const weights = constraints.map(({ slack }, k) => {
    const terms = [...slack.factors, ...slack.constants.filter(Number.isFinite)];
    return maxAbs(multipliers[k]) * largest(terms.map(Math.abs));
  });
  const least = 1e-6 * largest(weights);
  const sources = [
    ...new Set(constraints.filter((_, k) => weights[k] > least).map(({ source }) => source)),
  ];
  const rest = sources.length > MOST_NAMED ? `; and ${sources.length - MOST_NAMED} more` : '';
  const listed = `${sources.slice(0, MOST_NAMED).join('; ')}${rest}`;
  return `No values meet the constraints.${listed && ` The conflict is among: ${listed}.`}`;
}
