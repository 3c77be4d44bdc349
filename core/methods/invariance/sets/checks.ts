import {
  type Matrix,
  Random,
  identity,
  largest,
  reciprocals,
  scaleColumns,
  scaleRows,
  stack,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck, judgeWorst } from '../../declaration/index.ts';
import { unitAlong } from '../../units/index.ts';
import type { Mode } from '../system/mode.ts';
import { type System, type Transition, annihilator } from '../system/system.ts';
import { type Box, SMALL_SET, rowNorms } from '../system/walls.ts';
import type { Body } from './support.ts';

const DIRECTIONS = 2000;
/** Rounds of a search around the worst direction, and the directions tried in each. */
const [CLIMBS, TRIES] = [10, 24];

const inside = defineCheck(
  'inside the safe set',
  CHECK_LIMITS.conicExcess,
  'How far a set reaches past a wall, in half-widths of the safe set.',
);
const invariant = defineCheck(
  'controlled invariant',
  CHECK_LIMITS.conicExcess,
  `How far a next state must lie outside its set, in half-widths of the safe set, or ${1 / SMALL_SET} times the set's own if those are less: the worst of ${DIRECTIONS} directions per transition, and of a search around that one.`,
);

export const SET_CHECKS = [inside, invariant];

export const SAMPLED = `The check of invariance samples ${DIRECTIONS} directions per transition.`;

/** From the support functions of the returned sets, and the dynamics as they were given. */
export function setChecks({ n, modes, transitions }: System, bodies: readonly Body[]): Check[] {
  const outside = modes.flatMap((mode, q) => beyondWalls(mode, bodies[q].support(mode.safe.H)));
  const wallNames = modes.flatMap((mode) => mode.wallNames);
  const samples = new Random(1).normalMatrix(DIRECTIONS + CLIMBS * TRIES, n);
  const escapes = transitions.map((transition) =>
    Math.max(0, worstEscape(transition, modes, bodies, samples)),
  );
  const switchOf = (k: number): string =>
    `mode ${transitions[k].from + 1} to mode ${transitions[k].to + 1}`;
  return [
    judgeWorst(inside, outside, (i) => wallNames[i]),
    modes.length > 1 ? judgeWorst(invariant, escapes, switchOf) : invariant.judge(largest(escapes)),
  ];
}

/** By how much values of H x exceed h at each wall, in half-widths. */
export function beyondWalls({ safe, half }: Mode, values: Float64Array): number[] {
  return Array.from(
    values,
    (value, i) => (value - safe.h.data[i]) / unitAlong(safe.H.getRow(i), half.data),
  );
}

/** The half-widths in which an escape is measured. Far walls must not hide one from a small set. */
function widthsFor({ support }: Body, { half }: Box): Float64Array {
  const I = identity(half.rows);
  const [high, low] = [support(I), support(I.times(-1))];
  return half.data.map((width, i) => Math.min(width, (high[i] + low[i]) / 2 / SMALL_SET));
}

/**
 * The largest h_from(A'y) + y'c + min_u y'B u − h_to(y) over sampled y that free inputs cannot
 * move. Over all such y, it is at most 0 exactly when every state has an input into the next set.
 */
function worstEscape(
  { from, to, A, B, c }: Transition,
  modes: readonly Mode[],
  bodies: readonly Body[],
  samples: Matrix,
): number {
  const { boxed, free, uMin, uMax } = modes[from];
  const units = reciprocals(widthsFor(bodies[to], modes[to]));
  const E = annihilator(scaleRows(B.select(null, free), units));
  if (E.rows === 0) return 0;
  const toDirection = scaleColumns(E, units);

  const worstOf = (weights: Matrix): { escape: number; along: Matrix } => {
    const unit = scaleRows(weights, reciprocals(rowNorms(weights)));
    const Y = unit.times(toDirection);
    const [reached, allowed] = [bodies[from].support(Y.times(A)), bodies[to].support(Y)];
    const [escapes, pushes] = [Y.times(c).data, Y.times(B)];
    for (let i = 0; i < escapes.length; i++) {
      escapes[i] += reached[i] - allowed[i];
      for (const j of boxed) {
        escapes[i] += Math.min(pushes.get(i, j) * uMin.data[j], pushes.get(i, j) * uMax.data[j]);
      }
    }
    const escape = largest(escapes);
    return { escape, along: unit.select([Math.max(0, escapes.indexOf(escape))], null) };
  };

  let worst = worstOf(samples.block(0, 0, DIRECTIONS, E.rows));
  for (let climb = 0; climb < CLIMBS; climb++) {
    const { along } = worst;
    const near = samples
      .block(DIRECTIONS + climb * TRIES, 0, TRIES, E.rows)
      .map((value, _, j) => along.data[j] + 0.2 * 0.6 ** climb * value);
    const next = worstOf(stack([along, near]));
    if (next.escape > worst.escape) worst = next;
  }
  return worst.escape;
}
